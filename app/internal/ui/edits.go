package ui

import (
	"maps"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/solve"
	"greenup/solve/estate"
)

// edit changes the selected blocks' regimes and locks.
func (w *window) edit(change func(plan *project.Plan, b int, locks saved.Locks) estate.Regime) {
	if w.now == nil || len(w.view.Selected) == 0 || w.now.plan.Divides() {
		return
	}
	w.abandon()
	plan := w.now.plan
	schedule, locks := slices.Clone(plan.Schedule), saved.Locks{}
	maps.Copy(locks, plan.Locks)
	for _, b := range w.view.Selected {
		schedule[b] = change(plan, b, locks)
	}
	p, bounds := plan.Project, plan.Bounds
	if !maps.Equal(locks, plan.Locks) {
		p, bounds = p.WithLocks(locks), nil
	} else if schedule.Equal(plan.Schedule) {
		return
	}
	next := p.Plan(schedule)
	next.Bounds = bounds
	w.commit(next)
}

// setRegimes changes the selected blocks' regimes, and their locks with them.
func (w *window) setRegimes(to func(plan *project.Plan, b int) estate.Regime) {
	w.edit(func(plan *project.Plan, b int, locks saved.Locks) estate.Regime {
		regime := to(plan, b)
		if _, locked := locks[plan.Keys[b]]; locked {
			locks[plan.Keys[b]] = plan.LockOf(regime)
		}
		return regime
	})
}

// move takes the selected block's treatment in one period to another, or to never.
func (w *window) move(from, to int) {
	w.setRegimes(func(plan *project.Plan, b int) estate.Regime { return plan.Moved(b, plan.Schedule[b], from, to) })
}

// setPeriod moves the selected blocks' first openings. Never leaves them untreated.
func (w *window) setPeriod(to int) {
	w.setRegimes(func(plan *project.Plan, b int) estate.Regime {
		if to == solve.Never {
			return nil
		}
		return plan.Moved(b, plan.Schedule[b], plan.MainPeriod(b), to)
	})
}

func (w *window) lock() {
	w.edit(func(plan *project.Plan, b int, locks saved.Locks) estate.Regime {
		locks[plan.Keys[b]] = plan.LockOf(plan.Schedule[b])
		return plan.Schedule[b]
	})
}

func (w *window) unlock() {
	w.edit(func(plan *project.Plan, b int, locks saved.Locks) estate.Regime {
		delete(locks, plan.Keys[b])
		return plan.Schedule[b]
	})
}

func (w *window) exclude() {
	w.edit(func(plan *project.Plan, b int, locks saved.Locks) estate.Regime {
		locks[plan.Keys[b]] = plan.LockOf(nil)
		return nil
	})
}

func (w *window) stepBack() {
	w.abandon()
	w.travel(&w.undo, &w.redo)
}

func (w *window) stepForward() {
	w.abandon()
	w.travel(&w.redo, &w.undo)
}
