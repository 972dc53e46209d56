package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/internal/words"
)

// roadsPanel is the Roads tab: where the roads come from, what they cost, and the tools that edit them.
type roadsPanel struct {
	w              *window
	content        fyne.CanvasObject
	account        *widget.Label
	pieces         *fyne.Container
	all, discard   *widget.Button
	links          []intake.Link // on offer while the tool that joins is in use
	linked         *intake.Forest
	linking, joins errand
}

func newRoadsPanel(w *window, f *form) *roadsPanel {
	p := &roadsPanel{w: w, account: kit.Paragraph("")}
	tools := w.area.tools
	inspect := tools.add(&tool{
		name:  "Inspect a leg",
		hint:  "Click a road to see its profile and its wood, or to delete it or mark it as existing.",
		click: w.selectRoadAt,
	})
	draw := tools.add(&tool{
		name: "Draw a leg",
		hint: "Click along the new road, from another road or a mill. " +
			"Enter or a right click ends it, and Backspace takes a point back.",
		click: p.addPoint, finish: p.drawLeg,
		trail: func(path orb.LineString) {
			w.status.SetText(tools.length(path) + ". Enter or a right click ends the leg.")
		},
	})
	join := tools.add(&tool{
		name:  "Join a piece",
		hint:  "Click an orange piece of road, or a blue link, to join it to the mill's roads.",
		click: p.join,
		taken: p.offerLinks,
	})
	p.all = widget.NewButton("", func() {
		w.editRoads(func(f *intake.Forest, set settings.Settings) settings.Settings {
			return f.Accept(set, p.links...)
		})
	})
	p.discard = widget.NewButton("Discard my road edits", func() {
		w.editRoads(func(_ *intake.Forest, set settings.Settings) settings.Settings {
			return set.WithList(settings.RoadEdits, nil).WithList(settings.RoadTree, nil)
		})
	})
	p.pieces = container.NewVBox(join, p.all)
	p.content = kit.Scroll(container.NewVBox(container.NewGridWithRows(1, inspect, draw), p.pieces,
		f.section("Costs", settings.RoadCost, settings.Upkeep, settings.HaulCost),
		f.section("New roads",
			settings.Propose, settings.Reroute, settings.MaxGrade, settings.GradeCost, settings.CrossingCost),
		p.account, p.discard))
	p.pieces.Hidden, p.discard.Hidden = true, true
	w.watch(onForest, p.show)
	return p
}

func (p *roadsPanel) show() {
	plan := p.w.now.plan
	if p.account.Text = plan.Roads.Account; !plan.Settings.Has(settings.Terrain) {
		p.account.Text += " Terrain, streams to cross and ground to avoid are added under Layers."
	}
	if p.linked != plan.Forest {
		p.links, p.linked = nil, nil
		p.linking.drop()
		p.offerLinks()
	}
	if plan.Pieces() == 0 && p.joining() {
		p.w.area.tools.putDown()
	}
	p.pieces.Hidden, p.all.Hidden = plan.Pieces() == 0, len(p.links) == 0
	p.discard.Hidden = !plan.Settings.Has(settings.RoadEdits)
	var cost float64
	for _, link := range p.links {
		cost += link.Cost
	}
	p.all.Text = "Lay " + words.Count(len(p.links), "link") + " for " + words.Number(cost, 0)
	p.content.Refresh()
}

// joining reports whether the links are to be on the map.
func (p *roadsPanel) joining() bool { return p.w.area.tools.current.name == "Join a piece" }

// offerLinks finds the cheapest links that would join the pieces.
func (p *roadsPanel) offerLinks() {
	w, plan := p.w, p.w.now.plan
	if !p.joining() || p.linked == plan.Forest || plan.Pieces() == 0 {
		return
	}
	p.linked = plan.Forest
	w.run(&p.linking, func(ctx context.Context) func() {
		links, err := plan.Links(ctx, plan.Settings)
		return w.unless(err, func() {
			p.links = links
			p.show()
			w.changed(onView)
		})
	})
}

// marks returns the lines that show the selected road, and the links on offer.
func (p *roadsPanel) marks() (lines []canvas.Line) {
	mark := func(path orb.MultiLineString, colour uint32) {
		lines = append(lines,
			canvas.Line{Path: path, Colour: canvas.RGB(0xffffff), Width: 6},
			canvas.Line{Path: path, Colour: canvas.RGB(colour), Width: 3.5})
	}
	if leg := p.w.leg; leg.at != nil {
		mark(leg.road.Path, 0xc800b4)
	}
	for i := 0; i < len(p.links) && p.joining(); i++ {
		mark(orb.MultiLineString{p.links[i].Path}, 0x1565c0)
	}
	return lines
}

func (p *roadsPanel) join(at orb.Point) {
	w, within := p.w, p.w.within()
	w.settled(func() {
		plan := w.plan()
		w.run(&p.joins, func(ctx context.Context) func() {
			set, err := plan.JoinNear(ctx, plan.Settings, at, within)
			return w.command(func() {
				if err != nil {
					w.status.SetText(oneLine(err.Error()))
				} else if now := w.plan(); now.Forest == plan.Forest {
					edited := now.Settings.WithList(settings.RoadEdits, set.List(settings.RoadEdits))
					w.attempt(edited.WithList(settings.RoadTree, nil))
				}
			})
		})
	})
}

func (p *roadsPanel) addPoint(at orb.Point) {
	if snapped, ok := p.w.plan().SnapToRoad(at, p.w.within()); ok {
		at = snapped
	}
	p.w.area.tools.extend(at)
}

func (p *roadsPanel) drawLeg(path orb.LineString) {
	w, within := p.w, p.w.within()
	w.settled(func() {
		if set, err := w.plan().DrawLeg(w.plan().Settings, slices.Clone(path), within); err != nil {
			w.status.SetText(oneLine(err.Error()))
		} else {
			w.attempt(set)
		}
	})
}

// editRoads takes up an edit of the roads or the mills, as one step that can be undone.
func (w *window) editRoads(edit func(f *intake.Forest, set settings.Settings) settings.Settings) {
	w.settled(func() { w.attempt(edit(w.plan().Forest, w.plan().Settings)) })
}
