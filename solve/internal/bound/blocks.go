package bound

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/pace"
)

// A block's regimes are priced in one of two ways. One that is cut once, and counts only toward the volume,
// is tabled: its choices lie in one flat list. The others are priced in their graphs, by gangs.

// A choice is what a tabled block earns and yields if it is cut in one period, or never.
type choice struct{ margin, volume float64 }

// A gang is a share of the blocks that are not tabled, which one thread prices and traces. Their number does not
// depend on the threads, so neither does the order of any sum.
type gang struct {
	blocks  []int32
	pricing *graph.Pricing
	quartet graph.Quartet
	path    []int32
	figures []float64
}

const (
	// gangArcs is the least work that is worth handing to another thread.
	gangArcs  = 20_000
	mostGangs = 16
)

// layBlocks tables the blocks that can be, and shares the others among gangs.
func (t *tree) layBlocks() {
	t.tabled, t.picks = make([]bool, t.N), make([][]uint8, t.N)
	var others []int32
	arcs, nodes := 0, 0
	for _, b := range t.ByGraph {
		if g := t.Graphs[b]; cutOnce(g) {
			t.table(int(b))
		} else {
			others, arcs, nodes = append(others, b), arcs+len(g.Arcs)+t.T, nodes+g.Nodes()
		}
	}
	picks := make([]uint8, nodes)
	for _, b := range others {
		t.picks[b], picks = picks[:t.Graphs[b].Nodes()], picks[t.Graphs[b].Nodes():]
	}
	for blocks := range slices.Chunk(others, len(others)/min(1+arcs/gangArcs, mostGangs)+1) {
		t.gangs = append(t.gangs, &gang{blocks: blocks, pricing: t.NewPricing(), figures: make([]float64, t.Zero)})
	}
}

// cutOnce reports whether each period offers at most one regime, which is one opening and
// adds to no ledger but the volume.
func cutOnce(g *graph.Graph) bool {
	if len(g.Idle)+len(g.Terms) > 0 || len(g.Arcs) >= g.Nodes() {
		return false
	}
	return !slices.ContainsFunc(g.Arcs, func(a graph.Arc) bool {
		return a.To != graph.Sink || a.Opening != graph.Fresh
	})
}

func (t *tree) table(b int) {
	if t.tabled[b] = true; t.choices == nil {
		t.choices = make([]choice, t.N*t.Stride)
	}
	g, block, choices := t.Graphs[b], t.Blocks[b], t.choices[b*t.Stride:][:t.Stride]
	for p := range choices {
		choices[p].margin = math.Inf(-1)
	}
	if g.Rests {
		choices[t.T].margin = 0
	}
	for _, a := range g.Arcs {
		if a.Volume <= t.Headroom(b, t.Ceiling) {
			choices[a.Period] = choice{
				block.Margin*a.Margin + block.Price*a.Volume*t.Discount[a.Period],
				t.Posts(b)[0].Weight * a.Volume,
			}
		}
	}
}

// gainsOf returns a block's best gain with its first treatment in each period.
// That of a tabled block is worked out in the room given.
func (t *tree) gainsOf(b int, room []float64) []float64 {
	at := b * t.Stride
	if !t.tabled[b] {
		return t.blockGain[at:][:t.Stride]
	}
	choices := t.choices[at:][:t.T]
	gains, rates, openings := room[:len(choices)], t.rates[:len(choices)], t.gain[at:][:len(choices)]
	for p, c := range choices {
		gains[p] = c.margin + rates[p]*c.volume + openings[p]
	}
	for p := 0; t.Upkeep != nil && p < len(choices); p++ {
		if choices[p].volume > 0 {
			gains[p] += t.gain[t.loadsAt+at+p]
		}
	}
	room[t.T] = t.choices[at+t.T].margin
	return room[:t.Stride]
}

// traceTabled records a tabled block's cut, and counts its volume.
func (t *tree) traceTabled(b int, volumes []float64) {
	if p := int(t.first[b]); p < t.T {
		volume := t.choices[b*t.Stride+p].volume
		t.chosen[b*t.Stride+p], volumes[p] = 1, volumes[p]+volume
		if t.Upkeep != nil && volume > 0 {
			t.chosen[t.loadVar(b, p)] = 1
		}
	}
}

// eachGang does some work for every gang, on the tree's threads.
func (t *tree) eachGang(work func(*gang)) { pace.Each(t.threads, t.gangs, work) }

// priceCuts gives a pricing the gains of block b's openings and loads.
func (n *numbering) priceCuts(p *graph.Pricing, f *flat.Forest, gain []float64, b int) {
	if copy(p.Openings[graph.Fresh][:f.T], gain[b*f.Stride:]); n.loadsAt > n.repeatsAt {
		copy(p.Openings[graph.Repeat][:f.T], gain[n.repeatsAt+b*f.Stride:])
	}
	if n.legsAt > n.loadsAt {
		copy(p.Loads[:f.T], gain[n.loadsAt+b*f.Stride:])
	}
}

// priceBlocks finds the longest paths of some of a gang's blocks: four at a time, where they share a graph.
func (t *tree) priceBlocks(in *gang, blocks []int32) {
	for len(blocks) > 0 {
		g, together := t.Graphs[blocks[0]], 1
		if len(blocks) >= 4 && t.Graphs[blocks[3]] == g {
			together = 4
		}
		for i, block := range blocks[:together] {
			b := int(block)
			t.Price(in.pricing, b, t.rates, t.Ceiling)
			t.priceCuts(in.pricing, t.Forest, t.gain, b)
			if gains := t.blockGain[b*t.Stride:][:t.Stride]; together == 1 {
				g.Price(in.pricing, t.picks[b], gains)
			} else {
				in.quartet.Seat(i, in.pricing, t.picks[b], gains)
			}
		}
		if blocks = blocks[together:]; together > 1 {
			in.quartet.Price(g)
		}
	}
}

// traceBlock records the regime of a block that is not tabled, and counts its figures.
func (t *tree) traceBlock(in *gang, b int) {
	g, posts := t.Graphs[b], t.Posts(b)
	graph.Tally(in.figures, posts, g.IdleBefore(int(t.first[b])), 1)
	in.path = g.Path(in.path[:0], t.picks[b], int(t.first[b]))
	for _, arc := range in.path {
		a := &g.Arcs[arc]
		graph.Tally(in.figures, posts, g.Terms[a.First:a.End], 1)
		if a.Treatment < 0 {
			continue
		}
		in.figures[a.Period] += posts[0].Weight * a.Volume
		if a.Opening != graph.Closed {
			t.chosen[int(a.Opening-graph.Fresh)*t.repeatsAt+b*t.Stride+int(a.Period)] = 1
		}
		if t.Upkeep != nil && a.Volume > 0 {
			t.chosen[t.loadVar(b, int(a.Period))] = 1
		}
	}
}

// sumFigures sets the figures to those of the land that is never treated, and so many
// times the gangs' and the regions'.
func (t *tree) sumFigures(times float64) {
	t.StartFigures(t.figures)
	for _, g := range t.gangs {
		for figure, amount := range g.figures {
			t.figures[figure] += times * amount
		}
	}
	for _, r := range t.regions {
		for p, volume := range r.volumes[:t.T] {
			t.figures[p] += times * volume
		}
	}
	t.Sum(t.figures)
}
