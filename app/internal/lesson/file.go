// Package lesson reads and makes lessons, judges a learner's work on them, and marks what a class hands in.
package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/table"
)

// A Kind is what the learner does.
type Kind string

// The kinds.
const (
	Plan       Kind = "plan"       // paints the best legal plan
	Neighbours Kind = "neighbours" // picks out the subject's neighbours
	Cut        Kind = "cut"        // paints the best relaxed plan, beside its flow network
	Tabu       Kind = "tabu"       // walks a tabu search to the best plan
	Prices     Kind = "prices"     // prices the borders, to pull the bound down
)

// format is the newest version of lesson file.
const format = 2

// The limits on a lesson.
const (
	MostBlocks  = 30
	MostPeriods = 12
)

// Words are the parts of a lesson that have no bearing on its answer.
type Words struct {
	Title       string `json:"title,omitzero"`
	Text        string `json:"text,omitzero"`
	Task        string `json:"task,omitzero"`
	Hint        string `json:"hint,omitzero"`
	Explanation string `json:"explanation,omitzero"`
}

// Rules are those that a lesson's plans must keep. The zero value has none.
type Rules struct {
	Greenup       int      `json:"greenup,omitzero"`
	MaxOpening    float64  `json:"max_opening,omitzero"`
	FlowTolerance *float64 `json:"flow_tolerance,omitzero"`
	// EndingInventory is the share of today's volume that must stand after the last period.
	EndingInventory float64 `json:"ending_inventory,omitzero"`
}

// A File is a lesson as it is written. Hand-ins know it by a digest of this, so every member must be omitzero.
type File struct {
	Format int `json:"greenup_lesson,omitzero"`
	Words
	Kind    Kind   `json:"kind,omitzero"`
	Subject string `json:"subject,omitzero"`
	Compare string `json:"compare,omitzero"`
	Tenure  int    `json:"tenure,omitzero"`

	// Variation is the share by which a student's figures may differ from these, as drawn from the Seed.
	Variation float64 `json:"variation,omitzero"`
	Seed      uint64  `json:"seed,omitzero"`

	Periods      int     `json:"periods,omitzero"`
	PeriodYears  float64 `json:"period_years,omitzero"`
	DiscountRate float64 `json:"discount_rate,omitzero"`
	Rules
	Maximise   string `json:"maximise,omitzero"`
	Units      string `json:"units,omitzero"`
	VolumeUnit string `json:"volume_unit,omitzero"`

	Curves     map[string]table.Curve `json:"curves,omitzero"`
	Treatments []map[string]cell      `json:"treatments,omitzero"`

	Map          []string             `json:"map,omitzero"`
	CellHectares float64              `json:"cell_ha,omitzero"`
	Pairs        [][2]string          `json:"pairs,omitzero"` // the neighbours, where there is no Map
	Legs         []fileLeg            `json:"legs,omitzero"`
	Mill         *orb.Point           `json:"mill,omitzero"`
	Blocks       map[string]fileBlock `json:"blocks,omitzero"`
}

// A fileBlock has a margin and a volume, or a curve, or states.
type fileBlock struct {
	Margin float64 `json:"margin,omitzero"`
	Volume float64 `json:"volume,omitzero"`
	Road   string  `json:"road,omitzero"`
	Lock   int     `json:"lock,omitzero"`
	Start  int     `json:"start,omitzero"`
	Regime string  `json:"regime,omitzero"` // in the place of Start

	Curve string  `json:"curve,omitzero"`
	Age   float64 `json:"age,omitzero"`
	Price float64 `json:"price,omitzero"`

	From   string           `json:"from,omitzero"` // its id in the forest that it was taken from
	Area   float64          `json:"area,omitzero"`
	Shape  orb.MultiPolygon `json:"shape,omitzero"` // in metres
	States []state          `json:"states,omitzero"`
}

type fileLeg struct {
	ID     string              `json:"id,omitzero"`
	Parent string              `json:"parent,omitzero"`
	Cost   float64             `json:"cost,omitzero"`
	Path   orb.LineString      `json:"path,omitzero"`  // in columns and rows of the Map
	Lines  orb.MultiLineString `json:"lines,omitzero"` // in metres
}

// leastFormat returns the oldest version of lesson file that can hold the lesson.
func (f *File) leastFormat() int {
	newBlock := func(b fileBlock) bool {
		return b.Regime+b.Curve+b.From != "" || b.Age != 0 || b.Price != 0 || b.Area != 0 ||
			b.Shape != nil || b.States != nil
	}
	switch {
	case f.Kind == Prices, f.Compare == noEnding, f.Periods > 8, f.Maximise+f.Units+f.VolumeUnit != "":
	case f.Variation != 0, f.Seed != 0, f.PeriodYears != 0, f.EndingInventory != 0:
	case f.Curves != nil, f.Treatments != nil, f.Pairs != nil:
	case slices.ContainsFunc(slices.Collect(maps.Values(f.Blocks)), newBlock):
	case slices.ContainsFunc(f.Legs, func(leg fileLeg) bool { return leg.Lines != nil }):
	default:
		return 1
	}
	return 2
}

// settle fills in the defaults, and returns the first member that cannot be used.
func (f *File) settle() error {
	f.Kind, f.Periods = cmp.Or(f.Kind, Plan), cmp.Or(f.Periods, 1)
	f.Tenure, f.CellHectares = cmp.Or(f.Tenure, 2), cmp.Or(f.CellHectares, 1)
	switch {
	case f.Format < f.leastFormat():
		return errors.New(`it uses what lesson format 1 lacks, so it must begin with "greenup_lesson": 2`)
	case strings.TrimSpace(f.Title) == "" || strings.TrimSpace(f.Task) == "":
		return errors.New("a lesson needs a title and a task")
	case !slices.Contains([]Kind{Plan, Neighbours, Cut, Tabu, Prices}, f.Kind):
		return fmt.Errorf("the kind %q is not plan, neighbours, cut, tabu or prices", f.Kind)
	case f.Compare != "" && comparisons[f.Compare] == "":
		return fmt.Errorf("compare is %q, not one of %q", f.Compare, slices.Sorted(maps.Keys(comparisons)))
	case f.Maximise != "" && f.Maximise != "volume":
		return fmt.Errorf(`maximise is %q; it must be "volume", or left out for net income`, f.Maximise)
	case f.Units != "" && f.Units != "us":
		return fmt.Errorf(`units is %q; it must be "us", or left out for metric`, f.Units)
	case f.Tenure < 0:
		return errors.New("tenure must be above 0")
	case f.FlowTolerance != nil && *f.FlowTolerance < 0:
		return errors.New("the flow tolerance cannot be negative")
	}
	return cmp.Or(
		within("periods", float64(f.Periods), 1, MostPeriods), within("cell_ha", f.CellHectares, 0.01, 1e4),
		within("variation", f.Variation, 0, mostVariation), within("ending_inventory", f.EndingInventory, 0, 10),
	)
}

func within(member string, v, least, most float64) error {
	if least <= v && v <= most {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be from %g to %g", member, v, least, most)
}
