package kit_test

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"greenup/app/internal/kit"
)

func TestControlsGoOnBelowWhereThereIsNoRoom(t *testing.T) {
	test.NewTempApp(t)
	row, pad := kit.Wrap(), theme.Padding()
	for i, width := range []float32{40, 99, 50, 30} {
		control := &canvas.Rectangle{}
		control.SetMinSize(fyne.NewSize(width, 20))
		control.Hidden = i == 1
		row.Add(control)
	}
	row.Resize(fyne.NewSize(90+pad, 100))
	for i, want := range map[int]fyne.Position{0: {}, 2: {X: 40 + pad}, 3: {Y: 20 + pad}} {
		if got := row.Objects[i].Position(); got != want {
			t.Errorf("control %d is at %v, want %v", i, got, want)
		}
	}
	if got := row.MinSize(); got != fyne.NewSize(50, 40+pad) {
		t.Errorf("it needs %v", got)
	}
}
