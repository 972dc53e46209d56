package ui

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/relaxed"
)

// sweepStops is the most positions that the slider has.
const sweepStops = 60

// sweepPanel is the slider for the value of timber against road cost. While its tab
// is open, the map shows the relaxed plan at that value.
type sweepPanel struct {
	w         *window
	tab       *container.TabItem
	slider    *widget.Slider
	firstPays *widget.Check
	caption   *widget.Label

	sweeping errand
	active   bool
	of       *project.Project // what the sweep is, or is being, made for
	sweep    *project.Sweep
	stops    []float64
}

func newSweepPanel(w *window) *sweepPanel {
	p := &sweepPanel{w: w, slider: widget.NewSlider(0, 1), caption: kit.Line("")}
	p.slider.OnChanged = func(float64) { p.show() }
	p.firstPays = widget.NewCheck("Colour by the value at which each block and leg first pays", func(bool) { p.show() })
	write := widget.NewButton("Export GeoJSON…", func() {
		if sweep := p.sweep; sweep != nil {
			w.exportWith("Export the sweep", "-sweep.geojson", func(path string) error {
				return export.WriteSweep(sweep, path, false)
			})
		}
	})
	p.tab = container.NewTabItem("Timber value", container.NewVBox(
		kit.Heading("The map shows the relaxed plan, which "+relaxed.Caveat+"."), p.caption, p.slider,
		container.NewBorder(nil, nil, nil, write, p.firstPays)))
	w.watch(onFile, func() { p.setActive(p.active) })
	return p
}

func (p *sweepPanel) setActive(active bool) {
	w := p.w
	if p.active = active; !active || w.now == nil || p.of == w.now.plan.Project {
		p.show()
		return
	}
	of := w.now.plan.Project
	p.of, p.sweep = of, nil
	p.show()
	w.run(&p.sweeping, func(ctx context.Context) func() {
		sweep, err := of.Sweep(ctx)
		return w.unless(err, func() {
			p.sweep, p.stops = sweep, append([]float64{0}, sweep.Steps(sweepStops)...)
			p.slider.Max, p.slider.Value = float64(max(len(p.stops)-1, 1)), float64(len(p.stops)/3)
			p.slider.Refresh()
			p.show()
		})
	})
}

func (p *sweepPanel) show() {
	w := p.w
	if w.standIn == nil && !p.active {
		return
	}
	w.standIn, p.caption.Text = nil, "Sweeping…"
	if p.active && p.sweep != nil {
		value := p.stops[min(int(p.slider.Value), len(p.stops)-1)]
		step := p.sweep.At(value)
		w.standIn = &standIn{plan: step.Plan}
		if p.firstPays.Checked {
			w.standIn.theme = p.sweep.Theme()
		}
		p.caption.Text = fmt.Sprintf("Timber worth %g × today's: %s cut, %s built for %s.",
			value, words.Count(step.Blocks, "block"), words.Count(step.Legs, "leg"), words.Number(step.RoadCost, 0))
	}
	p.caption.Refresh()
	w.changed(onView)
}
