package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/explain"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// resultPanel is the right of the window: the headline, and the Plan tab under it.
type resultPanel struct {
	w                    *window
	headline, details    fyne.CanvasObject
	body                 *fyne.Container // of details
	aim, income, verdict *widget.Label
	proof, figures       *kit.Rows
	land                 *kit.Rows
	against              *againstPanel
	greenup, scenarios   *widget.Button
}

func newResultPanel(w *window) *resultPanel {
	p := &resultPanel{
		w:         w,
		aim:       kit.Heading("Net income"),
		income:    kit.Heading("–"),
		verdict:   kit.Paragraph(""),
		proof:     kit.NewRows(),
		figures:   kit.NewRows(),
		land:      kit.NewRows(),
		against:   newAgainstPanel(w),
		scenarios: widget.NewButton("", w.command(w.showScenarios)),
	}
	p.income.SizeName, p.income.Alignment = theme.SizeNameHeadingText, fyne.TextAlignTrailing
	figure := container.NewBorder(nil, nil, container.NewCenter(p.aim), nil, p.income)
	p.headline = container.NewVBox(figure, p.proof, p.verdict)

	p.greenup = widget.NewButton("Add green-up, and solve", w.command(func() {
		w.revise(settings.Settings{settings.Greenup: settings.Greenup.Default}.Over(w.draft))
		w.solveSettled()
	}))
	exports := widget.NewButton("Export…", nil)
	exports.OnTapped = func() { w.offerExports(exports) }
	p.body = container.NewVBox(p.figures, p.greenup,
		container.NewGridWithColumns(2, widget.NewButton("Keep as…", w.command(w.keepScenario)), exports), p.scenarios,
		p.against.content, kit.Heading("Land base"), p.land)
	p.details = kit.Scroll(p.body)
	p.body.Hide() // until there is a plan
	w.watch(onPlan, p.show)
	return p
}

var tones = map[explain.Tone]widget.Importance{
	explain.Good: widget.SuccessImportance,
	explain.Bad:  widget.DangerImportance,
}

func (p *resultPanel) show() {
	plan := p.w.plan()
	verdict, all := explain.Judge(plan, p.w.live != nil), explain.Figures(plan)
	var proof, figures []kit.Row
	for _, row := range all[1:] {
		switch row.Label {
		case explain.LabelBound, explain.LabelLegalBound, explain.LabelGap:
		case explain.LabelObjective:
			proof = append(proof, kit.Row{Label: "Less penalties", Value: row.Value})
		default:
			figures = append(figures, kit.Row{Label: row.Label, Value: row.Value})
		}
	}
	if plan.Problem.Aim != nil { // an account's name is too long to stand beside its figure
		all[0].Label = explain.LabelObjective
	}
	p.aim.SetText(shorten(all[0].Label, 12))
	p.income.SetText(all[0].Value)
	p.proof.Set(append(proof, rowsOf(verdict.Proof)...))
	p.figures.Set(figures)
	p.land.Set(landRows(plan))
	p.greenup.Hidden = plan.Model == nil || len(plan.Neighbours) == 0 || plan.Problem.Adjacency.Greenup > 0

	if plan.Evaluation.Feasible() { // otherwise the bound's label says it
		verdict.Text = strings.TrimSpace(verdict.Text + " " + explain.BoundNote(plan))
	}
	kit.Say(p.verdict, verdict.Text, tones[verdict.Tone])
	p.scenarios.Text = "Compare " + words.Count(len(p.w.now.scenarios), "scenario") + "…"
	p.scenarios.Hidden = len(p.w.now.scenarios) == 0
	p.body.Show()
	p.details.Refresh()
	p.headline.Refresh()
}

// landRows returns the land base, or nothing if there is no plan.
func landRows(plan *project.Plan) []kit.Row {
	if plan == nil {
		return nil
	}
	return rowsOf(explain.LandBase(plan.Project))
}

func rowsOf(figures []explain.Figure) (rows []kit.Row) {
	for _, f := range figures {
		rows = append(rows, kit.Row{Label: oneLine(f.Label), Value: f.Value})
	}
	return rows
}
