package ui

import (
	"fyne.io/fyne/v2/container"

	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/canvas"
)

// drawer is the tabs under the map.
type drawer struct {
	w        *window
	tabs     *container.AppTabs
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
	d.tabs.OnSelected = func(tab *container.TabItem) {
		d.sweep.setActive(tab == d.sweep.tab)
		d.table.setActive(tab == d.table.tab)
	}
	return d
}

func (d *drawer) find() {
	d.tabs.Select(d.table.tab)
	d.w.frame.Canvas().Focus(d.table.search)
}
