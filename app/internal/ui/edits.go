package ui

import (
	"maps"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/solve"
	"greenup/solve/estate"
)

// A blockChange returns a block's new regime, and may alter its lock.
type blockChange func(plan *project.Plan, b int, locks saved.Locks) estate.Regime

// edit changes the selected blocks' regimes and locks.
func (w *window) edit(change blockChange) {
	w.settled(func() {
		if len(w.view.Selected) == 0 {
			w.status.SetText("Select some blocks first.")
		} else if !w.now.plan.Divides() {
			w.applyEdit(change)
		}
	})
}

func (w *window) applyEdit(change blockChange) {
	plan := w.plan()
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
	w.abandon()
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

// stepBack undoes what has been typed and is not in the plan, or else the last step.
func (w *window) stepBack() {
	if w.typing() && !w.revising() {
		w.putBack()
	} else {
		w.step(&w.undo, &w.redo)
	}
}

func (w *window) stepForward() { w.step(&w.redo, &w.undo) }

func (w *window) step(from, to *[]*work) {
	w.settled(func() {
		if len(*from) > 0 || from == &w.undo && w.live != nil {
			w.abandon()
			w.travel(from, to)
		}
	})
}
