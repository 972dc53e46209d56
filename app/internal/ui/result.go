package ui

import (
	"context"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve/estate"
)

const (
	noComparison = "Nothing"
	relaxedName  = "Relaxed plan (minimum cut)"
	keptPrefix   = "Kept: "
)

// resultPanel is the right of the window: the headline, and the Plan tab under it.
type resultPanel struct {
	w                    *window
	headline, details    fyne.CanvasObject
	body                 *fyne.Container // of details
	aim, income, verdict *widget.Label
	proof, figures       *kit.Rows
	differences, land    *kit.Rows
	compare              *widget.Select
	adopt, forget        *widget.Button
	greenup              *widget.Button

	// other is the schedule compared with, judged under the current project.
	other *project.Plan
}

func newResultPanel(w *window) *resultPanel {
	p := &resultPanel{w: w, aim: kit.Heading("Net income"), income: kit.Heading("–"), verdict: kit.Paragraph(""), proof: kit.NewRows(), figures: kit.NewRows(), differences: kit.NewRows(), land: kit.NewRows()}
	p.income.SizeName, p.income.Alignment = theme.SizeNameHeadingText, fyne.TextAlignTrailing
	p.headline = container.NewVBox(container.NewBorder(nil, nil, container.NewCenter(p.aim), nil, p.income), p.proof, p.verdict)

	p.compare = widget.NewSelect(nil, func(name string) {
		w.compareTo, p.other = name, nil
		p.fetch()
	})
	p.adopt = widget.NewButton("Use that one", func() {
		if other := p.other; other != nil {
			w.abandon()
			p.compare.SetSelected(noComparison)
			w.commit(other)
		}
	})
	p.forget = widget.NewButton("Forget it", func() {
		name := strings.TrimPrefix(w.compareTo, keptPrefix)
		w.abandon()
		w.commitWork(&work{w.now.plan, slices.DeleteFunc(slices.Clone(w.now.named), func(s saved.Schedule) bool { return s.Name == name })})
	})
	p.greenup = widget.NewButton("Add green-up, and solve", func() {
		w.revise(settings.Settings{settings.Greenup: settings.Greenup.Default}.Over(w.draft))
		w.solve(asked)
	})
	p.body = container.NewVBox(p.figures, p.greenup,
		container.NewGridWithColumns(2, widget.NewButton("Keep as…", p.keep), widget.NewButton("Export…", func() {
			if w.now != nil && w.now.plan.Mapped() {
				w.export(exportFormats[0])
			} else if w.now != nil {
				w.exportSchedule()
			}
		})),
		kit.Heading("Compare with"), p.compare, p.differences, container.NewGridWithColumns(2, p.adopt, p.forget),
		kit.Heading("Land base"), p.land)
	p.details = kit.Scroll(p.body)
	p.body.Hide() // until there is a plan
	w.watch(onPlan, p.show)
	w.watch(onFile, p.fetch)
	return p
}

func (p *resultPanel) show() {
	plan := p.w.plan()
	proof := []kit.Row{{Label: explain.LabelBound, Value: "–"}, {Label: explain.LabelGap, Value: "–"}}
	all := explain.Figures(plan)
	var figures []kit.Row
	for _, row := range all[1:] {
		if i := slices.IndexFunc(proof, func(r kit.Row) bool { return r.Label == row.Label }); i >= 0 {
			proof[i].Value = row.Value
		} else if row.Label == explain.LabelObjective {
			proof = slices.Insert(proof, 0, kit.Row{Label: "Less penalties", Value: row.Value})
		} else {
			figures = append(figures, kit.Row{Label: row.Label, Value: row.Value})
		}
	}
	if plan.Problem.Aim != nil { // an account's name is too long to stand beside its figure
		all[0].Label = explain.LabelObjective
	}
	p.aim.SetText(shorten(all[0].Label, 12))
	p.income.SetText(all[0].Value)
	p.proof.Set(proof)
	p.figures.Set(figures)
	p.land.Set(landRows(plan))
	p.greenup.Hidden = plan.Model == nil || len(plan.Neighbours) == 0 || plan.Problem.Adjacency.Greenup > 0

	gap, proved := plan.Gap()
	switch {
	case !plan.Evaluation.Feasible():
		kit.Say(p.verdict, "Not legal: "+words.Count(len(plan.Evaluation.Breaches), "rule")+" broken. See Notes.", widget.DangerImportance)
	case !proved:
		kit.Say(p.verdict, "Legal. Solve to prove a bound.", widget.MediumImportance)
	case explain.Advice(plan) != nil && p.w.live == nil:
		kit.Say(p.verdict, "Nothing is cut. See Notes.", widget.DangerImportance)
	case gap == 0:
		kit.Say(p.verdict, "Legal, and proved the best possible.", widget.SuccessImportance)
	default:
		kit.Say(p.verdict, "Legal, and within "+words.Percent(gap, 2)+" of the best.", widget.SuccessImportance)
	}
	p.showDifferences()
	p.headline.Refresh()
}

// landRows returns the land base, or nothing if there is no plan.
func landRows(plan *project.Plan) (rows []kit.Row) {
	if plan == nil {
		return nil
	}
	for _, row := range explain.LandBase(plan.Project) {
		rows = append(rows, kit.Row{Label: oneLine(row.Label), Value: row.Value})
	}
	return rows
}

// compared returns the plan that the map is compared with, or nil.
func (w *window) compared() *project.Plan {
	if other := w.result.other; other != nil && other.Forest == w.plan().Forest {
		return other
	}
	return nil
}

// fetch lists what there is to compare with, and judges the chosen one under the current project.
func (p *resultPanel) fetch() {
	w := p.w
	if w.now == nil {
		return
	}
	current := w.now.plan.Project
	sources := map[string]func() (*project.Plan, error){relaxedName: func() (*project.Plan, error) {
		bounds, err := current.Relaxed(w.ctx)
		return current.Plan(bounds.RelaxedSchedule), err
	}}
	if p.compare.Options = []string{noComparison, relaxedName}; current.Divides() {
		p.compare.Options = p.compare.Options[:1]
	}
	offer := func(name string, source func() (*project.Plan, error)) {
		sources[name], p.compare.Options = source, append(p.compare.Options, name)
	}
	for _, kept := range w.now.named {
		offer(keptPrefix+kept.Name, func() (*project.Plan, error) { return current.Restore(kept) })
	}
	for _, r := range slices.Backward(w.runs) {
		offer(r.name, func() (*project.Plan, error) { return current.Carry(r.plan), nil })
	}
	name, source := w.compareTo, sources[w.compareTo]
	if p.compare.Selected = name; source == nil {
		w.compareTo, p.other, p.compare.Selected = "", nil, noComparison
	}
	p.compare.Refresh()
	p.showDifferences()
	w.changed(onView)
	if source == nil || p.other != nil && p.other.Problem == current.Problem {
		return
	}
	w.aside(func() (func(), error) {
		other, err := source()
		return func() {
			if w.compareTo == name && w.now.plan.Project == current {
				p.other = other
				p.showDifferences()
				w.changed(onView)
			}
		}, err
	})
}

func (p *resultPanel) showDifferences() {
	other, this := p.w.compared(), p.w.plan()
	p.adopt.Hidden, p.forget.Hidden = other == nil, !strings.HasPrefix(p.w.compareTo, keptPrefix)
	var rows []kit.Row
	if other != nil {
		add := func(label string, theirs, ours float64) {
			rows = append(rows, kit.Row{Label: this.Units.Label(label), Value: words.Number(theirs, 0) + "  (" + signed(theirs-ours) + ")"})
		}
		a, b := other.Evaluation, this.Evaluation
		if this.Model != nil {
			add("Objective", picture.Shown(this.Problem, a.Objective), picture.Shown(this.Problem, b.Objective))
		} else {
			add("Net income", a.NetIncome, b.NetIncome)
			add("Road cost", a.RoadCost, b.RoadCost)
		}
		add("Volume m³", floats.Sum(a.Cut[estate.Volume]), floats.Sum(b.Cut[estate.Volume]))
		add("Uneven m³", a.Unevenness, b.Unevenness)
		add("Violations", float64(len(a.Violations)), float64(len(b.Violations)))
		if rows = append(rows, kit.Row{Label: "Legal", Value: "yes"}); !a.Feasible() {
			rows[len(rows)-1] = kit.Row{Label: "Legal", Value: "no", Colour: theme.ColorNameError}
		}
		if slices.Contains(intake.Texts(other.Warnings), project.DataChanged) {
			rows = append(rows, kit.Row{Label: "Data", Value: "changed since it was kept", Colour: theme.ColorNameError})
		}
	}
	p.differences.Set(rows)
	p.body.Show()
	p.details.Refresh()
}

func signed(v float64) string {
	if text := words.Number(v, 0); v < 0 || text == "0" {
		return text
	}
	return "+" + words.Number(v, 0)
}

// keep adds the current schedule to the project's named ones.
func (p *resultPanel) keep() {
	w := p.w
	if w.now == nil {
		return
	}
	name := widget.NewEntry()
	d := dialog.NewForm("Keep this schedule in the project", "Keep", "Cancel", []*widget.FormItem{widget.NewFormItem("Name", name)}, func(yes bool) {
		title := strings.TrimSpace(name.Text)
		if !yes || title == "" {
			return
		}
		w.abandon()
		now := w.now
		w.start("", func(context.Context, func(func())) (func(), error) {
			named := slices.DeleteFunc(slices.Clone(now.named), func(s saved.Schedule) bool { return s.Name == title })
			named = append(named, now.plan.Save(title))
			return func() { w.commitWork(&work{now.plan, named}) }, nil
		})
	}, w.frame)
	name.OnSubmitted = func(string) { d.Submit() }
	d.Resize(fyne.NewSize(400, 160))
	d.Show()
	w.frame.Canvas().Focus(name)
}
