package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/canvas"
)

// accountsPanel charts any of a model's outputs or accounts.
type accountsPanel struct {
	w      *window
	tab    *container.TabItem
	search *widget.Entry
	list   *widget.List
	chart  *kit.ChartView

	plan        *project.Plan // that the accounts are of
	all, listed []project.Account
	chosen      string
	working     errand
}

func newAccountsPanel(w *window) *accountsPanel {
	p := &accountsPanel{w: w, search: widget.NewEntry(), chart: kit.NewChartView(), working: errand{eager: true}}
	count := func() int { return len(p.listed) }
	blank := func() fyne.CanvasObject { return kit.Line("") }
	p.list = widget.NewList(count, blank, func(i int, o fyne.CanvasObject) {
		if i < len(p.listed) {
			o.(*widget.Label).SetText(oneLine(p.listed[i].Name))
		}
	})
	p.list.OnSelected = func(i int) {
		p.chosen = p.listed[i].Name
		p.draw()
	}
	p.search.PlaceHolder, p.search.OnChanged = "Search", func(string) { p.narrow() }
	split := container.NewHSplit(container.NewBorder(container.NewPadded(p.search), nil, nil, nil, p.list), p.chart)
	split.Offset = 0.36
	p.tab = container.NewTabItem("Accounts", split)
	return p
}

// show works the accounts out off the UI thread, for the newest plan only.
func (p *accountsPanel) show() {
	plan := p.w.plan()
	if p.plan != nil && p.plan.Evaluation == plan.Evaluation {
		p.draw()
		return
	}
	p.w.run(&p.working, func(context.Context) func() {
		accounts := plan.Accounts()
		return func() {
			p.plan, p.all = plan, accounts
			p.narrow()
			p.draw()
		}
	})
}

// narrow lists the accounts that have all the words searched for.
func (p *accountsPanel) narrow() {
	words := strings.Fields(strings.ToLower(p.search.Text))
	p.listed = slices.DeleteFunc(slices.Clone(p.all), func(a project.Account) bool {
		return slices.ContainsFunc(words, func(word string) bool {
			return !strings.Contains(strings.ToLower(a.Name), word)
		})
	})
	p.list.UnselectAll()
	if p.list.Refresh(); len(p.listed) > 0 {
		p.list.Select(max(p.place(), 0))
	}
	p.draw()
}

func (p *accountsPanel) place() int {
	return slices.IndexFunc(p.listed, func(a project.Account) bool { return a.Name == p.chosen })
}

func (p *accountsPanel) draw() {
	switch i := p.place(); {
	case i >= 0:
		chart := p.plan.Picture().AccountChart(p.chosen, p.listed[i].Values)
		chart.Marked = []int{p.w.view.Period - 1}
		p.chart.Set(chart)
	case p.plan == nil:
		p.chart.Set(canvas.Chart{})
	case len(p.all) == 0:
		p.chart.Set(canvas.Chart{Empty: "The model has no outputs"})
	default:
		p.chart.Set(canvas.Chart{Empty: "None has that in its name"})
	}
}
