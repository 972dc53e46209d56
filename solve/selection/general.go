package selection

import (
	"fmt"
	"math/bits"
	"slices"

	"greenup/solve/mincut"
)

const (
	maxFacilities = 22
	// maxSteps keeps the sets of facilities, times the work on each, to some seconds.
	maxSteps = 1 << 30
)

// An enumeration holds every set of facilities, as the bits of its index.
type enumeration struct {
	*indexed
	wants         [][]uint32 // for each job, the sets from each of which it needs a facility
	cost, revenue []int64
}

func (x *indexed) enumerate() (*enumeration, error) {
	performers := make([]uint32, len(x.tasks))
	for f, tasks := range x.performs[:min(len(x.performs), maxFacilities)] {
		for _, task := range tasks {
			performers[task] |= 1 << f
		}
	}
	e, steps := &enumeration{indexed: x, wants: make([][]uint32, len(x.Jobs))}, 1
	for j, tasks := range x.needs {
		for _, task := range tasks {
			e.wants[j] = append(e.wants[j], performers[task])
		}
		slices.Sort(e.wants[j])
		e.wants[j] = slices.Compact(e.wants[j])
		steps += 1 + len(e.wants[j])
	}
	if most := min(maxFacilities, bits.Len(uint(maxSteps/steps))-1); len(x.Facilities) > most {
		return nil, fmt.Errorf("the model is not nested: %s; "+
			"with these jobs, such a model can be solved with at most %d facilities, and it has %d",
			x.tangle, most, len(x.Facilities))
	}

	e.cost, e.revenue = make([]int64, 1<<len(x.Facilities)), make([]int64, 1<<len(x.Facilities))
	gains := make([]int64, len(x.Jobs))
	for set := range e.cost {
		if set > 0 {
			e.cost[set] = e.cost[set&(set-1)] + x.costs[bits.TrailingZeros(uint(set))]
		}
		e.revenue[set] = x.gain(gains, func(job int) bool { return e.can(set, job) })
	}
	return e, nil
}

func (e *enumeration) can(set, job int) bool {
	for _, want := range e.wants[job] {
		if want&uint32(set) == 0 {
			return false
		}
	}
	return true
}

func (e *enumeration) best() (best int) {
	for set := range e.cost {
		if e.revenue[set]-e.cost[set] > e.revenue[best]-e.cost[best] {
			best = set
		}
	}
	return best
}

func (e *enumeration) plan(set int) Plan {
	var facilities []int
	for rest := set; rest > 0; rest &= rest - 1 {
		facilities = append(facilities, bits.TrailingZeros(uint(rest)))
	}
	return e.indexed.plan(facilities, func(job int) bool { return e.can(set, job) })
}

// sweep goes from each best set to the one that overtakes it first.
func (e *enumeration) sweep(yield func(float64, Plan) bool) {
	from := mincut.Ratio{Den: 1}
	for set := 0; set != none; {
		next, to := none, mincut.Ratio{Num: 1}
		for other := range e.cost {
			tie := mincut.Ratio{Num: e.cost[other] - e.cost[set], Den: e.revenue[other] - e.revenue[set]}
			if tie.Den > 0 && tie.Less(to) {
				next, to = other, tie
			}
		}
		if from.Less(to) && !yield(from.Float(), e.plan(set)) {
			return
		}
		set, from = next, to
	}
}
