package lesson

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"greenup/solve/estate"
)

// In a lesson on prices, green-up is not kept but paid for. Each border is granted its price once, and each harvested
// block pays the prices of all its borders. A legal plan pays for no border twice, so it loses nothing by that, and
// the most that any plan can then earn is a bound on them all.

func (l *Lesson) suitPrices() error {
	p := l.Problem
	locked := slices.ContainsFunc(p.Blocks, func(b estate.Block) bool { return b.Locked() })
	if p.Periods > 1 || !p.Adjacency.Pairwise() || len(p.Pairs) == 0 || len(p.Legs)+len(p.Targets) > 0 || locked {
		return errors.New("a lesson on prices has one period, green-up between neighbours, and no other rule or road")
	}
	for _, id := range l.IDs {
		if margin := l.Blocks[id].Margin; margin < 1 || margin != math.Trunc(margin) {
			return fmt.Errorf("block %s: in a lesson on prices its margin must be a whole number above 0", id)
		}
	}
	return nil
}

// Border names a pair of neighbours.
func (l *Lesson) Border(pair int) string {
	return l.IDs[l.Problem.Pairs[pair].A] + "-" + l.IDs[l.Problem.Pairs[pair].B]
}

// grain returns the largest whole number that divides every margin.
func (l *Lesson) grain() float64 {
	var divisor int64
	for _, given := range l.Blocks {
		for rest := int64(given.Margin); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor)
}

// PriceStep returns the step in which prices need to move: some multiples of it prove the lowest bound.
func (l *Lesson) PriceStep() float64 { return l.grain() / 2 }

// MostPrice returns the highest price that can be of use on a border.
func (l *Lesson) MostPrice(pair int) float64 {
	return max(l.Worth(l.Problem.Pairs[pair].A), l.Worth(l.Problem.Pairs[pair].B))
}

// Left returns what is left of each block's margin once it has paid the prices on its borders.
func (l *Lesson) Left(prices []float64) []float64 {
	left := make([]float64, len(l.IDs))
	for b := range left {
		left[b] = l.Worth(b)
	}
	for i, pair := range l.Problem.Pairs {
		left[pair.A] -= prices[i]
		left[pair.B] -= prices[i]
	}
	return left
}

// pricedPlan returns the plan that earns most under some prices: each block that still pays is harvested.
func (l *Lesson) pricedPlan(prices []float64) estate.Schedule {
	plan := make(estate.Schedule, len(l.IDs))
	for b, left := range l.Left(prices) {
		if left > 0 {
			plan[b] = once(1)
		}
	}
	return plan
}

// pricedBound returns what that plan earns, with what its borders are granted and less what its blocks pay.
func (l *Lesson) pricedBound(prices []float64, plan estate.Schedule, e *estate.Evaluation) float64 {
	bound := e.Objective
	for i, pair := range l.Problem.Pairs {
		bound += prices[i] * float64(1-len(plan[pair.A])-len(plan[pair.B]))
	}
	return bound
}

// bestPrices solves the linear programme for the lowest bound: the least sum of the prices and of what the blocks
// have left, where each block's prices and what it has left, less a surplus, come to its margin.
func (l *Lesson) bestPrices() ([]float64, error) {
	pairs, blocks := len(l.Problem.Pairs), len(l.IDs)
	rows := mat.NewDense(blocks, pairs+2*blocks, nil)
	costs := append(slices.Repeat([]float64{1}, pairs+blocks), make([]float64, blocks)...)
	for i, pair := range l.Problem.Pairs {
		rows.Set(pair.A, i, 1)
		rows.Set(pair.B, i, 1)
	}
	margins, basis := make([]float64, blocks), make([]int, blocks)
	for b := range margins {
		margins[b], basis[b] = l.Worth(b)/l.PriceStep(), pairs+b
		rows.Set(b, pairs+b, 1)
		rows.Set(b, pairs+blocks+b, -1)
	}
	_, steps, err := lp.Simplex(costs, rows, margins, 1e-9, basis)
	if err != nil {
		return nil, fmt.Errorf("the best prices were not found: %w", err)
	}
	prices := make([]float64, pairs)
	for i := range prices {
		prices[i] = rounded(steps[i], 0) * l.PriceStep()
	}
	return prices, nil
}
