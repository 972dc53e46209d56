package watershed

import (
	"math"

	"github.com/paulmach/orb"
)

// cellWidth, in metres, makes blocks of about 15 ha.
const cellWidth = 416

// ground bends the lattice into UTM coordinates, to the nearest tenth of a metre.
func (d dice) ground(x, y float64) orb.Point {
	bend := func(layer int) float64 {
		return 1.5*d.smooth(layer, x/4.5, y/4.5) + 0.45*d.smooth(layer, x/1.6+50, y/1.6)
	}
	return orb.Point{
		math.Round(10*(430_000+cellWidth*(x+bend(layerWarpX)))) / 10,
		math.Round(10*(5_680_000+cellWidth*(y+bend(layerWarpY)))) / 10,
	}
}

// corner returns the corner of a cell between two sides. It is named by the sum of the
// three cells that meet there, so each of them finds the very same point.
func (d dice) corner(c cell, side int) (name cell, x, y float64) {
	a, b := c.step(side), c.step(side+1)
	name = cell{c.q + a.q + b.q, c.r + a.r + b.r}
	x, y = name.centre()
	jitter := func(axis int) float64 { return 0.36 * (d.roll(layerCorner, name.q, name.r, axis) - 0.5) }
	return name, x/3 + jitter(0), y/3 + jitter(1)
}

// wander returns a line of that many pieces between two lattice points, which sways by up to a share of its length.
func (d dice) wander(key cell, x0, y0, x1, y1, sway float64, pieces int) orb.LineString {
	line := make(orb.LineString, pieces+1)
	for i := 1; i < pieces; i++ {
		t := float64(i) / float64(pieces)
		off := sway * math.Sin(math.Pi*t) * (2*d.smooth(layerEdge, 3*t+float64(5*key.q), float64(key.r)) - 1)
		line[i] = d.ground(x0+t*(x1-x0)-off*(y1-y0), y0+t*(y1-y0)+off*(x1-x0))
	}
	line[0], line[pieces] = d.ground(x0, y0), d.ground(x1, y1)
	return line
}

// outline returns a cell's boundary. Neighbours share their border vertex for vertex.
func (d dice) outline(c cell, piecesASide int) (ring orb.Ring) {
	for side := range around {
		from, x0, y0 := d.corner(c, side)
		to, x1, y1 := d.corner(c, side+1)
		if side >= 3 { // the neighbour on this side draws it the other way
			x0, y0, x1, y1 = x1, y1, x0, y0
		}
		edge := d.wander(cell{from.q + to.q, from.r + to.r}, x0, y0, x1, y1, 0.17, piecesASide)
		if side >= 3 {
			edge.Reverse()
		}
		ring = append(ring, edge[:piecesASide]...)
	}
	return append(ring, ring[0])
}

func (d dice) road(from, to cell) orb.LineString {
	x0, y0 := from.centre()
	x1, y1 := to.centre()
	return d.wander(to, x0, y0, x1, y1, 0.2, 5)
}
