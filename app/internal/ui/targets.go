package ui

import (
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/rulebook"
	"greenup/canvas"
	"greenup/internal/words"
)

// limitColumns are the cells of a target that can be changed beside its chart.
var limitColumns = [][2]string{{"min", "Min"}, {"max", "Max"}, {"penalty", "Penalty"}}

// targetsPanel charts each target against its limits, with its price. A click on a period shows the blocks behind it.
type targetsPanel struct {
	w            *window
	tab          *container.TabItem
	list         *widget.List
	groups       *widget.Select
	limits       map[string]*kit.Field
	bar          *fyne.Container
	chart, price *kit.ChartView

	plan          *project.Plan // that is on show
	target, group int
}

func newTargetsPanel(w *window) *targetsPanel {
	p := &targetsPanel{
		w:      w,
		limits: map[string]*kit.Field{},
		chart:  kit.NewChartView(),
		price:  kit.NewChartView(),
	}
	p.list = widget.NewList(p.count, func() fyne.CanvasObject {
		return container.NewBorder(nil, nil, nil, widget.NewLabel(""), kit.Line(""))
	}, p.fillItem)
	p.list.OnSelected = func(i int) {
		if i != p.target {
			w.finishFields() // while they still are the last target's
			p.target, p.group = i, -1
			p.show()
		}
	}
	p.groups = widget.NewSelect(nil, func(string) {
		p.group = p.groups.SelectedIndex()
		p.show()
	})
	p.groups.PlaceHolder = "The group of blocks" // which gives it its width
	p.bar = kit.Wrap(p.groups)
	for _, column := range limitColumns {
		p.limits[column[0]] = w.watchField(kit.NewField(func(string) { p.takeLimits() }))
		p.bar.Add(container.NewHBox(widget.NewLabel(column[1]), kit.Sized(p.limits[column[0]], 72, 0)))
	}
	p.chart.OnTapped = func(i int) { p.reveal(i + 1) }
	edit := widget.NewButton("Add or edit targets…", w.command(func() {
		w.editTable(rulebook.Targets, p.target-w.now.plan.FirstListed())
	}))
	charts := container.NewHSplit(p.chart, p.price)
	charts.Offset = 0.62
	list := kit.Sized(container.NewBorder(nil, container.NewPadded(edit), nil, nil, p.list), 205, 0)
	chosen := container.NewBorder(container.NewPadded(p.bar), nil, nil, nil, charts)
	p.tab = container.NewTabItem("Targets", container.NewBorder(nil, nil, list, nil, chosen))
	return p
}

func (p *targetsPanel) count() int {
	if p.plan == nil {
		return 0
	}
	return len(p.plan.Problem.Targets)
}

func (p *targetsPanel) fillItem(i int, o fyne.CanvasObject) {
	if i >= p.count() {
		return
	}
	row := o.(*fyne.Container)
	row.Objects[0].(*widget.Label).SetText(tail(oneLine(picture.TargetTitle(&p.plan.Problem.Targets[i]))))
	standing, missed := explain.Standing(p.plan, i)
	tone := map[bool]widget.Importance{true: widget.DangerImportance, false: widget.SuccessImportance}[missed]
	kit.Say(row.Objects[1].(*widget.Label), standing, tone)
	row.Refresh()
}

// tail keeps the end of a long dotted name, as accounts differ there.
func tail(name string) string {
	const letters = 16
	if runes := []rune(name); len(runes) > letters+1 && strings.Count(name, ".") > 1 && !strings.Contains(name, " ") {
		return "…" + string(runes[len(runes)-letters:])
	}
	return name
}

func (p *targetsPanel) show() {
	p.plan = p.w.plan()
	p.target = min(max(p.target, 0), p.count()-1)
	p.list.Refresh()
	defer p.bar.Refresh()
	if p.bar.Hidden = p.target < 0; p.target < 0 {
		p.chart.Set(canvas.Chart{Empty: "There are no targets yet"})
		p.price.Set(canvas.Chart{})
		return
	}
	p.list.Select(p.target)
	p.showGroups()
	row := p.target - p.plan.FirstListed()
	for _, limit := range p.bar.Objects[1:] {
		limit.(*fyne.Container).Hidden = row < 0 // its limits are among the rules
	}
	for name, field := range p.limits {
		if row >= 0 {
			field.Hold(p.plan.Targets.Rows[row].Cells[name])
		}
	}
	picture := p.plan.Picture()
	chart := picture.TargetChart(p.target, p.group)
	chart.Marked = []int{p.w.view.Period - 1}
	p.chart.Set(chart)
	p.price.Set(picture.PriceChart(p.target, p.group))
}

// showGroups lists the target's groups. Until one is chosen, it is the first that misses.
func (p *targetsPanel) showGroups() {
	names, accounts := p.plan.Problem.Targets[p.target].Groups, p.plan.Evaluation.Accounts[p.target]
	p.groups.Hidden, p.groups.Options = names == nil, nil
	firstMiss := -1
	for group, name := range names {
		if !accounts[group].Met() {
			if name += " (missed)"; firstMiss < 0 {
				firstMiss = group
			}
		}
		p.groups.Options = append(p.groups.Options, oneLine(name))
	}
	if p.group < 0 || p.group >= len(accounts) {
		p.group = max(firstMiss, 0)
	}
	if names != nil {
		p.groups.Selected = p.groups.Options[p.group]
	}
}

// takeLimits puts what the fields hold into the row of the target on show.
func (p *targetsPanel) takeLimits() {
	sheet := *p.plan.Targets
	row := p.target - p.plan.FirstListed()
	if row < 0 {
		return
	}
	sheet.Rows = slices.Clone(sheet.Rows)
	sheet.Rows[row].Cells = maps.Clone(sheet.Rows[row].Cells)
	for name, field := range p.limits {
		sheet.Rows[row].Cells[name] = strings.TrimSpace(field.Text)
	}
	p.w.revise(sheet.Into(p.w.draft))
}

// reveal shows on the map the blocks that make up the value in a period.
func (p *targetsPanel) reveal(period int) {
	w := p.w
	if p.target < 0 || p.plan.Forest != w.now.plan.Forest || p.plan.Divides() {
		return
	}
	blocks := explain.Behind(p.plan, p.target, p.group, period)
	text := "Counted in " + explain.PeriodName(period) + ": " + words.Count(len(blocks), "block") + "."
	if p.plan.Evaluation.Accounts[p.target][p.group].Misses[period-1] > 0 {
		text = explain.Miss(p.plan, p.target, p.group, period) + " " + text
	}
	w.status.SetText(oneLine(text))
	w.drawer.timeline.pause()
	w.drawer.timeline.showPeriod(period)
	w.selectBlocks(blocks, instead)
}
