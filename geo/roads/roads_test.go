package roads

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
	"greenup/internal/testkit/planetest"
	"greenup/internal/testkit/testenv"
)

func line(cost float64, xy ...float64) Line {
	return Line{orb.MultiLineString{planetest.Line(xy...)}, cost}
}

func metres(legs []Leg) (sum float64) {
	for _, leg := range legs {
		sum += leg.Length
	}
	return sum
}

// build also checks that the legs form trees that run away from the mills, and that no road is lost.
func build(t *testing.T, lines []Line, mills []orb.Point, blocks ...orb.MultiPolygon) *Network {
	t.Helper()
	const snap = 5
	n, err := Build(t.Context(), lines, mills, blocks, snap)
	if err != nil {
		t.Fatal(err)
	}
	for i, leg := range n.Legs {
		if leg.Parent >= i || math.Abs(planar.Length(leg.Path)-leg.Length) > 0.01 {
			t.Fatalf("leg %d: %+v", i, leg)
		}
		if leg.Parent != AtMill && planar.Distance(n.Legs[leg.Parent].Path[len(n.Legs[leg.Parent].Path)-1], leg.Path[0]) > 3*snap {
			t.Fatalf("leg %d does not start at its parent's end", i)
		}
	}
	rest := metres(n.Legs) + metres(n.Dropped)
	for _, piece := range n.Apart {
		rest += piece.Length
	}
	for _, l := range lines {
		rest -= planar.Length(l.Geometry)
	}
	if math.Abs(rest) > 1 {
		t.Errorf("%g m are not accounted for", rest)
	}
	return n
}

func TestBuild(t *testing.T) {
	trunk := line(0, 1000, 0, 0, 0) // drawn toward the mill
	for name, c := range map[string]struct {
		lines []Line
		mills []orb.Point
		want  string
	}{
		"ends on the middle": {[]Line{trunk, line(1, 400, 300, 400, 0)}, nil, "3 legs, 1300 m, dropped 0, 0 apart, 0 joins, 1 splits"},
		"stops short":        {[]Line{trunk, line(1, 400, 303, 400, 3)}, nil, "3 legs, 1300 m, dropped 0, 0 apart, 1 joins, 1 splits"},
		"crosses":            {[]Line{trunk, line(1, 400, -100, 400, 100)}, nil, "4 legs, 1200 m, dropped 0, 0 apart, 0 joins, 2 splits"},
		"too far":            {[]Line{trunk, line(1, 400, 300, 400, 6)}, nil, "1 legs, 1000 m, dropped 0, 1 apart, 0 joins, 0 splits"},
		"dear side of loop":  {[]Line{line(5, 0, 0, 400, 0), line(1, 0, 0, 0, 300), line(1, 0, 300, 400, 0)}, nil, "2 legs, 800 m, dropped 400, 0 apart, 0 joins, 0 splits"},
		"two mills":          {[]Line{trunk, line(1, 0, 500, 200, 500)}, []orb.Point{{200, 510}}, "2 legs, 1200 m, dropped 0, 0 apart, 0 joins, 0 splits"},
	} {
		n := build(t, c.lines, append(c.mills, orb.Point{}))
		got := fmt.Sprintf("%d legs, %.0f m, dropped %.0f, %d apart, %d joins, %d splits", len(n.Legs), metres(n.Legs), metres(n.Dropped), len(n.Apart), len(n.Joins), n.Splits)
		if got != c.want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestBlocksAttachWhereTheRoadIsNearest(t *testing.T) {
	n := build(t, []Line{line(1, 1000, 0, 0, 0), line(1, 0, 900, 100, 900)}, []orb.Point{{}},
		planetest.Box(200, 10, 300, 110), planetest.Box(0, 800, 100, 890), planetest.Box(-200, -50, -100, 50))
	if n.Legs[n.BlockLeg[0]].Share != 0.25 || n.BlockLeg[1] != Unreachable || n.BlockLeg[2] != AtMill {
		t.Errorf("%+v", n)
	}
}

func TestRealRoads(t *testing.T) {
	var lines []Line
	for _, path := range planetest.Convert(t, testenv.Data(t, "data/barkerville-roads/Barkerville_obs_lines.shp")).Lines {
		lines = append(lines, Line{path, planar.Length(path)})
	}
	var parts []orb.LineString
	var pieces []int // of each part, named for one of its own
	for _, l := range lines {
		for _, part := range l.Geometry {
			parts, pieces = append(parts, part), append(pieces, len(parts))
		}
	}
	for i, a := range parts {
		for j, b := range parts {
			if a.Bound().Pad(5).Intersects(b.Bound()) && meets(a, b) {
				from, to := pieces[i], pieces[j]
				for k := range pieces {
					if pieces[k] == from {
						pieces[k] = to
					}
				}
			}
		}
	}
	want := 0
	for i := range parts {
		if pieces[i] == i {
			want++
		}
	}
	if n := build(t, lines, lines[0].Geometry[0][:1]); len(n.Legs) == 0 || len(n.Apart)+1 != want {
		t.Errorf("a tree of %d legs and %d pieces apart, where brute force finds %d pieces in all", len(n.Legs), len(n.Apart), want)
	}
}

// meets reports whether a ends within 5 m of b, or crosses it.
func meets(a, b orb.LineString) bool {
	for i := range a[1:] {
		for j := range b[1:] {
			if _, _, d := (plane.Segment{P: a[i], Q: a[i+1]}).Approach(plane.Segment{P: b[j], Q: b[j+1]}); d <= plane.Hair {
				return true
			}
		}
	}
	return min(planar.DistanceFrom(b, a[0]), planar.DistanceFrom(b, a[len(a)-1])) <= 5
}

func TestProposedTreeIsAsShortAsByBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var blocks []orb.MultiPolygon
	points := []orb.Point{{}}
	for i := range 90 {
		x, y := 20_000*float64(i%3)+1000*r.Float64(), 1000*r.Float64()
		blocks, points = append(blocks, planetest.Box(x-1, y-1, x+1, y+1)), append(points, orb.Point{x, y})
	}
	var want float64
	for reached := 1; reached < len(points); reached++ {
		next, least := 0, math.Inf(1)
		for _, from := range points[:reached] {
			for i := reached; i < len(points); i++ {
				if d := planar.Distance(from, points[i]); d < least {
					next, least = i, d
				}
			}
		}
		points[reached], points[next], want = points[next], points[reached], want+least
	}
	if n, err := Propose(t.Context(), blocks, points[:1]); err != nil || len(n.Legs) != len(blocks) || math.Abs(metres(n.Legs)-want) > 1 {
		t.Errorf("%v, %g m, want %g", err, metres(n.Legs), want)
	}
}
