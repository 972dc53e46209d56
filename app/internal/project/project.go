package project

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"greenup/app/internal/settings"
	"greenup/geo/adjacency"
	"greenup/geo/table"
	"greenup/solve"
	"greenup/solve/optimize"
)

// Locks are the periods, or solve.Never, to which the user has fixed blocks, by Forest.Keys.
// They win over the blocks' own lock field.
type Locks map[string]int

// A Project is a forest posed as a problem. It does not change once made.
type Project struct {
	*Forest
	Settings settings.Settings
	Locks    Locks
	Problem  *solve.Problem
	Warnings []Warning // the forest's, and those about values and rules

	unlocked   []solve.Block // as the data gives them
	usedCurves map[string]table.Curve
}

// CheckSettings refuses settings that contradict each other.
func CheckSettings(s settings.Settings) error {
	switch {
	case s.Number(settings.FlowTarget) > 0 && !s.On(settings.FlowTolerance):
		return errors.New("a flow target needs a flow tolerance, which is off")
	case s.Number(settings.MaxOpening) > 0 && s.Int(settings.MaxViolations) > 0:
		return errors.New("a maximum opening replaces the pairwise rule, so no violations of that can be allowed")
	case s.Number(settings.MaxOpening) > 0 && s.Int(settings.Greenup) == 0:
		return errors.New("a maximum opening needs a green-up of at least 1 period")
	}
	return adjacency.Options{Corners: s.On(settings.Corners), MinBorder: s.Number(settings.MinBorder), Within: s.Number(settings.Within)}.Validate()
}

// Pose works out the blocks' values under the settings, which must agree with the forest's on reading.
func Pose(f *Forest, s settings.Settings, locks Locks) (*Project, error) {
	if err := CheckSettings(s); err != nil {
		return nil, err
	}
	p := &Project{Forest: f, Settings: s, Warnings: slices.Clip(f.Warnings), usedCurves: map[string]table.Curve{}}
	p.Problem = &solve.Problem{
		Periods: s.Int(settings.Periods), PeriodYears: s.Number(settings.PeriodYears), DiscountRate: s.Number(settings.DiscountRate),
		Legs: f.Roads.Legs,
		Rules: solve.Rules{
			Greenup: s.Int(settings.Greenup), MaxViolations: s.Int(settings.MaxViolations), MaxOpening: s.Number(settings.MaxOpening),
			FlowBand: s.On(settings.FlowTolerance), FlowTolerance: s.Number(settings.FlowTolerance), FlowTarget: s.Number(settings.FlowTarget),
			UnevenWeight: s.Number(settings.UnevenWeight), MinAge: s.Number(settings.MinAge),
		},
	}
	if share := s.Number(settings.OldShare); share > 0 {
		p.Problem.Rules.OldShare, p.Problem.Rules.OldAge = share, s.Number(settings.OldAge)
	}
	for _, pair := range f.Neighbours {
		p.Problem.Pairs = append(p.Problem.Pairs, solve.Pair{A: pair.A, B: pair.B})
	}
	if err := p.readBlocks(); err != nil {
		return nil, err
	}
	if err := p.Problem.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", f.frame.main.Source(), err)
	}
	p.unlocked = p.Problem.Blocks
	p.warnOfRules(locks)
	return p.WithLocks(locks), nil
}

func (p *Project) note(blocks []int, text string) {
	p.Warnings = append(p.Warnings, p.about(blocks, text)...)
}

func (p *Project) warnOfRules(locks Locks) {
	var large, late []int
	matched := 0
	for b, block := range p.Problem.Blocks {
		if p.Problem.Rules.LimitsOpenings() && !block.Reserved && block.Area > p.Problem.Rules.MaxOpening {
			large = append(large, b)
		}
		if period, ok := locks[p.Keys[b]]; ok {
			if matched++; period > p.Problem.Periods {
				late = append(late, b)
			}
		}
	}
	p.note(large, "Larger than the maximum opening, so cut only alone")
	p.note(late, "Locked to a period past the horizon, so left standing")
	if lost := len(locks) - matched; lost > 0 {
		p.Warnings = append(p.Warnings, Warning{Text: fmt.Sprintf("%d of the saved locks are on blocks that are no longer in the data.", lost)})
	}
}

// WithLocks returns the project under other locks.
func (p *Project) WithLocks(locks Locks) *Project {
	changed, problem := *p, *p.Problem
	changed.Locks, changed.Problem, problem.Blocks = maps.Clone(locks), &problem, p.unlocked
	if len(locks) == 0 {
		return &changed
	}
	problem.Blocks = slices.Clone(p.unlocked)
	for b, key := range p.Keys {
		if period, ok := locks[key]; ok {
			block := &problem.Blocks[b]
			if block.Lock = period; period == solve.Never || period > problem.Periods {
				block.Lock, block.Reserved = 0, true
			}
		}
	}
	return &changed
}

// Locks returns those saved in a project file or an export.
func (s *Sources) Locks() Locks {
	switch {
	case s.Document != nil:
		return s.Document.Locks
	case s.member != nil:
		return s.member.Locks
	}
	return nil
}

// SolverOptions returns the options that the settings ask for.
func (p *Project) SolverOptions() optimize.Options {
	s := p.Settings
	o := optimize.Options{
		Method: optimize.Method(s.Text(settings.Method)), Iterations: s.Int(settings.Iterations),
		Seed: uint64(s.Int(settings.Seed)), Threads: s.Int(settings.Threads),
	}
	if o.Iterations == 0 || s.Has(settings.Time) {
		o.Time, _ = time.ParseDuration(s.Text(settings.Time)) // checked when it was set
	}
	return o
}

// ErrNoSchedule is returned by SavedPlan when the files hold none.
var ErrNoSchedule = errors.New("there is no schedule")

// SavedPlan returns the schedule that came with the files: a project file's current
// one, or else the blocks' harvest_period.
func (p *Project) SavedPlan() (*Plan, error) {
	if d := p.Sources.Document; d != nil && d.Current != nil {
		return p.Restore(*d.Current)
	}
	r := reader{group: &p.blocks}
	period := r.field("harvest_period")
	if !period.present() {
		return nil, fmt.Errorf("%w: %w", ErrNoSchedule, r.lacks("harvest_period", "give each block its period from 1, or null"))
	}
	schedule := make(solve.Schedule, len(r.items))
	for b := range schedule {
		it := &r.items[b]
		if text, _ := period.text(it); strings.EqualFold(strings.TrimSpace(text), "never") {
			continue
		}
		if schedule[b] = r.period(it, period); schedule[b] > p.Problem.Periods {
			r.fail(it, period, fmt.Errorf("period %d is past the horizon of %d; raise --periods", schedule[b], p.Problem.Periods))
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	plan := p.Plan(schedule)
	if m := p.Sources.member; m != nil {
		plan.Bounds = p.recall(m.Proof)
	}
	return plan, nil
}
