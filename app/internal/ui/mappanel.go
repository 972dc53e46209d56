package ui

import (
	"cmp"
	"context"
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
	"greenup/app/internal/settings"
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
	tools       *toolbox
	colour      *widget.Select
	coordinates *widget.Label

	styling errand
	trial   settings.Settings // layers that are being tried out; or nil
	shown   *intake.Forest
}

func newMapPanel(w *window) *mapPanel {
	p := &mapPanel{w: w, view: mapview.New(w.deliver), coordinates: widget.NewLabel(""), styling: errand{eager: true}}
	p.tools = newToolbox(w)
	p.view.OnTapped = func(block int, extend bool) {
		if p.isBlock(block) && extend {
			w.selectBlocks([]int{block}, toggling)
		} else {
			p.pick([]int{block}, extend)
		}
	}
	p.view.OnBoxSelected = func(blocks []int) { p.pick(blocks, false) }
	p.view.OnClicked, p.view.OnGrabbed, p.view.OnMenu = p.tools.clicked, p.tools.grabbed, p.menu
	p.view.OnHover = p.hover
	p.view.OnLeft = func() { p.coordinates.SetText("") }

	p.colour = widget.NewSelect([]string{byPeriod}, p.colourBy)
	p.colour.PlaceHolder = byPeriod
	button := func(icon fyne.Resource, action func()) *widget.Button {
		return &widget.Button{Icon: icon, Importance: widget.LowImportance, OnTapped: action}
	}
	undo, redo := button(theme.ContentUndoIcon(), w.stepBack), button(theme.ContentRedoIcon(), w.stepForward)
	learn := widget.NewButtonWithIcon("Learn", theme.HelpIcon(), w.learn)
	bar := container.NewBorder(nil, widget.NewSeparator(), nil,
		container.NewVBox(container.NewHBox(undo, redo, button(theme.ZoomFitIcon(), p.view.Fit), learn)),
		kit.Wrap(container.NewHBox(widget.NewLabel("Colour"), p.colour), p.tools.content))
	p.content = container.NewBorder(bar, nil, nil, nil, p.view)

	w.watch(onForest, p.showForest)
	w.watch(onPlan|onView|onSelection, p.restyle)
	w.watch(onPlan|onView, p.showColouring)
	w.watch(onFile, func() {
		kit.Enable(undo, len(w.undo) > 0)
		kit.Enable(redo, len(w.redo) > 0)
	})
	return p
}

// isBlock is false of the ground, and of the polygons that are not forest.
func (p *mapPanel) isBlock(place int) bool {
	return p.shown != nil && place >= 0 && place < len(p.shown.IDs)
}

// pick selects the blocks among some places, or adds them to the selection.
func (p *mapPanel) pick(places []int, add bool) {
	if p.shown != nil {
		blocks := slices.DeleteFunc(places, func(b int) bool { return !p.isBlock(b) })
		p.w.selectBlocks(blocks, map[bool]way{true: adding}[add])
	}
}

// menu answers a right click, which also ends a tool's path.
func (p *mapPanel) menu(block int, at orb.Point, where fyne.Position) {
	w := p.w
	if w.now == nil || p.tools.typedKey(fyne.KeyReturn) {
		return
	}
	items := append(w.roadItems(at), w.millItem(at))
	if p.isBlock(block) {
		w.selectForMenu(block)
		items = append(w.selectionItems(), items...)
	}
	w.popUp(where, append(items,
		fyne.NewMenuItem("Measure from here", func() {
			p.tools.use("Measure")
			p.tools.extend(at)
		}),
		fyne.NewMenuItem("Copy the coordinates", func() { w.app.Clipboard().SetContent(w.plan().Coordinates(at)) }),
		fyne.NewMenuItem("Select by filter…", w.selectByFilter), fyne.NewMenuItem("Whole forest", p.view.Fit))...)
}

func (p *mapPanel) showForest() {
	forest := p.w.now.plan.Forest
	sameFiles := p.shown != nil && p.shown.Sources == forest.Sources
	if sameFiles && p.shown.Mapped() && p.shown.Map.BlockBound(0) == forest.Map.BlockBound(0) {
		p.view.ReplaceMap(forest.Map)
	} else {
		p.tools.draw(nil)
		p.view.SetMap(forest.Map)
	}
	p.shown = forest
	p.coordinates.SetText("")
	own := []string{byPeriod, byTreatment, byAgeClass, "Age", "Volume", "Margin"}
	p.colour.Options = slices.Concat(own, forest.ThemeColumns())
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
		text = fmt.Sprintf("Block %s, %s, %s    %s", shorten(oneLine(plan.Label(block)), 30),
			plan.Units.Area(plan.Problem.Blocks[block].Area, 1), fate(plan, block), text)
	} else if block >= 0 {
		text = "Not forest    " + text
	}
	p.coordinates.SetText(text)
	p.tools.hovered(at)
}

// mapView returns what the map shows, apart from a colouring by attribute.
func (w *window) mapView() picture.View {
	view := w.view
	view.Dark, view.Compare = kit.Dark(), w.compared()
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

// try shows the map under other settings of its layers while a slider is held, and under its own again for nil.
func (p *mapPanel) try(set settings.Settings) {
	p.trial = set
	p.restyle()
}

// restyle works out the colours off the UI thread, for the newest state only.
func (p *mapPanel) restyle() {
	plan, view, colourBy := p.w.plan(), p.w.mapView(), p.w.colourBy
	if s := p.w.standIn; s != nil {
		plan, colourBy = s.plan, ""
		view.Theme, view.Compare, view.Period, view.Ages, view.HideViolations = s.theme, nil, 0, false, true
	}
	if p.trial != nil {
		plan = plan.Redrawn(p.trial)
	}
	marks := p.w.roads.marks()
	p.w.run(&p.styling, func(context.Context) func() {
		style := plan.Picture().Style(themed(plan, view, colourBy))
		style.Lines = append(style.Lines, marks...)
		return func() {
			if plan.Forest == p.shown {
				p.view.SetStyle(style)
			}
		}
	})
}

func (p *mapPanel) zoomToSelection() { p.zoomTo(p.w.view.Selected, nil) }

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
