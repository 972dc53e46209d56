package roadnet

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// Rules are the limit on a new road, and its price.
type Rules struct {
	MaxGrade    float64 // as a share
	PerMetre    float64
	PerRise     float64 // for each metre climbed or descended
	PerCrossing float64
}

// Ground is all that a new road must heed. It is safe for concurrent use.
type Ground struct {
	rules   Rules
	terrain *Terrain // nil for level ground
	avoided []*plane.Outline
	areas   plane.Index // of those
	// barriers has the streams as line 0, and the borders of avoided ground as line 1.
	barriers segments
}

// NewGround returns level ground, with the polygons that no new road enters, and the lines that it pays to cross.
func NewGround(avoid orb.MultiPolygon, streams orb.MultiLineString, rules Rules) *Ground {
	g := &Ground{rules: rules}
	var borders orb.MultiLineString
	for _, polygon := range avoid {
		g.avoided = append(g.avoided, plane.NewOutline(orb.MultiPolygon{polygon}))
		for _, ring := range polygon {
			if len(ring) > 2 {
				borders = append(borders, append(orb.LineString{ring[len(ring)-1]}, ring...))
			}
		}
	}
	if rules.PerCrossing == 0 {
		streams = nil
	}
	g.areas = plane.NewIndex(len(avoid), func(i int) (orb.Bound, bool) { return g.avoided[i].Bound() })
	g.barriers = newSegments([]orb.MultiLineString{streams, borders})
	return g
}

// Over returns the same ground on a terrain, or level if that is nil.
func (g *Ground) Over(terrain *Terrain) *Ground {
	over := *g
	over.terrain = terrain
	return &over
}

// plain reports whether the cheapest road is always straight.
func (g *Ground) plain() bool { return g.terrain == nil && len(g.barriers.list) == 0 }

// detour returns how far out of its way a road might go to spare a crossing, within reason.
func (g *Ground) detour() float64 {
	if g.rules.PerCrossing == 0 {
		return 0
	}
	return min(g.rules.PerCrossing/g.rules.PerMetre, 2000)
}

func (g *Ground) avoids(p orb.Point) (inside bool) {
	g.areas.Search(p.Bound(), func(i int) { inside = inside || g.avoided[i].Contains(p) })
	return inside
}

// Open reports whether a new road may be at a point: it has an elevation, and is not to be avoided.
func (g *Ground) Open(p orb.Point) bool {
	return (g.terrain == nil || !math.IsNaN(g.terrain.elevation(p))) && !g.avoids(p)
}

// crosses is Segment.Cross, but counts a point on a line as lying to its right, so that a
// crossing at a vertex of either path is counted once.
func crosses(a, b plane.Segment) bool {
	return (a.Side(b.P) > 0) != (a.Side(b.Q) > 0) && (b.Side(a.P) > 0) != (b.Side(a.Q) > 0)
}

// A Survey is what a path would be as a new road.
type Survey struct {
	Cost       float64
	Steepest   float64 // over the steps of its Profile
	Trespasses bool    // it enters avoided ground
	OffTerrain bool    // some of it has no elevation, and is priced as level
}

// Survey prices a path, whether or not it keeps the rules.
func (g *Ground) Survey(path orb.LineString) Survey {
	s := Survey{Cost: g.rules.PerMetre * planar.Length(path), Trespasses: len(path) > 0 && g.avoids(path[0])}
	if g.terrain != nil {
		metres, elevations := g.terrain.Profile(path)
		for i := 1; i < len(metres); i++ {
			if rise := math.Abs(elevations[i] - elevations[i-1]); math.IsNaN(rise) {
				s.OffTerrain = true
			} else {
				s.Cost, s.Steepest = s.Cost+g.rules.PerRise*rise, max(s.Steepest, rise/(metres[i]-metres[i-1]))
			}
		}
	}
	for i := 1; i < len(path); i++ {
		step := plane.Segment{P: path[i-1], Q: path[i]}
		g.barriers.index.Search(step.Bound(), func(j int) {
			switch barrier := g.barriers.list[j]; {
			case !crosses(step, barrier.Segment):
			case barrier.line == 0:
				s.Cost += g.rules.PerCrossing
			default:
				s.Trespasses = true
			}
		})
	}
	return s
}
