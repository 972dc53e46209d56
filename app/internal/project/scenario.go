package project

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/internal/faults"
	"greenup/solve/optimize"
)

// A Scenario is a plan with its rules and locks, under a name. It holds no forest, and does not change once made.
type Scenario saved.Scenario

// Keep returns the plan as a scenario. That holds the rows of the treatments and targets, and not their files.
func (p *Plan) Keep(name string) Scenario {
	s := Scenario{Schedule: p.Save(name), Settings: p.rules(), Locks: p.Locks}
	if p.Bounds != nil && p.Bounds.Infeasible {
		s.Impossible = p.fingerprint()
	}
	for _, b := range p.Obstacles {
		s.Obstacles = append(s.Obstacles, p.Keys[b])
	}
	return s
}

// Embedded returns the settings holding the rows of the treatments and targets, in the place of their files.
func (p *Project) Embedded() settings.Settings {
	return p.Targets.Into(p.Treatments.Into(p.Settings.Pinned()))
}

// rules returns the settings as a scenario holds them.
func (p *Project) rules() settings.Settings { return p.Embedded().Planning() }

// Holds reports whether a plan has the scenario's rules, locks and schedule.
func (s Scenario) Holds(p *Plan) bool {
	if !maps.Equal(s.Locks, p.Locks) || !s.Settings.Same(p.rules(), settings.Posing) {
		return false
	}
	now := p.schedule()
	return maps.Equal(s.Periods, now.Periods) && maps.Equal(s.Regimes, now.Regimes) && s.Replay == now.Replay
}

// Restore returns the scenario's plan under its own rules and locks, with its proof unless the data has changed.
// It takes the files, and how they are drawn, from the project beside it, and its forest too if that serves.
func (s Scenario) Restore(ctx context.Context, beside *Project, report intake.Reporter) (*Plan, error) {
	p, err := beside.Under(ctx, beside.Settings.WithPlanning(s.Settings), s.Locks, report)
	var plan *Plan
	if err == nil {
		plan, err = p.Resume(s)
	}
	if err != nil {
		return nil, fmt.Errorf("the scenario %q: %w", s.Name, err)
	}
	return plan, nil
}

// Resume returns a scenario's plan under this project, with all that was proved of it if the problem is still the same.
func (p *Project) Resume(s Scenario) (*Plan, error) {
	plan, err := p.Restore(s.Schedule)
	if err != nil {
		return nil, err
	}
	if s.Impossible != "" && p.hadPrint(s.Impossible) {
		plan.Bounds = &optimize.EstateBounds{Infeasible: true}
	}
	plan.Obstacles = nil // Restore has copied the project
	for _, key := range s.Obstacles {
		if b := slices.Index(p.Keys, key); b >= 0 && plan.Bounds != nil {
			plan.Obstacles = append(plan.Obstacles, b)
		}
	}
	return plan, nil
}

// Identity changes with the data, and with anything in the problem.
func (p *Project) Identity() string { return p.Digest() + p.fingerprint() }

// Under poses the same files under other settings and locks, and surveys them again only if it must.
func (p *Project) Under(
	ctx context.Context, set settings.Settings, locks saved.Locks, report intake.Reporter,
) (*Project, error) {
	forest, sources := p.Forest, p.Sources
	if d := sources.Document; d != nil && d.Settings.Units().US != set.Units().US {
		// These settings are whole, so none of the project file's figures can be misread in other units.
		own, document := *sources, *d
		own.Document, document.Settings, sources = &document, set, &own
	}
	if !forest.Serves(set) {
		var err error
		if forest, err = intake.Survey(ctx, sources, set, report); err != nil {
			return nil, err
		}
	}
	return Pose(forest, set, locks)
}

// Scenarios are those of one project, each with a name of its own. Methods never change their receiver.
type Scenarios []Scenario

// SavedScenarios returns those in the project file that named the data, if there was one.
func (p *Project) SavedScenarios() (all Scenarios) {
	if d := p.Sources.Document; d != nil {
		for _, s := range d.Scenarios {
			all = append(all, Scenario(s))
		}
	}
	return all
}

// Index returns the place of the one with a name, or -1.
func (all Scenarios) Index(name string) int {
	return slices.IndexFunc(all, func(s Scenario) bool { return s.Name == name })
}

// With adds a scenario: in the place of any of its name, or else last.
func (all Scenarios) With(s Scenario) Scenarios {
	if i := all.Index(s.Name); i >= 0 {
		return slices.Concat(all[:i], Scenarios{s}, all[i+1:])
	}
	return append(slices.Clip(all), s)
}

// Without drops the one with a name.
func (all Scenarios) Without(name string) Scenarios {
	return slices.DeleteFunc(slices.Clone(all), func(s Scenario) bool { return s.Name == name })
}

// A NamedPlan is a scenario restored, or any other plan that is to be compared.
type NamedPlan struct {
	Name string
	*Plan
}

// Restore restores them all, and those that read the data alike share one forest.
// With an error, it still returns those that it could.
func (all Scenarios) Restore(ctx context.Context, beside *Project, report intake.Reporter) ([]NamedPlan, error) {
	var plans []NamedPlan
	var wrong faults.List
	for _, s := range all {
		near, set := beside, beside.Settings.WithPlanning(s.Settings)
		for i := 0; i < len(plans) && !near.Serves(set); i++ {
			near = plans[i].Project
		}
		plan, err := s.Restore(ctx, near, report)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if wrong.Add(err); err == nil {
			plans = append(plans, NamedPlan{s.Name, plan})
		}
	}
	return plans, wrong.Err()
}
