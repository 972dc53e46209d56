package selection

import (
	"slices"

	"greenup/solve/mincut"
)

const source, sink = 0, 1

func (x *indexed) facilityNode(f int) int { return 2 + f }
func (x *indexed) jobNode(j int) int      { return 2 + len(x.Facilities) + j }

// network builds the flow network of a nested model. A facility's node means
// that its tasks are performed, and the arc to its parent is cut when it is
// acquired. A job's node means that the job could be done, and earns what the
// job adds to the best of its descendants; this spares the large constant of
// the thesis's network. The gains are slopes if varying is set.
func (x *indexed) network(varying bool) *mincut.Network {
	n := &mincut.Network{Nodes: x.jobNode(len(x.Jobs)), Source: source, Sink: sink}
	for f, parent := range x.facilities.parent {
		to := sink
		if parent != none {
			to = x.facilityNode(parent)
		}
		n.Add(x.facilityNode(f), to, x.costs[f])
	}
	gains := make([]int64, len(x.Jobs))
	possible := func(j int) bool {
		return !slices.ContainsFunc(x.needs[j], func(task int) bool { return x.smallest[task] == none })
	}
	x.gain(gains, possible)
	for j, parent := range x.jobs.parent {
		if !possible(j) {
			continue
		}
		if varying {
			n.AddVarying(source, x.jobNode(j), 0, gains[j])
		} else {
			n.Add(source, x.jobNode(j), gains[j])
		}
		for _, task := range x.needs[j] {
			n.Add(x.jobNode(j), x.facilityNode(x.smallest[task]), mincut.Infinite)
		}
		if parent != none {
			n.Add(x.jobNode(parent), x.jobNode(j), mincut.Infinite)
		}
	}
	return n
}

// gain fills gains with what each job that can be done adds to the best of its
// descendants, and returns their sum: the most revenue to be had.
func (x *indexed) gain(gains []int64, can func(job int) bool) (total int64) {
	clear(gains) // until its turn comes, a job's place holds its descendants' best
	for _, j := range slices.Backward(x.jobs.order) {
		below := gains[j]
		if gains[j] = 0; x.revenues[j] > below && can(j) {
			gains[j] = x.revenues[j] - below
		}
		if parent := x.jobs.parent[j]; parent != none {
			gains[parent] += below + gains[j]
		}
		total += gains[j]
	}
	return total
}

func (x *indexed) planOf(side []bool) Plan {
	return x.plan(
		x.facilities.tops(func(f int) bool { return side[x.facilityNode(f)] }),
		func(j int) bool { return side[x.jobNode(j)] },
	)
}

// plan adds to some facilities the best of the jobs that can be done.
func (x *indexed) plan(facilities []int, can func(job int) bool) Plan {
	gains := make([]int64, len(x.Jobs))
	x.gain(gains, can)
	p := Plan{Facilities: facilities, Jobs: x.jobs.tops(func(j int) bool { return gains[j] > 0 })}
	for _, f := range p.Facilities {
		p.Cost += x.Facilities[f].Cost
	}
	for _, j := range p.Jobs {
		p.Revenue += x.Jobs[j].Revenue
	}
	return p
}

// tops lists, in ascending order, the chosen that have no chosen ancestor.
func (t tree) tops(chosen func(i int) bool) (list []int) {
	covered := make([]bool, len(t.parent))
	for _, i := range t.order {
		if covered[i] = t.parent[i] != none && covered[t.parent[i]]; !covered[i] && chosen(i) {
			covered[i], list = true, append(list, i)
		}
	}
	slices.Sort(list)
	return list
}
