package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/project"
)

// askName asks for a scenario's name, and warns if another has it.
func (w *window) askName(title, verb, suggested string, then func(name string)) {
	entry, hint := widget.NewEntry(), kit.Paragraph("")
	typed := func() string { return strings.TrimSpace(entry.Text) }
	d := &kit.Dialog{Title: title, Content: container.NewVBox(entry, hint), Focus: entry, Size: fyne.NewSize(440, 190)}
	w.dialogs.Offer(d, kit.Answer{Label: verb, Do: func() { then(typed()) }})
	d.Submit = func() { d.Buttons[0].Tapped(nil) } // which does nothing while it is off
	entry.OnChanged = func(string) {
		kit.Enable(d.Buttons[0], typed() != "")
		kit.Say(hint, "A scenario holds the rules, the locks and the plan.", widget.MediumImportance)
		if w.now.scenarios.Index(typed()) >= 0 {
			kit.Say(hint, "This takes the place of the scenario of that name.", widget.WarningImportance)
		}
	}
	entry.SetText(suggested)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// keepScenario adds the plan on show to the project's scenarios. A solve goes on.
func (w *window) keepScenario() {
	number := len(w.now.scenarios) + 1
	for w.now.scenarios.Index(fmt.Sprint("Scenario ", number)) >= 0 {
		number++
	}
	w.askName("Keep this plan as a scenario", "Keep", fmt.Sprint("Scenario ", number), func(name string) {
		w.setScenarios(w.now.scenarios.With(w.plan().Keep(name)))
		w.status.SetText("Kept as the scenario “" + oneLine(name) + "”.")
	})
}

func (s *state) setScenarios(all project.Scenarios) { s.commitWork(&work{s.plan(), all}) }
