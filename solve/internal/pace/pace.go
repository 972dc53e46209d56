// Package pace measures out a solver's work, by the clock or by counting steps.
// Counted work does not look at the clock, so it repeats exactly.
package pace

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// A Budget is an amount of work. With both limits set, the first one reached ends it.
type Budget struct {
	Time  time.Duration // 0: no limit
	Steps int           // 0: no limit
}

// Share returns that part of the budget, which keeps at least one step or instant.
func (b Budget) Share(part float64) Budget {
	if b.Time > 0 {
		b.Time = max(1, time.Duration(float64(b.Time)*part))
	}
	if b.Steps > 0 {
		b.Steps = max(1, int(float64(b.Steps)*part))
	}
	return b
}

// A Meter tracks the spending of one budget.
type Meter struct {
	ctx    context.Context
	budget Budget
	start  time.Time
}

// Start begins to spend the budget. Cancelling ctx spends it all.
func (b Budget) Start(ctx context.Context) Meter {
	return Meter{ctx, b, time.Now()}
}

// Spent returns the part of the budget gone after that many steps, from 0 to 1.
func (m Meter) Spent(steps int) float64 {
	if m.ctx.Err() != nil {
		return 1
	}
	var spent float64
	if m.budget.Steps > 0 {
		spent = float64(steps) / float64(m.budget.Steps)
	}
	if m.budget.Time > 0 {
		spent = max(spent, float64(time.Since(m.start))/float64(m.budget.Time))
	}
	return min(spent, 1)
}

// Left returns what remains of the budget after that many steps.
func (m Meter) Left(steps int) Budget {
	left := m.budget
	if left.Time > 0 {
		left.Time = max(1, left.Time-time.Since(m.start))
	}
	if left.Steps > 0 {
		left.Steps = max(1, left.Steps-steps)
	}
	return left
}

// Run does the tasks, in order of starting, on at most that many threads, and waits for them.
func Run(threads int, tasks ...func()) {
	var next atomic.Int64
	work := func() {
		for i := next.Add(1); int(i) <= len(tasks); i = next.Add(1) {
			tasks[i-1]()
		}
	}
	var wg sync.WaitGroup
	for range min(threads, len(tasks)) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
}

// Each is Run with one task for each item.
func Each[T any](threads int, items []T, work func(T)) {
	if threads <= 1 || len(items) <= 1 {
		for _, item := range items {
			work(item)
		}
		return
	}
	tasks := make([]func(), len(items))
	for i, item := range items {
		tasks[i] = func() { work(item) }
	}
	Run(threads, tasks...)
}
