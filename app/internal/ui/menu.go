package ui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
)

const appearanceKey = "appearance"

// item returns a menu item that needs an open forest and the workbench in view.
func (w *window) item(label string, key fyne.KeyName, modifier fyne.KeyModifier, action func()) *fyne.MenuItem {
	return w.anyTimeItem(label, key, modifier, func() {
		if w.now != nil && w.frame.Content() == w.workbench {
			action()
		}
	})
}

// anyTimeItem returns a menu item whose shortcut is the key with Ctrl, or Cmd, and the modifier.
func (w *window) anyTimeItem(label string, key fyne.KeyName, modifier fyne.KeyModifier, action func()) *fyne.MenuItem {
	item := fyne.NewMenuItem(label, action)
	if key != "" {
		item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | modifier}
	}
	return item
}

func (w *window) setMenu() {
	const shift = fyne.KeyModifierShift
	line := fyne.NewMenuItemSeparator
	quit := w.anyTimeItem("Quit", fyne.KeyQ, 0, w.quit)
	quit.IsQuit = true
	undo, redo := w.item("Undo", "", 0, w.stepBack), w.item("Redo", "", 0, w.stepForward)
	undo.Shortcut, redo.Shortcut = &fyne.ShortcutUndo{}, &fyne.ShortcutRedo{}
	exports := []*fyne.MenuItem{}
	for i, f := range exportFormats {
		exports = append(exports, w.item(f.label+"…", []fyne.KeyName{fyne.KeyE, ""}[min(i, 1)], 0, func() { w.export(f) }))
	}
	exports = append(exports, w.item("The model's schedule…", "", 0, w.exportSchedule))
	w.frame.SetMainMenu(fyne.NewMainMenu(
		fyne.NewMenu("File",
			w.anyTimeItem("Open…", fyne.KeyO, 0, w.chooseFile), w.recentItem(),
			w.anyTimeItem("Open the demo", "", 0, func() { w.afterSaving(func() { w.open(nil, nil) }) }),
			w.item("Data and columns…", fyne.KeyD, 0, w.editData), line(),
			w.item("Save project", fyne.KeyS, 0, func() { w.save(func() {}) }),
			w.item("Save project as…", fyne.KeyS, shift, func() { w.saveAs(func() {}) }), line(), quit),
		fyne.NewMenu("Edit", undo, redo, line(),
			w.item("Lock the selected blocks", fyne.KeyL, 0, w.lock), w.item("Unlock them", fyne.KeyL, shift, w.unlock),
			w.item("Exclude them", fyne.KeyK, 0, w.exclude), line(),
			w.item("Find a block", fyne.KeyF, 0, w.drawer.find), w.item("Select none", "", 0, func() { w.selectBlocks(nil, false) })),
		fyne.NewMenu("Plan",
			w.item("Solve or stop", fyne.KeyR, 0, w.solveOrStop), w.item("Keep this schedule as…", "", 0, w.result.keep), line(),
			w.item("Treatments…", "", 0, func() { w.editTable(rulebook.Treatments, 0) }),
			w.item("Targets…", fyne.KeyT, 0, func() { w.editTable(rulebook.Targets, 0) }), line(),
			w.item("Trace the frontier", "", 0, w.drawer.frontier.trace), w.item("What does each rule cost?", "", 0, w.drawer.costs.compute)),
		fyne.NewMenu("Export", exports...),
		fyne.NewMenu("View", append([]*fyne.MenuItem{
			w.item("Zoom in", fyne.KeyEqual, 0, func() { w.area.view.ZoomBy(zoomStep) }),
			w.item("Zoom out", fyne.KeyMinus, 0, func() { w.area.view.ZoomBy(1 / zoomStep) }),
			w.item("Whole forest", fyne.Key0, 0, w.area.view.Fit), line(),
		}, w.appearanceItems()...)...),
		fyne.NewMenu("Help", w.anyTimeItem("Learn about adjacency", "", 0, w.learn),
			w.anyTimeItem("Mouse and keys", "", 0, func() { w.tell("Mouse and keys", keysHelp) }),
			w.anyTimeItem("About Greenup", "", 0, func() { w.tell("Greenup "+w.app.Metadata().Version, about) })),
	))
}

const keysHelp = `Drag or the arrow keys: pan
Wheel, + or −: zoom;  0: the whole forest
Click: select a block;  Shift-click or Ctrl-click: add or remove one
Shift-drag: select a box of blocks
F5: solve or stop;  Esc: stop, or select none
The menus show their own shortcuts.`

const about = `Greenup schedules forest harvests and road building, and proves how close the schedule is to the best. ` +
	`It builds on Li Liu's thesis, Ordered Optimal Solutions and Applications (University of British Columbia, 1996). The demo forest is synthetic.`

func (w *window) appearanceItems() (items []*fyne.MenuItem) {
	for _, name := range []string{"Light", "Dark", "As the system"} {
		item := fyne.NewMenuItem(name, func() {
			w.app.Preferences().SetString(appearanceKey, name)
			w.app.Settings().SetTheme(kit.Theme{Appearance: name})
			w.setMenu()
		})
		item.Checked = name == w.app.Preferences().StringWithFallback(appearanceKey, "As the system")
		items = append(items, item)
	}
	return items
}

func (w *window) recentItem() *fyne.MenuItem {
	recent := fyne.NewMenuItem("Open recent", nil)
	recent.ChildMenu = fyne.NewMenu("")
	for _, entry := range w.app.Preferences().StringList(recentKey) {
		files := strings.Split(entry, "\n")
		label := filepath.Join(filepath.Base(filepath.Dir(files[0])), filepath.Base(files[0]))
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, fyne.NewMenuItem(label, func() { w.openChosen(files) }))
	}
	recent.Disabled = len(recent.ChildMenu.Items) == 0
	return recent
}
