package relaxed

import (
	"math"

	"greenup/solve"
	"greenup/solve/internal/money"
	"greenup/solve/mincut"
)

// A Network is the relaxed problem's flow network spelt out for study, in money,
// with a maximum flow and the minimum cut.
type Network struct {
	Nodes []Node // Source, Sink, then each leg's periods from last to first
	Arcs  []Arc

	Offered  float64 // the margins if roads were free: the Earns arcs and Fixed
	Fixed    float64 // the margins of blocks that are locked or need no road
	Cut      float64 // the margins given up and the roads paid for; also the maximum flow
	Bound    float64 // Offered less Cut
	Schedule solve.Schedule
}

// A Node is the statement "Leg is built by Period". The source and the sink
// have solve.NoLeg and 0.
type Node struct {
	Leg, Period int
	Chosen      bool // on the source side of the cut: the statement is true
}

// An Arc joins two nodes, given by their index.
type Arc struct {
	From, To int
	Kind     ArcKind
	Block    int     // for Earns and Locks; otherwise -1
	Capacity float64 // infinite for Needs and Locks
	Flow     float64
	InCut    bool // From is chosen and To is not
}

// An ArcKind says what an arc stands for.
type ArcKind int

const (
	// Earns leaves the source with what a block gains from having its road by
	// this period and not the next.
	Earns ArcKind = iota
	// Costs enters the sink with the cost of building by this period and not the next.
	Costs
	// Needs leads to the parent leg in the same period, or the same leg in the next.
	Needs
	// Locks leaves the source for the road that a locked block forces.
	Locks
)

// NewNetwork builds and solves the network of a small forest. Arcs of no
// capacity are left out.
func NewNetwork(p *solve.Problem) (*Network, error) {
	c := newClosure(p)
	net := &Network{Nodes: []Node{{Leg: solve.NoLeg}, {Leg: solve.NoLeg}}}
	graph := &mincut.Network{Nodes: c.nodes(), Source: Source, Sink: Sink}
	open, settled := c.totals()
	var roads float64
	for _, leg := range p.Legs {
		roads += leg.Cost
	}
	// A lock's arc is never cut when it is wider than all the roads together.
	u := money.Binary(open + roads*float64(1+2*len(p.Blocks)))
	add := func(kind ArcKind, from, to, block int, capacity int64) {
		if capacity == 0 {
			return
		}
		arc := Arc{From: from, To: to, Kind: kind, Block: block, Capacity: u.Sum(capacity)}
		if kind == Needs || kind == Locks {
			arc.Capacity = math.Inf(1)
		}
		net.Arcs = append(net.Arcs, arc)
		graph.Add(from, to, capacity)
	}

	c.gains(u, func(b, t int, gain int64) { add(Earns, Source, c.node(p.Blocks[b].Leg, t), b, gain) })
	for b, block := range p.Blocks {
		if block.Lock != 0 && block.Leg != solve.NoLeg {
			add(Locks, Source, c.node(block.Leg, block.Lock), b, u.Up(2*roads)+1)
		}
	}
	for l := range p.Legs {
		for t := p.Periods; t >= 1; t-- {
			net.Nodes = append(net.Nodes, Node{Leg: l, Period: t})
			add(Costs, c.node(l, t), Sink, -1, u.Down(c.cost(l, t))-u.Down(c.cost(l, t+1)))
			c.needs(l, t, func(needed int) { add(Needs, c.node(l, t), needed, -1, mincut.Infinite) })
		}
	}

	cut, flows, err := mincut.MaxFlow(graph)
	if err != nil {
		return nil, err
	}
	for i := range net.Nodes {
		net.Nodes[i].Chosen = cut.SourceSide[i]
	}
	for i := range net.Arcs {
		a := &net.Arcs[i]
		a.Flow, a.InCut = u.Sum(flows[i]), cut.SourceSide[a.From] && !cut.SourceSide[a.To]
	}
	net.Offered, net.Fixed, net.Cut = open+settled, settled, u.Sum(cut.Value)
	net.Bound = net.Offered - net.Cut
	net.Schedule = c.schedule(func(node int) bool { return cut.SourceSide[node] })
	return net, nil
}
