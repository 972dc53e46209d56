package learn

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/lesson"
)

func TestEveryLessonCanBeFailedAndCompletedByTapping(t *testing.T) {
	u := kittest.NewUser(t)
	app := test.NewTempApp(t)
	app.Settings().SetTheme(kit.Theme{})
	m, err := New(t.Context(), Host{Deliver: u.Deliver, Fail: func(err error) { t.Error(err) }})
	if err != nil {
		t.Fatal(err)
	}
	u.Window = test.NewTempWindow(t, m.Content)
	u.Window.Resize(fyne.NewSize(1280, 720))
	for range m.lessons {
		b := m.board
		u.Until("the answer is known", func() bool { return b.answer != nil })
		paint := func(block, period int) {
			if b.Periods > 1 {
				u.Tap(fmt.Sprint("P", period))
			}
			u.Until("the block is painted", func() bool {
				test.TapAt(b.view, b.view.PositionOf(b.Picture.Map.Anchor(block)))
				return b.schedule[block] == period
			})
		}
		expect := func(verdict string) {
			if u.Tap("Check"); !strings.HasPrefix(b.verdict.Text, verdict) {
				t.Errorf("%s, with %v: %q", b.Title, b.schedule, b.verdict.Text)
			}
		}
		if b.Kind != lesson.Tabu {
			paint(0, 1)
		}
		expect("Not yet")
		if u.Tap("Hint"); !strings.Contains(u.Text(), b.Hint) {
			t.Errorf("%s shows no hint", b.Title)
		}
		u.Tap("Reset")
		for steps := 0; b.Kind == lesson.Tabu && steps < 20 && !slices.Equal(b.schedule, b.answer.Schedule); steps++ {
			u.Tap("Step")
		}
		for block, period := range b.answer.Schedule {
			if b.Kind != lesson.Tabu && b.schedule[block] != period {
				paint(block, period)
			}
		}
		expect("Right")
		if b.Kind == lesson.Cut && !strings.Contains(u.Text(), "That is the minimum") {
			t.Error("the best relaxed plan must make the minimum cut")
		}
		u.Tap("Next")
	}
}
