// Package project poses a forest under its rules, and solves it. The command line and the
// window both go this way: Pose makes a Forest a Project, and a Project with a schedule is a Plan.
package project

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/intake/imported"
	"greenup/app/internal/picture"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/geo/adjacency"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// A Project is a forest posed as a problem. It does not change once made.
type Project struct {
	*intake.Forest
	Settings settings.Settings
	Locks    saved.Locks
	Stands   []intake.Stand
	Problem  *estate.Problem
	LandBase intake.LandBase
	Calendar picture.Calendar
	// Notes and Warnings are the forest's, and those about values and rules.
	Notes    []string
	Warnings []intake.Warning
	// Obstacles are the blocks whose locks were found to stand in the way of a legal plan.
	Obstacles []int

	// Treatments and Targets are the tables as they were read. The problem's targets
	// end with one for each row of Targets; those before come from the settings, and then from any model.
	Treatments, Targets *rulebook.Sheet

	unlocked []estate.Block    // as the data gives them
	planting imported.Planting // of the forest's model, or nil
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
	case s.Has(settings.Treatments) && s.On(settings.Rotations):
		return errors.New("--rotations stands in for a table of treatments, so it cannot go with one")
	}
	return adjacency.Options{
		Corners:   s.On(settings.Corners),
		MinBorder: s.Number(settings.MinBorder),
		Within:    s.Number(settings.Within),
	}.Validate()
}

// rulesOf returns the rules that have settings of their own.
func rulesOf(s settings.Settings) solve.Rules {
	rules := solve.Rules{
		Greenup:       s.Int(settings.Greenup),
		MaxViolations: s.Int(settings.MaxViolations),
		MaxOpening:    s.Number(settings.MaxOpening),
		FlowBand:      s.On(settings.FlowTolerance),
		FlowTolerance: s.Number(settings.FlowTolerance),
		FlowTarget:    s.Number(settings.FlowTarget),
		UnevenWeight:  s.Number(settings.UnevenWeight),
		MinAge:        s.Number(settings.MinAge),
	}
	if share := s.Number(settings.OldShare); share > 0 {
		rules.OldShare, rules.OldAge = share, s.Number(settings.OldAge)
	}
	return rules
}

// Pose works out the blocks' values under the settings, which must agree with the forest's on reading.
func Pose(f *intake.Forest, s settings.Settings, locks saved.Locks) (*Project, error) {
	s, err := f.Settle(s)
	if err == nil {
		err = CheckSettings(s)
	}
	if err != nil {
		return nil, err
	}
	p := &Project{
		Forest:   f,
		Settings: s,
		Notes:    slices.Clip(f.Notes),
		Warnings: slices.Clip(f.Warnings),
		Problem: &estate.Problem{
			Periods:      s.Int(settings.Periods),
			PeriodYears:  s.Number(settings.PeriodYears),
			DiscountRate: s.Number(settings.DiscountRate),
			Outputs:      rulebook.Outputs(f),
			Legs:         f.Roads.Legs,
			Upkeep:       upkeepOf(&f.Roads, s),
		},
	}
	p.Calendar = picture.Calendar{BaseYear: s.Number(settings.BaseYear), PeriodYears: p.Problem.PeriodYears}
	if !s.Estate() { // nothing can refer to the others
		p.Problem.Outputs = p.Problem.Outputs[:estate.Area+1]
	}
	for _, pair := range f.Neighbours {
		p.Problem.Pairs = append(p.Problem.Pairs, solve.Pair{A: pair.A, B: pair.B})
	}
	p.Problem.Impose(rulesOf(s))
	steps := []func() ([]intake.Warning, error){
		p.readTables, p.placeBlocks, p.growBlocks, p.fixRegimes, p.aim, p.openLayers,
	}
	for _, step := range steps {
		warnings, err := step()
		if p.Warnings = append(p.Warnings, warnings...); err != nil {
			return nil, &intake.Refusal{Err: err, Notes: p.Notes, Warnings: p.Warnings}
		}
	}
	if err := p.Problem.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", f.Source(), err)
	}
	p.unlocked = p.Problem.Blocks
	p.warnOfSizes()
	p.warnOfUpkeep()
	p.warnOfNoChoice()
	p.warnOfLocks(locks)
	return p.WithLocks(locks), nil
}

func (p *Project) readTables() (_ []intake.Warning, err error) {
	if p.Treatments, err = rulebook.Treatments.Read(p.Settings); err != nil {
		return nil, err
	}
	if p.Targets, err = rulebook.Targets.Read(p.Settings); err != nil {
		return nil, err
	}
	p.Notes = slices.Concat(p.Notes, p.Treatments.Notes, p.Targets.Notes)
	return intake.Plain(slices.Concat(p.Treatments.Warnings, p.Targets.Warnings)...), nil
}

func (p *Project) placeBlocks() ([]intake.Warning, error) {
	agesCount := p.Targets.CountsAges() || slices.ContainsFunc(p.Problem.Targets, func(t estate.Target) bool {
		return t.Measure.Ages != estate.AnyAge()
	})
	inventory, err := p.Inventory(p.Settings, agesCount)
	if err != nil {
		return inventory.Warnings, err
	}
	p.Stands, p.LandBase, p.Notes = inventory.Stands, inventory.LandBase, append(p.Notes, inventory.Notes...)
	p.Problem.Blocks = make([]estate.Block, len(p.Stands))
	for b, s := range p.Stands {
		p.Problem.Blocks[b] = estate.Block{
			Area:     s.Area,
			Kept:     s.Kept,
			Price:    s.Price,
			Leg:      s.Leg,
			Reserved: s.Reserved,
			Lock:     s.Lock,
			First:    s.First,
			Last:     s.Last,
		}
	}
	return inventory.Warnings, nil
}

func (p *Project) growBlocks() ([]intake.Warning, error) {
	if p.Model != nil {
		return nil, p.plant()
	}
	if p.Yields != nil {
		return rulebook.Treat(p.Problem, p.Forest, p.Stands, p.Treatments, p.Settings)
	}
	if p.Regrows() || p.Settings.Has(settings.OutputPrice) {
		return nil, fmt.Errorf("%s: treatments, rotations and output prices need to know how stands grow; "+
			"give a yield table with --yields", p.Source())
	}
	p.Problem.Treatments = []string{"clearcut"}
	growths := make([]estate.Listed, len(p.Stands))
	for b, s := range p.Stands {
		growths[b] = estate.Listed{Volume: s.Volume, Margin: s.Margin, Area: s.Area, PeriodYears: p.Problem.PeriodYears}
		block := &p.Problem.Blocks[b]
		block.Growth, block.Start, block.Size = &growths[b], estate.State{Age: s.Age}, 1
	}
	return nil, nil
}

func (p *Project) aim() ([]intake.Warning, error) {
	if p.Model != nil {
		return p.aimModel()
	}
	if name := p.Settings[settings.Maximise]; name != "" && !strings.EqualFold(name, "income") {
		output, err := rulebook.FindOutput(p.Forest, name)
		if err != nil {
			return nil, fmt.Errorf("--maximise: %w", err)
		}
		p.Problem.Maximise = p.Problem.Outputs[output]
	}
	return rulebook.Aim(p.Problem, p.Forest, p.Targets, nil)
}

// Regrows reports whether a block can be treated more than once, or in more than one way.
func (p *Project) Regrows() bool {
	return p.Model != nil || p.Settings.Has(settings.Treatments) || p.Settings.On(settings.Rotations)
}

// IsEstate reports whether the problem goes beyond one cut and its rules.
func (p *Project) IsEstate() bool { return p.Model != nil || p.Settings.Estate() }

// FirstListed returns the place among the problem's targets of the first that comes from the table.
func (p *Project) FirstListed() int { return len(p.Problem.Targets) - len(p.Targets.Rows) }

func (p *Project) note(blocks []int, text string) {
	p.Warnings = append(p.Warnings, p.About(blocks, text)...)
}

func (p *Project) warnOfSizes() {
	var large []int
	for b := range p.Problem.Blocks {
		block, a := &p.Problem.Blocks[b], p.Problem.Adjacency
		if a.LimitsOpenings() && !block.Reserved && block.Opened() > a.MaxOpening {
			large = append(large, b)
		}
	}
	p.note(large, "Larger than the maximum opening, so cut only alone, if at all (--max-block splits such stands)")
}

// SolverOptions returns the options that the settings ask for.
func (p *Project) SolverOptions() optimize.Options {
	s := p.Settings
	o := optimize.Options{
		Method: optimize.Method(s.Text(settings.Method)), Iterations: s.Int(settings.Iterations),
		Seed: uint64(s.Int(settings.Seed)), Threads: s.Int(settings.Threads), NonSpatial: p.Model != nil,
	}
	if s.Has(settings.Gap) { // 0 asks for the optimum itself, and not for the solver's default
		o.Gap = max(s.Number(settings.Gap), math.SmallestNonzeroFloat64)
	}
	if o.Iterations == 0 || s.Has(settings.Time) {
		o.Time, _ = time.ParseDuration(s.Text(settings.Time)) // checked when it was set
	}
	return o
}
