package pace

import (
	"context"
	"math"
	"sync/atomic"
	"testing"
	"time"
)

func TestABudgetIsSharedAndSpent(t *testing.T) {
	for budget, want := range map[Budget]Budget{{}: {}, {time.Hour, 100}: {15 * time.Minute, 25}, {1, 1}: {1, 1}} {
		if got := budget.Share(0.25); got != want {
			t.Errorf("a quarter of %v is %v", budget, got)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	counted, timed := Budget{Steps: 100}.Start(ctx), Budget{Time: 400 * time.Hour}.Start(ctx)
	timed.start = timed.start.Add(-100 * time.Hour)
	if counted.Spent(25) != 0.25 || counted.Spent(200) != 1 || counted.Left(30) != (Budget{Steps: 70}) ||
		counted.Left(200).Steps != 1 {
		t.Errorf("25 steps spend %g, and 30 leave %v", counted.Spent(25), counted.Left(30))
	}
	if left := timed.Left(30); math.Abs(timed.Spent(9)-0.25) > 0.01 || math.Round(left.Time.Hours()) != 300 ||
		left.Steps != 0 {
		t.Errorf("a quarter of the time spends %g, and leaves %v", timed.Spent(9), left)
	}
	if cancel(); counted.Spent(0) != 1 {
		t.Error("stopping does not spend it all")
	}
}

func TestEachItemIsWorkedOnce(t *testing.T) {
	for threads := range 5 {
		var sum atomic.Int64
		if Each(threads, []int64{1, 10, 100}, func(n int64) { sum.Add(n) }); sum.Load() != 111 {
			t.Errorf("%d threads add up to %d", threads, sum.Load())
		}
	}
}
