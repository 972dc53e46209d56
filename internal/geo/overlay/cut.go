package overlay

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// A cutter finds the shortest straight cut that takes a share off a polygon. Short cuts make compact pieces.
type cutter struct {
	polygon orb.Polygon
	shell   orb.Ring
	aspect  float64
	along   []float64 // the distance round the shell to each of its points
}

// A spot is a place on the shell, inside one of its edges.
type spot struct {
	edge int
	at   orb.Point
}

// A chord cuts off the shell from one spot onward to another.
type chord struct {
	from, to spot
	start    float64 // the distance round the shell to from
	length   float64
}

func newCutter(polygon orb.Polygon, aspect float64) *cutter {
	c := &cutter{polygon: polygon, shell: polygon[0], aspect: aspect, along: []float64{0}}
	for i := range len(c.shell) - 1 {
		c.along = append(c.along, c.along[i]+c.distance(c.shell[i], c.shell[i+1]))
	}
	return c
}

func (c *cutter) distance(p, q orb.Point) float64 { return math.Hypot((p[0]-q[0])*c.aspect, p[1]-q[1]) }

// spotAt refuses a place so near a corner that it would leave a sliver of an edge.
func (c *cutter) spotAt(edge int, t float64) (spot, bool) {
	return spot{edge, plane.Segment{P: c.shell[edge], Q: c.shell[edge+1]}.At(t)}, t > 1e-3 && t < 1-1e-3
}

// chords appends every chord from one place that takes an area off the shell. Some may run outside it.
func (c *cutter) chords(found []chord, start, area float64) []chord {
	edges := len(c.shell) - 1
	start = math.Mod(start+c.along[edges], c.along[edges])
	next, _ := slices.BinarySearch(c.along, start)
	if next == 0 || next > edges {
		return found
	}
	from, ok := c.spotAt(next-1, (start-c.along[next-1])/(c.along[next]-c.along[next-1]))
	for i, swept := next, 0.0; ok && i < next+edges-1; i++ {
		edge := i % edges
		step := plane.Segment{P: from.at, Q: c.shell[edge]}.Side(c.shell[edge+1]) / 2
		// A chord meets an edge from the inside only while the area grows.
		if step > 0 && swept < area && area <= swept+step {
			to, ok := c.spotAt(edge, (area-swept)/step)
			if ok && (plane.Segment{P: c.shell[from.edge], Q: c.shell[next]}).Side(to.at) > 0 {
				found = append(found, chord{from, to, start, c.distance(from.at, to.at)})
			}
		}
		swept += step
	}
	return found
}

// shortest sorts chords by length, and returns the first so many that meet the shell only at their ends.
func (c *cutter) shortest(chords []chord, count int) (free []chord) {
	slices.SortFunc(chords, func(a, b chord) int { return cmp.Compare(a.length, b.length) })
	for _, h := range chords {
		line, crossed := plane.Segment{P: h.from.at, Q: h.to.at}, false
		for i := 0; i < len(c.shell)-1 && !crossed; i++ {
			_, _, crossed = line.Cross(plane.Segment{P: c.shell[i], Q: c.shell[i+1]})
			crossed = crossed && i != h.from.edge && i != h.to.edge
		}
		if !crossed && !c.grazes(line) {
			if free = append(free, h); len(free) == count {
				break
			}
		}
	}
	return free
}

// grazes reports whether a line all but touches a corner, where the pieces would pinch.
func (c *cutter) grazes(line plane.Segment) bool {
	length := line.Length()
	for _, ring := range c.polygon {
		for _, p := range ring {
			if math.Abs(line.Side(p)) < 1e-6*length*length && line.Along(p) >= 0 && line.Along(p) <= 1 {
				return true
			}
		}
	}
	return false
}

// cut returns the piece with a share of the polygon's area, and the rest.
func (c *cutter) cut(share float64) (piece, rest orb.Polygon, ok bool) {
	if len(c.shell) < 4 {
		return nil, nil, false
	}
	count, area := min(max(len(c.shell), 48), 400), share*signedArea(c.shell)
	gap := c.along[len(c.along)-1] / float64(count)
	var chords []chord
	for i := range count {
		chords = c.chords(chords, gap*(float64(i)+1/math.Pi), area)
	}
	chords = c.shortest(chords, 1+20*min(len(c.polygon)-1, 1))
	for round := 0; round < 3 && len(chords) > 0; round++ { // look more closely round the best
		gap /= 4
		closer := slices.Clone(chords[:1])
		for _, steps := range []float64{-3, -2, -1, 1, 2, 3} {
			closer = c.chords(closer, chords[0].start+steps*gap, area)
		}
		chords[0] = c.shortest(closer, 1)[0]
	}
	for _, h := range chords {
		if piece, rest, ok = c.aim(h, area, share*areaOf(c.polygon)); ok {
			break
		}
	}
	return piece, rest, ok
}

// aim swings a chord, which takes an area off the shell, until the piece has the area wanted once its holes are out.
func (c *cutter) aim(h chord, area, wanted float64) (piece, rest orb.Polygon, ok bool) {
	var lastArea, lastMiss float64
	for round := range 16 {
		if piece, rest, ok = c.slice(h); !ok {
			break
		}
		miss, step := wanted-areaOf(piece), 1.0
		if math.Abs(miss) < 1e-8*wanted {
			return piece, rest, true
		}
		if round > 0 {
			step = min(max((area-lastArea)/(lastMiss-miss), 1), 20)
		}
		lastArea, lastMiss, area = area, miss, area+step*miss
		next := c.shortest(c.chords(nil, h.start, area), 1)
		if next == nil {
			break
		}
		h = next[0]
	}
	return nil, nil, false
}

// A crossing is where a cut meets a ring.
type crossing struct {
	spot
	ring  int
	place float64 // along the cut
	next  int     // the crossing that follows it round its ring
}

// slice parts the polygon along a chord, unless that would make other than two pieces.
func (c *cutter) slice(h chord) (piece, rest orb.Polygon, ok bool) {
	line := plane.Segment{P: h.from.at, Q: h.to.at}
	crossings, uncut := []crossing{{h.from, 0, 0, 1}, {h.to, 0, 1, 0}}, []orb.Ring(nil)
	for r := 1; r < len(c.polygon); r++ {
		hole, first := c.polygon[r], len(crossings)
		for i := range len(hole) - 1 {
			edge := plane.Segment{P: hole[i], Q: hole[i+1]}
			if place, t, crossed := line.Cross(edge); crossed {
				crossings = append(crossings, crossing{spot{i, edge.At(t)}, r, place, len(crossings) + 1})
			}
		}
		if len(crossings) == first {
			uncut = append(uncut, hole)
		} else if crossings[len(crossings)-1].next = first; len(crossings) != first+2 {
			return nil, nil, false
		}
	}
	order := make([]int, len(crossings))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(crossings[a].place, crossings[b].place) })
	piece, rest = orb.Polygon{c.trace(crossings, order, 0)}, orb.Polygon{c.trace(crossings, order, 1)}
	for _, hole := range uncut {
		if holds(piece[0], hole) {
			piece = append(piece, hole)
		} else {
			rest = append(rest, hole)
		}
	}
	whole := areaOf(c.polygon)
	return piece, rest, areaOf(piece) > 0 && areaOf(rest) > 0 &&
		math.Abs(areaOf(piece)+areaOf(rest)-whole) < 1e-7*whole &&
		(len(crossings) == 2 || !pinched(piece[0]) && !pinched(rest[0]))
}

// trace walks from a crossing round its ring to the next, over the cut to the one that
// faces it, and so on until it is back.
func (c *cutter) trace(crossings []crossing, order []int, first int) (walked orb.Ring) {
	for at := first; len(walked) == 0 || at != first; {
		from, to := crossings[at], crossings[crossings[at].next]
		ring := c.polygon[from.ring]
		walked = append(walked, from.at)
		for i := from.edge; i != to.edge; i = (i + 1) % (len(ring) - 1) {
			walked = append(walked, ring[i+1])
		}
		walked, at = append(walked, to.at), order[slices.Index(order, from.next)^1]
	}
	return append(walked, walked[0])
}

// pinched reports whether a ring meets itself at a corner, as it does once a hole that touched the shell is part of it.
func pinched(ring orb.Ring) bool {
	seen := map[orb.Point]bool{}
	for _, p := range ring[1:] {
		seen[p] = true
	}
	return len(seen) < len(ring)-1
}
