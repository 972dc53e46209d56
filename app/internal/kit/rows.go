package kit

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	fynecanvas "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A Row is a label and its value.
type Row struct {
	Label, Value string
	Colour       fyne.ThemeColorName // of the value; "" is the text's
	OnTapped     func()              // if not nil, the label is a link
}

// Rows is a close-set list of labels, with their values lined up on the right.
type Rows struct {
	widget.BaseWidget
	List []Row
	// Close sets each label right before its value, in the place of at the left edge.
	Close bool

	hovered int
}

// NewRows returns an empty list.
func NewRows() *Rows {
	r := &Rows{}
	r.ExtendBaseWidget(r)
	return r
}

// Set replaces the rows.
func (r *Rows) Set(rows []Row) {
	r.List = rows
	r.Refresh()
}

// rowHeight is that of every row.
func (r *Rows) rowHeight() float32 { return 1.55 * r.Theme().Size(theme.SizeNameText) }

// link returns what a click on a row does, or nil.
func (r *Rows) link(row int) func() {
	if row < 0 || row >= len(r.List) {
		return nil
	}
	return r.List[row].OnTapped
}

// Tapped implements fyne.Tappable.
func (r *Rows) Tapped(e *fyne.PointEvent) {
	if follow := r.link(int(e.Position.Y / r.rowHeight())); follow != nil {
		follow()
	}
}

// MouseIn implements desktop.Hoverable.
func (r *Rows) MouseIn(e *desktop.MouseEvent) { r.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (r *Rows) MouseMoved(e *desktop.MouseEvent) { r.hovered = int(e.Position.Y / r.rowHeight()) }

// MouseOut implements desktop.Hoverable.
func (r *Rows) MouseOut() {}

// Cursor implements desktop.Cursorable.
func (r *Rows) Cursor() desktop.Cursor { return pointerIf(r.link(r.hovered) != nil) }

// CreateRenderer implements fyne.Widget.
func (r *Rows) CreateRenderer() fyne.WidgetRenderer { return &rowsRenderer{rows: r} }

// drawable swaps the signs that the built-in font lacks, as a machine may have no other.
var drawable = strings.NewReplacer("−", "–", "≤ ", "at most ")

type rowsRenderer struct {
	rows  *Rows
	texts []fyne.CanvasObject
}

func (r *rowsRenderer) MinSize() fyne.Size {
	return fyne.NewSize(120, r.rows.rowHeight()*float32(len(r.rows.List)))
}
func (r *rowsRenderer) Objects() []fyne.CanvasObject { return r.texts }
func (r *rowsRenderer) Destroy()                     {}

func (r *rowsRenderer) Refresh() {
	r.Layout(r.rows.Size())
	fynecanvas.Refresh(r.rows)
}

func (r *rowsRenderer) Layout(size fyne.Size) {
	for len(r.texts) < 2*len(r.rows.List) {
		r.texts = append(r.texts, fynecanvas.NewText("", color.Black))
	}
	r.texts = r.texts[:2*len(r.rows.List)]
	th := r.rows.Theme()
	pad, textSize := th.Size(theme.SizeNameInnerPadding), th.Size(theme.SizeNameText)
	width := func(s string) float32 { return fyne.MeasureText(s, textSize, fyne.TextStyle{}).Width }
	place := func(i int, s string, room float32, colour fyne.ThemeColorName) float32 {
		for runes := []rune(s); width(s) > room && len(runes) > 1; s = string(runes) + "…" {
			runes = runes[:min(len(runes)-1, 80)]
		}
		text := r.texts[i].(*fynecanvas.Text)
		text.Text, text.TextSize, text.Color = s, textSize, theme.ColorForWidget(colour, r.rows)
		text.Resize(fyne.NewSize(width(s), r.rows.rowHeight()))
		text.Move(fyne.NewPos(pad+float32(i%2)*(size.Width-2*pad-width(s)), float32(i/2)*r.rows.rowHeight()))
		text.Refresh()
		return width(s)
	}
	for i, row := range r.rows.List {
		row.Label, row.Value = drawable.Replace(row.Label), drawable.Replace(row.Value)
		if row.Colour == "" {
			row.Colour = theme.ColorNameForeground
		}
		room, label := size.Width-4*pad, theme.ColorNamePlaceHolder
		if row.OnTapped != nil {
			label = theme.ColorNameHyperlink
		}
		room -= place(2*i, row.Label, max(room/2, room-width(row.Value)), label)
		place(2*i+1, row.Value, room+1, row.Colour)
		if left := r.texts[2*i]; r.rows.Close {
			left.Move(r.texts[2*i+1].Position().SubtractXY(left.Size().Width+2*pad, 0))
		}
	}
}
