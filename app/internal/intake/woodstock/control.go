package woodstock

import (
	"cmp"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
	"greenup/solve"
)

func (m *model) readConstants(src source) error {
	return src.each(func(l line) error {
		fields := strings.Fields(l.text)
		if len(fields) < 2 || l.keyword() != "" {
			return l.fault("a constant is a name and its value")
		}
		value := strings.Join(fields[1:], " ")
		s := m.scan(l.with(value))
		if len(fields) > 2 || strings.ContainsAny(value[1:], "+-*/^") && !strings.ContainsFunc(value, isLetter) {
			if value = formatNumber(s.constant()); s.end() != nil {
				return l.fault("a constant has one value, or a sum that gives one")
			}
		}
		m.constants[strings.ToLower(strings.TrimPrefix(fields[0], "#"))] = value
		return nil
	})
}

// idleSwitches are those of the control section that only say what Woodstock runs and prints.
var idleSwitches = []string{
	"*GRAPHICS", "*REPORTS", "*IMAGE", "*BUILD", "*OPTIMIZE", "*SCHEDULE", "*QUEUE", "*WARNINGS",
	"*DEBUG", "*RUNS", "*MAP", "*MAPS",
}

func (m *model) readControl(src source) error {
	return src.each(func(l line) error {
		if slices.Contains(idleSwitches, l.keyword()) {
			return nil
		}
		if l.keyword() != "*LENGTH" {
			return l.unknown()
		}
		s := m.scan(l.rest())
		if m.about.OwnPeriods = s.whole("the number of periods", 1, mostAge); m.about.Periods == 0 {
			if m.about.Periods = m.about.OwnPeriods; m.about.Periods > solve.MaxPeriods {
				s.failf("*LENGTH is over the limit of %d periods; give fewer with --periods", solve.MaxPeriods)
			}
		}
		return s.end()
	})
}

// guessHorizon takes a schedule's length, or the usual one.
func (m *model) guessHorizon(schedule *imported.File) {
	m.about.Periods = cmp.Or(min(lastPeriod(schedule), solve.MaxPeriods), imported.UsualPeriods)
	m.about.Warnf("The model has no *LENGTH, so it is run for %s; --periods gives another horizon.",
		words.Count(m.about.Periods, "period"))
}
