package learn

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
	"greenup/solve/estate"
)

// prices returns a slider for each border's price, over the sum that makes the bound.
func (b *board) prices() fyne.CanvasObject {
	sliders, sum := container.NewGridWithColumns(2), kit.Paragraph("")
	for pair := range b.Problem.Pairs {
		sliders.Add(b.priceRow(pair))
	}
	b.watch(func() {
		var paid float64
		for _, price := range b.attempt.Prices {
			paid += price
		}
		n, bound := lesson.Number, b.standing.Value
		sum.Text = fmt.Sprintf("The bound is %s in prices + %s left to the harvested blocks = %s.",
			n(paid), n(bound-paid), n(bound))
	})
	return container.NewBorder(kit.Heading("The price on each border"), sum, nil, nil, kit.Scroll(sliders))
}

func (b *board) priceRow(pair int) fyne.CanvasObject {
	step, most := b.PriceStep(), b.MostPrice(pair)
	set := func(price float64) {
		w := b.attempt.Work
		w.Prices = slices.Clone(w.Prices)
		w.Prices[pair] = min(max(price, 0), most)
		b.changeBy(b.Border(pair), w, "")
	}
	nudge := func(icon fyne.Resource, by float64) *widget.Button {
		return widget.NewButtonWithIcon("", icon, func() { set(b.attempt.Prices[pair] + by) })
	}
	name, slider := kit.Heading(""), &widget.Slider{Max: most, Step: step, OnChanged: set}
	b.watch(func() {
		slider.Value = b.attempt.Prices[pair]
		name.Text, name.Importance = b.Border(pair)+": "+lesson.Number(slider.Value), widget.MediumImportance
		onBorder := func(v estate.Violation) bool { return v.Pair == pair }
		if slices.ContainsFunc(b.standing.Evaluation.Violations, onBorder) {
			name.Importance = widget.DangerImportance
		}
	})
	controls := container.NewHBox(nudge(theme.ContentRemoveIcon(), -step), nudge(theme.ContentAddIcon(), step))
	left := container.NewBorder(nil, nil, nil, controls, name)
	return container.NewGridWithColumns(2, container.NewVBox(left), container.NewVBox(slider))
}
