package route

import (
	"context"
	"math"
	"slices"

	"greenup/solve/internal/pace"
)

const (
	// The temperatures are shares of what the schedule pays for a typical stretch.
	leastHot, mostHot, cold = 0.1, 0.5, 0.02
	// settling is the share of an anneal that is left for going downhill at its end.
	settling = 0.1
	// rounding is the share of a cost within which another is the same.
	rounding = 1e-9
)

// Anneal lowers the tree's cost, and never raises it. Each of the budget's steps closes every loop once. The
// roads that the schedule does not need end as the cheapest way to each of their nodes.
func (t *Tree) Anneal(ctx context.Context, budget pace.Budget) {
	meter, volume := budget.Start(ctx), t.typicalVolume()
	t.descend(meter, volume)
	best, least, scale := t.List(), t.Cost(), t.typicalCost()
	hot := leastHot * math.Pow(mostHot/leastHot, t.random.Float64())
	for i := 0; ; i++ {
		along := meter.Spent(i) / (1 - settling)
		if along >= 1 {
			break
		}
		t.sweep(meter, scale*hot*math.Pow(cold/hot, along), volume*t.random.ExpFloat64())
	}
	if t.descend(meter, volume); t.Cost() > least*(1-rounding) {
		t.grow(t.marked(best), volume)
	}
	t.regrow(volume)
}

func (t *Tree) descend(meter pace.Meter, volume float64) {
	for before := math.Inf(1); t.Cost() < before*(1-rounding) && meter.Spent(0) < 1; {
		before = t.Cost()
		t.sweep(meter, 0, volume)
	}
}

// sweep closes each loop and breaks it again, at a place drawn by its cost. The unused roads are first laid
// by the cheapest ways, so that one stretch completes a good new route.
func (t *Tree) sweep(meter pace.Meter, temperature, volume float64) {
	const between = 256 // looks at the clock
	t.regrow(volume)
	spare, r := t.Spare(), &t.ring
	t.random.Shuffle(len(spare), func(i, j int) { spare[i], spare[j] = spare[j], spare[i] })
	for n, i := range spare {
		if n%between == 0 && meter.Spent(0) >= 1 {
			return
		}
		t.close(i)
		if place := t.draw(temperature); math.Abs(r.costs[place]-r.costs[r.now]) > rounding*r.costs[r.now] {
			t.breakAt(place)
		}
	}
}

// draw returns a place to break the ring. A run of places that cost the same has one chance.
func (t *Tree) draw(temperature float64) (best int) {
	const reach = 12 // in temperatures; dearer places are as good as never drawn
	costs := t.ring.costs
	least, luckiest := slices.Min(costs), math.Inf(1)
	for place, cost := range costs {
		if cost > least+reach*temperature || place > 0 && cost == costs[place-1] {
			continue
		}
		if luck := cost + temperature*math.Log(t.random.ExpFloat64()); luck < luckiest {
			best, luckiest = place, luck
		}
	}
	return best
}

// Shake closes a loop and breaks it anywhere, whatever that costs.
func (t *Tree) Shake() {
	spare := t.Spare()
	t.close(spare[t.random.IntN(len(spare))])
	t.breakAt(t.random.IntN(len(t.ring.stretches)))
}

// typicalCost returns the median of what the schedule pays for a stretch, among those for which it pays.
func (t *Tree) typicalCost() float64 {
	var costs []float64
	for node := range t.up {
		if cost := t.cost(node); cost > 0 {
			costs = append(costs, cost)
		}
	}
	if slices.Sort(costs); costs == nil {
		return 0
	}
	return costs[len(costs)/2]
}

// typicalVolume returns the mean of what leaves a node, among those that any wood leaves.
func (t *Tree) typicalVolume() float64 {
	var timber, nodes float64
	for _, own := range t.own {
		if own.timber > 0 {
			timber, nodes = timber+own.timber/t.discount[own.first], nodes+1
		}
	}
	return timber / max(nodes, 1)
}

func (t *Tree) marked(tree []int) []bool {
	marks := make([]bool, len(t.Stretches))
	for _, i := range tree {
		marks[i] = true
	}
	return marks
}
