package ui

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve"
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
	if !s.Same(forest.Settings, settings.Reading) {
		var err error
		if forest, err = project.Survey(ctx, forest.Sources, s, project.Unreported); err != nil {
			return nil, err
		}
	}
	p, err := project.Pose(forest, s, plan.Locks)
	if err != nil {
		return nil, err
	}
	return p.Carry(plan), nil
}

// retype takes up settings as they are typed. failed gets the reason if they do not suit the data.
func (w *window) retype(s settings.Settings, failed func(error)) {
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
		}, err
	}).failed = failed
}

func (w *window) solveOrStop() {
	if w.job != nil && w.job.title != "" {
		w.stop()
	} else {
		w.solve(false)
	}
}

// solve searches from the current plan. One that nobody asked for leaves nothing to save.
func (w *window) solve(unasked bool) {
	if w.now == nil {
		return
	}
	w.abandon()
	from, draft, fresh := w.now.plan, w.draft, w.rules.fresh.Checked
	w.history = nil
	w.start("Solving", func(ctx context.Context, post func(func())) (func(), error) {
		plan, err := under(ctx, from, draft)
		if err != nil {
			return nil, err
		}
		var start solve.Schedule
		if !fresh && slices.Max(plan.Schedule) != solve.Never {
			start = plan.Schedule
		}
		var live *project.Plan
		solved, err := plan.Solve(ctx, start, func(p optimize.Progress) {
			if p.Schedule != nil && (live == nil || !slices.Equal(live.Schedule, p.Schedule) || live.Bounds.Tight != p.Bound) {
				live = plan.Plan(p.Schedule)
				live.Bounds = &optimize.Bounds{Tight: p.Bound}
			}
			best := live
			post(func() { w.follow(p, best) })
		})
		return func() { w.solved(solved, unasked) }, err
	})
}

func (w *window) follow(p optimize.Progress, best *project.Plan) {
	p.Schedule = nil
	w.history = append(w.history, p)
	if best != w.live {
		w.live = best
		w.changed(onPlan)
	}
	w.advance("Solving", p.Done)
}

func (w *window) solved(plan *project.Plan, unasked bool) {
	clean := !w.unsaved()
	if !slices.Equal(plan.Keys, w.now.plan.Keys) {
		w.leaveForest()
	}
	w.runs = append(w.runs, run{fmt.Sprintf("Run %d (%s)", len(w.runs)+1, plan.Settings.Text(settings.Method)), plan})
	next := &work{plan, w.now.named}
	if unasked && clean {
		w.saved = next
	}
	w.commitWork(next)
}

// edit changes the selected blocks' periods and locks.
func (w *window) edit(change func(period *int, locks project.Locks, key string)) {
	if w.now == nil || len(w.view.Selected) == 0 {
		return
	}
	w.abandon()
	plan := w.now.plan
	schedule, locks := slices.Clone(plan.Schedule), project.Locks{}
	maps.Copy(locks, plan.Locks)
	for _, b := range w.view.Selected {
		change(&schedule[b], locks, plan.Keys[b])
	}
	p, bounds := plan.Project, plan.Bounds
	if !maps.Equal(locks, plan.Locks) {
		p, bounds = p.WithLocks(locks), nil
	} else if slices.Equal(schedule, plan.Schedule) {
		return
	}
	next := p.Plan(schedule)
	next.Bounds = bounds
	w.commit(next)
}

// setPeriod moves the selected blocks, and their locks with them.
func (w *window) setPeriod(to int) {
	w.edit(func(period *int, locks project.Locks, key string) {
		*period = to
		if _, locked := locks[key]; locked {
			locks[key] = to
		}
	})
}

func (w *window) lock() {
	w.edit(func(period *int, locks project.Locks, key string) { locks[key] = *period })
}

func (w *window) unlock() {
	w.edit(func(_ *int, locks project.Locks, key string) { delete(locks, key) })
}

func (w *window) exclude() {
	w.edit(func(period *int, locks project.Locks, key string) { *period, locks[key] = solve.Never, solve.Never })
}

func (w *window) stepBack() {
	w.abandon()
	w.travel(&w.undo, &w.redo)
}

func (w *window) stepForward() {
	w.abandon()
	w.travel(&w.redo, &w.undo)
}
