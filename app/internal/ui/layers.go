package ui

import (
	"context"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/layers"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// layersPanel lists what the map draws, top first, over the controls of the layer that is picked.
type layersPanel struct {
	w                *window
	content          fyne.CanvasObject
	list, controls   *fyne.Container
	use              *widget.Select
	opacity          *widget.Slider
	percent, problem *widget.Label
	up, down, remove *widget.Button

	rows   []layers.Row
	picked string
	adding errand
}

// A layerEdit returns the settings with a change to the list of layers.
type layerEdit func(list layers.List) settings.Settings

func newLayersPanel(w *window) *layersPanel {
	p := &layersPanel{
		w:       w,
		list:    container.NewVBox(),
		opacity: widget.NewSlider(0, 100),
		percent: widget.NewLabel(""),
		problem: kit.Paragraph(""),
	}
	p.use = widget.NewSelect(nil, func(use string) {
		p.edit(func(list layers.List) settings.Settings { return list.TakeFor(p.picked, layers.Use(use)) })
	})
	fade := func(list layers.List) settings.Settings { return list.Fade(p.picked, p.opacity.Value/100) }
	p.opacity.Step = 5
	p.opacity.OnChanged = func(v float64) {
		p.percent.SetText(words.Percent(v/100, 0))
		w.area.try(fade(w.plan().Layers()))
	}
	p.opacity.OnChangeEnded = func(float64) {
		w.area.try(nil)
		p.edit(fade)
	}
	p.up = widget.NewButtonWithIcon("", theme.MoveUpIcon(), func() { p.move(-1) })
	p.down = widget.NewButtonWithIcon("", theme.MoveDownIcon(), func() { p.move(1) })
	p.remove = widget.NewButton("Remove", p.removePicked)
	p.controls = container.NewVBox(widget.NewSeparator(),
		container.NewBorder(nil, nil, kit.Sized(widget.NewLabel("Taken for"), 72, 0), nil, p.use),
		container.NewBorder(nil, nil,
			kit.Sized(widget.NewLabel("Opacity"), 62, 0), kit.Sized(p.percent, 44, 0), p.opacity),
		container.NewGridWithRows(1, p.up, p.down, p.remove), p.problem, widget.NewSeparator())
	toggle := func(label string, field *bool, hides bool) *widget.Check {
		return &widget.Check{Text: label, Checked: hides, OnChanged: func(on bool) {
			*field = on != hides
			w.changed(onView)
		}}
	}
	p.content = kit.Scroll(container.NewVBox(
		container.NewGridWithRows(1,
			widget.NewButton("Add a file…", w.command(w.chooseLayer)),
			widget.NewButton("Tile server…", w.command(w.askServer))),
		p.list, p.controls,
		kit.Heading("Over the plan"),
		toggle("Block ids", &w.view.Labels, false),
		toggle("Graph of neighbours", &w.view.Graph, false),
		toggle("Broken rules", &w.view.HideViolations, true), toggle("Roads by traffic", &w.view.Traffic, false)))
	p.controls.Hide() // until there is a map
	w.watch(onFile, p.show)
	return p
}

func (p *layersPanel) index() int {
	return slices.IndexFunc(p.rows, func(row layers.Row) bool { return row.Name == p.picked })
}

func (p *layersPanel) show() {
	p.rows, p.list.Objects = p.w.now.plan.Layers().Rows, nil
	if p.controls.Hidden = len(p.rows) == 0; p.index() < 0 {
		p.picked = ""
		if i := slices.IndexFunc(p.rows, func(row layers.Row) bool { return row.TakenFor == layers.Blocks }); i >= 0 {
			p.picked = p.rows[i].Name
		}
	}
	for _, row := range p.rows {
		p.list.Add(p.rowOf(row))
	}
	if i := p.index(); i >= 0 {
		p.showControls(i)
	}
	p.content.Refresh()
}

func (p *layersPanel) rowOf(row layers.Row) fyne.CanvasObject {
	pick := func() {
		p.picked = row.Name
		p.show()
	}
	name := kit.NewLink(oneLine(row.Name), pick)
	if name.Mark(row.Name == p.picked); row.Problem != "" {
		name.Label.Importance = widget.DangerImportance
	}
	name.OnMenu = func(where fyne.Position) {
		pick()
		item := func(label string, b *widget.Button) *fyne.MenuItem {
			return &fyne.MenuItem{Label: label, Action: b.OnTapped, Disabled: b.Disabled()}
		}
		p.w.popUp(where, item("Move up", p.up), item("Move down", p.down), item("Remove", p.remove))
	}
	shown := &widget.Check{Checked: row.Shown, OnChanged: func(on bool) {
		p.edit(func(list layers.List) settings.Settings { return list.Show(row.Name, on) })
	}}
	use := &widget.Label{Text: string(row.TakenFor), SizeName: theme.SizeNameCaptionText}
	use.Hidden = strings.EqualFold(use.Text, row.Name)
	return container.NewBorder(nil, nil, shown, container.NewCenter(use), name)
}

func (p *layersPanel) showControls(i int) {
	row := p.rows[i]
	p.use.Options, p.use.Selected = nil, string(row.TakenFor)
	for _, use := range row.Choices {
		p.use.Options = append(p.use.Options, string(use))
	}
	p.opacity.Value, p.percent.Text = 100*row.Opacity, words.Percent(row.Opacity, 0)
	kit.Enable(p.use, len(row.Choices) > 1)
	kit.Enable(p.opacity, !row.Fixed)
	kit.Enable(p.up, !row.Fixed && i > 0 && !p.rows[i-1].Fixed)
	kit.Enable(p.down, !row.Fixed && i < len(p.rows)-1)
	kit.Enable(p.remove, row.Removable || slices.Index(p.w.now.plan.Sources.Files, row.File) > 0)
	kit.Say(p.problem, row.Problem, widget.DangerImportance)
}

func (p *layersPanel) edit(change layerEdit) {
	p.w.settled(func() { p.w.redraw(change(p.w.plan().Layers())) })
}

func (p *layersPanel) move(by int) {
	p.edit(func(list layers.List) settings.Settings { return list.Move(p.picked, p.index()+by) })
}

// removePicked takes a layer away.
// One that the plan is made from goes by way of the data step, which shows what is left.
func (p *layersPanel) removePicked() {
	w, row := p.w, p.rows[p.index()]
	if row.Removable {
		p.edit(func(list layers.List) settings.Settings { return list.Remove(row.Name) })
		return
	}
	w.settled(func() {
		w.editData()
		w.importer.setFiles(slices.DeleteFunc(slices.Clone(w.now.plan.Sources.Files), func(file string) bool {
			return file == row.File
		}))
	})
}

// redraw takes up settings that may differ only in what is drawn, and then leaves any solve alone.
func (w *window) redraw(set settings.Settings) {
	if plan := w.plan(); !plan.Settings.Same(set, settings.Solving) || !plan.Serves(set) {
		w.attempt(set)
	} else if !plan.Settings.Same(set, settings.Drawing) {
		w.commit(plan.Redrawn(set))
	}
}

func (w *window) chooseLayer() {
	w.choose(kit.Chooser{
		Title: "Add terrain, an image, or shapes to draw", Extensions: slices.Concat(rasterExtensions, layerExtensions),
		Chosen: func(path string) { w.addLayers("", path) },
	})
}

// addLayers opens files or a server off the UI thread, one after another, and shows the list with the last picked.
func (w *window) addLayers(credit string, sources ...string) {
	if len(sources) == 0 {
		return
	}
	p, from := w.layers, w.plan()
	w.status.SetText("Opening the layer…")
	w.run(&p.adding, func(ctx context.Context) func() {
		set, err := from.Layers().Add(ctx, sources[0])
		return w.command(func() {
			w.status.SetText("")
			switch before := w.plan().Layers().Rows; {
			case err != nil:
				w.showError(err)
			case !maps.Equal(w.plan().Settings, from.Settings): // they have changed meanwhile
				w.addLayers(credit, sources...)
			default:
				list := from.Redrawn(set).Layers()
				for _, row := range list.Rows {
					if !slices.ContainsFunc(before, func(old layers.Row) bool { return old.Name == row.Name }) {
						if p.picked = row.Name; credit != "" {
							set = list.Credit(row.Name, credit)
						}
					}
				}
				w.redraw(set)
				w.left.SelectIndex(1)
				w.settled(func() { w.addLayers(credit, sources[1:]...) })
			}
		})
	})
}

func (w *window) askServer() {
	address, credit := kit.Entry("", "https://…/{z}/{x}/{y}.png"), kit.Entry("", "The credit that its terms ask for")
	const caution = "The server learns where your forest is. " +
		"Its tiles are kept on this computer, and credited on the map."
	content := container.NewVBox(kit.Paragraph(caution), address, credit)
	dialog := &kit.Dialog{Title: "Add a tile server", Content: content, Focus: address, Size: fyne.NewSize(560, 240)}
	w.dialogs.Offer(dialog, kit.Answer{Label: "Add", Do: func() {
		if url := strings.TrimSpace(address.Text); url != "" {
			w.addLayers(strings.TrimSpace(credit.Text), url)
		}
	}})
}

// askToFetch asks before anything is fetched from a server that a project file names.
func (w *window) askToFetch() {
	hosts := w.now.plan.Layers().Unasked()
	if len(hosts) == 0 {
		return
	}
	d := kit.Message("Fetch the background map?",
		"This project draws tiles from "+words.List(hosts, 5)+", which would learn where the forest is.")
	d.Dismiss = "Not now"
	w.dialogs.Offer(d, kit.Answer{Label: "Fetch", Do: func() {
		for _, host := range hosts {
			layers.Allow(host)
		}
		w.changed(onView | onFile)
	}})
}
