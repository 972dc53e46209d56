package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// mostPayers is the number of blocks listed as paying for a leg.
const mostPayers = 30

// legPanel is the Leg tab, which is there while a road is selected.
type legPanel struct {
	w              *window
	tab            *container.TabItem
	title, leftOut *widget.Label
	existing       *widget.Check
	profile, wood  *kit.ChartView
	facts, payers  *kit.Rows
	use            *fyne.Container
	selectPayers   *widget.Button

	// The road is known by a point on it, so that it stays selected as the tree is made again.
	at      *orb.Point
	road    intake.Road
	working errand
}

func newLegPanel(w *window) *legPanel {
	p := &legPanel{
		w:            w,
		title:        kit.Line(""),
		leftOut:      kit.Paragraph("It is left out of the tree: it reaches no mill, or would close a loop."),
		profile:      kit.NewChartView(),
		wood:         kit.NewChartView(),
		facts:        kit.NewRows(),
		payers:       kit.NewRows(),
		selectPayers: widget.NewButton("", nil),
		working:      errand{eager: true},
	}
	p.title.TextStyle.Bold = true
	p.existing = widget.NewCheck("It exists", p.markExisting)
	p.use = container.NewVBox(p.wood, kit.Heading("The blocks that pay for it"), p.payers, p.selectPayers)
	p.tab = container.NewTabItem("Leg", kit.Scroll(container.NewVBox(p.title,
		container.NewGridWithRows(1, p.existing, widget.NewButton("Delete", p.remove)),
		p.leftOut, p.facts, p.profile, p.use)))
	w.watch(onPlan, p.show)
	return p
}

// selectRoadAt selects the road under the pointer, or none.
func (w *window) selectRoadAt(at orb.Point) {
	p := w.leg
	p.at = nil
	if road, ok := w.plan().RoadNear(at, w.within()); ok {
		line := slices.MaxFunc(road.Path, func(a, b orb.LineString) int { return len(a) - len(b) })
		p.at = new(line[(len(line)-1)/2 : (len(line)+1)/2+1].Bound().Center())
	}
	if p.show(); p.at != nil {
		w.side.Select(p.tab)
	}
	w.changed(onView)
}

func (p *legPanel) drop() {
	p.at = nil
	p.show()
	p.w.changed(onView)
}

// edit changes the selected road, which it finds again in the plan as that is by then.
func (p *legPanel) edit(change func(*intake.Forest, settings.Settings, intake.Road) settings.Settings) {
	p.w.editRoads(func(f *intake.Forest, set settings.Settings) settings.Settings {
		if p.at == nil {
			return set
		}
		return change(f, set, p.road)
	})
}

func (p *legPanel) remove() { p.edit((*intake.Forest).DeleteRoad) }

func (p *legPanel) markExisting(on bool) {
	p.edit(func(f *intake.Forest, set settings.Settings, road intake.Road) settings.Settings {
		return f.MarkExisting(set, road, on)
	})
}

// roadItems are what can be done with the road under the pointer, for a right click.
func (w *window) roadItems(at orb.Point) []*fyne.MenuItem {
	road, ok := w.plan().RoadNear(at, w.within())
	if !ok {
		return nil
	}
	item := func(label string, action func()) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() {
			w.selectRoadAt(at)
			action()
		})
	}
	existing := item("It exists", func() { w.leg.markExisting(!road.Existing) })
	existing.Checked = road.Existing
	menu := fyne.NewMenu("", item("Inspect", func() {}), existing, item("Delete", w.leg.remove))
	return []*fyne.MenuItem{{Label: "Leg " + shorten(oneLine(road.Name), 24), ChildMenu: menu}}
}

func (p *legPanel) show() {
	const onIt = 0.01 // metres
	w, plan, found := p.w, p.w.plan(), false
	if p.at != nil {
		p.road, found = plan.RoadNear(*p.at, onIt)
	}
	switch listed := slices.Contains(w.side.Items, p.tab); {
	case !found:
		if p.at = nil; listed {
			w.side.SelectIndex(0)
			w.side.Remove(p.tab)
		}
		return
	case !listed:
		w.side.Append(p.tab)
	}
	road := p.road
	w.run(&p.working, func(ctx context.Context) func() {
		profile, err := plan.Profile(context.WithoutCancel(ctx), plan.Settings, road)
		var use project.LegUse
		if road.Leg >= 0 {
			use = plan.LegUse(road.Leg)
		}
		return func() {
			if p.fill(plan, road, use, profile); err != nil {
				w.status.SetText(oneLine(err.Error()))
			}
		}
	})
}

func (p *legPanel) fill(plan *project.Plan, road intake.Road, use project.LegUse, profile *intake.Profile) {
	p.title.Text, p.existing.Checked = "Leg "+oneLine(road.Name), road.Existing
	p.leftOut.Hidden, p.use.Hidden, p.profile.Hidden = road.Leg >= 0, road.Leg < 0, profile == nil
	p.facts.List = []kit.Row{{Label: "Length", Value: plan.Units.Distance(road.Metres)}}
	if road.Leg >= 0 {
		p.facts.List = rowsOf(explain.Leg(plan, road.Leg, use))
		p.wood.Set(plan.Picture().LegChart(road.Leg))
		p.listPayers(plan, use.Payers)
	}
	if profile != nil {
		p.facts.List = slices.Insert(p.facts.List, 1, kit.Row{
			Label: "Steepest grade",
			Value: words.Percent(profile.Steepest, 1),
		})
		p.profile.Set(picture.ProfileChart(profile.Metres, profile.Elevations, plan.Units))
	}
	p.tab.Content.Refresh()
}

func (p *legPanel) listPayers(plan *project.Plan, payers []project.Payer) {
	choose := func(blocks ...int) {
		if slices.Equal(plan.Keys, p.w.plan().Keys) {
			p.w.selectBlocks(blocks, instead)
		}
	}
	var blocks []int
	p.payers.List = nil
	for _, payer := range payers {
		if blocks = append(blocks, payer.Block); len(blocks) <= mostPayers {
			p.payers.List = append(p.payers.List, kit.Row{
				Label:    oneLine(plan.Label(payer.Block)) + " (" + plan.Units.Volume(payer.Volume) + ")",
				Value:    words.Number(payer.Pays, 0),
				OnTapped: func() { choose(payer.Block) },
			})
		}
	}
	p.selectPayers.Text = "Select " + words.Count(len(blocks), "block")
	p.selectPayers.OnTapped = func() { choose(blocks...) }
	kit.Enable(p.selectPayers, len(blocks) > 0)
}
