package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/canvas"
)

// chartTab adds a tab of charts that stand side by side.
func (d *drawer) chartTab(title string, topics topic, charts ...func(picture.Plan) canvas.Chart) *container.TabItem {
	row := container.NewGridWithRows(1)
	for range charts {
		row.Add(kit.NewChartView())
	}
	return d.whileOpen(container.NewTabItem(title, row), topics, func() {
		plan := d.w.plan().Picture()
		for i, chart := range charts {
			row.Objects[i].(*kit.ChartView).Set(chart(plan))
		}
	})
}

// productsTab charts the area treated beside one of the products, of which a yield table may have many.
func (d *drawer) productsTab() *container.TabItem {
	treated, product, choice := kit.NewChartView(), kit.NewChartView(), &widget.Select{PlaceHolder: "Product"}
	var content *fyne.Container
	show := func() {
		plan := d.w.plan().Picture()
		charts := plan.ProductCharts()
		choice.Options = nil
		for _, c := range charts {
			choice.Options = append(choice.Options, c.Title)
		}
		if choice.SelectedIndex() < 0 { // the timeline has the volume already
			choice.Selected = choice.Options[min(1, len(charts)-1)]
		}
		choice.Hidden = len(charts) == 1
		treated.Set(plan.TreatmentChart())
		product.Set(charts[choice.SelectedIndex()])
		content.Refresh()
	}
	choice.OnChanged = func(string) { show() }
	content = container.NewGridWithRows(1, treated, container.NewBorder(choice, nil, nil, nil, product))
	return d.whileOpen(container.NewTabItem("Products", content), onPlan, show)
}
