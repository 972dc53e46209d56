package learn

import (
	"fmt"
	"slices"
	"testing"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"greenup/app/internal/kit/kittest"
)

func TestTheListOfLessonsWrapsAndForgivesAPlaceThatIsGone(t *testing.T) {
	d := newDesk(t)
	last := len(d.entries) - 1
	d.taps("Previous")
	d.same(d.settle().picker.SelectedIndex(), fmt.Sprint(last))
	d.taps("Next", "Next")
	d.same(d.settle().picker.SelectedIndex(), "1")
	d.app.Preferences().SetInt(placeKey, last+5)
	d.same(deskOn(t, d.app, d.dir).picker.SelectedIndex(), fmt.Sprint(last))
}

func TestEveryTablesNamesAreInFullAndClearOfItsCells(t *testing.T) {
	d, tables := newDesk(t), 0
	for number := range len(d.entries) {
		d.turnTo(number + 1)
		if !slices.ContainsFunc(kittest.All[*canvas.Text](d.User),
			func(t *canvas.Text) bool { return t.Text == "Block" }) {
			continue // it has no table
		}
		body, texts := d.drawn()
		name, cell, full := texts[0], texts[1], body.Theme().Size(theme.SizeNameText)
		if name.TextSize != full || name.Position().X+name.Size().Width > cell.Position().X {
			t.Errorf("lesson %d has the name %q at %v, in a size of %g", number+1, name.Text, name.Position(),
				name.TextSize)
		}
		tables++
	}
	if tables == 0 {
		t.Error("no lesson shows a table")
	}
}
