package ui

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/canvas/mapview"
)

const zoomStep = 1.5

// The colourings of the plan itself. The last two show the period that the timeline is at.
const (
	byPeriod    = "First opening"
	byTreatment = "Treatments"
	byAgeClass  = "Age classes"
)

// ownThemes are the colourings that need no column, by their names in the window.
var ownThemes = map[string]string{"Age": "age", "Volume": "volume", "Margin": "margin"}

// mapPanel is the centre of the window: the map and the bar above it.
type mapPanel struct {
	w           *window
	content     fyne.CanvasObject
	view        *mapview.View
	colour      *widget.Select
	coordinates *widget.Label

	styling, stale bool // a style is being made; another is wanted after it
	shown          *intake.Forest
}

func newMapPanel(w *window) *mapPanel {
	p := &mapPanel{w: w, view: mapview.New(w.deliver), coordinates: widget.NewLabel("")}
	p.view.OnTapped = func(block int, extend bool) {
		if p.isBlock(block) {
			w.selectBlocks([]int{block}, extend)
		} else if !extend {
			w.selectBlocks(nil, false)
		}
	}
	p.view.OnBoxSelected = func(blocks []int) {
		w.selectBlocks(slices.DeleteFunc(blocks, func(b int) bool { return !p.isBlock(b) }), false)
	}
	p.view.OnHover = p.hover
	p.view.OnLeft = func() { p.coordinates.SetText("") }

	p.colour = widget.NewSelect([]string{byPeriod}, p.colourBy)
	p.colour.PlaceHolder = byPeriod
	toggle := func(label string, field *bool, hides bool) *widget.Check {
		return &widget.Check{Text: label, Checked: hides, OnChanged: func(on bool) {
			*field = on != hides
			w.changed(onView)
		}}
	}
	tool := func(icon fyne.Resource, action func()) *widget.Button {
		return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: action}
	}
	undo, redo := tool(theme.ContentUndoIcon(), w.stepBack), tool(theme.ContentRedoIcon(), w.stepForward)
	bar := container.NewBorder(nil, widget.NewSeparator(), nil,
		container.NewHBox(undo, redo, tool(theme.ZoomFitIcon(), p.view.Fit), widget.NewButtonWithIcon("Learn", theme.HelpIcon(), w.learn)),
		container.NewHScroll(container.NewHBox(widget.NewLabel("Colour"), p.colour,
			toggle("Roads", &w.view.HideRoads, true), toggle("Labels", &w.view.Labels, false),
			toggle("Graph", &w.view.Graph, false), toggle("Violations", &w.view.HideViolations, true))))
	p.content = container.NewBorder(bar, nil, nil, nil, p.view)

	w.watch(onForest, p.showForest)
	w.watch(onPlan|onView|onSelection, p.restyle)
	w.watch(onPlan|onView, p.showColouring)
	w.watch(onFile, func() {
		enable(undo, len(w.undo) > 0)
		enable(redo, len(w.redo) > 0)
	})
	return p
}

// isBlock is false of the ground, and of the polygons that are not forest.
func (p *mapPanel) isBlock(place int) bool {
	return p.shown != nil && place >= 0 && place < len(p.shown.IDs)
}

func (p *mapPanel) showForest() {
	forest := p.w.now.plan.Forest
	p.shown = forest
	p.coordinates.SetText("")
	p.view.SetMap(forest.Map)
	p.colour.Options = slices.Concat([]string{byPeriod, byTreatment, byAgeClass, "Age", "Volume", "Margin"}, forest.ThemeColumns())
	if !slices.Contains(p.colour.Options, p.w.colourBy) {
		p.w.colourBy = ""
	}
	p.showColouring()
}

func (p *mapPanel) colourBy(name string) {
	w := p.w
	w.colourBy, w.view.Ages = "", name == byAgeClass
	switch name {
	case byTreatment, byAgeClass:
		w.view.Period = max(w.view.Period, 1)
	case byPeriod:
		w.view.Period = 0
	default:
		w.view.Period, w.colourBy = 0, name
	}
	w.changed(onView)
}

// showColouring names what the map shows, which the timeline can change too.
func (p *mapPanel) showColouring() {
	name := cmp.Or(p.w.colourBy, byPeriod)
	if p.w.view.Ages {
		name = byAgeClass
	} else if p.w.view.Period > 0 {
		name = byTreatment
	}
	if p.colour.Selected != name {
		p.colour.Selected = name
		p.colour.Refresh()
	}
}

func (p *mapPanel) hover(block int, at orb.Point) {
	if p.w.now == nil {
		return
	}
	plan := p.w.plan()
	text := plan.Coordinates(at)
	if block >= 0 && block < len(plan.IDs) {
		text = fmt.Sprintf("Block %s, %s, %s    %s", shorten(oneLine(plan.IDs[block]), 30),
			plan.Units.Area(plan.Problem.Blocks[block].Area, 1), fate(plan, block), text)
	} else if block >= 0 {
		text = "Not forest    " + text
	}
	p.coordinates.SetText(text)
}

// mapView returns what the map shows, apart from a colouring by attribute.
func (w *window) mapView() picture.View {
	view := w.view
	view.Dark = kit.Dark()
	if other := w.compared(); other != nil {
		view.Compare = other.Schedule
	}
	return view
}

func themed(plan *project.Plan, view picture.View, name string) picture.View {
	if own, ok := ownThemes[name]; ok {
		name = own
	}
	if name != "" && view.Period == 0 && view.Compare == nil {
		view.Theme, _ = plan.Theme(name) // the names offered are the plan's own
	}
	return view
}

// restyle works out the colours off the UI thread, for the newest state only.
func (p *mapPanel) restyle() {
	if p.stale = p.styling; p.styling {
		return
	}
	p.styling = true
	plan, view, colourBy := p.w.plan(), p.w.mapView(), p.w.colourBy
	if s := p.w.standIn; s != nil {
		plan, colourBy = s.plan, ""
		view.Theme, view.Compare, view.Period, view.Ages, view.HideViolations = s.theme, nil, 0, false, true
	}
	if len(plan.IDs) != len(p.shown.IDs) { // a solve has surveyed again, and will soon hand in its forest
		view.Selected = nil
	}
	go func() {
		style := plan.Picture().Style(themed(plan, view, colourBy))
		p.w.deliver(func() {
			if plan.Forest == p.shown {
				p.view.SetStyle(style)
			}
			if p.styling = false; p.stale {
				p.restyle()
			}
		})
	}()
}

// zoomTo frames blocks and places, with room round them.
func (p *mapPanel) zoomTo(blocks []int, places []orb.Point) {
	var bounds []orb.Bound
	for _, at := range places {
		bounds = append(bounds, at.Bound())
	}
	for _, b := range blocks {
		bounds = append(bounds, p.shown.Map.BlockBound(b))
	}
	if len(bounds) == 0 {
		return
	}
	all := bounds[0]
	for _, b := range bounds {
		all = all.Union(b)
	}
	typical := p.shown.Map.BlockBound(0)
	p.view.ZoomTo(all.Pad(max(typical.Right()-typical.Left(), all.Top()-all.Bottom()) / 2))
}
