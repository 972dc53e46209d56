// Package roadtest makes synthetic ground, and judges roads on it without any of the code that lays them.
package roadtest

import (
	"math"
	"math/rand/v2"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// A Grid is elevations in square cells, in rows from the north.
type Grid struct {
	West, North, Size float64
	Columns, Rows     int
	Elevations        []float32
}

// NewGrid fills a grid with the elevations at its cells' centres.
func NewGrid(west, north, size float64, columns, rows int, elevation func(x, y float64) float64) Grid {
	g := Grid{west, north, size, columns, rows, make([]float32, columns*rows)}
	for i := range g.Elevations {
		g.Elevations[i] = float32(elevation(west+size*(float64(i%columns)+0.5), north-size*(float64(i/columns)+0.5)))
	}
	return g
}

// Hills returns ground of waves from 60 m to 4 km long, whose slopes are about so steep.
func Hills(seed uint64, slope float64) func(x, y float64) float64 {
	type wave struct{ x, y, phase, height float64 }
	random, waves := rand.New(rand.NewPCG(seed, 0)), make([]wave, 16)
	for i := range waves {
		k, angle := 2*math.Pi/(4000*math.Pow(0.756, float64(i))), 2*math.Pi*random.Float64()
		height := 0.7 * slope * math.Pow(0.9, float64(i)) / k
		waves[i] = wave{k * math.Cos(angle), k * math.Sin(angle), 7 * random.Float64(), height}
	}
	return func(x, y float64) float64 {
		z := 1000.0
		for _, w := range waves {
			z += w.height * math.Sin(w.x*x+w.y*y+w.phase)
		}
		return z
	}
}

// Cell returns the column and row at a point.
func (g Grid) Cell(p orb.Point) orb.Point {
	return orb.Point{(p[0] - g.West) / g.Size, (g.North - p[1]) / g.Size}
}

// Bound returns the box around the grid.
func (g Grid) Bound() orb.Bound {
	return orb.Bound{
		Min: orb.Point{g.West, g.North - g.Size*float64(g.Rows)},
		Max: orb.Point{g.West + g.Size*float64(g.Columns), g.North},
	}
}

// At returns the bilinear elevation at a point, or NaN.
func (g Grid) At(p orb.Point) (z float64) {
	c := g.Cell(p)
	for _, column := range []float64{math.Floor(c[0] - 0.5), math.Floor(c[0] + 0.5)} {
		for _, row := range []float64{math.Floor(c[1] - 0.5), math.Floor(c[1] + 0.5)} {
			weight := (1 - math.Abs(column+0.5-c[0])) * (1 - math.Abs(row+0.5-c[1]))
			if weight < 1e-6 {
				continue
			}
			if column < 0 || row < 0 || int(column) >= g.Columns || int(row) >= g.Rows {
				return math.NaN()
			}
			z += weight * float64(g.Elevations[int(row)*g.Columns+int(column)])
		}
	}
	return z
}

// Samples returns points at every step along a path, from its start.
func Samples(path orb.LineString, step float64) (points []orb.Point) {
	next := 0.0
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		length := planar.Distance(a, b)
		for ; next < length; next += step {
			points = append(points, orb.Point{a[0] + (b[0]-a[0])*next/length, a[1] + (b[1]-a[1])*next/length})
		}
		next -= length
	}
	return points
}

// Steepest returns the steepest grade over any length from half a cell to two and a quarter, from every
// sixteenth of a cell along a path. It is NaN if any of those places has no elevation.
func Steepest(path orb.LineString, cell float64, elevation func(orb.Point) float64) (grade float64) {
	var z []float64
	for i, p := range Samples(path, cell/16) {
		z = append(z, elevation(p))
		for steps := 8; steps <= min(36, i); steps++ {
			grade = max(grade, math.Abs(z[i]-z[i-steps])/(float64(steps)*cell/16))
		}
		grade += 0 * z[i] // passes on a NaN
	}
	return grade
}

// Cost prices a path in steps of a quarter of a cell, at money for each km, and for each km and per cent of grade.
func (g Grid) Cost(path orb.LineString, perKm, perGrade float64) (cost float64) {
	points := append(Samples(path, g.Size/4), path[len(path)-1])
	for i := 1; i < len(points); i++ {
		cost += perGrade * 100 * math.Abs(g.At(points[i])-g.At(points[i-1])) / 1000
	}
	return cost + perKm*planar.Length(path)/1000
}

// Enters reports whether a path has a point in some polygons, looking at its own and at one in every 20 cm.
func Enters(path orb.LineString, polygons orb.MultiPolygon) bool {
	if !path.Bound().Intersects(polygons.Bound()) {
		return false
	}
	for _, p := range append(Samples(path, 0.2), path...) {
		if planar.MultiPolygonContains(polygons, p) {
			return true
		}
	}
	return false
}

// Blocks scatters five-sided blocks over a box, one to each square of some width, but for one in five.
func Blocks(seed uint64, box orb.Bound, width float64) (blocks []orb.MultiPolygon) {
	random := rand.New(rand.NewPCG(seed, 1))
	for y := box.Bottom() + width/2; y < box.Top(); y += width {
		for x := box.Left() + width/2; x < box.Right(); x += width {
			var ring orb.Ring
			for i, turn := 0.0, random.Float64(); i < 5; i++ {
				r, angle := width*(0.3+0.2*random.Float64()), 2*math.Pi*(i+turn)/5
				ring = append(ring, orb.Point{x + r*math.Cos(angle), y + r*math.Sin(angle)})
			}
			if random.IntN(5) > 0 {
				blocks = append(blocks, orb.MultiPolygon{{append(ring, ring[0])}})
			}
		}
	}
	return blocks
}
