package ui

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/layers"
	"greenup/app/internal/picture"
	"greenup/app/internal/settings"
	"greenup/canvas/mapview"
	"greenup/geo/layer"
	"greenup/internal/words"
)

const (
	plainColour = "One colour"
	// fewCodes is the most different numbers that are taken for codes, and not for amounts.
	fewCodes = 10
)

// A viewer shows any layer of the files as it is, with its table, whether or not it can be planned yet.
type viewer struct {
	w             *window
	content       fyne.CanvasObject
	layer, colour *widget.Select
	count         *widget.Label
	view          *mapview.View
	grid          *widget.Table

	looking  errand
	layers   []*layer.Layer
	set      settings.Settings
	sight    *intake.Sight // nil until one has been laid out
	coloured string        // the column asked for, which the layer may lack
	theme    *picture.Theme
	selected []int
}

func newViewer(w *window) *viewer {
	v := &viewer{w: w, view: mapview.New(w.deliver), count: widget.NewLabel("")}
	v.layer = widget.NewSelect(nil, func(string) { v.look() })
	v.colour = widget.NewSelect(nil, v.colourBy)
	v.colour.PlaceHolder = plainColour
	blank := func() fyne.CanvasObject { return kit.Line("") }
	v.grid = widget.NewTable(v.size, blank, func(id widget.TableCellID, o fyne.CanvasObject) {
		if rows, columns := v.size(); id.Row < rows && id.Col < columns {
			o.(*widget.Label).SetText(oneLine(v.sight.Features[id.Row].Properties.Get(v.sight.Columns[id.Col]).Text()))
		}
	})
	v.grid.ShowHeaderRow = true
	v.grid.CreateHeader = func() fyne.CanvasObject { return kit.Heading("Column") }
	v.grid.UpdateHeader = func(id widget.TableCellID, o fyne.CanvasObject) {
		if _, columns := v.size(); id.Col >= 0 && id.Col < columns {
			o.(*widget.Label).SetText(oneLine(v.sight.Columns[id.Col]))
		}
	}
	v.grid.OnSelected = func(id widget.TableCellID) { v.mark(id.Row) }
	v.view.OnTapped = func(feature int, _ bool) {
		if v.grid.UnselectAll(); feature >= 0 {
			v.grid.Select(widget.TableCellID{Row: feature})
		}
		v.mark(feature)
	}
	split := container.NewVSplit(v.view, v.grid)
	split.Offset = 0.62
	bar := kit.Wrap(
		container.NewHBox(widget.NewLabel("Layer"), kit.Sized(v.layer, 150, 0)),
		container.NewHBox(widget.NewLabel("Colour"), kit.Sized(v.colour, 150, 0)),
		v.count)
	v.content = container.NewBorder(bar, nil, nil, nil, split)
	return v
}

func (v *viewer) size() (rows, columns int) {
	if v.sight == nil {
		return 0, 0
	}
	return len(v.sight.Features), len(v.sight.Columns)
}

// offer lists the layers of some files, and shows the first if they are not those on show.
func (v *viewer) offer(sources *intake.Sources, set settings.Settings) {
	viewable, before := sources.Viewable(), v.set
	switch v.set = set; {
	case len(viewable) == 0:
		return
	case slices.Equal(viewable, v.layers):
		if !maps.Equal(set, set.DrawnAs(before)) {
			v.look()
		}
		return
	}
	v.layers, v.layer.Options = viewable, nil
	for _, l := range viewable {
		name := cmp.Or(l.Name, filepath.Base(l.File))
		for slices.Contains(v.layer.Options, name) {
			name += " "
		}
		v.layer.Options = append(v.layer.Options, name)
	}
	v.layer.SetSelectedIndex(0)
}

func (v *viewer) look() {
	chosen, set := v.layers[v.layer.SelectedIndex()], v.set
	v.w.run(&v.looking, func(context.Context) func() {
		sight := intake.Look(chosen, set)
		return func() { v.show(sight) }
	})
}

func (v *viewer) show(sight *intake.Sight) {
	v.sight, v.selected = nil, nil // each width would draw the whole table again
	v.count.SetText(words.Count(len(sight.Features), map[bool]string{false: "feature", true: "row"}[sight.Table]))
	for c, name := range sight.Columns {
		v.grid.SetColumnWidth(c, max(90, 24+fyne.MeasureText(name, theme.TextSize(), fyne.TextStyle{Bold: true}).Width))
	}
	v.sight = sight
	v.grid.UnselectAll()
	v.grid.ScrollToTop()
	v.grid.Refresh()
	v.view.Sketch(nil)
	v.view.SetMap(sight.Map)
	v.colour.Options = append([]string{plainColour}, sight.Columns...)
	v.colourBy(v.coloured)
}

// colourBy colours the layer by a column if it has that, and otherwise plainly.
func (v *viewer) colourBy(column string) {
	v.coloured, v.theme, v.colour.Selected = column, nil, plainColour
	if v.sight != nil && slices.Contains(v.sight.Columns, column) {
		texts, _ := v.sight.Texts(column) // it is its own
		v.theme, v.colour.Selected = picture.ThemeOf(column, texts), column
		if len(slices.Compact(slices.Sorted(slices.Values(texts)))) <= fewCodes {
			v.theme = &picture.Theme{Title: column, Classes: texts}
		}
	}
	v.colour.Refresh()
	v.restyle()
}

// mark outlines a feature, or none if that is below 0.
func (v *viewer) mark(feature int) {
	if v.selected = nil; feature >= 0 {
		v.selected = []int{feature}
	}
	v.restyle()
}

func (v *viewer) restyle() {
	if v.sight != nil {
		drawn := layers.Picture(v.sight, v.set)
		v.view.SetStyle(drawn.Style(picture.View{Dark: kit.Dark(), Theme: v.theme, Selected: v.selected}))
	}
}
