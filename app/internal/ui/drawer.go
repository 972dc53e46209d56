package ui

import (
	"slices"

	"fyne.io/fyne/v2/container"

	"greenup/app/internal/picture"
	"greenup/canvas"
)

// The map's share of the height, above a low tab and above one that needs room.
const lowSplit, highSplit = 0.74, 0.56

// drawer is the tabs under the map.
type drawer struct {
	w        *window
	tabs     *container.AppTabs
	split    *container.Split // the map over the tabs
	updates  map[*container.TabItem]func()
	timeline *timeline
	targets  *targetsPanel
	frontier *frontierPanel
	costs    *costsPanel
	sweep    *sweepPanel
	table    *blockTable
}

func newDrawer(w *window) *drawer {
	d := &drawer{
		w: w, timeline: newTimeline(w), targets: newTargetsPanel(w), frontier: newFrontierPanel(w), costs: newCostsPanel(w),
		sweep: newSweepPanel(w), table: newBlockTable(w), updates: map[*container.TabItem]func(){},
	}
	forest, products := d.chartTab("Forest", onPlan, picture.Plan.StockChart, picture.Plan.AgeChart), d.productsTab()
	d.tabs = container.NewAppTabs(
		d.timeline.tab, d.whileOpen(d.targets.tab, onPlan, d.targets.show), forest, products, d.chartTab("Money", onPlan, picture.Plan.MoneyChart),
		d.chartTab("Search", onJob, func(picture.Plan) canvas.Chart { return picture.ProgressChart(w.history) }),
		d.frontier.tab, d.costs.tab, d.sweep.tab, d.table.tab,
	)
	d.split = container.NewVSplit(w.area.content, d.tabs)
	d.split.Offset = lowSplit
	d.tabs.OnSelected = func(tab *container.TabItem) {
		d.makeRoom(slices.Contains([]*container.TabItem{d.targets.tab, forest, products, d.table.tab, d.frontier.tab, d.costs.tab}, tab))
		d.sweep.setActive(tab == d.sweep.tab)
		d.table.setActive(tab == d.table.tab)
		if update := d.updates[tab]; update != nil && w.now != nil {
			update()
		}
	}
	return d
}

// whileOpen keeps a tab up to date with some topics, but only while it is the one on show.
func (d *drawer) whileOpen(tab *container.TabItem, topics topic, update func()) *container.TabItem {
	d.updates[tab] = update
	d.w.watch(topics|onView, func() {
		if d.w.now != nil && d.tabs.Selected() == tab {
			update()
		}
	})
	return tab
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
