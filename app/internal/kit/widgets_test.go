package kit_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	shapes "fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/canvas"
	"greenup/internal/testkit/testenv"
)

func atWindow(t *testing.T, content fyne.CanvasObject) (*kittest.User, *kit.Dialogs) {
	test.NewTempApp(t).Settings().SetTheme(kit.Theme{})
	u := kittest.NewUser(t)
	u.Window = test.NewTempWindow(t, content)
	u.Window.SetPadded(false)
	u.Window.Resize(fyne.NewSize(800, 600))
	dialogs := &kit.Dialogs{Window: u.Window}
	u.FirstKey = dialogs.TypedKey
	return u, dialogs
}

func TestRowsLineUpAndShareTheirWidth(t *testing.T) {
	rows, long, followed := kit.NewRows(), strings.Repeat("long ", 40), 0
	atWindow(t, rows)
	rows.Resize(fyne.NewSize(300, 200))
	rows.Set([]kit.Row{
		{Label: "Short", Value: "1"}, {Label: long, Value: "2", OnTapped: func() { followed++ }},
		{Label: "Wide", Value: long, Colour: theme.ColorNameError}, {Label: long, Value: long},
	})
	texts, height := kittest.Within[*shapes.Text](rows), rows.MinSize().Height/4
	end := func(text *shapes.Text) float32 { return text.Position().X + text.Size().Width }
	for i, row := range rows.List {
		label, value := texts[2*i], texts[2*i+1]
		gap, middle := value.Position().X-end(label), fyne.NewPos(9, height*(float32(i)+0.5))
		if label.Position() != fyne.NewPos(5, height*float32(i)) || value.Position().Y != label.Position().Y ||
			end(value) != 295 ||
			gap < 8 || i > 0 && gap > 25 || height < 18 || height > 24 ||
			i == 3 && (end(label) < 130 || end(label) > 150) {
			t.Errorf("row %d has %q at %v, and %q at %v", i, label.Text, label.Position(), value.Text, value.Position())
		}
		rows.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: middle}})
		test.TapAt(rows, middle)
		if link := row.OnTapped != nil; (rows.Cursor() == desktop.PointerCursor) != link || followed != min(i, 1) ||
			(label.Color == theme.Color(theme.ColorNameHyperlink)) != link ||
			(value.Color == theme.Color(theme.ColorNameError)) != (i == 2) {
			t.Errorf("row %d has the cursor %v and the colours %v and %v, after %d clicks", i, rows.Cursor(),
				label.Color, value.Color, followed)
		}
	}
	test.TapAt(rows, fyne.NewPos(9, 5*height))
	rows.Close = true
	if rows.Set(rows.List[:1]); len(kittest.Within[*shapes.Text](rows)) != 2 ||
		int(texts[1].Position().X-end(texts[0])+0.5) != 10 {
		t.Errorf("a close label ends at %g, and its value begins at %v", end(texts[0]), texts[1].Position())
	}
}

func TestAFieldCountsOnlyWhatIsFinished(t *testing.T) {
	var told []string
	field := kit.NewListField(func(text string) { told = append(told, text) })
	field.Options = []string{"listed"}
	u, _ := atWindow(t, field)
	field.Hold("old")
	u.Window.Canvas().Focus(field)
	u.Write("ty")
	u.Window.Canvas().Unfocus()
	field.Hold("other")
	u.Window.Canvas().Focus(field)
	u.Write("ped")
	u.Press(fyne.KeyReturn, fyne.KeyReturn)
	u.Write("x")
	field.Revert()
	told = append(told, field.Text)
	test.Tap(field.ActionItem.(*widget.Button))
	u.Pick(func(label string) bool { return label == "listed" })
	testenv.Prints(t, told, "[typed typed listed]")
}

func TestEnterGivesTheLastAnswerUnlessItLosesWork(t *testing.T) {
	u, dialogs := atWindow(t, widget.NewLabel(""))
	given := ""
	answer := func(label string, loses bool) kit.Answer {
		return kit.Answer{Label: label, Loses: loses, Do: func() { given += label }}
	}
	dialogs.Ask("", "", answer("a", false), answer("b", false))
	u.Press(fyne.KeyReturn)
	dialogs.Ask("", "", answer("c", false), answer("d", true)).Cancelled = func() { given += "-" }
	u.Press(fyne.KeyReturn, fyne.KeyEscape)
	dialogs.Ask("", "only told")
	if u.Press(fyne.KeyReturn); given != "b-" || dialogs.Covered() {
		t.Errorf("the answers were %q", given)
	}
	one, more, most := kit.Message("", "word").Size, kit.Message("", strings.Repeat("word ", 60)).Size,
		kit.Message("", strings.Repeat("\n", 99)).Size
	if one.Height < 145 || one.Height > 165 || more.Height < one.Height+30 || more.Height > one.Height+90 ||
		most.Height > 600 {
		t.Errorf("messages have the sizes %v, %v and %v", one, more, most)
	}
}

func TestTheChooserListsFoldersAndThenTheFilesThatFit(t *testing.T) {
	u, dialogs := atWindow(t, widget.NewLabel(""))
	dir, chosen := t.TempDir(), ""
	for _, name := range []string{"a.csv", "b.txt", "C.CSV", ".hidden.csv", "sub/d.csv", "whole.gdb/x"} {
		path := filepath.Join(dir, name)
		if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, nil, 0o600) != nil {
			t.Fatal(path)
		}
	}
	open := func(name string) {
		dialogs.Choose(kit.Chooser{Folder: dir, Name: name, Extensions: []string{".csv", ".gdb"},
			Chosen: func(path string) {
				chosen += strings.TrimPrefix(filepath.ToSlash(path), filepath.ToSlash(dir)) + " "
			}})
	}
	open("")
	var listed []string
	links := kittest.Within[*kit.Link](kittest.All[*widget.List](u)[0])
	for _, link := range links {
		listed = append(listed, link.Label.Text)
	}
	testenv.Prints(t, listed, "[sub C.CSV a.csv whole.gdb]")
	u.Write("absent.csv")
	if u.Press(fyne.KeyReturn); !strings.Contains(u.Text(), "absent.csv: ") {
		t.Error(u.Text())
	}
	u.Press(fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyUp, fyne.KeyReturn)
	open("plan")
	u.Press(fyne.KeyDown)
	u.Write("typed") // which lets go of the folder
	u.Press(fyne.KeyReturn)
	open("plan")
	u.Write("sub")
	u.Press(fyne.KeyReturn, fyne.KeyReturn)
	open("a")
	u.Press(fyne.KeyReturn)
	u.Tap("Replace")
	testenv.Prints(t, chosen, "/a.csv /typed.csv /sub/plan.csv /a.csv ")
}

func TestTheThemeIsLightOrDarkAndGrowsForAProjector(t *testing.T) {
	app := test.NewTempApp(t)
	for appearance, dark := range map[string]bool{"Light": false, "Dark": true} {
		app.Settings().SetTheme(kit.Theme{Appearance: appearance})
		_, ink, _, _ := theme.Color(theme.ColorNameForeground).RGBA()
		if kit.Dark() != dark || (ink > 0xc000) != dark || ink < 0x1000 {
			t.Errorf("%s is dark: %v, with text of %x", appearance, kit.Dark(), ink)
		}
	}
	for _, name := range []fyne.ThemeSizeName{
		theme.SizeNameText, theme.SizeNameSubHeadingText, theme.SizeNameInnerPadding,
	} {
		if large, usual := (kit.Theme{TextScale: 2}).Size(name), (kit.Theme{}).Size(name); large != 2*usual {
			t.Errorf("the %s size %g grows to %g", name, usual, large)
		}
	}
}

func TestAChartIsClickedWhereItIsDrawn(t *testing.T) {
	view, red, tapped := kit.NewChartView(), canvas.RGB(0xff0000), ""
	atWindow(t, view)
	view.Set(canvas.Chart{Labels: []string{"a", "b"}, Series: []canvas.Series{{Y: []float64{0, 1}, Colour: red}}})
	test.TapAt(view, fyne.NewPos(600, 300))
	view.OnTapped = func(i int) { tapped += fmt.Sprint(i) }
	test.TapAt(view, fyne.NewPos(1, 1))
	test.TapAt(view, fyne.NewPos(600, 300))
	img := kittest.Within[*shapes.Raster](view)[0].Generator(1600, 1200)
	if tapped != "1" || img.At(1200, 600) != red || img.At(1150, 600) != red || img.At(1200, 1170) == red {
		t.Errorf("it tells of %q, and the bar is %v", tapped, img.At(1200, 600))
	}
}
