package rulebook

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// Treatments is the table of treatments.
var Treatments = &Form{Option: settings.Treatments, Needs: "treatment", Columns: []Column{
	{"treatment", "Name", ""},
	{"curve", "On the curves", "any; * stands for any text"},
	{"where", "Only where", "all blocks; or such as zone = A"},
	{"min_age", "From age", "any"},
	{"max_age", "Up to age", "any"},
	{"removes", "Share removed", "all; or such as 30%"},
	{"becomes", "Curve afterwards", "the same"},
	{"age_after", "Age afterwards", "0; or keep, or -5 for a delay"},
	{"wait", "Years to the next", "0"},
	{"opening", "Green-up applies", "yes, unless the age is kept"},
	{"cost_ha", "Cost per ha", "0"},
	{"cost_m3", "Extra cost per m³", "0"},
}}

// A rule is one row of the table.
type rule struct {
	row       Row
	place     int // among the rows
	treatment int
	curves    []bool // by kind
	where     []bool // by block; nil for all
	ages      estate.Ages
	removes   float64
	becomes   int // a kind, or -1 for the same
	ageAfter  float64
	keepsAge  bool
	wait      int // periods from this treatment to the next
	opening   bool
	final     bool

	costHa, costM3 float64
}

// Treat gives a problem its treatments, and each of its blocks the growth that the yield table and those make.
// With no table there is one clear-cut, which only --rotations repeats.
func Treat(
	p *estate.Problem, f *intake.Forest, stands []intake.Stand, sheet *Sheet, set settings.Settings,
) ([]intake.Warning, error) {
	nature, err := newNature(p, f, set)
	if err != nil {
		return nil, err
	}
	r := &treatmentReader{reader: reader{sheet: sheet, forest: f}, problem: p, nature: nature}
	for _, r.row = range sheet.Rows {
		r.rules = append(r.rules, r.rule())
	}
	if set.Has(settings.Treatments) && len(sheet.Rows) == 0 {
		r.Addf("%s: there is no treatment under its heading", sheet.Source)
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if len(sheet.Rows) == 0 {
		p.Treatments = []string{"clearcut"}
		clearcut := &rule{curves: r.kinds("curve"), ages: estate.AnyAge(), removes: 1, becomes: -1, opening: true}
		clearcut.final, r.rules = !set.On(settings.Rotations), []*rule{clearcut}
	}
	nature.plant(p, stands, r.rules)
	if len(sheet.Rows) > 0 {
		r.checkFit()
	}
	return r.warnings, r.Err()
}

type treatmentReader struct {
	reader
	problem *estate.Problem
	nature  *nature
	rules   []*rule
}

func (r *treatmentReader) rule() *rule {
	t := &rule{
		row:       r.row,
		place:     len(r.rules),
		treatment: r.treatment(),
		curves:    r.kinds("curve"),
		where:     r.where(),
		ages:      r.ages(),
		becomes:   -1,
		costHa:    r.number("cost_ha", 0, -unbounded),
		costM3:    r.number("cost_m3", 0, -unbounded),
	}
	if t.removes, _ = r.share("removes", 1, 0); t.removes > 1 {
		r.fail("removes", fmt.Errorf("%s is more than the whole; write a share, such as 0.3 or 30%%",
			r.text("removes")))
	}
	if name := r.text("becomes"); name != "" {
		if t.becomes = place(r.nature.names, table.Key(name)); t.becomes < 0 {
			r.fail("becomes", r.unknownCurve(name))
		}
	}
	if t.keepsAge = strings.EqualFold(r.text("age_after"), "keep"); !t.keepsAge {
		t.ageAfter = r.number("age_after", 0, -unbounded)
	}
	t.wait = int(min(math.Ceil(r.number("wait", 0, 0)/r.problem.PeriodYears-1e-9), float64(r.problem.Periods)))
	if t.opening = !t.keepsAge; r.text("opening") != "" {
		var err error
		t.opening, err = table.Flag(r.text("opening"))
		r.fail("opening", err)
	}
	if len(r.row.Cells) == 1 && len(r.sheet.Rows) > 1 { // a footnote looks like this
		r.warn(fmt.Sprintf("%q has nothing but a name, so it clears any block at any age. "+
			"If it is no treatment, delete the row.", r.text("treatment")))
	}
	if t.keepsAge && t.becomes < 0 && t.removes > 0 {
		r.warn("it keeps both the age and the curve, so what it removes stands again at once; " +
			"give it a lower curve to become.")
	}
	return t
}

func (r *treatmentReader) treatment() int {
	name, p := r.row.Cells["treatment"], r.problem
	switch {
	case name == "":
		r.fail("treatment", errors.New("it has no name"))
	case strings.Contains(name, ";"):
		r.fail("treatment", fmt.Errorf("%q holds a semicolon, which parts the treatments of a regime", name))
	case place(p.Treatments, name) >= 0:
	case len(p.Treatments) == estate.MaxTreatments:
		r.fail("treatment", fmt.Errorf("it is over the limit of %d names", estate.MaxTreatments))
	default:
		p.Treatments = append(p.Treatments, name)
	}
	return place(p.Treatments, name)
}

// kinds returns the curves that a cell names: one, a pattern with *, or a list of those.
func (r *treatmentReader) kinds(column string) []bool {
	names, text := r.nature.names, r.text(column)
	chosen := make([]bool, len(names))
	patterns := strings.FieldsFunc(text, func(c rune) bool { return c == ',' || c == ';' })
	if kind := place(names, table.Key(text)); text != "" && kind >= 0 {
		chosen[kind] = true
		return chosen
	} else if len(patterns) == 0 {
		return slices.Repeat([]bool{true}, len(names))
	}
	for _, pattern := range patterns {
		quoted := regexp.QuoteMeta(strings.ToValidUTF8(table.Key(pattern), ""))
		expression := "^" + strings.ReplaceAll(quoted, `\*`, ".*") + "$"
		matches, err := regexp.Compile("(?s)" + expression)
		if err == nil && !slices.ContainsFunc(names, matches.MatchString) {
			matches, err = regexp.Compile("(?si)" + expression)
		}
		if err != nil || !slices.ContainsFunc(names, matches.MatchString) {
			r.fail(column, r.unknownCurve(strings.TrimSpace(pattern)))
			continue
		}
		for kind, name := range names {
			chosen[kind] = chosen[kind] || matches.MatchString(name)
		}
	}
	return chosen
}

func (r *treatmentReader) unknownCurve(name string) error {
	return fmt.Errorf("the curve %q is not in %s, which has %s",
		name, r.forest.Yields.Source, words.List(r.nature.names, 12))
}

// checkFit refuses a treatment that no block could ever take, and warns of one that only the horizon is too short for.
func (r *treatmentReader) checkFit() {
	soonest := r.nature.soonest(r.problem)
	horizon := float64(r.problem.Periods-1)*r.problem.PeriodYears + 1e-9
	years := slices.Repeat([]float64{unbounded}, len(r.problem.Treatments))
	first := make([]Row, len(r.problem.Treatments))
	for _, t := range slices.Backward(r.rules) {
		if first[t.treatment] = t.row; soonest[t] != nil {
			years[t.treatment] = min(years[t.treatment], *soonest[t])
		}
	}
	for i, name := range r.problem.Treatments {
		switch r.row = first[i]; {
		case years[i] == unbounded:
			r.fail("treatment", fmt.Errorf("%q fits no block: none is ever on its curves, "+
				"at its ages and where it applies", name))
		case slices.Min(years) > horizon:
			r.fail("treatment", fmt.Errorf("%q fits no block within the horizon: the first is old enough in %g years",
				name, years[i]))
		case years[i] > horizon:
			r.warn(fmt.Sprintf("%q fits no block within the horizon: the first is old enough in %g years.",
				name, years[i]))
		}
	}
}
