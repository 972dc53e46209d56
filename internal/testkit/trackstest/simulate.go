package trackstest

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A Line is one of a schedule.
type Line struct {
	Block, Treatment string
	Year             int
}

func blockName(b int) string { return fmt.Sprint("B", 1000+b) }

func (m *Model) at(curve, offset int) float64 {
	points, x := m.curves[curve], float64(offset)
	for i, p := range points {
		if x <= p[0] && i == 0 {
			return p[1]
		} else if before := points[max(i-1, 0)]; x <= p[0] {
			return before[1] + (p[1]-before[1])*(x-before[0])/(p[0]-before[0])
		}
	}
	return points[len(points)-1][1]
}

// live takes a part through the years.
// In each, choose picks among the eligible treatments, or returns nil, and count is told what stands or is made.
func (m *Model) live(
	p part, choose func(year int, eligible []treatment) *treatment, count func(a attribute, year, offset int),
) {
	free := 0
	for year := 1; year <= m.Periods*Years; year++ {
		p.offset++
		eligible := slices.DeleteFunc(slices.Clone(m.tracks[p.track].treatments), func(t treatment) bool {
			return p.offset < t.begin || p.offset > t.end || year < free
		})
		if t := choose(year, eligible); t != nil {
			for _, a := range t.products {
				count(a, year+a.future, p.offset)
			}
			if p.track, free = t.next, year+t.retain; t.adjust == "A" {
				p.offset = 0
			}
			p.offset += t.offset
		}
		for i := 0; i < len(m.tracks[p.track].features) && year%Years == 0; i++ {
			count(m.tracks[p.track].features[i], year, p.offset)
		}
	}
}

// Schedule returns a random one that is eligible throughout. It has treatments in any year, and some that are manual.
func (m *Model) Schedule(seed uint64) (lines []Line) {
	r := rand.New(rand.NewPCG(seed, 9))
	for b, block := range m.blocks {
		m.live(block.parts[0], func(year int, eligible []treatment) *treatment {
			for _, t := range eligible {
				if r.Float64() < map[string]float64{"CC": 0.04, "CT": 0.5, "Salvage": 0.003}[t.name] {
					lines = append(lines, Line{blockName(b), t.name, year})
					return &t
				}
			}
			return nil
		}, func(attribute, int, int) {})
	}
	return lines
}

// Accounts returns every account's values under a schedule, and the number of its lines that were not eligible.
func (m *Model) Accounts(schedule []Line) (values map[string][]float64, refused int) {
	values, refused = map[string][]float64{}, len(schedule)
	byLabel := map[string][]account{}
	for _, a := range m.accounts {
		values[a.name], byLabel[a.label] = make([]float64, m.Periods), append(byLabel[a.label], a)
	}
	for b, block := range m.blocks {
		var whole float64
		for _, p := range block.parts {
			whole += p.area
		}
		for _, p := range block.parts {
			groups := []string{
				"_ALL_",
				zoneName(block.zone),
				map[string]string{"managed": "_MANAGED_", "unmanaged": "_UNMANAGED_"}[p.kind],
			}
			m.live(p, func(year int, eligible []treatment) *treatment {
				for _, t := range eligible {
					if slices.Contains(schedule, Line{blockName(b), t.name, year}) {
						refused--
						return &t
					}
				}
				return nil
			}, func(a attribute, year, offset int) {
				sizes := map[string]float64{"": p.area, "A": p.area, "P": p.area / whole, "N": 1}
				amount := m.at(a.curve, offset) * sizes[a.method]
				for _, account := range byLabel[a.label] {
					if slices.Contains(groups, account.group) && year <= m.Periods*Years {
						values[account.name][(year-1)/Years] += account.sum * amount
					}
				}
			})
		}
	}
	return values, refused
}
