package project

import (
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
)

// Opening returns the treatment that opens a block in a period, after the earlier actions of a regime.
// It is the first that fits or, where none does, the first that opens the block at any time.
func (p *Project) Opening(b int, r estate.Regime, period int) int {
	if len(p.Problem.Treatments) == 1 {
		return 0
	}
	stages, step := p.Problem.History(b, r.With(period, estate.None)), p.Problem.NewStep()
	for _, stage := range slices.Concat(stages[period-1:], stages[:period-1]) {
		for treatment := range p.Problem.Treatments {
			if p.Problem.Blocks[b].Growth.Step(stage.From, stage.Period, treatment, step) && step.Opening {
				return treatment
			}
		}
	}
	return 0
}

// Moved returns a block's regime with its action in one period moved to another. From never it adds an
// opening, and to never it drops the action. The other actions are then mended.
func (p *Project) Moved(b int, r estate.Regime, from, to int) estate.Regime {
	if from == to {
		return r
	}
	treatment := r.At(from)
	if r = r.With(from, estate.None); to != solve.Never {
		if treatment == estate.None {
			treatment = p.Opening(b, r, to)
		}
		r = r.With(to, treatment)
	}
	return p.Mended(b, r, to)
}

// Mended returns a regime in which each action that is not allowed where it stands, but for the one in the
// period kept, is put off to the next period in which it is, or dropped.
func (p *Project) Mended(b int, r estate.Regime, kept int) estate.Regime {
	for period := 1; period <= p.Problem.Periods; period++ {
		treatment := r.At(period)
		if treatment == estate.None || period == kept || p.allows(b, r, period) {
			continue
		}
		if r = r.With(period, estate.None); period < p.Problem.Periods && r.At(period+1) == estate.None {
			r = r.With(period+1, treatment)
		}
	}
	return r
}

// Added returns a regime with one more treatment, in the first free period where that is allowed and the
// others still are; failing that, in the first where it is allowed itself. It reports whether there is any.
func (p *Project) Added(b int, r estate.Regime, treatment int) (estate.Regime, bool) {
	added, fits := r, false
	for period := 1; period <= p.Problem.Periods; period++ {
		if r.At(period) != estate.None || !p.allows(b, r.With(period, treatment), period) {
			continue
		}
		mended := p.Mended(b, r.With(period, treatment), period)
		if slices.Equal(mended, r.With(period, treatment)) {
			return mended, true
		}
		if !fits {
			added, fits = mended, true
		}
	}
	return added, fits
}

// allows reports whether a block may take a regime's action in a period.
func (p *Project) allows(b int, r estate.Regime, period int) bool {
	stage := p.Problem.History(b, r)[period-1]
	_, barred := p.Problem.Barred(b, period, &stage.Step)
	return !barred && !stage.Misfit
}

// Relocked returns the plan with the locks kept that lay past an earlier, shorter horizon.
func (p *Plan) Relocked(horizon int) *Plan {
	schedule := slices.Clone(p.Schedule)
	for b := range schedule {
		switch block := &p.Problem.Blocks[b]; {
		case len(block.Fixed) > 0 && block.Fixed[len(block.Fixed)-1].Period > horizon:
			schedule[b] = block.Fixed
		case block.Lock > horizon:
			schedule[b] = p.Moved(b, schedule[b], solve.Never, block.Lock)
		}
	}
	if p.Division != nil || schedule.Equal(p.Schedule) {
		return p
	}
	return p.Plan(schedule)
}
