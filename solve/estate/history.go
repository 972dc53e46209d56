package estate

import "slices"

// A Stage is one period of a block's life under a regime. Its amounts are the block's own.
type Stage struct {
	Step
	Period    int
	Treatment int   // the one taken, or None
	Misfit    bool  // the regime has a treatment here that does not fit, and so is not taken
	From      State // at the start of the period
}

// History returns a block's stages under a regime, one for each period.
// What stands includes the parts that cannot be treated.
func (p *Problem) History(block int, r Regime) []Stage {
	b, w := &p.Blocks[block], p.newWalker()
	stages := make([]Stage, 0, p.Periods)
	w.walk(b.Treatable(), b.Price, r, func(s *Stage) {
		stage := *s
		stage.Cut, stage.Standing = slices.Clone(s.Cut), slices.Clone(s.Standing)
		stages = append(stages, stage)
	})
	for _, stand := range b.Untreatable() {
		w.walk(stand, 0, nil, func(s *Stage) {
			for output, amount := range s.Standing {
				stages[s.Period-1].Standing[output] += amount
			}
		})
	}
	return stages
}

// A walker takes blocks through the periods.
type walker struct {
	discounts []float64
	stage     Stage
}

func (p *Problem) newWalker() *walker {
	w := &walker{stage: Stage{Step: *p.NewStep()}}
	for period := 1; period <= p.Periods; period++ {
		w.discounts = append(w.discounts, p.Discount(period))
	}
	return w
}

// walk visits the stages of a stand whose wood has a price. Each lasts only until the next.
func (w *walker) walk(stand Stand, price float64, r Regime, visit func(*Stage)) {
	s := &w.stage
	s.From = stand.Start
	for t := range w.discounts {
		s.Period, s.Treatment = t+1, r.At(t+1)
		if s.Misfit = !stand.Growth.Step(s.From, s.Period, s.Treatment, &s.Step); s.Misfit {
			s.Treatment = None
			stand.Growth.Step(s.From, s.Period, None, &s.Step)
		}
		w.scale(stand.Size, price)
		visit(s)
		s.From = s.Next
	}
}

// scale turns the amounts of the step just taken into those of so much land.
func (w *walker) scale(size, price float64) {
	s := &w.stage
	for output := range s.Cut {
		s.Cut[output] *= size
		s.Standing[output] *= size
	}
	s.Margin = s.Margin*size + s.Cut[Volume]*price*w.discounts[s.Period-1]
}

// amount returns what a stage adds to a measure.
func (w *walker) amount(m Measure, s *Stage) float64 {
	switch {
	case !m.Counts(s.Treatment, &s.Step):
		return 0
	case m.Standing:
		return s.Standing[m.Output]
	case m.Output != Income:
		return s.Cut[m.Output]
	case s.Margin == 0:
		return 0
	}
	return s.Margin / w.discounts[s.Period-1]
}
