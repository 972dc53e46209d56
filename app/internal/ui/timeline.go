package ui

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
)

// playStep is how long playback stays on each period.
const playStep = 900 * time.Millisecond

// timeline is the volume by period, and the slider that shows the forest in one period.
type timeline struct {
	w       *window
	tab     *container.TabItem
	slider  *widget.Slider
	play    *widget.Button
	playing *time.Timer
}

func newTimeline(w *window) *timeline {
	t := &timeline{w: w, slider: widget.NewSlider(0, 1)}
	chart, caption := kit.NewChartView(), widget.NewLabel("")
	chart.OnTapped = func(i int) {
		if i+1 == w.view.Period {
			i = -1
		}
		t.pause()
		t.showPeriod(i + 1)
	}
	t.slider.OnChanged = func(v float64) { t.showPeriod(int(v)) }
	t.play = widget.NewButtonWithIcon("Play", theme.MediaPlayIcon(), func() {
		if t.playing != nil {
			t.pause()
		} else if w.now != nil {
			t.advance()
		}
	})
	controls := container.NewVBox(caption, t.slider, t.play)
	side := kit.Sized(container.NewPadded(controls), 160, 0)
	t.tab = container.NewTabItem("Timeline", container.NewBorder(nil, nil, side, nil, chart))
	w.watch(onPlan|onView, func() {
		plan, period := w.plan(), w.view.Period
		chart.Set(plan.Picture().VolumeChart(period))
		t.slider.Max, t.slider.Value = float64(plan.Problem.Periods), float64(period)
		t.slider.Refresh()
		if caption.Text = "The whole plan"; period > 0 {
			caption.Text = fmt.Sprintf("Period %d, year %g", period, plan.Calendar.Year(period))
		}
		caption.Refresh()
	})
	return t
}

func (t *timeline) showPeriod(period int) {
	if t.w.view.Period != period {
		t.w.view.Period = period
		t.w.changed(onView)
	}
}

// advance plays the next period, and ends on the whole plan.
func (t *timeline) advance() {
	next := (t.w.view.Period + 1) % (t.w.plan().Problem.Periods + 1)
	if t.showPeriod(next); next == 0 {
		t.pause()
		return
	}
	t.play.Icon = theme.MediaPauseIcon()
	t.play.SetText("Pause")
	var timer *time.Timer
	timer = time.AfterFunc(playStep, func() {
		t.w.deliver(func() {
			if t.playing == timer {
				t.advance()
			}
		})
	})
	t.playing = timer
}

func (t *timeline) pause() {
	t.playing, t.play.Icon = nil, theme.MediaPlayIcon()
	t.play.SetText("Play")
}
