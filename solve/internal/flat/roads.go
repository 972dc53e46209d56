package flat

import (
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
)

// Roads is the road tree with every leg that decides nothing merged away: free legs, as all
// are unless the objective is money, legs that lead to no block, and runs of legs with no fork or
// block between them. Leg 0 is free and stands for all the mills. Legs are in depth-first
// order, so a parent precedes its children and a branch is a range.
type Roads struct {
	Parent []int32 // -1 for leg 0
	Cost   []float64
	Upkeep []float64 // for one period, not discounted; nil if no leg has any
	End    []int32   // leg l's branch is legs l to End[l]-1
	First  []int32   // leg l's own blocks are First[l] to First[l+1]-1
	Leg    []int32   // by block
}

// layRoads builds the tree and returns the new leg of each of p's blocks.
func (r *Roads) layRoads(p *estate.Problem) []int32 {
	// Indexes are shifted by one here, so that 0 is solve.NoLeg.
	children := make([][]int, len(p.Legs)+1)
	needed, loaded := make([]bool, len(p.Legs)+1), make([]bool, len(p.Legs)+1)
	for i := range p.Blocks {
		b := &p.Blocks[i]
		loaded[b.Leg+1] = true
		for l := b.Leg; l != solve.NoLeg && !needed[l+1]; l = p.Legs[l].Parent {
			needed[l+1] = true
			children[p.Legs[l].Parent+1] = append(children[p.Legs[l].Parent+1], l+1)
		}
	}

	r.Parent, r.Cost, r.Upkeep = []int32{-1}, []float64{0}, []float64{0}
	merged := make([]int32, len(p.Legs)+1)
	type costs struct{ building, upkeep float64 }
	carried := make([]costs, len(p.Legs)+1) // handed on to a leg's only child
	for stack := children[0]; len(stack) > 0; {
		l := stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], children[l]...)
		parent := p.Legs[l-1].Parent + 1
		cost := carried[parent]
		if cost.building += p.Legs[l-1].Cost; p.Upkeep != nil {
			cost.upkeep += p.Upkeep[l-1] * p.PeriodYears
		}
		if cost == (costs{}) || !p.ForMoney() || !loaded[l] && len(children[l]) == 1 {
			merged[l], carried[l] = merged[parent], cost
			continue
		}
		merged[l] = int32(len(r.Parent))
		r.Parent, r.Cost = append(r.Parent, merged[parent]), append(r.Cost, cost.building)
		r.Upkeep = append(r.Upkeep, cost.upkeep)
	}
	if slices.Max(r.Upkeep) == 0 {
		r.Upkeep = nil
	}

	r.End = make([]int32, len(r.Parent))
	for l := len(r.Parent) - 1; l >= 0; l-- {
		r.End[l] = max(r.End[l], int32(l+1))
		if l > 0 {
			r.End[r.Parent[l]] = max(r.End[r.Parent[l]], r.End[l])
		}
	}
	legOf := make([]int32, len(p.Blocks))
	for b := range p.Blocks {
		legOf[b] = merged[p.Blocks[b].Leg+1]
	}
	return legOf
}

func (f *Forest) attachBlocks(legOf []int32) {
	f.Leg, f.First = make([]int32, f.N), make([]int32, len(f.Parent)+1)
	for b, source := range f.Source {
		f.Leg[b] = legOf[source]
		f.First[f.Leg[b]+1]++
	}
	for l := range f.Parent {
		f.First[l+1] += f.First[l]
	}
}

// Beyond reports whether leg l is on the branch that starts with leg root.
func (r *Roads) Beyond(l, root int32) bool { return root <= l && l < r.End[root] }

// Common returns the last leg shared by the roads to legs a and b.
func (r *Roads) Common(a, b int32) int32 {
	for !r.Beyond(b, a) {
		a = r.Parent[a]
	}
	return a
}
