package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
)

// mostNotes is the number of broken rules listed in full.
const mostNotes = 40

// newNotes returns the Notes tab: broken rules, then warnings about the data. A click shows one on the map.
func newNotes(w *window) *container.TabItem {
	list := container.NewVBox()
	tab := container.NewTabItem("Notes", kit.Scroll(list))
	var shown []string
	w.watch(onFile, func() {
		plan := w.now.plan
		broken := explain.Breaches(plan)
		count := len(broken) + len(plan.Warnings)
		if len(broken) > mostNotes {
			more := intake.Warning{Text: fmt.Sprintf("And %d more.", len(broken)-mostNotes)}
			broken = append(broken[:mostNotes], more)
		}
		if plan.Bounds != nil {
			for _, text := range explain.Advice(plan) {
				broken, count = append(broken, intake.Warning{Text: text}), count+1
			}
		}
		wishes := append(explain.Oversized(plan), explain.Wishes(plan)...)
		wishes, count = wishes[:min(len(wishes), mostNotes)], count+len(wishes)
		ground := intake.Plain(plan.Roads.Account + " CRS: " + plan.CRSName() + ".")
		notes := slices.Concat(broken, wishes, plan.Warnings, intake.Plain(plan.Notes...), ground)
		if !plan.Mapped() {
			notes = notes[:len(notes)-1]
		}
		if slices.Equal(intake.Texts(notes), shown) {
			return
		}
		shown, list.Objects = intake.Texts(notes), nil
		for i, n := range notes {
			importance := widget.MediumImportance
			if i < len(broken) {
				importance = widget.DangerImportance
			}
			var tapped func()
			if plan.Mapped() && (len(n.Blocks)+len(n.At) > 0 || n.Find != nil) {
				tapped = func() {
					if n.Find != nil {
						n.Blocks = n.Find()
					}
					w.selectBlocks(n.Blocks, instead)
					w.area.zoomTo(n.Blocks, n.At)
				}
			}
			link := kit.NewLink(inWindowWords(n.Text, plan.Sources.Files, plan.Settings), tapped)
			link.Label.Importance = importance
			link.Label.Wrapping, link.Label.Truncation = fyne.TextWrapWord, fyne.TextTruncateOff
			list.Objects = append(list.Objects, link, widget.NewSeparator())
		}
		if count == 0 {
			tab.Text = "Notes"
		} else {
			tab.Text = fmt.Sprintf("Notes (%d)", count)
		}
		list.Refresh()
		w.side.Refresh()
	})
	return tab
}
