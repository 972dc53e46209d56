package ui

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
)

func TestALessonIsMadeOfTheSelectionAndOpensLikeAnyFile(t *testing.T) {
	b := solved(t)
	plan := b.w.plan()
	b.menu("Make a lesson of the selection…")
	b.sees("the selection has 0")
	b.Press(fyne.KeyEscape)
	b.click(20)
	b.menu("Add the neighbours")
	b.menu("Make a lesson of the selection…")
	kittest.All[*widget.Check](b.User)[1].SetChecked(false) // of the variants
	b.Press(fyne.KeyReturn)
	b.Until("the file is asked for", func() bool { return len(kittest.All[*widget.List](b.User)) > 0 })
	b.Press(fyne.KeyReturn)
	b.settle()
	b.Tap("Close")

	b.drop(filepath.Join(b.dir, "forest.json"))
	b.sees("Find the legal plan with the most net income.")
	if b.Tap("Back to the map"); b.w.plan() != plan || !b.w.atWorkbench() {
		t.Error("a lesson must leave the plan as it is")
	}
}

func TestEscLeavesFullScreenOnceNoDialogIsOpen(t *testing.T) {
	b := solved(t)
	b.click(20)
	for _, enter := range []func(){func() {}, b.w.learn} {
		enter()
		b.Press(fyne.KeyF11)
		b.menu("About Greenup")
		if b.Press(fyne.KeyEscape); !b.w.frame.FullScreen() || b.w.dialogs.Covered() {
			t.Error("F11 must fill the screen, and Esc close the dialog first")
		}
		if b.Press(fyne.KeyEscape); b.w.frame.FullScreen() || len(b.w.view.Selected) != 1 {
			t.Error("Esc must leave full screen, and do nothing else")
		}
	}
	if b.menu("Full screen (F11)"); !b.w.frame.FullScreen() {
		t.Error("the menu must fill the screen too")
	}
}

func TestTheWindowFitsAProjector(t *testing.T) {
	for _, c := range []struct {
		width, height int
		scale         float32
		want          fyne.Size
	}{
		{1024, 768, 1, fyne.NewSize(1024, 720)}, {1024, 728, 1, fyne.NewSize(1024, 698)}, {1280, 720, 1, usualSize},
		{2400, 1300, 2, fyne.NewSize(1200, 620)}, {0, 0, 1, usualSize},
	} {
		if got := sizeOn(c.width, c.height, c.scale); got != c.want {
			t.Errorf("%+v: the window has the size %v", c, got)
		}
	}
	b := newBench(t, t.TempDir())
	b.w.open(nil, settings.Settings{settings.Iterations: "1"})
	b.settle()
	b.click(20)
	room := fyne.NewSize(1024, 690)
	b.w.frame.Resize(room)
	for _, tab := range b.w.drawer.tabs.Items {
		if b.w.drawer.tabs.Select(tab); b.w.workbench.MinSize().Max(room) != room {
			t.Errorf("with the tab %s the window needs %v", tab.Text, b.w.workbench.MinSize())
		}
	}
}
