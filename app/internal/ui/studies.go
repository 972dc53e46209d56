package ui

import (
	"context"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/units"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// studyTab lays out a study: a button and a hint beside its charts.
func studyTab(title string, button *widget.Button, hint string, charts fyne.CanvasObject) *container.TabItem {
	column := container.NewBorder(container.NewPadded(button), nil, nil, nil, container.NewVScroll(kit.Paragraph(hint)))
	side := kit.Sized(column, 180, 0)
	return container.NewTabItem(title, container.NewBorder(nil, nil, side, nil, charts))
}

// study opens a tab and runs its job on the current project.
func (w *window) study(tab *container.TabItem, title string, do inquiry) {
	w.settled(func() {
		w.drawer.tabs.Select(tab)
		current := w.plan().Project
		w.start(title, func(ctx context.Context, post func(func())) (func(), error) {
			return do(ctx, current, func(done float64) { post(func() { w.advance(title, done) }) })
		})
	})
}

// An inquiry is the work of a study. It returns what shows its result, on the UI thread.
type inquiry func(ctx context.Context, p *project.Project, advance func(done float64)) (show func(), err error)

// frontierPanel shows the undominated schedules. A click loads one.
type frontierPanel struct {
	w       *window
	tab     *container.TabItem
	chart   *kit.ChartView
	project *project.Project // under which the points are legal
	points  []optimize.EstatePoint
}

func newFrontierPanel(w *window) *frontierPanel {
	p := &frontierPanel{w: w, chart: kit.NewChartView()}
	p.chart.OnTapped = func(i int) { w.settled(func() { p.load(i) }) }
	p.tab = studyTab("Frontier", widget.NewButton("Trace the frontier", p.trace),
		"Income against unevenness and green-up violations. Click a point to load its schedule.", p.chart)
	w.watch(onForest, func() { p.set(nil, nil) })
	return p
}

func (p *frontierPanel) set(under *project.Project, points []optimize.EstatePoint) {
	p.project, p.points = under, points
	p.showChart(-1)
}

func (p *frontierPanel) showChart(chosen int) {
	var problem *estate.Problem
	var unit units.System
	if p.project != nil {
		problem, unit = p.project.Problem, p.project.Units
	}
	p.chart.Set(picture.FrontierChart(problem, unit, p.points, chosen))
}

func (p *frontierPanel) trace() {
	w := p.w
	w.study(p.tab, "Tracing the frontier", func(
		ctx context.Context, current *project.Project, advance func(float64),
	) (func(), error) {
		under, points, err := current.Frontier(ctx, true, func(now optimize.Progress) { advance(now.Done) })
		return func() {
			if p.set(under, points); len(points) == 0 {
				w.status.SetText("No legal schedule was found for the frontier.")
			}
		}, err
	})
}

// load makes a point's schedule the plan, under the current rules: its violations show in red unless they are allowed.
func (p *frontierPanel) load(i int) {
	if i >= len(p.points) { // a rule that was being typed has changed the forest
		return
	}
	p.w.abandon()
	current := p.w.now.plan
	plan := current.Carry(p.project.Plan(p.points[i].Schedule))
	plan.Bounds = current.Bounds
	p.w.commit(plan)
	p.showChart(i)
}

// costsPanel answers "what does each rule cost?".
type costsPanel struct {
	w               *window
	tab             *container.TabItem
	rules, greenups *kit.ChartView
	results         [2][]explain.RuleCost
}

func newCostsPanel(w *window) *costsPanel {
	p := &costsPanel{w: w, rules: kit.NewChartView(), greenups: kit.NewChartView()}
	p.tab = studyTab("Rule costs", widget.NewButton("Cost each rule", p.compute),
		"Solves with each rule and target added in turn, and with a green-up of 0 to 4 periods.",
		container.NewGridWithColumns(2, p.rules, p.greenups))
	w.watch(onForest, func() { p.set(nil, nil) })
	return p
}

func (p *costsPanel) set(rules, greenups []explain.RuleCost) {
	p.results = [2][]explain.RuleCost{rules, greenups}
	titles := []string{picture.Aim(p.w.now.plan.Problem) + " as rules are added", "By periods of green-up"}
	for i, view := range []*kit.ChartView{p.rules, p.greenups} {
		var labels []string
		var incomes, bounds []float64
		for _, c := range p.results[i] {
			if !c.Feasible {
				c.Objective, c.Bound = math.NaN(), math.NaN()
			}
			if view == p.greenups {
				c.Rules, _, _ = strings.Cut(c.Rules, " ") // the title names the unit
			}
			labels, incomes, bounds = append(labels, c.Rules), append(incomes, c.Objective), append(bounds, c.Bound)
		}
		view.Set(picture.BarChart(titles[i], labels, incomes, bounds))
	}
}

func (p *costsPanel) compute() {
	p.w.study(p.tab, "Costing the rules", func(
		ctx context.Context, current *project.Project, advance func(float64),
	) (func(), error) {
		rules, greenups, err := explain.RuleCosts(ctx, current, advance)
		return func() { p.set(rules, greenups) }, err
	})
}
