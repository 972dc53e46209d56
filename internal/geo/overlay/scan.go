package overlay

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// A scan finds a covered area by adding up the covered lengths of level lines across a block. That makes
// no polygon of the overlap, so shared edges and self-crossing rings, which break such work, are nothing special.
type scan struct {
	block   *plane.Outline
	box     orb.Bound
	strokes []stroke // the block's edges, then those of each polygon together
	levels  []float64
	owners  int

	active       []*stroke
	crossings    []float64
	inside, over []span
}

// A stroke is an edge of the polygon that owns it or, with a radius, the ground near a segment.
type stroke struct {
	plane.Segment
	owner     int
	radius    float64
	low, high float64
}

type span struct{ from, to float64 }

func newScan(block *plane.Outline) *scan {
	s := &scan{block: block}
	s.box, _ = block.Bound()
	s.addEdges(block)
	return s
}

// addEdges takes the edges that a level line meets up to the box's right side.
// Only those within the box break the scan into slabs.
func (s *scan) addEdges(o *plane.Outline) {
	o.Search(orb.Bound{Min: orb.Point{math.Inf(-1), s.box.Min[1]}, Max: s.box.Max}, func(i int) {
		box := o.Edge(i).Bound()
		s.strokes = append(s.strokes, stroke{o.Edge(i), s.owners, 0, box.Min[1], box.Max[1]})
		if box.Intersects(s.box) {
			s.levels = append(s.levels, box.Min[1], box.Max[1])
		}
	})
	s.owners++
}

// add takes a shape into account, unless it plainly misses the block.
func (s *scan) add(shape *shape) bool {
	if shape.outline != nil {
		crosses := false
		shape.outline.Search(s.box, func(int) { crosses = true })
		if !crosses && !shape.outline.Contains(s.box.Center()) {
			return false
		}
		s.addEdges(shape.outline)
		return true
	}
	g, r := shape.segment, shape.radius
	if _, _, distance := s.block.Approach(g, r); distance > r && !s.block.Contains(g.P) {
		return false
	}
	s.strokes = append(s.strokes, stroke{g, -1, r, min(g.P[1], g.Q[1]) - r, max(g.P[1], g.Q[1]) + r})
	s.levels = append(s.levels, g.P[1]-r, g.P[1]+r, g.Q[1]-r, g.Q[1]+r)
	return true
}

// share returns the part of the block that the shapes so far cover.
func (s *scan) share() float64 {
	const leastSlabs, precision = 24, 2e-7
	bottom, height := s.box.Min[1], s.box.Max[1]-s.box.Min[1]
	levels := slices.DeleteFunc(slices.Clone(s.levels), func(y float64) bool { return y < bottom || y > s.box.Max[1] })
	for i := range leastSlabs {
		levels = append(levels, bottom+height*float64(i)/leastSlabs)
	}
	slices.Sort(levels)
	waiting := make([]*stroke, len(s.strokes))
	for i := range waiting {
		waiting[i] = &s.strokes[i]
	}
	slices.SortFunc(waiting, func(a, b *stroke) int { return cmp.Compare(a.low, b.low) })
	s.active = s.active[:0]
	var covered, whole float64
	for i, top := range levels[1:] {
		from := levels[i]
		if top-from < 1e-9*height {
			continue
		}
		for ; len(waiting) > 0 && waiting[0].low < top; waiting = waiting[1:] {
			s.active = append(s.active, waiting[0])
		}
		s.active = slices.DeleteFunc(s.active, func(k *stroke) bool { return k.high <= from })
		slices.SortFunc(s.active, func(a, b *stroke) int { return a.owner - b.owner })
		// The ends are taken just inside the slab, as lengths jump at a level edge.
		nudge := (top - from) * 1e-6
		middle, width := s.lengths((from + top) / 2)
		first, _ := s.lengths(from + nudge)
		last, _ := s.lengths(top - nudge)
		covered += s.integrate(from, top, [3]float64{first, middle, last}, precision*width*height/leastSlabs, 16)
		whole += width * (top - from)
	}
	if share := covered / whole; share < 1-1e-7 {
		return max(share, 0)
	} else if share > 0 {
		return 1
	}
	return 0 // the block has no area
}

// integrate is Simpson's rule, halving the slab until it agrees with itself.
// It is given the lengths at the ends and the middle.
func (s *scan) integrate(from, to float64, lengths [3]float64, tolerance float64, halvings int) float64 {
	height := to - from
	lower, _ := s.lengths(from + height/4)
	upper, _ := s.lengths(to - height/4)
	coarse := (lengths[0] + 4*lengths[1] + lengths[2]) * height / 6
	fine := (lengths[0] + 4*lower + 2*lengths[1] + 4*upper + lengths[2]) * height / 12
	if halvings == 0 || !(math.Abs(fine-coarse) > tolerance) {
		return fine
	}
	return s.integrate(from, from+height/2, [3]float64{lengths[0], lower, lengths[1]}, tolerance, halvings-1) +
		s.integrate(from+height/2, to, [3]float64{lengths[1], upper, lengths[2]}, tolerance, halvings-1)
}

// lengths returns how much of a level line is both in the block and covered, and how much is in the block.
func (s *scan) lengths(y float64) (covered, whole float64) {
	s.inside, s.over, s.crossings = s.inside[:0], s.over[:0], s.crossings[:0]
	for i, k := range s.active {
		if k.radius > 0 {
			if near := k.near(y); near.from < near.to {
				s.over = append(s.over, near)
			}
			continue
		}
		if k.low <= y && y < k.high {
			s.crossings = append(s.crossings, k.P[0]+(y-k.P[1])*(k.Q[0]-k.P[0])/(k.Q[1]-k.P[1]))
		}
		if last := i+1 == len(s.active) || s.active[i+1].owner != k.owner; last && k.owner == 0 {
			s.inside = s.pair(s.inside)
		} else if last {
			s.over = s.pair(s.over)
		}
	}
	slices.SortFunc(s.over, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for _, in := range s.inside {
		whole += in.to - in.from
		for _, over := range s.over {
			if from, to := max(in.from, over.from), min(in.to, over.to); to > from {
				covered, in.from = covered+to-from, to
			}
		}
	}
	return covered, whole
}

// pair turns the crossings of one polygon into spans. The last may end beyond the box.
func (s *scan) pair(spans []span) []span {
	slices.Sort(s.crossings)
	s.crossings = append(s.crossings, math.Inf(1))
	for i := 1; i < len(s.crossings); i += 2 {
		spans = append(spans, span{s.crossings[i-1], s.crossings[i]})
	}
	s.crossings = s.crossings[:0]
	return spans
}

// near returns the part of a level line within the radius: the widest reach of the circles at the
// ends, and of the sides between them.
func (k *stroke) near(y float64) span {
	reach := span{math.Inf(1), math.Inf(-1)}
	for _, end := range [2]orb.Point{k.P, k.Q} {
		if rest := k.radius*k.radius - (y-end[1])*(y-end[1]); rest > 0 {
			half := math.Sqrt(rest)
			reach = span{min(reach.from, end[0]-half), max(reach.to, end[0]+half)}
		}
	}
	if dx, dy := k.Q[0]-k.P[0], k.Q[1]-k.P[1]; dy != 0 {
		out := k.radius / k.Length()
		for _, side := range [2]float64{out, -out} {
			if t := (y - k.P[1] - side*dx) / dy; t >= 0 && t <= 1 {
				x := k.P[0] - side*dy + t*dx
				reach = span{min(reach.from, x), max(reach.to, x)}
			}
		}
	}
	return reach
}
