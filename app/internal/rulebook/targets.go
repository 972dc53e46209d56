package rulebook

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// mostGroups is the limit on the values of a target's per column.
const mostGroups = 10_000

// Targets is the table of targets.
var Targets = &Form{Option: settings.Targets, Needs: "measure", Columns: []Column{
	{"name", "Name", "its measure"},
	{"measure", "Measure", ""},
	{"treatment", "Only the treatment", "all"},
	{"where", "Only where", "all blocks; or such as zone = A"},
	{"per", "For each value of", "the whole forest at once"},
	{"min_age", "From age", "any"},
	{"max_age", "Up to age", "any"},
	{"periods", "In periods", "all; or 3, 2-8, last, 17-last"},
	{"min", "At least", "no limit"},
	{"max", "At most", "no limit"},
	{"of", "Of", "nothing: the limits are amounts"},
	{"penalty", "Penalty per unit missed", "it must hold"},
}}

// CountsAges reports whether any row of a table of targets looks at ages.
func (s *Sheet) CountsAges() bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Cells["min_age"]+r.Cells["max_age"] != "" })
}

// Accounts gives the measure of one of a model's accounts, and the blocks that count in it: all if member is nil.
type Accounts func(name string) (m estate.Measure, member []int32, err error)

// Aim adds a target to the problem for each row. The problem must have its treatments and outputs.
// Without a model, accounts is nil.
func Aim(p *estate.Problem, f *intake.Forest, sheet *Sheet, accounts Accounts) ([]intake.Warning, error) {
	r := &targetReader{reader{sheet: sheet, forest: f}, p, accounts}
	for _, r.row = range sheet.Rows {
		t := estate.Target{Name: cmp.Or(r.row.Cells["name"], r.text("measure"))}
		var counted []int32
		t.Measure, counted = r.measure()
		if t.Groups, t.Member = r.groups(); t.Member == nil {
			t.Member = counted
		}
		for b, group := range counted {
			if group < 0 {
				t.Member[b] = -1
			}
		}
		t.First, t.Last = r.periods()
		r.limits(&t)
		p.Targets = append(p.Targets, t)
	}
	return r.warnings, r.Err()
}

type targetReader struct {
	reader
	problem  *estate.Problem
	accounts Accounts
}

func (r *targetReader) measure() (m estate.Measure, member []int32) {
	kind, output, _ := strings.Cut(r.text("measure"), ":")
	kind, output = strings.ToLower(strings.TrimSpace(kind)), strings.TrimSpace(output)
	var err error
	switch m.Standing = kind == "standing"; {
	case r.accounts != nil && !m.Standing && kind != "cut":
		m, member, err = r.accounts(r.text("measure"))
	case r.accounts != nil && place(Outputs(r.forest), output) < 0: // an account knows whether it is cut or stands
		m, member, err = r.accounts(output)
	case !m.Standing && kind != "cut" || output == "":
		err = fmt.Errorf("%q is not cut:OUTPUT, standing:OUTPUT or cut:income, where the outputs are %s",
			r.text("measure"), strings.Join(r.problem.Outputs, ", "))
	case !m.Standing && strings.EqualFold(output, "income"):
		m.Output = estate.Income
	default:
		m.Output, err = FindOutput(r.forest, output)
	}
	r.fail("measure", err)
	m.Treatment, m.Ages = estate.None, r.ages()
	if name := r.text("treatment"); name != "" {
		if m.Treatment = place(r.problem.Treatments, name); m.Treatment < 0 {
			r.fail("treatment", fmt.Errorf("there is no treatment %q; the treatments are %s",
				name, words.List(r.problem.Treatments, 20)))
		} else if m.Standing {
			r.fail("treatment", errors.New("it applies only to a cut: measure"))
		}
	}
	return m, member
}

func (r *targetReader) groups() (names []string, member []int32) {
	where, per := r.where(), r.text("per")
	if where == nil && per == "" {
		return nil, nil
	}
	valueOf := func(int) (string, bool) { return "", true }
	if per != "" {
		column, err := r.forest.Find(per)
		if r.fail("per", err); err != nil {
			return nil, nil
		}
		valueOf = column.Text
	}
	blocks := map[string][]int{}
	var blank []int
	for b := range r.forest.IDs {
		switch value, present := valueOf(b); {
		case where != nil && !where[b]:
		case present:
			blocks[table.Key(value)] = append(blocks[table.Key(value)], b)
		default:
			blank = append(blank, b)
		}
	}
	if len(blocks) > mostGroups || len(blocks) == 0 {
		r.fail("per", fmt.Errorf("%s has %s; it must have 1 to %s",
			per, words.Count(len(blocks), "value"), words.Number(mostGroups, 0)))
		return nil, nil
	}
	text := fmt.Sprintf("%s: left out of the target, for want of a value of %s", r.place(), per)
	r.warnings = append(r.warnings, r.forest.About(blank, text)...)
	names, member = slices.SortedFunc(maps.Keys(blocks), words.Compare), slices.Repeat([]int32{-1}, len(r.forest.IDs))
	for group, name := range names {
		for _, b := range blocks[name] {
			member[b] = int32(group)
		}
	}
	if per == "" {
		names = nil
	}
	return names, member
}

var dashes = strings.NewReplacer("–", "-", "—", "-", "..", "-", " to ", "-")

func (r *targetReader) periods() (first, last int) {
	text, horizon := strings.ToLower(r.text("periods")), r.problem.Periods
	if text == "" || text == "all" {
		return 1, horizon
	}
	period := func(part string) int {
		if v, err := table.Number(part); err == nil && v == float64(int(v)) && v <= solve.MaxPeriods {
			return int(v)
		} else if strings.TrimSpace(part) == "last" {
			return horizon
		}
		return 0
	}
	from, to, ranged := strings.Cut(dashes.Replace(text), "-")
	if first, last = period(from), period(from); ranged {
		last = period(to)
	}
	switch {
	case min(first, last) < 1:
		r.fail("periods", fmt.Errorf("%q is not like 3, 2-8, last or 17-last; "+
			"if a spreadsheet has made a date of it, format the cell as text", text))
	case first > last && !strings.Contains(to, "last"):
		r.fail("periods", fmt.Errorf("the periods of %q are reversed", text))
	case first > horizon:
		r.warn(fmt.Sprintf("its periods, %s, lie past the horizon of %d, so it is only reported.", text, horizon))
	}
	return max(first, 1), min(last, horizon)
}

func (r *targetReader) limits(t *estate.Target) {
	var minPercent, maxPercent bool
	t.Min, minPercent = r.share("min", -unbounded, -unbounded)
	t.Max, maxPercent = r.share("max", unbounded, -unbounded)
	t.Wish, t.Penalty = r.text("penalty") != "", r.number("penalty", 0, 0)
	if t.Of = estate.Basis(strings.ToLower(r.text("of"))); t.Of == "absolute" {
		t.Of = estate.Absolute
	}
	switch bases := basisNames(); {
	case t.Min > t.Max:
		r.fail("min", fmt.Errorf("the limits are reversed: %s is above the max of %s", r.text("min"), r.text("max")))
	case t.Of == estate.Absolute && (minPercent || maxPercent):
		r.fail("of", fmt.Errorf("a share needs something to be a share of: %s", strings.Join(bases, ", ")))
	case t.Of != estate.Absolute && !slices.Contains(bases, string(t.Of)):
		r.fail("of", fmt.Errorf("%q is none of %s", r.text("of"), strings.Join(bases, ", ")))
	case t.Of == estate.OfToday && !t.Measure.Standing:
		r.warn("nothing is cut in an untreated forest, so its limits of today come to 0; " +
			"first is the cut in its first period.")
	case t.Measure.Output == estate.Area && t.Of == estate.OfArea && t.Min > 1:
		r.warn(fmt.Sprintf("a min of %s is that many times the area; for a percentage write %[1]s%%.", r.text("min")))
	}
}
