package bound

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/pace"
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
	chosen   []float32 // the last solution, 0 or 1 for each variable
	first    []uint8   // the period of each block's first treatment in it
	built    []uint8
	violated []int32 // the pairs' variables that are 1
	figures  []float64

	gangs     []gang
	threads   int
	picks     []uint8 // for each block, from picksAt, the best arc from each node
	picksAt   []int
	blockGain []float64 // a block's best gain with its first treatment in period t
	blockBest []float64 // the same from period t on
	legBest   []float64 // a branch's best gain if its first leg is built in t or later
	openBest  []float64 // what a branch gains in t if its first leg is open
}

// A numbering says where each kind of variable starts. One that a forest lacks starts where the next does.
type numbering struct{ repeatsAt, loadsAt, legsAt, openAt, pairsAt int }

// A gang is a share of the blocks, which one thread prices and traces. Their number does not
// depend on the threads, so neither does the order of any sum.
type gang struct {
	blocks  []int32
	pricing *graph.Pricing
	path    []int32
	figures []float64
}

const (
	// gangArcs is the least work that is worth handing to another thread.
	gangArcs  = 20_000
	mostGangs = 16
)

func newGangs(f *flat.Forest) (gangs []gang) {
	arcs := 0
	for _, g := range f.Graphs {
		arcs += len(g.Arcs) + f.T
	}
	count := min(1+arcs/gangArcs, mostGangs)
	for blocks := range slices.Chunk(f.ByGraph, f.N/count+1) {
		gangs = append(gangs, gang{blocks: blocks, pricing: f.NewPricing(), figures: make([]float64, f.Zero)})
	}
	return gangs
}

// eachGang does some work for every gang, on the tree's threads.
func (t *tree) eachGang(work func(*gang)) {
	tasks := make([]func(), len(t.gangs))
	for i := range tasks {
		tasks[i] = func() { work(&t.gangs[i]) }
	}
	pace.Run(t.threads, tasks...)
}

func newTree(f *flat.Forest) *tree {
	cells := f.N * f.Stride
	t := &tree{Forest: f, numbering: numbering{repeatsAt: cells, loadsAt: cells}, gangs: newGangs(f), threads: 1, picksAt: make([]int, f.N+1)}
	for b, g := range f.Graphs {
		if t.picksAt[b+1] = t.picksAt[b] + g.Nodes(); g.Gap < f.Rules.Greenup {
			t.loadsAt = 2 * cells
		}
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
	t.gain, t.chosen = make([]float64, size), make([]float32, size)
	t.first, t.built, t.picks = make([]uint8, f.N), make([]uint8, len(f.Parent)), make([]uint8, t.picksAt[f.N])
	t.blockGain, t.blockBest = make([]float64, cells), make([]float64, cells)
	t.legBest, t.openBest = make([]float64, t.openAt-t.legsAt), make([]float64, t.pairsAt-t.openAt)
	return t
}

func (t *tree) violable() bool { return t.Rules.Pairwise() && t.Rules.MaxViolations > 0 }

func (t *tree) repeats() bool { return t.loadsAt > t.repeatsAt }

func (t *tree) cutVar(b, period int) int32 { return int32(b*t.Stride + period) }

func (t *tree) builtVar(l int32, period int) int32 {
	return int32(t.legsAt + int(l)*t.Stride + period)
}

// priceCuts gives a pricing the gains of block b's openings and loads.
func (n *numbering) priceCuts(p *graph.Pricing, f *flat.Forest, gain []float64, b int) {
	if copy(p.Openings[graph.Fresh][:f.T], gain[b*f.Stride:]); n.loadsAt > n.repeatsAt {
		copy(p.Openings[graph.Repeat][:f.T], gain[n.repeatsAt+b*f.Stride:])
	}
	if n.legsAt > n.loadsAt {
		copy(p.Loads[:f.T], gain[n.loadsAt+b*f.Stride:])
	}
}

func (t *tree) priceBlock(g *gang, b int) {
	t.Price(g.pricing, b, t.rates, t.Ceiling)
	t.priceCuts(g.pricing, t.Forest, t.gain, b)
	t.Graphs[b].Price(g.pricing, t.picks[t.picksAt[b]:t.picksAt[b+1]], t.blockGain[b*t.Stride:][:t.Stride])
}

// solve returns the greatest total gain of blocks and legs, and records a solution that has it.
func (t *tree) solve() float64 {
	stride := t.Stride
	t.eachGang(func(g *gang) {
		for _, block := range g.blocks {
			t.priceBlock(g, int(block))
		}
	})
	clear(t.legBest)
	for l := len(t.Parent) - 1; l >= 0; l-- {
		branch := t.legBest[l*stride:][:stride]
		for b := int(t.First[l]); b < int(t.First[l+1]); b++ {
			gain, from := t.blockGain[b*stride:][:len(branch)], t.blockBest[b*stride:][:len(branch)]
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
			t.first[b] = uint8(lastBest(t.blockBest[b*stride:][:stride], built))
		}
	}
	clear(t.chosen[:t.legsAt])
	t.eachGang(func(g *gang) {
		clear(g.figures)
		for _, b := range g.blocks {
			t.traceBlock(g, int(b))
		}
	})
	t.sumGangs(1)
}

// sumGangs sets the figures to those of the land that is never treated, and so many times the gangs'.
func (t *tree) sumGangs(times float64) {
	t.StartFigures(t.figures)
	for i := range t.gangs {
		for figure, amount := range t.gangs[i].figures {
			t.figures[figure] += times * amount
		}
	}
	t.Sum(t.figures)
}

func (t *tree) traceBlock(in *gang, b int) {
	g, posts := t.Graphs[b], t.Posts(b)
	graph.Tally(in.figures, posts, g.IdleBefore(int(t.first[b])), 1)
	in.path = g.Path(in.path[:0], t.picks[t.picksAt[b]:t.picksAt[b+1]], int(t.first[b]))
	for _, arc := range in.path {
		a := &g.Arcs[arc]
		in.figures[a.Period] += posts[0].Weight * a.Volume
		graph.Tally(in.figures, posts, g.Terms[a.First:a.End], 1)
		if a.Opening != graph.Closed {
			t.chosen[int(a.Opening-graph.Fresh)*t.repeatsAt+b*t.Stride+int(a.Period)] = 1
		}
		if t.Upkeep != nil && a.Volume > 0 {
			t.chosen[t.loadVar(b, int(a.Period))] = 1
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
