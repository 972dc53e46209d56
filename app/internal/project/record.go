package project

import (
	"fmt"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/solve"
	"greenup/solve/estate"
)

// DataChanged is the warning that Restore gives.
const DataChanged = "The data has changed since this schedule was saved. " +
	"Its figures have been worked out afresh; solve again to improve it."

// Save returns the plan's schedule under a name, by the blocks' keys.
func (p *Plan) Save(name string) saved.Schedule {
	s := p.schedule()
	s.Name, s.Data, s.NetIncome, s.Proof = name, p.Digest(), p.Evaluation.NetIncome, p.Proof()
	return s
}

// schedule returns what is treated when, and nothing else.
func (p *Plan) schedule() saved.Schedule {
	if p.Division != nil {
		return saved.Schedule{Periods: map[string]int{}, Replay: p.Replay()}
	}
	return p.record()
}

func (p *Plan) record() saved.Schedule {
	s := saved.Schedule{Periods: map[string]int{}}
	if p.Regrows() {
		s.Regimes = map[string]string{}
	}
	for b, regime := range p.Schedule {
		switch opening := p.Evaluation.Fates[b].Opening(); {
		case len(regime) == 0:
		case s.Regimes == nil:
			s.Periods[p.Keys[b]] = regime[0].Period
		default:
			if s.Regimes[p.Keys[b]] = p.Problem.FormatRegime(regime); opening != solve.Never {
				s.Periods[p.Keys[b]] = opening
			}
		}
	}
	return s
}

// recover returns a saved schedule, and the blocks of which it could keep no more than the first opening.
func (p *Project) recover(s saved.Schedule) (schedule estate.Schedule, changed []int) {
	schedule = make(estate.Schedule, len(p.Keys))
	for b, key := range p.Keys {
		text, period := s.Regimes[key], s.Periods[key]
		regime, err := p.Problem.ParseRegime(text)
		if text != "" && (err != nil || !p.Regrows() && len(regime) > 1) {
			regime, changed = nil, append(changed, b)
		}
		if schedule[b] = regime; regime == nil && period != solve.Never {
			schedule[b] = estate.Regime{{Period: period, Treatment: p.Opening(b, nil, min(period, p.Problem.Periods))}}
		}
	}
	return schedule, changed
}

// Restore judges a saved schedule under the project as it is now, and warns if its data has changed since.
func (p *Project) Restore(s saved.Schedule) (*Plan, error) {
	for key, period := range s.Periods {
		if period < solve.Never || period > solve.MaxPeriods {
			return nil, fmt.Errorf("the saved schedule is damaged: it gives block %s the period %d", key, period)
		}
	}
	schedule, changed := p.recover(s)
	var late []int
	for b, regime := range schedule {
		if len(p.clip(regime)) < len(regime) {
			late = append(late, b)
		}
	}
	noted := p.noting(late, "Saved with a period past the horizon, so shown uncut then")
	noted.note(changed, "Saved with treatments that are no longer in the table, so shown with only the first opening")
	if s.Data != p.Digest() {
		noted.Warnings = slices.Insert(noted.Warnings, 0, intake.Warning{Text: DataChanged})
	}
	plan := noted.Plan(schedule)
	if s.Replay != "" {
		replayed, err := noted.replay(savedReplay(s.Replay))
		if err == nil {
			plan = replayed
		} else {
			text := "The saved schedule no longer fits the model, so nothing is shown treated: " + err.Error()
			noted.Warnings = append(noted.Warnings, intake.Warning{Text: text})
		}
	}
	plan.Bounds = p.recall(s.Proof)
	return plan, nil
}

// noting returns a copy of the project with a warning about some blocks, if there are any.
func (p *Project) noting(blocks []int, text string) *Project {
	noted := *p
	noted.Warnings = slices.Clip(p.Warnings)
	noted.note(blocks, text)
	return &noted
}
