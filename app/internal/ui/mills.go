package ui

import (
	"errors"

	"fyne.io/fyne/v2"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
)

// within returns the pointer's reach in metres.
func (w *window) within() float64 { return reach * w.area.view.Resolution() }

// millAt returns the mill under the pointer, or -1.
func (w *window) millAt(at orb.Point) int {
	found, nearest := -1, w.within()
	for i, mill := range w.plan().Mills() {
		if distance := planar.Distance(mill, at); distance <= nearest {
			found, nearest = i, distance
		}
	}
	return found
}

// changeMills takes up an edit, and says so if that can change nothing yet.
func (w *window) changeMills(edit func(f *intake.Forest, set settings.Settings) settings.Settings) {
	if errors.Is(w.refusal, intake.ErrNoMill) { // this is the cure
		w.revise(edit(w.plan().Forest, w.draft))
		return
	}
	switch w.editRoads(edit); {
	case w.plan().Roads.ByParents:
		w.status.SetText("These roads follow their parent field, so a mill's place changes nothing in the plan.")
	case len(w.plan().Roads.Legs) == 0:
		w.status.SetText("There are no roads yet. " +
			"Under Roads, “" + settings.Propose.Label + "” lays them from the mills.")
	}
}

func (w *window) placeMill(at orb.Point) {
	if w.millAt(at) < 0 {
		w.area.tools.putDown() // so that the next click is not another mill
		w.changeMills(func(f *intake.Forest, set settings.Settings) settings.Settings { return f.PlaceMill(set, at) })
	}
}

func (w *window) grabMill(from orb.Point, _ bool) func(orb.Point, bool) {
	mill := w.millAt(from)
	if mill < 0 {
		return nil
	}
	return func(to orb.Point, done bool) {
		if w.area.view.Sketch(orb.LineString{from, to}); done {
			w.area.view.Sketch(nil)
			w.changeMills(func(f *intake.Forest, set settings.Settings) settings.Settings {
				return f.MoveMill(set, mill, to)
			})
		}
	}
}

func (w *window) millItem(at orb.Point) *fyne.MenuItem {
	mill := w.millAt(at)
	if mill < 0 {
		return fyne.NewMenuItem("Place a mill here", func() { w.placeMill(at) })
	}
	return fyne.NewMenuItem("Remove this mill", func() {
		w.changeMills(func(f *intake.Forest, set settings.Settings) settings.Settings {
			return f.RemoveMill(set, mill)
		})
	})
}
