package intake

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/settings"
)

// A LandBase says where the land goes, from all the polygons to what may be harvested. Areas are in the plan's unit.
type LandBase struct {
	Total       float64     `json:"total"`
	NotForest   []Deduction `json:"not_forest"`
	Forest      float64     `json:"forest"`
	Reserved    []Deduction `json:"reserved"`
	Harvestable float64     `json:"harvestable"`
}

// A Deduction is what one filter or reserve takes out, of what those before it left.
type Deduction struct {
	Name   string  `json:"name"`
	Area   float64 `json:"area"`
	Blocks int     `json:"blocks"`
}

func (d *Deduction) add(area float64) { d.Area, d.Blocks = d.Area+area, d.Blocks+1 }

// A claim keeps a share of each block standing.
type claim struct {
	name  string
	asked bool // by the user, so it is listed even if it takes nothing
	share func(b int) float64
}

func wholly(holds func(b int) bool) func(int) float64 {
	return func(b int) float64 {
		if holds(b) {
			return 1
		}
		return 0
	}
}

// landBase takes each claim out of the stands in turn.
func (f *Forest) landBase(stands []Stand, claims []claim) LandBase {
	base := LandBase{NotForest: []Deduction{}, Reserved: []Deduction{}}
	for _, text := range f.Settings.List(settings.Where) {
		base.NotForest = append(base.NotForest, Deduction{Name: failing(text)})
	}
	for _, it := range f.outside {
		i := slices.IndexFunc(base.NotForest, func(d Deduction) bool { return d.Name == it.leftOut })
		if i < 0 {
			i, base.NotForest = len(base.NotForest), append(base.NotForest, Deduction{Name: it.leftOut})
		}
		base.NotForest[i].add(it.area)
		base.Total += it.area
	}
	taken := make([]Deduction, len(claims))
	for b, s := range stands {
		left := s.Area
		for i, c := range claims {
			if area := left * c.share(b); area > 0 {
				taken[i].add(area)
				left -= area
			}
		}
		base.Forest, base.Harvestable = base.Forest+s.Area, base.Harvestable+left
	}
	for i, c := range claims {
		if taken[i].Name = c.name; c.asked || taken[i].Blocks > 0 {
			base.Reserved = append(base.Reserved, taken[i])
		}
	}
	base.Total += base.Forest
	return base
}

// overlayClaims returns a claim for each reserve, on what the earlier ones left; or one for
// the share that the blocks state.
func (f *Forest) overlayClaims(stated []float64) (claims []claim) {
	if f.covers == nil {
		return []claim{{"Covered by reserves", false, func(b int) float64 { return stated[b] }}}
	}
	for i, r := range f.Reserves {
		claims = append(claims, claim{"In " + r.Name, true, func(b int) float64 {
			if shares := f.covers[b]; shares != nil && shares[i] > 0 {
				return min(shares[i]/(1-floats.Sum(shares[:i])), 1)
			}
			return 0
		}})
	}
	return claims
}
