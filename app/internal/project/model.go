package project

import (
	"fmt"
	"io"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/intake/imported"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
)

// This file holds what a project does only for a Woodstock or Patchworks model.

func (p *Project) plant() (err error) {
	if p.Problem.Adjacency.Greenup > 0 && !p.Mapped() && !p.Decreed() {
		return p.NeedsMap("--greenup")
	}
	note := func(text string) { p.Notes = append(p.Notes, text) }
	warn := func(w intake.Warning) { p.Warnings = append(p.Warnings, w) }
	land := p.Land(note, warn)
	p.planting, err = p.Model.Plant(p.Problem, land)
	return err
}

func (p *Project) aimModel() ([]intake.Warning, error) {
	if err := p.planting.Aim(p.Settings[settings.Maximise]); err != nil {
		return nil, err
	}
	warnings, err := rulebook.Aim(p.Problem, p.Forest, p.Targets, p.planting.Measure)
	if p.planting.Grow(); err != nil {
		return warnings, err
	}
	step, idle := p.Problem.NewStep(), intake.Deduction{Name: "Never operable"}
	for b := range p.Stands {
		block := &p.Problem.Blocks[b]
		block.Growth.Step(block.Start, 1, estate.None, step)
		if p.Stands[b].Age = step.Age; !block.Reserved && !p.everFits(block, step) {
			idle.Area, idle.Blocks = idle.Area+block.Opened(), idle.Blocks+1
		}
	}
	if idle.Blocks > 0 {
		p.LandBase.Reserved = append(p.LandBase.Reserved, idle)
		p.LandBase.Harvestable = max(p.LandBase.Harvestable-idle.Area, 0)
	}
	if len(p.Problem.Legs) > 0 {
		const reported = "Roads do not count in a model's objective; their cost is only reported."
		warnings = append(warnings, intake.Warning{Text: reported})
	}
	return warnings, nil
}

// everFits reports whether any treatment fits a block within the horizon.
func (p *Project) everFits(b *estate.Block, step *estate.Step) bool {
	for period, state := 1, b.Start; period <= p.Problem.Periods; period, state = period+1, step.Next {
		for treatment := range p.Problem.Treatments {
			if b.Growth.Step(state, period, treatment, step) {
				return true
			}
		}
		b.Growth.Step(state, period, estate.None, step)
	}
	return false
}

// NeedsWholeBlocks returns the error for what is asked of areas that divide, or nil.
func (p *Project) NeedsWholeBlocks(what string) error {
	if p.Divides() {
		return p.NeedsMap(what)
	}
	return nil
}

func (p *Plan) modelPlan() imported.Plan {
	return imported.Plan{Schedule: p.Schedule, Division: p.Division}
}

// An Account is one of a model's outputs or accounts, with its values from period 1.
type Account struct {
	Name   string
	Values []float64
}

// Accounts returns all of the model's, in its order, or nil without a model. They must not be changed.
func (p *Plan) Accounts() []Account { return p.accounts() }

func (p *Project) reckon(plan imported.Plan) (accounts []Account) {
	if p.Model == nil {
		return nil
	}
	for i, values := range p.planting.Accounts(p.Problem, plan) {
		if values != nil {
			accounts = append(accounts, Account{p.Model.Accounts[i], values})
		}
	}
	return accounts
}

// WriteSchedule writes the plan in its model's own format.
func (p *Plan) WriteSchedule(w io.Writer) error { return p.planting.Write(w, p.modelPlan()) }

// Replay returns the plan in that format, where the blocks' regimes would not bring it back; otherwise "".
func (p *Plan) Replay() string {
	if p.Model == nil || p.Division == nil && !p.Shapeless() {
		return ""
	}
	var text strings.Builder
	_ = p.WriteSchedule(&text) // a builder takes all
	return text.String()
}

// replay returns the plan of a schedule in the model's own format.
func (p *Project) replay(file *imported.File) (*Plan, error) {
	if p.Model == nil {
		return nil, fmt.Errorf("%s is a model's, and there is no model", file.Shown)
	}
	given, warnings, err := p.planting.Replay(file)
	if err != nil {
		return nil, err
	}
	if given.Division != nil && p.Problem.Adjacency.Greenup > 0 {
		warnings = append(warnings, file.Shown+" names types and not stands, so green-up is not judged on it.")
	}
	noted := p.noting(nil, "")
	noted.Warnings = append(noted.Warnings, intake.Plain(warnings...)...)
	return noted.newPlan(given, given.Evaluate(p.Problem)), nil
}

func savedReplay(text string) *imported.File {
	return &imported.File{Shown: "the saved schedule", Text: text}
}

// replays reports whether the user has named a schedule to replay, other than that with which a project file was saved.
func (p *Project) replays() bool {
	d := p.Sources.Document
	savedWith := d != nil && d.Settings[settings.Schedule] == p.Settings[settings.Schedule]
	return p.Settings.Has(settings.Schedule) && !savedWith
}
