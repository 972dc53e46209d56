package ui

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

// typingPause is how long a changed rule waits for the next keystroke.
const typingPause = 250 * time.Millisecond

// under returns a plan's schedule under other settings, redoing only what they change.
func under(ctx context.Context, plan *project.Plan, s settings.Settings) (*project.Plan, error) {
	if maps.Equal(s, plan.Settings) {
		return plan, nil
	}
	forest := plan.Forest
	if !forest.Serves(s) {
		var err error
		if forest, err = intake.Survey(ctx, forest.Sources, s, intake.Unreported); err != nil {
			return nil, err
		}
	}
	p, err := project.Pose(forest, s, plan.Locks)
	if err != nil {
		return nil, err
	}
	return p.Carry(plan), nil
}

// retype takes up settings as they are typed. A solve under way carries on under them, from its best plan.
// failed gets the reason if they do not suit the data.
func (w *window) retype(s settings.Settings, failed func(error)) {
	solving := w.solving
	w.abandon()
	w.draft = s
	plan := w.now.plan
	w.start("", func(ctx context.Context, _ func(func())) (func(), error) {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(typingPause):
		}
		next, err := under(ctx, plan, s)
		return func() {
			if next != plan {
				w.commit(next)
			}
			if solving {
				w.solve(resumed)
			}
		}, err
	}).failed = failed
	w.solving = solving
}

// revise is retype for settings that come from elsewhere than the form of rules.
func (w *window) revise(s settings.Settings) {
	w.rules.form.fill(s)
	w.rules.form.edited(s)
}

func (w *window) solveOrStop() {
	if w.job != nil && w.job.title != "" {
		w.stop()
	} else {
		w.solve(asked)
	}
}

// An occasion is why a solve begins.
type occasion int

const (
	asked   occasion = iota
	unasked          // the files came with no schedule; it leaves nothing to save
	resumed          // a rule has changed under another solve
)

// solve searches from the current plan.
func (w *window) solve(why occasion) {
	if w.now == nil {
		return
	}
	w.abandon()
	from, draft, fresh := w.now.plan, w.draft, w.rules.fresh.Checked && why != resumed
	var before time.Duration
	if n := len(w.history); why == resumed && n > 0 {
		before = w.history[n-1].Elapsed
	} else {
		w.history = nil
	}
	w.status.SetText(from.Description()) // what it said of the last plan no longer holds
	w.start("Solving", func(ctx context.Context, post func(func())) (func(), error) {
		plan, err := under(ctx, from, draft)
		if err != nil {
			return nil, err
		}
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
			post(func() { w.follow(p, best) })
		}
		solved, err := plan.Solve(ctx, o)
		return func() { w.solved(solved, why) }, err
	})
	w.solving = true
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

func (w *window) follow(p optimize.Progress, best *project.Plan) {
	p.Schedule, p.Regimes, p.Prices = nil, nil, nil
	w.history = append(w.history, p)
	if best != w.live {
		w.live = best
		w.changed(onPlan)
	}
	w.advance("Solving", p.Done)
}

func (w *window) solved(plan *project.Plan, why occasion) {
	// A half-typed limit may be impossible, and the rest of it should still find a solve to carry on.
	w.solving = w.solving && why == resumed && plan.Bounds.Infeasible
	clean := !w.unsaved()
	if !slices.Equal(plan.Keys, w.now.plan.Keys) {
		w.leaveForest()
	}
	w.runs = append(w.runs, run{fmt.Sprintf("Run %d (%s)", len(w.runs)+1, plan.Settings.Text(settings.Method)), plan})
	next := &work{plan, w.now.named}
	if why == unasked && clean {
		w.saved = next
	}
	w.commitWork(next)
}
