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

// History returns a block's stages under a regime, one for each period. What stands includes the share that is kept.
func (p *Problem) History(block int, r Regime) []Stage {
	b, w := &p.Blocks[block], p.newWalker()
	stages := make([]Stage, 0, p.Periods)
	w.walk(b, r, 1-b.Kept, func(s *Stage) {
		stage := *s
		stage.Cut, stage.Standing = slices.Clone(s.Cut), slices.Clone(s.Standing)
		stages = append(stages, stage)
	})
	if b.Kept > 0 {
		w.walk(b, nil, b.Kept, func(s *Stage) {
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

// walk visits the stages of a share of a block. Each lasts only until the next.
func (w *walker) walk(b *Block, r Regime, share float64, visit func(*Stage)) {
	s, size := &w.stage, b.Size*share
	s.From = b.Start
	for t, discount := range w.discounts {
		s.Period, s.Treatment = t+1, r.At(t+1)
		if s.Misfit = !b.Growth.Step(s.From, s.Period, s.Treatment, &s.Step); s.Misfit {
			s.Treatment = None
			b.Growth.Step(s.From, s.Period, None, &s.Step)
		}
		for output := range s.Cut {
			s.Cut[output] *= size
			s.Standing[output] *= size
		}
		s.Margin = s.Margin*size + s.Cut[Volume]*b.Price*discount
		visit(s)
		s.From = s.Next
	}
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
