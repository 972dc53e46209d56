package roadnet

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/geo/plane"
)

// A Terrain is a grid of elevations. Between the centres of its cells the ground is bilinear.
type Terrain struct {
	Columns, Rows int
	Elevations    []float32 // in metres, row by row; NaN where missing
	// Cell returns the column and row at a point, smoothly: the first cell's centre is at 0.5, 0.5.
	Cell  func(orb.Point) orb.Point
	Bound orb.Bound // around the part that is of use
}

// A patch is the ground between four centres: z + u·du + v·dv + u·v·twist, for u and v from 0 to 1.
type patch struct{ z, du, dv, twist float64 }

// patch returns the one whose first corner is a cell's centre. It is not ok if any corner is missing.
func (t *Terrain) patch(column, row int) (p patch, ok bool) {
	if column < 0 || row < 0 || column >= t.Columns-1 || row >= t.Rows-1 {
		return p, false
	}
	first, second := t.Elevations[row*t.Columns+column:], t.Elevations[(row+1)*t.Columns+column:]
	a, b, c, d := float64(first[0]), float64(first[1]), float64(second[0]), float64(second[1])
	p = patch{a, b - a, c - a, a - b - c + d}
	return p, p.twist-p.twist == 0
}

// at returns the elevation at a column and row that are counted from the first centre, or NaN.
func (t *Terrain) at(u, v float64) float64 {
	column, row := math.Floor(u), math.Floor(v)
	p, ok := t.patch(int(column), int(row))
	if !ok {
		return math.NaN()
	}
	u, v = u-column, v-row
	return p.z + u*p.du + v*p.dv + u*v*p.twist
}

func (t *Terrain) elevation(p orb.Point) float64 {
	c := t.Cell(p)
	return t.at(c[0]-0.5, c[1]-0.5)
}

// cellSize returns the width of a cell: the mean of its two, where they differ.
func (t *Terrain) cellSize() float64 {
	p := t.Bound.Center()
	c, east, north := t.Cell(p), t.Cell(orb.Point{p[0] + 1, p[1]}), t.Cell(orb.Point{p[0], p[1] + 1})
	return 1 / math.Sqrt(math.Abs(plane.Segment{P: c, Q: east}.Side(north)))
}

// Profile returns the elevations along a path, or NaN, at equal steps of at most a cell, and the metres to each.
func (t *Terrain) Profile(path orb.LineString) (metres, elevations []float64) {
	const mostSteps = 1e6
	length := planar.Length(path)
	if !(length > 0) {
		return nil, nil
	}
	steps := 1.0
	if n := math.Ceil(length / t.cellSize()); n > 1 {
		steps = min(n, mostSteps)
	}
	i, start := 1, 0.0
	for step := 0.0; step <= steps; step++ {
		along := length * step / steps
		for i < len(path)-1 && start+planar.Distance(path[i-1], path[i]) < along {
			i, start = i+1, start+planar.Distance(path[i-1], path[i])
		}
		s := plane.Segment{P: path[i-1], Q: path[i]}
		metres = append(metres, along)
		elevations = append(elevations, t.elevation(s.At(min((along-start)/max(s.Length(), 1e-9), 1))))
	}
	return metres, elevations
}

// A chart is Terrain.Cell over a box, tabulated for speed, and counted from the first centre.
type chart struct {
	corner        orb.Point
	step          float64
	columns, rows int
	knots         []orb.Point
}

func newChart(t *Terrain, box orb.Bound) *chart {
	const step, mostKnots = 128, 1500 // a map projection bends by under a millimetre in such a step
	width, height := box.Right()-box.Left(), box.Top()-box.Bottom()
	c := &chart{corner: box.Min, step: max(step, max(width, height)/mostKnots)}
	c.columns, c.rows = int(width/c.step)+2, int(height/c.step)+2
	for i := range c.columns * c.rows {
		knot := t.Cell(orb.Point{c.corner[0] + c.step*float64(i%c.columns), c.corner[1] + c.step*float64(i/c.columns)})
		c.knots = append(c.knots, orb.Point{knot[0] - 0.5, knot[1] - 0.5})
	}
	return c
}

// A frame is a chart near one point, where it is as good as linear.
type frame struct{ at, cell, east, north orb.Point }

func (c *chart) near(p orb.Point) (f frame) {
	x, y := (p[0]-c.corner[0])/c.step, (p[1]-c.corner[1])/c.step
	column, row := min(max(int(x), 0), c.columns-2), min(max(int(y), 0), c.rows-2)
	x, y, f.at = x-float64(column), y-float64(row), p
	first, second := c.knots[row*c.columns+column:], c.knots[(row+1)*c.columns+column:]
	for i := range 2 {
		dx, dy := first[1][i]-first[0][i], second[0][i]-first[0][i]
		twist := second[1][i] - second[0][i] - dx
		f.cell[i] = first[0][i] + x*dx + y*dy + x*y*twist
		f.east[i], f.north[i] = (dx+y*twist)/c.step, (dy+x*twist)/c.step
	}
	return f
}

// turned returns the columns and rows that some metres east and north come to.
func (f *frame) turned(x, y float64) (u, v float64) {
	return x*f.east[0] + y*f.north[0], x*f.east[1] + y*f.north[1]
}

func (f *frame) cellOf(p orb.Point) (u, v float64) {
	u, v = f.turned(p[0]-f.at[0], p[1]-f.at[1])
	return f.cell[0] + u, f.cell[1] + v
}
