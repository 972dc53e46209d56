package estate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"greenup/solve"
)

// An Action is one treatment in one period.
type Action struct{ Period, Treatment int }

// A Regime is a block's actions, by rising period and at most one in each.
type Regime []Action

// A Schedule gives each block its regime.
type Schedule []Regime

// Equal reports whether two schedules are the same.
func (s Schedule) Equal(other Schedule) bool { return slices.EqualFunc(s, other, slices.Equal) }

// At returns the treatment in a period, or None.
func (r Regime) At(period int) int {
	for _, a := range r {
		if a.Period == period {
			return a.Treatment
		}
	}
	return None
}

// With returns the regime with a treatment, or None, in a period.
func (r Regime) With(period, treatment int) Regime {
	changed := slices.DeleteFunc(slices.Clone(r), func(a Action) bool { return a.Period == period })
	if treatment != None {
		changed = append(changed, Action{period, treatment})
		slices.SortFunc(changed, func(a, b Action) int { return a.Period - b.Period })
	}
	return changed
}

// FormatRegime writes a regime as 2:thin;5:clearcut.
func (p *Problem) FormatRegime(r Regime) string {
	parts := make([]string, len(r))
	for i, a := range r {
		parts[i] = strconv.Itoa(a.Period) + ":" + p.Treatments[a.Treatment]
	}
	return strings.Join(parts, ";")
}

// ParseRegime reads what FormatRegime writes, in any order and letter case. Periods may lie past the horizon.
func (p *Problem) ParseRegime(text string) (Regime, error) {
	var r Regime
	for part := range strings.SplitSeq(text, ";") {
		if strings.TrimSpace(part) == "" {
			continue
		}
		number, name, found := strings.Cut(part, ":")
		period, err := strconv.Atoi(strings.TrimSpace(number))
		name = strings.TrimSpace(name)
		treatment := slices.IndexFunc(p.Treatments, func(t string) bool { return strings.EqualFold(t, name) })
		switch {
		case !found || err != nil || period < 1 || period > solve.MaxPeriods:
			return nil, fmt.Errorf("%q is not a period and a treatment, as in 2:thin;5:clearcut", part)
		case treatment < 0:
			return nil, fmt.Errorf("there is no treatment %q; the treatments are %s",
				name, strings.Join(p.Treatments, ", "))
		case r.At(period) != None:
			return nil, fmt.Errorf("%q has two treatments in period %d", text, period)
		}
		r = r.With(period, treatment)
	}
	return r, nil
}
