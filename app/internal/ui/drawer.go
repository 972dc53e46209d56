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
	accounts *accountsPanel
	frontier *frontierPanel
	costs    *costsPanel
	sweep    *sweepPanel
	table    *blockTable
}

func newDrawer(w *window) *drawer {
	d := &drawer{
		w:        w,
		timeline: newTimeline(w),
		targets:  newTargetsPanel(w),
		accounts: newAccountsPanel(w),
		frontier: newFrontierPanel(w),
		costs:    newCostsPanel(w),
		sweep:    newSweepPanel(w),
		table:    newBlockTable(w),
		updates:  map[*container.TabItem]func(){},
	}
	forest, products := d.chartTab("Forest", onPlan, picture.Plan.StockChart, picture.Plan.AgeChart), d.productsTab()
	targets := d.whileOpen(d.targets.tab, onPlan, d.targets.show)
	accounts := d.whileOpen(d.accounts.tab, onPlan, d.accounts.show)
	money := d.chartTab("Money", onPlan, picture.Plan.MoneyChart)
	search := d.chartTab("Search", onJob, func(picture.Plan) canvas.Chart {
		return picture.ProgressChart(w.plan().Problem, w.history)
	})
	plain := []*container.TabItem{
		d.timeline.tab, targets, forest, products, money, search, d.frontier.tab, d.costs.tab, d.sweep.tab, d.table.tab,
	}
	d.tabs = container.NewAppTabs(plain...)
	d.split = container.NewVSplit(w.area.content, d.tabs)
	d.split.Offset = lowSplit
	w.watch(onForest, func() {
		switch plan := w.now.plan; {
		case plan.Divides():
			d.offer(accounts, targets, forest, products, d.costs.tab)
		case plan.Model != nil:
			d.offer(d.timeline.tab, accounts, targets, forest, products, search,
				d.frontier.tab, d.costs.tab, d.table.tab)
		default:
			d.offer(plain...)
		}
	})
	d.tabs.OnSelected = func(tab *container.TabItem) {
		tall := []*container.TabItem{targets, accounts, forest, products, d.table.tab, d.frontier.tab, d.costs.tab}
		d.makeRoom(slices.Contains(tall, tab))
		d.sweep.setActive(tab == d.sweep.tab)
		d.table.setActive(tab == d.table.tab)
		if update := d.updates[tab]; update != nil && w.now != nil {
			update()
		}
	}
	return d
}

// offer shows the tabs that suit a forest, and the map if it has one.
func (d *drawer) offer(tabs ...*container.TabItem) {
	if !slices.Equal(tabs, d.tabs.Items) {
		d.tabs.SelectIndex(0)
		d.tabs.SetItems(tabs)
		d.tabs.OnSelected(tabs[0])
	}
	if area := d.w.area.content; area.Visible() != d.w.now.plan.Mapped() {
		if area.Hide(); d.w.now.plan.Mapped() {
			area.Show()
		}
		d.split.Refresh()
	}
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
	if slices.Contains(d.tabs.Items, d.table.tab) {
		d.tabs.Select(d.table.tab)
		d.w.frame.Canvas().Focus(d.table.search)
	}
}
