package adjacency

import (
	"math"
	"slices"

	"greenup/internal/geo/plane"
)

const (
	// minShared is the shortest exact border, in metres, that is not a point.
	minShared = 5 * plane.Hair
	// rounding is how far storing longitude and latitude may move a corner, in metres.
	rounding = 0.02
	// parallel is the rate, in metres a metre, below which a gap is not widening.
	parallel = 0.005
	// hairline is the most that a gap's mean width may be, as a share of its
	// length, for it to be a slip of drawing rather than ground.
	hairline = 0.02
)

// facing is a span of one block's boundary with the other's beside it.
type facing struct {
	span
	gap    [2]float64 // metres at each end, negative where the blocks overlap
	opens  [2]bool    // past this end the gap is wider than the snap
	exact  bool
	funnel bool // it leads into a corner, so it is no border
}

// clip keeps the part whose gap is within the snap, and reports whether any is.
func (f *facing) clip(s shape, snap float64) bool {
	start, rise := f.gap[0], f.gap[1]-f.gap[0]
	if min(f.gap[0], f.gap[1]) > snap+plane.Hair || max(f.gap[0], f.gap[1]) < -snap-plane.Hair || snap == 0 {
		return false
	}
	ends := [2]float64{f.from, f.to}
	for end, gap := range f.gap {
		if limit := snap + plane.Hair; math.Abs(gap) > limit {
			f.opens[end], f.gap[end] = gap > 0, math.Copysign(limit, gap)
			ends[end] = f.from + (f.to-f.from)*(f.gap[end]-start)/rise
		}
	}
	f.span = newSpan(s, f.edge, ends[0], ends[1])
	return f.length > 0
}

// borderSpans picks the facings that are border. They are judged a run at a
// time, because one short edge cannot tell a border from the tip of a corner.
func (c *comparison) borderSpans(overlapDepth float64) []span {
	all := c.facings
	slices.SortFunc(all, func(f, g facing) int { return f.compare(g.span) })
	// A ring may start in the middle of a run: begin at a break instead.
	if n := len(all); n > 1 && c.follows(all[n-1], all[0]) {
		if first := c.runLength(all); first < n {
			all = slices.Concat(all[first:], all[:first])
		}
	}
	var spans []span
	for len(all) > 0 {
		run := all[:c.runLength(all)]
		all = all[len(run):]
		markFunnels(run)
		if !c.isBorder(run, overlapDepth) {
			continue
		}
		spans = slices.Grow(spans, len(run))
		for _, f := range run {
			if !f.funnel {
				spans = append(spans, f.span)
			}
		}
	}
	return spans
}

// runLength counts the leading facings that follow one another.
func (c *comparison) runLength(all []facing) int {
	n := 1
	for n < len(all) && c.follows(all[n-1], all[n]) {
		n++
	}
	return n
}

func (c *comparison) follows(f, next facing) bool {
	skip := plane.Segment{P: c.a.Edge(f.edge).At(f.to), Q: c.a.Edge(next.edge).At(next.from)}
	return skip.Length() <= 2*(c.snap+plane.Hair)
}

// markFunnels walks back from each place where the gap passes the snap, for
// as long as the gap keeps narrowing at a like rate. The boundaries there are
// near each other only because they are about to meet.
func markFunnels(run []facing) {
	for start := range run {
		for end, step := range [2]int{1, -1} {
			if !run[start].opens[end] {
				continue
			}
			least := parallel
			for i := start; 0 <= i && i < len(run); i += step {
				f := &run[i]
				rate := (f.gap[end] - f.gap[1-end]) / f.length
				if rate < least {
					break
				}
				f.funnel, least = true, max(parallel, rate/4)
			}
		}
	}
}

func (c *comparison) isBorder(run []facing, overlapDepth float64) bool {
	var exact, length, area float64
	for _, f := range run {
		if f.exact {
			exact += f.length
		}
		if !f.funnel {
			length += f.length
			area += f.length * (math.Abs(f.gap[0]) + math.Abs(f.gap[1])) / 2
		}
	}
	switch width := area / length; {
	case exact > minShared:
		return true
	case length <= max(min(c.snap, 1), minShared):
		return false
	case width <= hairline*length:
		return true
	case length <= 2*c.snap:
		return false
	case overlapDepth > rounding:
		return true
	}
	// A wider gap is bridged, unless the blocks were drawn to meet at a corner.
	_, corner := shortestLink(c.a, c.b, rounding)
	return !corner
}
