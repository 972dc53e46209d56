package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/compare"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/estate"
)

const (
	noComparison   = "Nothing"
	relaxedName    = "Relaxed plan (minimum cut)"
	scenarioPrefix = "Scenario: "
)

// againstPanel sets the plan against one other on the map: a scenario under its own rules, or a run
// or the relaxed plan under today's.
type againstPanel struct {
	w           *window
	content     *fyne.Container
	choice      *widget.Select
	differences *kit.Rows
	adopt       *widget.Button

	judging errand
	other   *project.Plan
	basis   basis // that other is, or is being, worked out from
}

type basis struct {
	name    string
	project *project.Project
	kept    *project.Scenario
}

func newAgainstPanel(w *window) *againstPanel {
	p := &againstPanel{w: w, differences: kit.NewRows()}
	p.choice = widget.NewSelect(nil, func(name string) {
		w.compareTo = name
		p.fetch()
	})
	p.adopt = widget.NewButton("Use that one", w.command(func() {
		if other := p.other; other != nil {
			p.choice.SetSelected(noComparison)
			w.adopt(other)
		}
	}))
	p.content = container.NewVBox(kit.Heading("Compare on the map with"), p.choice, p.differences, p.adopt)
	w.watch(onFile, p.fetch)
	w.watch(onPlan, p.show)
	return p
}

// adopt ends any job, and makes another plan the current one.
func (w *window) adopt(plan *project.Plan) {
	w.abandon()
	w.commit(plan)
}

// compared returns the schedule that the map is compared with, or nil.
func (w *window) compared() (schedule estate.Schedule) {
	if other := w.result.against.other; other != nil {
		schedule, _ = compare.Aligned(other, w.plan().Project)
	}
	return schedule
}

// fetch lists what there is to compare with, and works out the chosen one.
func (p *againstPanel) fetch() {
	w, current := p.w, p.w.now.plan.Project
	wanted := basis{name: w.compareTo, project: current}
	var source func(context.Context) (*project.Plan, error)
	p.choice.Options = []string{noComparison}
	offer := func(name string, kept *project.Scenario, from func(context.Context) (*project.Plan, error)) {
		if p.choice.Options = append(p.choice.Options, name); name == w.compareTo {
			source, wanted.kept = from, kept
		}
	}
	for i, s := range w.now.scenarios {
		offer(scenarioPrefix+s.Name, &w.now.scenarios[i], func(ctx context.Context) (*project.Plan, error) {
			return s.Restore(ctx, current, intake.Unreported)
		})
	}
	if !current.Divides() {
		offer(relaxedName, nil, func(ctx context.Context) (*project.Plan, error) {
			bounds, err := current.Relaxed(ctx)
			return current.Plan(bounds.RelaxedSchedule), err
		})
	}
	for _, r := range slices.Backward(w.runs) {
		offer(r.name, nil, func(context.Context) (*project.Plan, error) { return current.Carry(r.plan), nil })
	}
	if p.choice.Selected = w.compareTo; source == nil {
		w.compareTo, p.choice.Selected, wanted = "", noComparison, basis{}
	}
	if p.choice.Refresh(); wanted == p.basis {
		return
	}
	p.basis = wanted
	p.judging.drop()
	if p.set(nil); source != nil {
		w.run(&p.judging, func(ctx context.Context) func() {
			other, err := source(ctx)
			return w.unless(err, func() { p.set(other) })
		})
	}
}

func (p *againstPanel) set(other *project.Plan) {
	p.other = other
	p.show()
	p.w.changed(onView)
}

func (p *againstPanel) show() {
	other, this := p.other, p.w.plan()
	if p.adopt.Hidden, p.adopt.Text = other == nil, "Use that one"; strings.HasPrefix(p.w.compareTo, scenarioPrefix) {
		p.adopt.Text = "Restore its rules and plan"
	}
	var rows []kit.Row
	if other != nil {
		add := func(label string, theirs, ours float64) {
			rows = append(rows, kit.Row{
				Label: this.Units.Label(label),
				Value: words.Number(theirs, 0) + "  (" + signed(theirs-ours) + ")",
			})
		}
		a, b := other.Evaluation, this.Evaluation
		if this.Model != nil {
			add("Objective", picture.Shown(other.Problem, a.Objective), picture.Shown(this.Problem, b.Objective))
		} else {
			add("Net income", a.NetIncome, b.NetIncome)
			add("Road cost", a.RoadCost, b.RoadCost)
		}
		if a.UpkeepCost+b.UpkeepCost > 0 {
			add("Road upkeep", a.UpkeepCost, b.UpkeepCost)
		}
		add("Volume m³", floats.Sum(a.Cut[estate.Volume]), floats.Sum(b.Cut[estate.Volume]))
		add("Uneven m³", a.Unevenness, b.Unevenness)
		add("Violations", float64(len(a.Violations)), float64(len(b.Violations)))
		if rows = append(rows, kit.Row{Label: "Legal", Value: "yes"}); !a.Feasible() {
			rows[len(rows)-1] = kit.Row{Label: "Legal", Value: "no", Colour: theme.ColorNameError}
		}
		if slices.Contains(intake.Texts(other.Warnings), project.DataChanged) {
			rows = append(rows, kit.Row{
				Label:  "Data",
				Value:  "changed since it was kept",
				Colour: theme.ColorNameError,
			})
		}
	}
	p.differences.Set(rows)
	p.content.Refresh()
}
