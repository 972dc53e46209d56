// Package mincut finds minimum cuts and maximum flows exactly, in integers, for
// fixed capacities and for capacities that vary with a parameter λ. One engine,
// highest-label pseudoflow, serves all of them.
//
// Where several cuts are minimum, the one with the smallest source side is
// returned. It is unique.
package mincut

import (
	"errors"
	"math"
)

const (
	// Infinite is the capacity of an arc that no cut may cross. Such an arc has
	// no slope and touches neither the source nor the sink.
	Infinite = math.MaxInt64
	// MaxTotal is the most that a network's finite capacities may add up to, and
	// likewise the sizes of its slopes.
	MaxTotal = 1 << 60

	maxSize = 1<<30 - 2 // of nodes and of arcs, so that half-arcs can be counted in an int32
)

// ErrOverflow reports a network whose numbers add up to more than MaxTotal.
var ErrOverflow = errors.New("the capacities or slopes add up to more than 2^60 and would overflow: use larger units")

// A Network is a directed graph on the nodes 0 to Nodes-1. Parallel arcs and
// loops are allowed.
type Network struct {
	Nodes        int
	Source, Sink int
	Arcs         []Arc
}

// An Arc has the capacity Capacity + λ × Slope. MinCut and MaxFlow take λ as 0.
type Arc struct {
	From, To        int32
	Capacity, Slope int64
}

// Add appends an arc of fixed capacity.
func (n *Network) Add(from, to int, capacity int64) { n.AddVarying(from, to, capacity, 0) }

// AddVarying appends an arc of capacity + λ × slope.
func (n *Network) AddVarying(from, to int, capacity, slope int64) {
	n.Arcs = append(n.Arcs, Arc{narrow(from), narrow(to), capacity, slope})
}

// narrow keeps a node that is out of range from wrapping round into range.
func narrow(node int) int32 { return int32(max(-1, min(node, math.MaxInt32))) }

// A Cut parts the source from the sink.
type Cut struct {
	Value      int64  // the capacity of the arcs that leave the source side
	SourceSide []bool // for each node
}

// MinCut returns the network's minimum cut.
func MinCut(n *Network) (Cut, error) { return CutWith(n, Needs{}) }

// CutWith returns the minimum cut of a network that has these needs besides its arcs.
func CutWith(n *Network, needs Needs) (Cut, error) {
	s, err := layOut(n, needs, true)
	if err != nil {
		return Cut{}, err
	}
	defer spares.Put(s)
	if !s.acyclic {
		return s.minCut(n), nil
	}
	s.cutAcyclic(Ratio{0, 1})
	cut := Cut{Value: s.offered.fixed, SourceSide: n.side(nil)}
	for _, u := range s.order {
		if s.labels[u] == aside {
			cut.Value, cut.SourceSide[u] = cut.Value-s.supply[u].fixed, true
		}
	}
	return cut, nil
}

func (s *solver) minCut(n *Network) Cut {
	inside, _ := s.split(s.whole(), Ratio{0, 1})
	return Cut{Value: s.offered.minus(s.total(inside)).fixed, SourceSide: n.side(inside)}
}

// side marks the source and the given nodes.
func (n *Network) side(inside []int32) []bool {
	side := make([]bool, n.Nodes)
	side[n.Source] = true
	for _, u := range inside {
		side[u] = true
	}
	return side
}

// idle reports whether an arc can never add to a cut.
func (n *Network) idle(a *Arc) bool {
	return a.From == a.To || int(a.To) == n.Source || int(a.From) == n.Sink || a.Capacity == 0 && a.Slope == 0
}

// terminal reports whether an arc leaves the source or enters the sink.
func (n *Network) terminal(a *Arc) bool { return int(a.From) == n.Source || int(a.To) == n.Sink }
