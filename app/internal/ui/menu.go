package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"greenup/app/internal/kit"
	"greenup/app/internal/rulebook"
)

const appearanceKey = "appearance"

// ctrl returns the shortcut of a key with Ctrl, or Cmd, and any other modifier.
func ctrl(key fyne.KeyName, with ...fyne.KeyModifier) fyne.Shortcut {
	s := &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	for _, modifier := range with {
		s.Modifier |= modifier
	}
	return s
}

// anyTimeItem returns a menu item that does nothing behind a dialog, where Fyne would still fire its shortcut.
func (w *window) anyTimeItem(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Shortcut: shortcut, Action: func() {
		if !w.dialogs.Covered() {
			action()
		}
	}}
}

// item returns a menu item that also needs an open forest and the workbench in view.
func (w *window) item(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	return w.anyTimeItem(label, shortcut, func() {
		if w.now != nil && w.frame.Content() == w.workbench {
			action()
		}
	})
}

// textItem returns an item whose shortcut belongs to an entry while that has the keyboard.
// A rule's field that holds nothing new passes on undo and redo.
func (w *window) textItem(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	item := w.item(label, shortcut, action)
	onPlan := item.Action
	item.Action = func() {
		_, all := shortcut.(*fyne.ShortcutSelectAll)
		_, rule := w.typist().(*kit.Field)
		if entry := w.typist(); entry != nil && (all || !rule || w.dialogs.Covered()) {
			entry.TypedShortcut(shortcut)
		} else {
			onPlan()
		}
	}
	return item
}

var line = fyne.NewMenuItemSeparator

func (w *window) setMenu() {
	w.frame.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), w.editMenu(), w.planMenu(), w.exportMenu(), w.viewMenu(),
		fyne.NewMenu("Help", w.anyTimeItem("Lessons", nil, w.learn),
			w.anyTimeItem("Mouse and keys", nil, func() { w.tell("Mouse and keys", keysHelp) }),
			w.anyTimeItem("About Greenup", nil, func() { w.tell("Greenup "+w.app.Metadata().Version, about) }))))
}

func (w *window) fileMenu() *fyne.Menu {
	quit := w.anyTimeItem("Quit", ctrl(fyne.KeyQ), w.quit)
	quit.IsQuit = true
	return fyne.NewMenu("File",
		w.anyTimeItem("Open…", ctrl(fyne.KeyO), w.chooseFile), w.recentItem(),
		w.anyTimeItem("Open the demo", nil, func() { w.afterSaving(func() { w.open(nil, nil) }) }),
		w.item("Data and columns…", ctrl(fyne.KeyD), w.command(w.editData)),
		w.item("Add a layer…", nil, w.command(w.chooseLayer)), line(),
		w.item("Save project", ctrl(fyne.KeyS), w.command(func() { w.save(func() {}) })),
		w.item("Save project as…", ctrl(fyne.KeyS, fyne.KeyModifierShift), w.command(func() { w.saveAs(func() {}) })),
		line(), quit)
}

func (w *window) editMenu() *fyne.Menu {
	return fyne.NewMenu("Edit",
		w.textItem("Undo", &fyne.ShortcutUndo{}, w.stepBack),
		w.textItem("Redo", &fyne.ShortcutRedo{}, w.stepForward), line(),
		w.item("Lock the selected blocks", ctrl(fyne.KeyL), w.lock),
		w.item("Unlock them", ctrl(fyne.KeyL, fyne.KeyModifierShift), w.unlock),
		w.item("Exclude them", ctrl(fyne.KeyK), w.exclude), line(),
		w.item("Find a block", ctrl(fyne.KeyF), w.drawer.find),
		w.item("Select by filter…", ctrl(fyne.KeyF, fyne.KeyModifierShift), w.selectByFilter),
		w.textItem("Select all", &fyne.ShortcutSelectAll{}, w.selectAll), w.item("Select none", nil, w.selectNone),
		w.item("Invert the selection", nil, w.invertSelection), w.item("Add the neighbours", nil, w.addNeighbours))
}

func (w *window) planMenu() *fyne.Menu {
	return fyne.NewMenu("Plan",
		w.item("Solve or stop", ctrl(fyne.KeyR), w.solveOrStop), line(),
		w.item("Keep as a scenario…", nil, w.command(w.keepScenario)),
		w.item("Compare scenarios…", nil, w.command(w.showScenarios)), line(),
		w.item("Treatments…", nil, w.command(func() { w.editTable(rulebook.Treatments, 0) })),
		w.item("Targets…", ctrl(fyne.KeyT), w.command(func() { w.editTable(rulebook.Targets, 0) })), line(),
		w.item("Trace the frontier", nil, w.drawer.frontier.trace),
		w.item("What does each rule cost?", nil, w.drawer.costs.compute), line(),
		w.item("Make a lesson of the selection…", nil, w.command(w.makeLesson)))
}

func (w *window) exportMenu() *fyne.Menu {
	menu := fyne.NewMenu("Export")
	for _, f := range exportFormats {
		menu.Items = append(menu.Items, w.item(f.label+"…", nil, w.command(func() { w.export(f) })))
	}
	menu.Items[0].Shortcut = ctrl(fyne.KeyE)
	menu.Items = append(menu.Items, w.item("The model's schedule…", nil, w.command(w.exportSchedule)))
	return menu
}

func (w *window) viewMenu() *fyne.Menu {
	view := w.area.view
	return fyne.NewMenu("View", append([]*fyne.MenuItem{
		w.item("Zoom in", ctrl(fyne.KeyEqual), func() { view.ZoomBy(zoomStep) }),
		w.item("Zoom out", ctrl(fyne.KeyMinus), func() { view.ZoomBy(1 / zoomStep) }),
		w.item("Whole forest", ctrl(fyne.Key0), view.Fit),
		w.item("Zoom to the selection", ctrl(fyne.KeyJ), w.area.zoomToSelection),
		line(),
		w.anyTimeItem("Full screen (F11)", nil, w.toggleFullScreen),
		line(),
	}, w.appearanceItems()...)...)
}

const keysHelp = `Drag or the arrow keys: pan
Wheel, + or –: zoom;  0: the whole forest
Click: select a block;  Shift-click or Ctrl-click: add or remove one
Shift-drag: select a box of blocks;  drag a mill: move it
Right click: what can be done with a block, a road, a mill, a row or a layer
In the table, Shift-click selects a range and Ctrl-click adds a row
A rule counts once you press Enter, leave its field, or give a command
F5: solve or stop;  F11: full screen
Esc: close a dialog, take back what you typed, put a tool down, leave full screen, stop, or select none
The menus show their own shortcuts.`

const about = `Greenup schedules forest harvests and road building, and proves how close the schedule is ` +
	`to the best. It builds on Li Liu's thesis, Ordered Optimal Solutions and Applications ` +
	`(University of British Columbia, 1996). The demo forest is synthetic.`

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
