package roadnet

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

const (
	// clearance is the metres that a new road keeps from avoided ground.
	clearance = 0.25
	// hairpin is the metres of road that are worth building to spare one switchback.
	hairpin = 150
)

var never = math.Inf(1)

// bend returns the weight of a turn, given its cosine. Several gentle turns weigh less than one sharp one.
func bend(cos float64) float64 {
	x := (1 - cos) / 2
	return hairpin * x * (0.05 + 0.95*x)
}

func bendAt(a, b, c orb.Point) float64 {
	x1, y1, x2, y2 := b[0]-a[0], b[1]-a[1], c[0]-b[0], c[1]-b[1]
	if lengths := math.Sqrt((x1*x1 + y1*y1) * (x2*x2 + y2*y2)); lengths > 0 {
		return bend((x1*x2 + y1*y2) / lengths)
	}
	return 0
}

// A tracer finds the road between two points that are close together, and its weight: its cost, in metres of level
// road, and its bends. The grade holds at every point, and so over any length of any chain of such roads.
type tracer struct {
	*Ground
	chart          *chart
	grade          float64 // the limit, less a margin for other ways of projecting and rounding
	rise, crossing float64 // as weights

	frame  frame
	nearby []barrier
	path   orb.LineString // the last that was traced, in either direction
}

type barrier struct {
	plane.Segment
	box    orb.Bound
	stream bool
}

// newTracer returns one for a box. A copy of it may be used at the same time, until it has itself been used.
func newTracer(g *Ground, box orb.Bound) tracer {
	r := g.rules
	perMetre := max(r.PerMetre, r.PerRise/1e3, r.PerCrossing/1e5, 1e-9) // even a free road should be short
	t := tracer{Ground: g, rise: r.PerRise / perMetre, crossing: r.PerCrossing / perMetre}
	if g.terrain != nil {
		t.chart, t.grade = newChart(g.terrain, box), r.MaxGrade*0.998-min(0.001/g.terrain.cellSize(), r.MaxGrade/50)
	}
	return t
}

// focus readies the tracer for roads whose ends are within some metres of a point.
func (t *tracer) focus(p orb.Point, metres float64) {
	if t.nearby = t.nearby[:0]; len(t.barriers.list) > 0 {
		t.barriers.index.Search(p.Bound().Pad(metres*(1+stray)+clearance), func(i int) {
			s := t.barriers.list[i]
			t.nearby = append(t.nearby, barrier{s.Segment, s.Bound().Pad(clearance), s.line == 0})
		})
	}
}

// trace returns the weight of the road between two points, or never. It is the same both ways.
func (t *tracer) trace(a, b orb.Point) float64 {
	if b[0] < a[0] || b[0] == a[0] && b[1] < a[1] {
		a, b = b, a
	}
	t.path = append(t.path[:0], a, b)
	weight := plane.Segment{P: a, Q: b}.Length()
	if t.terrain != nil && weight > 0 {
		t.frame = t.chart.near(orb.Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2})
		za, zb := t.terrain.at(t.frame.cellOf(a)), t.terrain.at(t.frame.cellOf(b))
		if !(math.Abs(zb-za) <= t.grade*weight) {
			return never
		}
		var fault float64
		if weight, fault = t.straight(a, b); weight == never {
			weight = t.wind(a, b, zb-za, fault)
		}
		if weight == never {
			weight = t.wind(b, a, za-zb, never)
		}
	}
	if weight == never || len(t.nearby) == 0 {
		return weight
	}
	return weight + t.obstacles()
}

// follow appends the road from a to b, without a.
func (t *tracer) follow(path orb.LineString, a, b orb.Point) orb.LineString {
	if t.trace(a, b); t.path[0] != a {
		slices.Reverse(t.path)
	}
	return append(path, t.path[1:]...)
}

func (t *tracer) obstacles() (weight float64) {
	for i := 1; i < len(t.path); i++ {
		step := plane.Segment{P: t.path[i-1], Q: t.path[i]}
		box := step.Bound()
		for j := range t.nearby {
			switch b := &t.nearby[j]; {
			case !b.box.Intersects(box):
			case b.stream:
				if crosses(step, b.Segment) {
					weight += t.crossing
				}
			default:
				if _, _, d := step.Approach(b.Segment); d < clearance {
					return never
				}
			}
		}
	}
	return weight
}

// A stride is a straight line within one patch, along which the grade changes evenly.
type stride struct {
	length      float64
	first, last float64 // the grades at its ends
	du, dv      float64 // the ground's slope at its middle, for each column and row
}

// stride goes from a column and row, by so many of each for a metre, to the end of the patch or of some metres.
func (t *tracer) stride(u, v, east, north, most float64) (s stride, ok bool) {
	const nudge = 1e-7 // of a cell, to be in the patch that lies ahead, even on a line that runs along its border
	column, row := math.Floor(u+math.Copysign(nudge, east)), math.Floor(v+math.Copysign(nudge, north))
	p, ok := t.terrain.patch(int(column), int(row))
	u, v, s.length = u-column, v-row, most
	if end := u + s.length*east; end > 1+nudge {
		s.length = (1 - u) / east
	} else if end < -nudge {
		s.length = -u / east
	}
	if end := v + s.length*north; end > 1+nudge {
		s.length = (1 - v) / north
	} else if end < -nudge {
		s.length = -v / north
	}
	s.first = (p.du+v*p.twist)*east + (p.dv+u*p.twist)*north
	s.last = s.first + 2*p.twist*east*north*s.length
	s.du, s.dv = p.du+(v+north*s.length/2)*p.twist, p.dv+(u+east*s.length/2)*p.twist
	return s, ok
}

func (t *tracer) keeps(s stride) bool {
	return math.Abs(s.first) <= t.grade && math.Abs(s.last) <= t.grade
}

func (t *tracer) weigh(s stride) float64 {
	return s.length * (1 + t.rise*math.Abs(s.first+s.last)/2)
}

// straight returns the weight of a straight road; or never, and the metres left where it fails.
func (t *tracer) straight(a, b orb.Point) (weight, left float64) {
	left = plane.Segment{P: a, Q: b}.Length()
	u, v := t.frame.cellOf(a)
	east, north := t.frame.turned((b[0]-a[0])/left, (b[1]-a[1])/left)
	for left > 1e-5 {
		s, ok := t.stride(u, v, east, north, left)
		if !ok || !t.keeps(s) {
			return never, left
		}
		u, v, left, weight = u+east*s.length, v+north*s.length, left-s.length, weight+t.weigh(s)
	}
	return weight, 0
}

// stray is how much longer than the straight line a winding road may be, as a share.
const stray = 0.5

// wind pegs a road toward b, stride by stride, as a surveyor with a clinometer does, until b is in reach.
// It does not look for that until it is within the metres of b at which the straight line failed.
func (t *tracer) wind(a, b orb.Point, rise, fault float64) (weight float64) {
	t.path = append(t.path[:0], a)
	allowed := plane.Segment{P: a, Q: b}.Length() * (1 + stray)
	for short := 0; short < 8; {
		left := plane.Segment{P: a, Q: b}.Length()
		if left > allowed || left < plane.Hair || math.Abs(rise) > 1.1*t.grade*left {
			break
		}
		s, heading, ok := t.steer(a, orb.Point{(b[0] - a[0]) / left, (b[1] - a[1]) / left}, left, rise/left)
		if !ok {
			break
		}
		if s.length < left/100 {
			short++
		}
		a = orb.Point{a[0] + heading[0]*s.length, a[1] + heading[1]*s.length}
		t.path, weight = append(t.path, a), weight+t.weigh(s)
		rise, allowed = rise-s.length*(s.first+s.last)/2, allowed-s.length
		if left-s.length > fault {
			continue
		}
		var rest float64
		if rest, fault = t.straight(a, b); rest != never {
			t.path = append(t.path, b)
			for i := 2; i < len(t.path); i++ {
				weight += bendAt(t.path[i-2], t.path[i-1], t.path[i])
			}
			return weight + rest
		}
	}
	return never
}

// steer returns the stride nearest to a bearing that keeps the limit. It stays as near to the grade that is needed
// as that is to the limit, so that the rest of the way needs no more.
func (t *tracer) steer(p, bearing orb.Point, most, needed float64) (s stride, heading orb.Point, ok bool) {
	u, v := t.frame.cellOf(p)
	slack, heading := max(t.grade-math.Abs(needed), 0), bearing
	for try := range 6 {
		east, north := t.frame.turned(heading[0], heading[1])
		if s, ok = t.stride(u, v, east, north, most); !ok {
			break
		}
		grade, room := (s.first+s.last)/2, 0.98*t.grade-math.Abs(s.last-s.first)/2
		wanted := min(max(min(max(grade, needed-slack), needed+slack), -room), room)
		x, y := s.du*t.frame.east[0]+s.dv*t.frame.east[1], s.du*t.frame.north[0]+s.dv*t.frame.north[1]
		slope := math.Sqrt(x*x + y*y)
		gentle := slope <= math.Abs(wanted) // so that no heading gives that grade
		switch {
		case t.keeps(s) && (try > 0 || gentle || wanted == grade):
			return s, heading, true
		case gentle || room < math.Abs(needed) && room < 0.8*t.grade || room < t.grade/2:
			most = s.length / 2
			continue
		}
		up := wanted / slope
		along := math.Copysign(math.Sqrt(1-up*up), x*bearing[1]-y*bearing[0])
		heading = orb.Point{(up*x - along*y) / slope, (up*y + along*x) / slope}
		if heading[0]*bearing[0]+heading[1]*bearing[1] < 0.3 {
			break
		}
	}
	return s, heading, false
}
