package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
)

// Wrap returns a row of controls that goes on below where there is no room. Unlike Fyne's own, it lets a window shrink.
func Wrap(objects ...fyne.CanvasObject) *fyne.Container { return container.New(&wrap{}, objects...) }

type wrap struct{ width float32 } // as last laid out; 0 before that

// arrange tells place where each object goes, and returns the least size that has them so.
func (w *wrap) arrange(objects []fyne.CanvasObject, place func(fyne.CanvasObject, fyne.Position, fyne.Size)) fyne.Size {
	var cell fyne.Size
	for _, o := range objects {
		if o.Visible() {
			cell = cell.Max(o.MinSize())
		}
	}
	var at fyne.Position
	for _, o := range objects {
		if width := o.MinSize().Width; o.Visible() {
			if at.X > 0 && w.width > 0 && at.X+width > w.width {
				at = fyne.NewPos(0, at.Y+cell.Height+theme.Padding())
			}
			place(o, at, fyne.NewSize(width, cell.Height))
			at.X += width + theme.Padding()
		}
	}
	return cell.AddWidthHeight(0, at.Y)
}

// MinSize implements fyne.Layout.
func (w *wrap) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return w.arrange(objects, func(fyne.CanvasObject, fyne.Position, fyne.Size) {})
}

// Layout implements fyne.Layout.
func (w *wrap) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	w.width = size.Width
	w.arrange(objects, func(o fyne.CanvasObject, at fyne.Position, size fyne.Size) {
		o.Move(at)
		o.Resize(size)
	})
}
