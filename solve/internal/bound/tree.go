package bound

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// A tree solves the relaxed problem, with any gain on each variable, by a
// dynamic programme from the leaves of the road tree to the mill.
//
// The variables are numbered: first "block b is cut in t", then "leg l is built
// by t", then "this pair is a violation". Leg 0 is always built, so its
// variables are the constant 1.
type tree struct {
	*flat.Forest
	legsAt, pairsAt int // where those variables start

	gain     []float64
	chosen   []float32 // the last solution, 0 or 1 for each variable
	plan     flat.Plan
	built    []uint8
	violated []int32 // the pairs' variables that are 1

	blockBest []float64 // a block's best gain from period t on
	legBest   []float64 // a branch's best gain if its first leg is built in t or later
}

func newTree(f *flat.Forest) *tree {
	t := &tree{Forest: f, legsAt: f.N * f.Stride, pairsAt: (f.N + len(f.Parent)) * f.Stride}
	size := t.pairsAt
	if t.violable() {
		size += f.Links()
	}
	t.gain, t.chosen = make([]float64, size), make([]float32, size)
	t.plan, t.built = make(flat.Plan, f.N), make([]uint8, len(f.Parent))
	t.blockBest, t.legBest = make([]float64, t.legsAt), make([]float64, t.pairsAt-t.legsAt)
	return t
}

func (t *tree) violable() bool { return t.Rules.Pairwise() && t.Rules.MaxViolations > 0 }

func (t *tree) cutVar(b, period int) int32 { return int32(b*t.Stride + period) }

func (t *tree) builtVar(l int32, period int) int32 {
	return int32(t.legsAt + int(l)*t.Stride + period)
}

// solve returns the greatest total gain of blocks and legs, and records a solution that has it.
func (t *tree) solve() float64 {
	stride := t.Stride
	clear(t.legBest)
	for l := len(t.Parent) - 1; l >= 0; l-- {
		branch := t.legBest[l*stride:][:stride]
		for b := int(t.First[l]); b < int(t.First[l+1]); b++ {
			gain, from := t.gain[b*stride:][:len(branch)], t.blockBest[b*stride:][:len(branch)]
			best := math.Inf(-1)
			for p := len(branch) - 1; p >= 0; p-- {
				best = max(best, gain[p])
				from[p] = best
				branch[p] += best
			}
		}
		gain := t.gain[t.legsAt+l*stride:][:len(branch)]
		if l == 0 {
			for _, g := range gain {
				branch[0] += g
			}
			break
		}
		parent := t.legBest[int(t.Parent[l])*stride:][:len(branch)]
		best, road := math.Inf(-1), 0.0
		for p := len(branch) - 1; p >= 0; p-- {
			road += gain[p]
			best = max(best, branch[p]+road)
			branch[p] = best
			parent[p] += best
		}
	}
	t.trace()
	return t.legBest[0]
}

// trace follows the best choices back out from the mill.
func (t *tree) trace() {
	stride := t.Stride
	for l, parent := range t.Parent {
		built := 0
		if l > 0 {
			built = lastBest(t.legBest[l*stride:][:stride], int(t.built[parent]))
		}
		t.built[l] = uint8(built)
		by := t.chosen[t.legsAt+l*stride:][:stride]
		if by[built] == 0 || built > 0 && by[built-1] == 1 {
			clear(by[:built])
			for p := built; p < stride; p++ {
				by[p] = 1
			}
		}
		for b := int(t.First[l]); b < int(t.First[l+1]); b++ {
			period := lastBest(t.blockBest[b*stride:][:stride], built)
			t.chosen[b*stride+int(t.plan[b])] = 0
			t.chosen[b*stride+period] = 1
			t.plan[b] = uint8(period)
		}
	}
}

// lastBest returns the last period that attains best[from], in a list of the best from each period on.
func lastBest(best []float64, from int) int {
	for from+1 < len(best) && best[from+1] == best[from] {
		from++
	}
	return from
}

// solveViolations spends the violations allowed on the pairs that gain most, and returns that gain.
func (t *tree) solveViolations() (total float64) {
	if !t.violable() {
		return 0
	}
	for _, v := range t.violated {
		t.chosen[v] = 0
	}
	byGain := func(a, b int32) int { return cmp.Or(cmp.Compare(t.gain[b], t.gain[a]), cmp.Compare(a, b)) }
	limit := min(t.Rules.MaxViolations, t.Links())
	best, floor := t.violated[:0], 0.0
	for v := t.pairsAt; v < len(t.gain); v++ {
		if t.gain[v] <= floor {
			continue
		}
		if best = append(best, int32(v)); len(best) > 2*limit {
			slices.SortFunc(best, byGain)
			best, floor = best[:limit], t.gain[best[limit]]
		}
	}
	if len(best) > limit {
		slices.SortFunc(best, byGain)
	}
	t.violated = best[:min(limit, len(best))]
	for _, v := range t.violated {
		t.chosen[v] = 1
		total += t.gain[v]
	}
	return total
}
