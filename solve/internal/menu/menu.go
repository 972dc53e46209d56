// Package menu lists the regimes that the searches choose among. A block with few regimes
// is offered them all, and any other those that the bound's prices regret least.
package menu

import (
	"math"
	"slices"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/pace"
)

// The numbers of ranked regimes to ask for.
const (
	Long  = 128
	Short = 24
)

const (
	// A large forest's menus are cut, down to Short, so that they have about mostEntries in all.
	mostEntries = 600_000
	// variants is the most of them with the same openings.
	variants = 4
	// They are ranked in tiers, of which each tells openings apart over a longer part of the horizon.
	// Otherwise all would differ only in the late periods, where little is at stake.
	tiers = 3
)

// A Menu holds every block's entries end to end.
type Menu struct {
	Regimes     []*graph.Regime
	Opens, Acts []graph.PeriodSet // of those
	Firsts      []uint8           // the periods of their first treatments
	Regrets     []float32         // how far the bound would fall if the block had to take each
	Movable     []int32           // the blocks with more than one entry

	at []int32 // block b's entries are from at[b] up to at[b+1]
}

// Of returns the range of a block's entries.
func (m *Menu) Of(b int) (first, end int) { return int(m.at[b]), int(m.at[b+1]) }

type entry struct {
	regime *graph.Regime
	regret float32
}

// New returns the menus under a guide, using so many threads. Each holds the best regime for every period
// of the first treatment, and the block's regime in each of the plans.
func New(f *flat.Forest, guide *bound.Guide, longest, threads int, plans ...flat.Plan) *Menu {
	const batch = 256
	lists := make([][]entry, f.N)
	var tasks []func()
	for blocks := range slices.Chunk(f.ByGraph, batch) {
		tasks = append(tasks, func() {
			w := writer{
				Forest:  f,
				length:  min(max(mostEntries/f.N, Short), longest),
				guide:   guide,
				pricing: f.NewPricing(),
				gains:   make([]float64, f.Stride),
				plans:   plans,
			}
			for _, b := range blocks {
				lists[b] = w.write(int(b))
			}
		})
	}
	pace.Run(threads, tasks...)

	m, total := &Menu{at: make([]int32, 1, f.N+1)}, 0
	for _, list := range lists {
		total += len(list)
	}
	m.Regimes, m.Opens = make([]*graph.Regime, 0, total), make([]graph.PeriodSet, 0, total)
	m.Regrets = make([]float32, 0, total)
	m.Acts, m.Firsts = make([]graph.PeriodSet, 0, total), make([]uint8, 0, total)
	for b, list := range lists {
		for _, e := range list {
			m.Acts, m.Firsts = append(m.Acts, e.regime.Acts), append(m.Firsts, e.regime.First)
			m.Regimes, m.Opens = append(m.Regimes, e.regime), append(m.Opens, e.regime.Opens)
			m.Regrets = append(m.Regrets, e.regret)
		}
		if m.at = append(m.at, int32(len(m.Regimes))); len(list) > 1 {
			m.Movable = append(m.Movable, int32(b))
		}
	}
	return m
}

// A writer writes menus one after another.
type writer struct {
	*flat.Forest
	length  int
	guide   *bound.Guide
	plans   []flat.Plan
	pricing *graph.Pricing
	ranker  graph.Ranker
	picks   []uint8
	gains   []float64
	path    []int32
	regimes []*graph.Regime
}

func (w *writer) write(b int) []entry {
	g, regrets := w.Graphs[b], w.guide.Regret[b*w.Stride:][:w.Stride]
	w.guide.Price(w.pricing, b)
	w.picks = slices.Grow(w.picks[:0], g.Nodes())[:g.Nodes()]
	g.Price(w.pricing, w.picks, w.gains)

	var regimes []*graph.Regime
	if g.Paths <= float64(max(w.length, w.Stride)) {
		regimes = g.All()
	} else {
		w.regimes = w.regimes[:0]
		for i := 1; i <= tiers; i++ {
			count, horizon := w.length*i/tiers-len(w.regimes), w.T*i/tiers
			w.regimes = w.ranker.Rank(w.regimes, g, w.pricing, w.picks, regrets, count, variants, horizon)
		}
		for t, gain := range w.gains {
			if !math.IsInf(gain, -1) {
				w.path = g.Path(w.path[:0], w.picks, t)
				w.include(w.ranker.Make(g, w.path))
			}
		}
		for _, plan := range w.plans {
			w.include(plan[b])
		}
		regimes = w.regimes
	}
	list := make([]entry, 0, len(regimes))
	for _, r := range regimes {
		if gain := w.pricing.Gain(r); !math.IsInf(gain, -1) {
			list = append(list, entry{r, regrets[r.First] + float32(max(0, w.gains[r.First]-gain))})
		}
	}
	return list
}

func (w *writer) include(r *graph.Regime) {
	if !slices.ContainsFunc(w.regimes, func(other *graph.Regime) bool { return other.Key == r.Key }) {
		w.regimes = append(w.regimes, r)
	}
}

// Round returns a plan near the guide's average solution. It builds each leg once that much of it is built on
// average, and gives each block the first treatment from then on that it had most often, with the
// openings that it had most often. The plan may break any rule that is priced.
func (m *Menu) Round(f *flat.Forest, guide *bound.Guide, threshold float32) flat.Plan {
	plan := f.Plan(nil)
	for l := range f.Parent {
		built := 0
		for by := guide.Built[l*f.Stride:]; l > 0 && built < f.T && by[built] < threshold; {
			built++
		}
		for b := int(f.First[l]); b < int(f.First[l+1]); b++ {
			shares := guide.First[b*f.Stride:][built:f.Stride]
			if most := slices.Max(shares); most > 0 {
				plan[b] = m.likeliest(f, guide, b, built+slices.Index(shares, most), plan[b])
			}
		}
	}
	return plan
}

// likeliest returns the entry with a first treatment in a period whose openings best match the
// guide's, or else the regime given.
func (m *Menu) likeliest(f *flat.Forest, guide *bound.Guide, b, first int, best *graph.Regime) *graph.Regime {
	most := math.Inf(-1)
	for i, end := m.Of(b); i < end; i++ {
		if r := m.Regimes[i]; int(r.First) == first {
			match := -float64(m.Regrets[i]) / f.Money
			for t := range r.Opens.All() {
				match += float64(guide.Opened[b*f.Stride+t]) - 0.5
			}
			if match > most {
				best, most = r, match
			}
		}
	}
	return best
}
