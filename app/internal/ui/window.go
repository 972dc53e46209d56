// Package ui is the window: one file for each panel, over one observable state.
package ui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export"
	"greenup/app/internal/kit"
	"greenup/app/internal/learn"
	"greenup/app/internal/settings"
	"greenup/assets"
)

// Run opens the window on the files, or on the demo, and returns when it is closed.
func Run(ctx context.Context, version string, files []string, overrides settings.Settings) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open a window on; " +
			"use a command such as greenup solve (see greenup --help)")
	}
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "Greenup", Version: version, Icon: fyne.NewStaticResource("greenup.png", assets.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(appID)
	w := newWindow(ctx, a, fyne.Do, a.Storage().RootURI().Path())
	a.Lifecycle().SetOnStarted(func() {
		w.hookKeys()
		w.fitScreen()
		if !w.openedLesson(files) {
			w.open(files, overrides)
		}
		w.offerRecovery()
	})
	w.frame.ShowAndRun()
	return nil
}

const appID = "org.greenup.Greenup"

type window struct {
	state
	ctx     context.Context
	app     fyne.App
	frame   fyne.Window
	deliver func(func()) // runs a function on the UI thread

	dialogs kit.Dialogs
	fields  []*kit.Field // that hold rules
	waiting []func()     // commands that wait for the plan to take up the draft

	job             *job
	errands, writes int // under way
	lastWrite       chan struct{}
	closing         bool

	workbench  fyne.CanvasObject
	area       *mapPanel
	rules      *rulesPanel
	result     *resultPanel
	inspector  *inspector
	layers     *layersPanel
	roads      *roadsPanel
	leg        *legPanel
	left, side *container.AppTabs
	drawer     *drawer
	status     *widget.Label
	recovery   recovery
	sheet      export.Options // as last asked for

	lessons      *learn.Mode // nil until they are needed
	lessonFolder string      // where the work on them is kept

	// The large dialogs, each as last opened.
	editor     *editor
	importer   *importer
	sideBySide *sideBySide
}

func newWindow(ctx context.Context, a fyne.App, deliver func(func()), storage string) *window {
	w := &window{ctx: ctx, app: a, frame: a.NewWindow("Greenup"), deliver: deliver, status: kit.Line("")}
	a.Settings().SetTheme(kit.Theme{Appearance: a.Preferences().String(appearanceKey)})
	w.dialogs.Window, w.recovery = w.frame, newRecovery(filepath.Join(storage, "recovery"))
	w.lessonFolder = filepath.Join(storage, "lessons")
	w.area, w.rules, w.result, w.inspector = newMapPanel(w), newRulesPanel(w), newResultPanel(w), newInspector(w)
	w.drawer, w.layers, w.roads, w.leg = newDrawer(w), newLayersPanel(w), newRoadsPanel(w, w.rules.form), newLegPanel(w)
	w.left = container.NewAppTabs(
		container.NewTabItem("Rules", w.rules.content), container.NewTabItem("Layers", w.layers.content),
		container.NewTabItem("Roads", w.roads.content),
	)
	w.side = container.NewAppTabs(
		container.NewTabItem("Plan", w.result.details), container.NewTabItem("Block", w.inspector.content), newNotes(w),
	)
	w.watch(onForest, func() {
		for _, tab := range w.left.Items[1:] {
			if w.now.plan.Mapped() {
				w.left.EnableItem(tab)
			} else {
				w.left.DisableItem(tab)
			}
		}
	})
	w.watch(onSelection, func() {
		if len(w.view.Selected) > 0 && w.side.SelectedIndex() == 0 {
			w.side.SelectIndex(1)
		}
	})

	right := kit.Sized(container.NewBorder(w.result.headline, nil, nil, nil, w.side), 264, 0)
	left := kit.Sized(container.NewPadded(container.NewBorder(w.rules.heading, w.rules.foot, nil, nil, w.left)), 238, 0)
	w.workbench = container.NewBorder(nil, w.statusBar(),
		container.NewHBox(left, widget.NewSeparator()), container.NewHBox(widget.NewSeparator(), right), w.drawer.split)
	w.frame.SetContent(w.workbench)
	w.setMenu()
	w.frame.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) { w.dropped(uris) })
	w.frame.SetCloseIntercept(w.quit)
	w.frame.Resize(usualSize)

	w.watch(onFile|onJob|onTyping, w.retitle)
	w.watch(onFile|onPlan, w.keepRecovery)
	a.Settings().AddListener(func(fyne.Settings) {
		if w.changed(onView); w.lessons != nil {
			w.lessons.Restyle()
		}
	})
	return w
}

func (w *window) statusBar() fyne.CanvasObject {
	title, bar := widget.NewLabel(""), widget.NewProgressBar()
	bar.TextFormatter = func() string { return "" }
	activity := container.NewHBox(title, kit.Sized(bar, 150, 0))
	right := container.NewHBox(activity, w.area.coordinates)
	content := container.NewBorder(widget.NewSeparator(), nil, nil, right, w.status)
	w.watch(onJob, func() {
		hidden := !w.busy()
		if !hidden {
			title.SetText(w.job.title + "…")
			bar.SetValue(max(w.job.done, 0))
		}
		if activity.Hidden != hidden {
			activity.Hidden = hidden
			content.Refresh()
		}
	})
	return content
}

func (w *window) retitle() {
	title := "Greenup"
	if w.now != nil {
		title = w.now.plan.Sources.Title()
		if w.path != "" {
			title = filepath.Base(w.path)
		}
		if w.unsaved() || w.typing() {
			title += " (unsaved)"
		}
		title += " – Greenup"
	}
	if w.busy() {
		title += " – " + w.job.title
	}
	if title != w.frame.Title() {
		w.frame.SetTitle(title)
	}
}

func (w *window) showError(err error) { w.tell("Greenup cannot do that", err.Error()) }

func (w *window) tell(title, text string) { w.dialogs.Ask(title, text) }

func (w *window) quit() {
	w.dialogs.Leave(func() {
		w.afterSaving(func() {
			w.stop()
			if w.closing = true; w.writes == 0 {
				w.closeNow()
			}
		})
	})
}

func (w *window) closeNow() {
	os.Remove(w.recovery.path)
	w.frame.Close()
}
