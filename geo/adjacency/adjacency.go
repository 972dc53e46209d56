// Package adjacency finds which blocks are neighbours, and the faults in their
// shapes that a forester should hear of. Coordinates are ground metres.
//
// Blocks are neighbours when their boundaries run together, or when they
// overlap. Boundaries that meet at a point and part again make a corner, not a
// border, however sharp the angle and however wide the snap.
package adjacency

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// Options choose the definition of a neighbour. Distances are metres.
type Options struct {
	Snap      float64 // the widest gap or overlap that still counts as touching; 0 is exact
	Corners   bool    // contact at a point counts too
	MinBorder float64 // the least shared length that counts
	Within    float64 // when above 0, blocks at most this far apart count too
}

// Validate refuses distances that make no sense, and definitions that
// contradict each other.
func (o Options) Validate() error {
	names := []string{"the snap distance", "the minimum border", "the distance within which blocks are neighbours"}
	for i, metres := range []float64{o.Snap, o.MinBorder, o.Within} {
		if metres < 0 || math.IsNaN(metres) || math.IsInf(metres, 0) {
			return fmt.Errorf("%s is %v; it must be 0 or more metres", names[i], metres)
		}
	}
	if o.MinBorder > 0 && (o.Corners || o.Within > 0) {
		return errors.New("a minimum border cannot be combined with neighbours at corners or at a distance, " +
			"which share no border; choose one")
	}
	return nil
}

// pointReach returns how far apart blocks that share no border may be and
// still be neighbours; ok is false if they never are.
func (o Options) pointReach() (metres float64, ok bool) {
	if o.Corners {
		return max(o.Snap, o.Within) + plane.Hair, true
	}
	return o.Within + plane.Hair, o.Within > 0
}

// Pair is two neighbouring blocks.
type Pair struct {
	A, B   int     // positions among the blocks, A < B
	Length float64 // metres of shared border
	// Border is the shared border or, when Length is 0, the shortest line
	// between the blocks, whose ends coincide at a corner.
	Border orb.MultiLineString
}

// Kind tells faults apart.
type Kind int

// The kinds of fault.
const (
	SelfCrossing Kind = iota // a block's boundary crosses itself
	Overlap                  // two blocks overlap by more than the snap
)

// Fault is a flaw in one block, or between two.
type Fault struct {
	Kind Kind
	A, B int // the same block for SelfCrossing
	At   orb.Point
}

// Result lists neighbours and faults, each sorted by A and then B.
type Result struct {
	Pairs  []Pair
	Faults []Fault
}

// Find returns the neighbours among blocks, and their faults. A block without
// geometry has neither.
func Find(ctx context.Context, blocks []orb.MultiPolygon, opts Options) (*Result, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	shapes, err := plane.Map(ctx, len(blocks), func(i int) shape { return newShape(blocks[i]) })
	if err != nil {
		return nil, err
	}
	index := plane.NewIndex(len(shapes), func(i int) (orb.Bound, bool) { return shapes[i].Bound() })
	batches, err := plane.InBatches(ctx, len(shapes), func(from, to int) []Result {
		var found Result
		c := comparison{snap: opts.Snap}
		for a := from; a < to && ctx.Err() == nil; a++ {
			found.addBlock(&c, shapes, index, a, opts)
		}
		return []Result{found}
	})
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	var all Result
	for _, batch := range batches {
		all.Pairs = append(all.Pairs, batch.Pairs...)
		all.Faults = append(all.Faults, batch.Faults...)
	}
	return &all, nil
}

// addBlock adds what lies between block a and the blocks after it.
func (r *Result) addBlock(c *comparison, shapes []shape, index plane.Index, a int, opts Options) {
	box, ok := shapes[a].Bound()
	if !ok {
		return
	}
	if shapes[a].crossed {
		r.Faults = append(r.Faults, Fault{SelfCrossing, a, a, shapes[a].crossing})
	}
	var near []int
	index.Search(box.Pad(max(c.reach(), opts.Within+plane.Hair)), func(b int) {
		if b > a {
			near = append(near, b)
		}
	})
	slices.Sort(near)
	reach, pointsCount := opts.pointReach()
	for _, b := range near {
		m := c.compare(shapes[a], shapes[b])
		if m.overlaps {
			r.Faults = append(r.Faults, Fault{Overlap, a, b, m.overlapAt})
		}
		if m.length > 0 {
			if m.length >= opts.MinBorder-plane.Hair {
				r.Pairs = append(r.Pairs, Pair{a, b, m.length, m.border})
			}
		} else if pointsCount {
			if link, ok := shortestLink(shapes[a], shapes[b], reach); ok {
				r.Pairs = append(r.Pairs, Pair{a, b, 0, orb.MultiLineString{{link.P, link.Q}}})
			}
		}
	}
}

// Between describes two blocks that are neighbours by decree. Its Border is
// empty only if one of them has no geometry.
func Between(blocks []orb.MultiPolygon, a, b int, snap float64) Pair {
	pair := Pair{A: min(a, b), B: max(a, b)}
	first, second := newShape(blocks[pair.A]), newShape(blocks[pair.B])
	if first.Empty() || second.Empty() {
		return pair
	}
	c := comparison{snap: snap}
	if m := c.compare(first, second); m.length > 0 {
		pair.Length, pair.Border = m.length, m.border
	} else if link, ok := shortestLink(first, second, math.Inf(1)); ok {
		pair.Border = orb.MultiLineString{{link.P, link.Q}}
	}
	return pair
}
