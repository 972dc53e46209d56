package route

import (
	"slices"

	"greenup/solve"
)

// A ring is the loop that one more stretch closes in the tree. Wood joins it at each of its nodes, and
// leaves at the one nearest the mill, which is not listed. Breaking it anywhere leaves a tree again.
type ring struct {
	nodes     []int
	stretches []int     // one more than the nodes: node j lies between stretches j and j+1
	joining   []need    // by node
	costs     []float64 // of the ring, if each stretch is left out
	now       int       // the place of the stretch that is left out at present

	other []int // the nodes of its second side, while they are being found
	seen  []int // holds stamp for the nodes passed
	stamp int
}

// close finds the ring of a spare stretch, and the cost of each way to break it.
func (t *Tree) close(spare int) {
	r := &t.ring
	t.findRing(spare)
	r.joining = r.joining[:0]
	for j, node := range r.nodes {
		joining := t.own[node]
		for _, i := range t.touching[node] {
			if far := t.far(i, node); t.up[far] == i && i != r.stretches[j] && i != r.stretches[j+1] {
				joining.add(&t.total[far])
			}
		}
		r.joining = append(r.joining, joining)
	}
	r.costs = append(r.costs[:0], make([]float64, len(r.stretches))...)
	t.addSide(0, 1)
	t.addSide(len(r.nodes), -1)
}

// findRing walks toward the mill from both ends of a stretch in turn, until one walk comes upon the other.
func (t *Tree) findRing(spare int) {
	r := &t.ring
	r.stamp++
	r.nodes, r.other = r.nodes[:0], r.other[:0]
	ends, sides := [2]int{t.Stretches[spare].A, t.Stretches[spare].B}, [2]*[]int{&r.nodes, &r.other}
	for side := 0; ; side = 1 - side {
		node := ends[side]
		if node == none {
			continue
		}
		if r.seen[node] == r.stamp {
			met := sides[1-side]
			*met = (*met)[:slices.Index(*met, node)]
			break
		}
		r.seen[node], *sides[side], ends[side] = r.stamp, append(*sides[side], node), none
		if node > 0 {
			ends[side] = t.far(t.up[node], node)
		}
	}
	slices.Reverse(r.nodes)
	r.now, r.nodes, r.stretches = len(r.nodes), append(r.nodes, r.other...), r.stretches[:0]
	for _, node := range r.nodes {
		r.stretches = append(r.stretches, t.up[node])
	}
	r.stretches = slices.Insert(r.stretches, r.now, spare)
}

// addSide adds to the costs what the wood pays that leaves by one end of the ring, as the break moves away from that
// end. A stretch is built by a period, or open in it, if any node beyond it needs that. So each node pays for the
// road back to the last one that had the same need.
func (t *Tree) addSide(end, step int) {
	r := &t.ring
	var built, open [solve.MaxPeriods]float64 // by period, the building and upkeep of the road that is paid for
	var building, upkeep, haul, cost float64
	for i := end; i+step >= 0 && i+step < len(r.stretches); i += step {
		s, n := &t.Stretches[r.stretches[i]], &r.joining[min(i, i+step)]
		building, upkeep, haul = building+s.Cost, upkeep+s.Upkeep*t.years, haul+s.Haul
		cost += haul * n.timber
		for p := n.first; p < t.periods; p++ {
			cost, built[p] = cost+(building-built[p])*(t.discount[p]-t.discount[p+1]), building
		}
		for p := range n.loads.All() {
			cost, open[p] = cost+(upkeep-open[p])*t.discount[p], upkeep
		}
		r.costs[i+step] += cost
	}
}

// breakAt leaves out one of the ring's stretches, and takes the others into the tree.
func (t *Tree) breakAt(place int) {
	r := &t.ring
	carried := need{first: t.periods}
	for j := place - 1; j >= 0; j-- {
		carried.add(&r.joining[j])
		t.up[r.nodes[j]], t.total[r.nodes[j]] = r.stretches[j], carried
	}
	carried = need{first: t.periods}
	for j := place; j < len(r.nodes); j++ {
		carried.add(&r.joining[j])
		t.up[r.nodes[j]], t.total[r.nodes[j]] = r.stretches[j+1], carried
	}
}
