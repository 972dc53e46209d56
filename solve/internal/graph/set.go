package graph

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"greenup/internal/words"
	"greenup/solve/estate"
)

// The limits on the graphs. An arc with its terms takes some 60 bytes.
const (
	MostArcs      = 500_000     // in one block's graph
	MostArcsInAll = 100_000_000 // in all the distinct graphs
	mostChannels  = 2000
)

// A Set is the graphs of a problem's blocks, with the figures that they add to.
type Set struct {
	Problem  *estate.Problem
	T        int
	Discount []float64   // by period; 0 for never
	Close    []PeriodSet // the periods within green-up of each period
	// ForMoney is set where the objective is net income, so that prices and roads count in it.
	ForMoney bool
	// Untreated is what the untreated forest adds to the objective.
	// The graphs, and all that is worked out from them, leave it out.
	Untreated float64

	Graphs   []*Graph // in the order given to Unroll
	Ledgers  []Ledger
	Channels []Channel
	LedgerOf []int        // by target, for those that limit anything
	Given    []estate.Row // the rows of those targets
	Entries  int          // the number of figures in all the ledgers

	firstGroup []int           // by target, its place in its ledger
	standing   PeriodSet       // the periods in which any ledger counts what stands
	parts      [][]estate.Part // those of the objective, by period
}

// A likeness is all that a block's graph depends on.
type likeness struct {
	growth            estate.Growth
	start             estate.State
	reserved          bool
	lock, first, last int
	fixed             string
}

// Open returns a valid problem's set, with its ledgers but no graphs.
func Open(p *estate.Problem) (*Set, error) {
	s := &Set{Problem: p, T: p.Periods, ForMoney: p.ForMoney(), parts: make([][]estate.Part, p.Periods)}
	if !s.ForMoney {
		for _, part := range p.Objective().Parts {
			s.parts[part.Period-1] = append(s.parts[part.Period-1], part)
		}
	}
	s.Discount, s.Close = make([]float64, s.T+1), make([]PeriodSet, s.T+1)
	for t := range s.T {
		s.Discount[t] = p.Discount(t + 1)
		if g := p.Adjacency.Greenup; g > 0 {
			s.Close[t] = Span(t-g+1, min(t+g, s.T)-1)
		}
	}
	if s.openLedgers(); len(s.Channels) > mostChannels {
		return nil, fmt.Errorf("the targets limit %s, which is over the limit of %s",
			words.Count(len(s.Channels), "measure"), words.Number(mostChannels, 0))
	}
	return s, nil
}

// Unroll makes the graphs of a valid problem's blocks, in an order that nil leaves as it is.
// It refuses graphs that are over the limits.
func Unroll(ctx context.Context, p *estate.Problem, order []int32) (*Set, error) {
	s, err := Open(p)
	if err != nil {
		return nil, err
	}
	s.Graphs = make([]*Graph, len(p.Blocks))
	var blocks []int // one for each graph
	known := map[likeness]*Graph{}
	var graphs []*Graph
	for i := range s.Graphs {
		block := i
		if order != nil {
			block = int(order[i])
		}
		b := &p.Blocks[block]
		key := likeness{b.Growth, b.Start, b.Reserved, b.Lock, b.First, b.Last, p.FormatRegime(b.Fixed)}
		if known[key] == nil {
			known[key] = &Graph{set: s}
			graphs, blocks = append(graphs, known[key]), append(blocks, block)
		}
		s.Graphs[i] = known[key]
	}
	return s, s.fill(ctx, graphs, blocks)
}

// fill unrolls a sample of the graphs first, so that a problem far over the limit is refused at once.
func (s *Set) fill(ctx context.Context, graphs []*Graph, blocks []int) error {
	const sample, leastShared = 16, 256
	s.Untreated = s.newValuer().untreated()
	for _, every := range []int{max(len(graphs)/sample, 1), 1} {
		var arcs, next atomic.Int64
		tally := func(g *Graph) int { return int(arcs.Add(int64(len(g.Arcs) * every))) }
		var workers errgroup.Group
		for range min(runtime.GOMAXPROCS(0), 1+len(graphs)/every/leastShared) {
			workers.Go(func() (err error) {
				u := &unroller{Set: s, step: s.Problem.NewStep(), valuer: s.newValuer(), nodes: map[node]int32{}}
				for i := every * int(next.Add(1)-1); i < len(graphs); i = every * int(next.Add(1)-1) {
					if graphs[i].Out == nil && !u.unroll(graphs[i], blocks[i]) {
						err = tooLarge("one block", MostArcs)
					} else if total := tally(graphs[i]); total > MostArcsInAll*min(every, 2) {
						err = tooLarge("all the blocks", MostArcsInAll)
					} else if total > MostArcsInAll/20 {
						// A solve that is stopped at once still hands in a plan, unless that would take long.
						err = ctx.Err()
					}
					if err != nil {
						next.Store(int64(len(graphs)))
						return err
					}
				}
				return nil
			})
		}
		if err := workers.Wait(); err != nil {
			return err
		}
	}
	return nil
}

func tooLarge(whose string, limit float64) error {
	return fmt.Errorf("the regimes of %s branch into more than the limit of %s steps; "+
		"use fewer or longer periods, or give the treatments narrower ages or a wait", whose, words.Number(limit, 0))
}
