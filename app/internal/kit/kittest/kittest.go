// Package kittest drives a window as a user does, through Fyne's test driver.
package kittest

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

// A User owns the UI thread, which is the test's goroutine.
type User struct {
	*testing.T
	Window fyne.Window
	// FirstKey and FirstRune, if not nil, are what the window has put ahead of the focused widget.
	FirstKey  func(fyne.KeyName) bool
	FirstRune func(rune)
	Clicks    int // so far
	queue     chan func()
}

// NewUser returns a user with no window yet.
func NewUser(t *testing.T) *User { return &User{T: t, queue: make(chan func(), 10_000)} }

// Deliver stands in for fyne.Do.
func (u *User) Deliver(f func()) { u.queue <- f }

// Until runs what is delivered until a condition holds.
func (u *User) Until(what string, holds func() bool) {
	u.Helper()
	for limit := time.After(3 * time.Minute); !holds(); {
		select {
		case f := <-u.queue:
			f()
		case <-limit:
			u.Fatalf("gave up waiting until %s", what)
		}
	}
}

// All returns the visible widgets of a type in the top dialog, or else in the window.
func All[T fyne.CanvasObject](u *User) []T {
	root := u.Window.Canvas().Overlays().Top()
	if root == nil {
		root = u.Window.Content()
	}
	return Within[T](root)
}

// Within returns the visible widgets of a type inside another.
func Within[T fyne.CanvasObject](root fyne.CanvasObject) (found []T) {
	var visit func(o fyne.CanvasObject)
	visit = func(o fyne.CanvasObject) {
		if !o.Visible() {
			return
		}
		if match, ok := o.(T); ok {
			found = append(found, match)
		}
		var children []fyne.CanvasObject
		switch parent := o.(type) {
		case *fyne.Container:
			children = parent.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(parent).Objects()
		}
		for _, child := range children {
			visit(child)
		}
	}
	visit(root)
	return found
}

func textsOf(o fyne.CanvasObject) (texts []string) {
	for _, text := range Within[*canvas.Text](o) {
		texts = append(texts, text.Text)
	}
	return texts
}

// Text returns all the visible labels, one a line.
func (u *User) Text() (text string) {
	for _, l := range All[*widget.Label](u) {
		text += l.Text + "\n"
	}
	return text
}
