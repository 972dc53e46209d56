package ui

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// usualSize is that of a new window, where the screen has room for it.
var usualSize = fyne.NewSize(1280, 720)

// fitScreen shrinks a new window to a small screen, such as a projector's.
func (w *window) fitScreen() {
	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	_, _, width, height := monitor.GetWorkarea()
	if size := sizeOn(width, height, w.frame.Canvas().Scale()); size != usualSize {
		w.frame.Resize(size)
		w.frame.CenterOnScreen()
	}
}

// sizeOn returns the size of a new window on a screen of so many pixels.
func sizeOn(width, height int, scale float32) fyne.Size {
	const titleBar = 30
	if width <= 0 || height <= 0 { // the system does not say
		return usualSize
	}
	room := fyne.NewSize(float32(width)/scale, float32(height)/scale)
	if room.Width >= usualSize.Width && room.Height >= usualSize.Height {
		return usualSize
	}
	return usualSize.Min(room.SubtractWidthHeight(0, titleBar))
}

func (w *window) toggleFullScreen() { w.frame.SetFullScreen(!w.frame.FullScreen()) }

// leaveFullScreen reports whether the window filled the screen.
func (w *window) leaveFullScreen() bool {
	full := w.frame.FullScreen()
	if full {
		w.toggleFullScreen()
	}
	return full
}
