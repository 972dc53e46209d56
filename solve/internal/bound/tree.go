package bound

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// A tree solves the relaxed problem, with any rate on each figure and any gain on each variable:
// by longest paths in each block's graph, and then a dynamic programme from the leaves of the road tree to the mill.
//
// The variables are numbered: first "block b has a fresh opening in t"; then, if any block can, "block b
// has a repeated opening in t"; then, with upkeep, "wood leaves block b in t"; then "leg l is built by t"; then, with
// upkeep, "leg l is open in t"; then "this pair has a violation". Leg 0 is always built and open, so its variables are
// the constant 1.
type tree struct {
	*flat.Forest
	numbering

	rates    []float64
	gain     []float64
	chosen   []uint8 // the last solution, 0 or 1 for each variable
	first    []uint8 // the period of each block's first treatment in it
	built    []uint8
	violated []int32 // the pairs' variables that are 1
	figures  []float64

	threads int
	regions []*region
	trunk   []int // the legs that no region holds, in order
	gangs   []*gang
	tabled  []bool
	choices []choice  // by block and period
	picks   [][]uint8 // for each block that is not tabled, the best arc from each node

	blockGain []float64 // such a block's best gain with its first treatment in period t
	// legBest is a branch's best gain if its first leg is built in t or later. The leg then takes
	// period legPick; and a block whose road is built in t takes blockPick.
	legBest            []float64
	legPick, blockPick []uint8
	openBest           []float64 // what a branch gains in t if its first leg is open
}

// A numbering says where each kind of variable starts. One that a forest lacks starts where the next does.
type numbering struct{ repeatsAt, loadsAt, legsAt, openAt, pairsAt int }

func newTree(f *flat.Forest, regions int) *tree {
	cells := f.N * f.Stride
	t := &tree{
		Forest:    f,
		numbering: numbering{repeatsAt: cells, loadsAt: cells},
		regions:   newRegions(f, regions),
		threads:   1,
	}
	if slices.ContainsFunc(f.Graphs, func(g *graph.Graph) bool { return g.Gap < f.Rules.Greenup }) {
		t.loadsAt = 2 * cells
	}
	if t.legsAt = t.loadsAt; f.Upkeep != nil {
		t.legsAt += cells
	}
	t.openAt = t.legsAt + len(f.Parent)*f.Stride
	t.pairsAt = t.openAt + len(f.Upkeep)*f.Stride
	size := t.pairsAt
	if t.violable() {
		size += f.Links()
	}
	t.rates, t.figures = make([]float64, len(f.Feeds)), make([]float64, len(f.Feeds))
	t.gain, t.chosen = make([]float64, size), make([]uint8, size)
	t.first, t.built = make([]uint8, f.N), make([]uint8, len(f.Parent))
	t.legBest, t.openBest = make([]float64, t.openAt-t.legsAt), make([]float64, t.pairsAt-t.openAt)
	t.legPick, t.blockPick = make([]uint8, len(t.legBest)), make([]uint8, cells)
	if t.layBlocks(); t.gangs != nil {
		t.blockGain = make([]float64, cells)
	}
	for _, r := range t.regions {
		for l := r.legs.first; l < r.legs.end; l++ {
			if !r.holds(f, l) {
				t.trunk = append(t.trunk, l)
			}
		}
	}
	return t
}

func (t *tree) violable() bool { return t.Rules.Pairwise() && t.Rules.MaxViolations > 0 }

func (t *tree) repeats() bool { return t.loadsAt > t.repeatsAt }

func (t *tree) cutVar(b, period int) int32 { return int32(b*t.Stride + period) }

func (t *tree) builtVar(l int32, period int) int32 {
	return int32(t.legsAt + int(l)*t.Stride + period)
}

// resetGains gives a region's variables the gains that they have with no prices.
func (t *tree) resetGains(r *region) {
	for at := 0; at < t.legsAt; at += t.repeatsAt {
		clear(within(t.gain, r.blocks.cells(at, t.Stride)))
	}
	discount := t.Discount[:t.Stride]
	for l := r.legs.first; l < r.legs.end; l++ {
		gain, cost := t.gain[t.legsAt+l*t.Stride:][:len(discount)], t.Cost[l]
		for p := 1; p < len(discount); p++ {
			gain[p-1] = cost * (discount[p] - discount[p-1])
		}
		for p := 0; t.Upkeep != nil && p < t.T; p++ {
			t.gain[t.openVar(int32(l), p)] = -t.Upkeep[l] * discount[p]
		}
	}
}

// solve returns the greatest total gain of blocks and legs, and records a solution that has it.
func (t *tree) solve() float64 {
	t.eachGang(func(g *gang) { t.priceBlocks(g, g.blocks) })
	t.eachRegion(t.gather)
	for _, r := range t.regions[1:] {
		for p, gain := range r.lent {
			t.legBest[int(t.Leg[r.blocks.first])*t.Stride+p] += gain
		}
	}
	for _, l := range slices.Backward(t.trunk[1:]) {
		t.buildLeg(l)
	}
	total := t.legBest[0]
	for child := 1; child < len(t.Parent); child = int(t.End[child]) {
		total += t.legBest[child*t.Stride]
	}
	for _, l := range t.trunk {
		t.traceLeg(l)
	}
	t.eachRegion(t.trace)
	t.eachGang(func(g *gang) {
		clear(g.figures)
		for _, b := range g.blocks {
			t.traceBlock(g, int(b))
		}
	})
	t.sumFigures(1)
	return total
}

// gather works from a region's leaves as far as the trunk, whose legs it leaves with the gains of their own blocks.
func (t *tree) gather(r *region) {
	var room [solve.MaxPeriods + 1]float64
	addBlocks := func(branch []float64, first, end int) {
		clear(branch)
		for b := first; b < min(end, r.blocks.end); b++ {
			gains, picks := t.gainsOf(b, room[:])[:len(branch)], t.blockPick[b*t.Stride:][:len(branch)]
			pick := len(branch) - 1
			best := gains[pick]
			for p := pick; p >= 0; p-- {
				if gains[p] > best {
					best, pick = gains[p], p
				}
				branch[p], picks[p] = branch[p]+best, uint8(pick)
			}
		}
	}
	addBlocks(r.lent, r.blocks.first, int(t.First[r.legs.first]))
	for l := r.legs.end - 1; l >= r.legs.first; l-- {
		if addBlocks(t.legBest[l*t.Stride:][:t.Stride], int(t.First[l]), int(t.First[l+1])); r.holds(t.Forest, l) {
			t.buildLeg(l)
		}
	}
}

// buildLeg turns the gains of a leg's own blocks into those of its branch, once its children have theirs.
func (t *tree) buildLeg(l int) {
	branch := t.legBest[l*t.Stride:][:t.Stride]
	for child := l + 1; child < int(t.End[l]); child = int(t.End[child]) {
		for p, gain := range t.legBest[child*t.Stride:][:len(branch)] {
			branch[p] += gain
		}
	}
	gain, picks := t.gain[t.legsAt+l*t.Stride:][:len(branch)], t.legPick[l*t.Stride:][:len(branch)]
	best, road, pick := math.Inf(-1), 0.0, len(branch)-1
	for p := pick; p >= 0; p-- {
		if road += gain[p]; branch[p]+road > best {
			best, pick = branch[p]+road, p
		}
		branch[p], picks[p] = best, uint8(pick)
	}
}

// trace follows the best choices out from the trunk, through a region.
func (t *tree) trace(r *region) {
	for l := r.legs.first; l < r.legs.end; l++ {
		if r.holds(t.Forest, l) {
			t.traceLeg(l)
		}
	}
	for at := 0; at < t.legsAt; at += t.repeatsAt {
		clear(within(t.chosen, r.blocks.cells(at, t.Stride)))
	}
	clear(r.volumes)
	for b := r.blocks.first; b < r.blocks.end; b++ {
		if t.first[b] = t.blockPick[b*t.Stride+int(t.built[t.Leg[b]])]; t.tabled[b] {
			t.traceTabled(b, r.volumes)
		}
	}
}

func (t *tree) traceLeg(l int) {
	built := 0
	if l > 0 {
		built = int(t.legPick[l*t.Stride+int(t.built[t.Parent[l]])])
	}
	by := t.chosen[t.legsAt+l*t.Stride:][:t.Stride]
	if t.built[l] = uint8(built); by[built] == 0 || built > 0 && by[built-1] == 1 {
		clear(by[:built])
		for p := built; p < len(by); p++ {
			by[p] = 1
		}
	}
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
