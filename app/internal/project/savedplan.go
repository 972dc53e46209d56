package project

import (
	"errors"
	"fmt"
	"strings"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/internal/faults"
	"greenup/solve"
	"greenup/solve/estate"
)

// ErrNoSchedule is returned by SavedPlan when the files hold none.
var ErrNoSchedule = errors.New("there is no schedule")

// SavedPlan returns the schedule that came with the files: one to be replayed, or a project
// file's current one, or else the blocks' regime, or else their harvest_period.
func (p *Project) SavedPlan() (*Plan, error) {
	if p.replays() {
		return p.replay(p.Model.Schedule)
	}
	if m := p.Sources.Member; m != nil && m.Replay != "" && p.Sources.Document == nil {
		return p.Restore(saved.Schedule{Data: p.Digest(), Proof: m.Proof, Replay: m.Replay})
	}
	if d := p.Sources.Document; d != nil && d.Current != nil {
		return p.Restore(*d.Current)
	}
	regimes, periods := p.Field("regime"), p.Field("harvest_period")
	byRegime := p.holdsRegimes(regimes)
	if !byRegime && !periods.Present() {
		const cure = "give each block its period from 1, or null, or a regime such as 2:thin;5:clearcut"
		return nil, fmt.Errorf("%w: %w", ErrNoSchedule, periods.Lacking(cure))
	}
	schedule, given := make(estate.Schedule, len(p.IDs)), make([]int, len(p.IDs))
	var wrong faults.List
	for b := range schedule {
		var err error
		if given[b], err = periods.Period(b); given[b] > p.Problem.Periods {
			err = periods.Fault(b, fmt.Errorf("period %d is past the horizon of %d; raise --periods",
				given[b], p.Problem.Periods))
		}
		switch text, present := regimes.Text(b); {
		case err != nil:
		case byRegime && present && !strings.EqualFold(strings.TrimSpace(text), "never"):
			if schedule[b], err = p.parseRegime(text); err != nil {
				err = regimes.Fault(b, err)
			}
		case !byRegime && given[b] != solve.Never:
			schedule[b] = estate.Regime{{Period: given[b], Treatment: p.Opening(b, nil, given[b])}}
		}
		wrong.Add(err)
	}
	if err := wrong.Err(); err != nil {
		return nil, err
	}
	plan := p.Plan(schedule)
	var differing []int
	for b := 0; b < len(given) && byRegime && periods.Present(); b++ {
		if plan.Evaluation.Fates[b].Opening() != given[b] {
			differing = append(differing, b)
		}
	}
	plan.Project = p.noting(differing, "The regime and harvest_period disagree, and the regime is followed")
	if m := p.Sources.Member; m != nil {
		plan.Bounds = p.recall(m.Proof)
	}
	return plan, nil
}

// holdsRegimes tells a column of regimes from one that has the name for another reason, as a management regime may.
func (p *Project) holdsRegimes(column intake.Column) bool {
	words := false
	for b := range p.IDs {
		text, present := column.Text(b)
		if present && strings.Contains(text, ":") {
			return true
		}
		words = words || present
	}
	return column.Present() && !words && p.IsEstate()
}
