// Package kittest drives a window as a user does, through Fyne's test driver.
package kittest

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

// A User owns the UI thread, which is the test's goroutine.
type User struct {
	*testing.T
	Window fyne.Window
	queue  chan func()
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
func All[T fyne.CanvasObject](u *User) (found []T) {
	root := u.Window.Canvas().Overlays().Top()
	if root == nil {
		root = u.Window.Content()
	}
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

// Tap presses the visible button with that text.
func (u *User) Tap(text string) {
	u.Helper()
	for _, b := range All[*widget.Button](u) {
		if b.Text == text && !b.Disabled() {
			test.Tap(b)
			return
		}
	}
	u.Fatalf("there is no button %q to press", text)
}

// Type replaces an entry's text, a letter at a time.
func (u *User) Type(entry *widget.Entry, text string) {
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	test.Type(entry, text)
}

// Text returns all the visible labels, one a line.
func (u *User) Text() (text string) {
	for _, l := range All[*widget.Label](u) {
		text += l.Text + "\n"
	}
	return text
}
