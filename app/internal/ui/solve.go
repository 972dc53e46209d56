package ui

import (
	"context"
	"fmt"
	"strings"
	"time"

	"greenup/app/internal/explain"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

func (w *window) solveOrStop() {
	if w.busy() {
		w.stop()
	} else {
		w.solveSettled()
	}
}

// solveSettled solves once the plan has the rules on the screen.
func (w *window) solveSettled() { w.settled(func() { w.solve(asked) }) }

// An occasion is why a solve begins.
type occasion int

const (
	asked   occasion = iota
	unasked          // the files came with no schedule
	resumed          // a rule has changed under another solve
)

// solve searches from the current plan.
func (w *window) solve(why occasion) {
	w.abandon()
	w.reported = nil
	plan, fresh := w.now.plan, w.rules.fresh.Checked && why != resumed
	var before time.Duration
	if n := len(w.history); why == resumed && n > 0 {
		before = w.history[n-1].Elapsed
	} else {
		w.history = nil
	}
	w.status.SetText(plan.Description()) // what it said of the last plan no longer holds
	w.start("Solving", func(ctx context.Context, post func(func())) (func(), error) {
		o := plan.SolverOptions()
		if !fresh && plan.Treated() > 0 {
			o.StartRegimes = plan.Schedule
		}
		o.Unreachable = func(shortfalls []optimize.Shortfall) {
			text := oneLine(explain.Shortfalls(plan.Project, shortfalls)[0])
			post(func() { w.status.SetText(text) })
		}
		var live *project.Plan
		o.Progress = func(p optimize.Progress) {
			live, p.Elapsed = livePlan(plan.Project, live, p), before+p.Elapsed
			best := live
			post(func() { w.follow(p, best, why) })
		}
		solved, err := plan.Solve(ctx, o)
		if err != nil {
			return nil, err
		}
		solved = explain.Diagnose(ctx, solved)
		return func() { w.solved(solved.DrawnAs(w.now.plan.Project), why) }, nil
	}).solves = true
}

// livePlan returns the plan of a report, and judges its schedule only if that has changed since the last.
func livePlan(p *project.Project, last *project.Plan, report optimize.Progress) *project.Plan {
	var plan project.Plan
	switch {
	case report.Regimes == nil:
		return last
	case last == nil || !last.Schedule.Equal(report.Regimes):
		plan = *p.Plan(report.Regimes)
	case last.Bounds.Tight == report.Bound:
		return last
	default:
		plan = *last
	}
	plan.Bounds = &optimize.EstateBounds{Tight: report.Bound, Prices: report.Prices}
	return &plan
}

func (w *window) follow(p optimize.Progress, best *project.Plan, why occasion) {
	p.Schedule, p.Regimes, p.Prices = nil, nil, nil
	w.history = append(w.history, p)
	if best != w.reported {
		w.reported, best = best, best.DrawnAs(w.now.plan.Project)
		w.excuse(best, why)
		w.live = best
		w.changed(onPlan)
	}
	w.advance("Solving", p.Done)
}

// excuse counts a plan as saved if it only comes of opening some files, and so would come again.
func (w *window) excuse(plan *project.Plan, why occasion) {
	if why == unasked && w.path == "" && !w.unsaved() {
		w.saved = &work{plan, w.now.scenarios}
	}
}

func (w *window) solved(plan *project.Plan, why occasion) {
	w.excuse(plan, why)
	w.runs = append(w.runs, run{fmt.Sprintf("Run %d (%s)", len(w.runs)+1, plan.Settings.Text(settings.Method)), plan})
	if w.commit(plan); plan.Evaluation.Feasible() { // otherwise the status may say what is out of reach
		w.status.SetText(strings.TrimSpace("The plan is ready. " + explain.Origin(plan)))
	}
}
