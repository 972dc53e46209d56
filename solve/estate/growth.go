package estate

// None is the treatment of a block that is left to grow for a period.
const None = -1

// A Growth says how stands develop and what treatments do to them. Blocks with equal
// Growths and starting states share the solvers' work, so it must be comparable, as a
// pointer is. It is used from several goroutines at once.
type Growth interface {
	// Step fills in what a treatment, or None, does in a period to a stand in a state, and
	// reports whether the treatment fits. None always fits, and neither cuts nor earns anything.
	Step(from State, period, treatment int, into *Step) (fits bool)
}

// A State is how a stand stands at the start of a period. Its fields mean what its
// Growth says they do: the solvers only compare states.
type State struct {
	Kind         int
	Age          float64
	Since, Ready int
}

// A Step is one period of a stand's life. Its amounts are for a block of Size 1.
type Step struct {
	Next     State
	Opening  bool    // green-up applies to the treatment
	Final    bool    // no treatment fits after this one
	Age      float64 // years, before the treatment
	AgeAfter float64
	Margin   float64 // present value

	// Cut and Standing hold, by output, what is removed and what is left. Growth.Step
	// is given them at the length of Problem.Outputs, and must set every entry.
	Cut, Standing []float64
}

// NewStep returns a step for a Growth of this problem to fill in.
func (p *Problem) NewStep() *Step {
	return &Step{Cut: make([]float64, len(p.Outputs)), Standing: make([]float64, len(p.Outputs))}
}

// Listed is the Growth of a block whose volumes and margins are given by period, for the whole block.
// Treatment 0 cuts it, once at most. It then ages again from 0, but bears no volume.
// It starts from the State that holds only its age in period 1.
type Listed struct {
	Volume, Margin []float64 // if cut in each period; index 0 is period 1
	Area           float64
	PeriodYears    float64
}

// Step implements Growth.
func (l *Listed) Step(from State, period, treatment int, s *Step) bool {
	uncut := from.Since == 0
	if treatment > 0 || treatment == 0 && !uncut {
		return false
	}
	age := from.Age + float64(period-max(from.Since, 1))*l.PeriodYears
	*s = Step{Next: from, Age: age, AgeAfter: age, Cut: s.Cut, Standing: s.Standing}
	clear(s.Cut)
	clear(s.Standing)
	s.Standing[Area] = l.Area
	switch {
	case treatment == 0:
		s.Next, s.Opening, s.Final, s.AgeAfter = State{Since: period}, true, true, 0
		s.Margin, s.Cut[Volume], s.Cut[Area] = l.Margin[period-1], l.Volume[period-1], l.Area
	case uncut:
		s.Standing[Volume] = l.Volume[period-1]
	}
	return true
}
