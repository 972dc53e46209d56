package estate

import "slices"

// A Part is a multiple of one output's total over the whole forest, in one period.
type Part struct {
	Output   int
	Standing bool // as in a Measure
	Period   int
	Weight   float64
}

// Measure returns what the part counts.
func (p Part) Measure() Measure {
	return Measure{Standing: p.Standing, Output: p.Output, Treatment: None, Ages: AnyAge()}
}

// An Aim is an objective that adds up parts. Roads do not count in it.
type Aim struct {
	Name     string
	Constant float64
	Parts    []Part
	// Negated says that the sum is minus what the user wants least of, so that it is shown with its sign turned.
	Negated bool
}

// ForMoney reports whether the objective is net income.
func (p *Problem) ForMoney() bool { return p.Aim == nil && p.Maximise == "" }

// Objective returns what is maximised, before any penalty; nil if that is net income.
func (p *Problem) Objective() *Aim {
	if p.Aim != nil || p.Maximise == "" {
		return p.Aim
	}
	aim := &Aim{Name: p.Maximise}
	for period := 1; period <= p.Periods; period++ {
		aim.Parts = append(aim.Parts, Part{Output: slices.Index(p.Outputs, p.Maximise), Period: period, Weight: 1})
	}
	return aim
}

// Total returns what some parts add up to.
func (e *Evaluation) Total(parts []Part) (sum float64) {
	for _, part := range parts {
		amounts := e.Cut
		if part.Standing {
			amounts = e.Standing
		}
		sum += part.Weight * amounts[part.Output][part.Period-1]
	}
	return sum
}
