package learn

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"greenup/app/internal/kit"
)

// A zoom is a layout that enlarges text with the window, so that the back row can read a projector.
type zoom struct {
	override *container.ThemeOverride
	scale    float32
	changed  func()
}

func newZoom(content fyne.CanvasObject, changed func()) *zoom {
	return &zoom{override: container.NewThemeOverride(content, kit.Theme{}), changed: changed}
}

// scaleFor returns that of the text in a window of some size. It goes in steps, as each redraws everything.
func scaleFor(size fyne.Size) float32 {
	room := float64(min(size.Width/1024, size.Height/660))
	return float32(min(max(math.Floor(room*13)/10, 1), 2.4))
}

// apply gives the content the window's theme at this scale. It must follow any new widget.
func (z *zoom) apply() {
	theme, _ := fyne.CurrentApp().Settings().Theme().(kit.Theme)
	theme.TextScale = z.scale
	z.override.Theme = theme
	z.override.Refresh()
}

// MinSize implements fyne.Layout. It does not grow with the text, or the window could not be made small again.
func (z *zoom) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(860, 560) }

// Layout implements fyne.Layout.
func (z *zoom) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	scale := scaleFor(size)
	if z.override.Resize(size); scale != z.scale {
		z.scale = scale
		z.changed()
		z.override.Content.Refresh() // the widgets know their new sizes only now
	}
}
