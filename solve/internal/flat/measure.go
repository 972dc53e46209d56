package flat

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/graph"
)

// A scale describes the blocks that can change one group's figures in a ledger.
type scale struct {
	blocks, total float64 // their number, and the sum of the most that each adds to one figure
}

// measure finds the size of a typical block in money, and in each ledger.
func (f *Forest) measure() {
	f.scales = make([]scale, f.Entries/f.T)
	largest := make([]float64, len(f.Channels))
	var money, count float64
	var last *graph.Graph
	for _, b := range f.ByGraph {
		g, block := f.Graphs[b], f.Blocks[b]
		if g != last {
			largestTerms(g, largest)
			last = g
		}
		var most float64
		for i := range g.Arcs {
			a := &g.Arcs[i]
			most = max(most, math.Abs(block.Margin*a.Margin+block.Price*a.Volume*f.Discount[a.Period]))
		}
		if f.stake += most * float64(g.Depth); most > 0 || largest[0] > 0 {
			money, count = money+most, count+1
		}
		for c, post := range f.Posts(int(b)) {
			if amount := largest[c] * math.Abs(post.Weight); amount > 0 && len(g.Arcs) > 0 {
				s := &f.scales[int(post.Figure)/f.T]
				if s.total += amount; !f.Channels[c].Priced {
					s.blocks++
				}
			}
		}
	}
	f.Money = money / max(count, 1)
}

// typicalPenalty returns the cost of missing a wish by one block. The wishes for more to be cut are what make a
// treatment pay, so it is the median among those if there are any, or else among all; and 1 if there is no wish.
func (f *Forest) typicalPenalty() float64 {
	costs := map[bool][]float64{}
	for i := range f.Rows {
		if r := &f.Rows[i]; !r.Hard() {
			drives := r.Sign < 0 && !f.Problem.Targets[f.Given[i].Target].Measure.Standing
			costs[drives] = append(costs[drives], r.Penalty*r.Unit)
		}
	}
	for _, drives := range []bool{true, false} {
		if slices.Sort(costs[drives]); costs[drives] != nil {
			return costs[drives][len(costs[drives])/2]
		}
	}
	return 1
}

// largestTerms fills in the size of a graph's largest term in each channel.
func largestTerms(g *graph.Graph, largest []float64) {
	clear(largest)
	for i := range g.Arcs {
		largest[0] = max(largest[0], g.Arcs[i].Volume)
	}
	for _, terms := range [][]graph.Term{g.Terms, g.Idle} {
		for _, t := range terms {
			largest[t.Channel] = max(largest[t.Channel], math.Abs(t.Amount))
		}
	}
}

func (s scale) unit() float64 { return cmp.Or(s.total/max(s.blocks, 1), 1) }

// Volume returns the most that a typical block yields at once.
func (f *Forest) Volume() float64 { return f.scales[0].unit() }

// Range returns two figures between which every plan's objective lies.
func (f *Forest) Range() (lowest, highest float64) {
	lowest = -f.stake - f.Money
	for _, cost := range f.Cost {
		lowest -= cost
	}
	lowest -= f.MostUpkeep()
	figures := f.NewState(f.Plan(nil)).Figures
	for i := range f.Rows {
		if r := &f.Rows[i]; !r.Hard() {
			lowest -= r.Penalty * (math.Abs(r.Excess(figures)) + r.swing)
		}
	}
	return lowest, f.stake
}
