package ui

import (
	"fyne.io/fyne/v2/container"

	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/canvas"
)

// The map's share of the height, above a low tab and above one that needs room.
const lowSplit, highSplit = 0.74, 0.58

// drawer is the tabs under the map.
type drawer struct {
	w        *window
	tabs     *container.AppTabs
	split    *container.Split // the map over the tabs
	timeline *timeline
	frontier *frontierPanel
	costs    *costsPanel
	sweep    *sweepPanel
	table    *blockTable
}

func newDrawer(w *window) *drawer {
	d := &drawer{w: w, timeline: newTimeline(w), frontier: newFrontierPanel(w), costs: newCostsPanel(w), sweep: newSweepPanel(w), table: newBlockTable(w)}
	chart := func(title string, topics topic, build func() canvas.Chart) *container.TabItem {
		view := kit.NewChartView()
		w.watch(topics|onView, func() {
			if w.now != nil {
				view.Set(build())
			}
		})
		return container.NewTabItem(title, view)
	}
	d.tabs = container.NewAppTabs(
		d.timeline.tab,
		chart("Money", onPlan, func() canvas.Chart { return w.plan().Picture().MoneyChart() }),
		chart("Old forest", onPlan, func() canvas.Chart { return w.plan().Picture().OldForestChart() }),
		chart("Search", onJob, func() canvas.Chart { return picture.ProgressChart(w.history) }),
		d.frontier.tab, d.costs.tab, d.sweep.tab, d.table.tab,
	)
	d.split = container.NewVSplit(w.area.content, d.tabs)
	d.split.Offset = lowSplit
	d.tabs.OnSelected = func(tab *container.TabItem) {
		d.makeRoom(tab == d.table.tab || tab == d.frontier.tab || tab == d.costs.tab)
		d.sweep.setActive(tab == d.sweep.tab)
		d.table.setActive(tab == d.table.tab)
	}
	return d
}

// makeRoom moves the split, unless the user has.
func (d *drawer) makeRoom(high bool) {
	switch {
	case high && d.split.Offset == lowSplit:
		d.split.SetOffset(highSplit)
	case !high && d.split.Offset == highSplit:
		d.split.SetOffset(lowSplit)
	}
}

func (d *drawer) find() {
	d.tabs.Select(d.table.tab)
	d.w.frame.Canvas().Focus(d.table.search)
}
