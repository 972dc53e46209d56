package canvas

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/internal/words"
)

// A Grid ties a map to the coordinates that are marked round it. The zero value marks the map's own.
type Grid struct {
	At      func(orb.Point) orb.Point // gives them for a point of the map
	Degrees bool                      // they are longitude and latitude
	North   float64                   // radians clockwise from the top of the map
}

// A tick is a round coordinate, and the share of the way along an edge at which it lies.
type tick struct{ value, share float64 }

// ticks returns the multiples of a step that one coordinate passes between two points of the map.
func (g Grid) ticks(from, to orb.Point, axis int, step float64) (ticks []tick) {
	const pieces = 32 // each is as good as straight
	at := func(piece float64) float64 {
		p := orb.Point{from[0] + (to[0]-from[0])*piece/pieces, from[1] + (to[1]-from[1])*piece/pieces}
		return g.At(p)[axis]
	}
	for piece := range pieces {
		a, b := at(float64(piece)), at(float64(piece+1))
		if g.Degrees {
			b = a + math.Remainder(b-a, 360)
		}
		for n := math.Ceil(min(a, b) / step); n*step < max(a, b) && len(ticks) < 100; n++ {
			ticks = append(ticks, tick{n * step, (float64(piece) + (n*step-a)/(b-a)) / pieces})
		}
	}
	return ticks
}

// step returns a round one of at least some size.
func (g Grid) step(least float64) float64 {
	if !g.Degrees {
		return roundDown(2.5 * least)
	}
	seconds := []float64{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18000, 36000}
	i, _ := slices.BinarySearch(seconds, least*3600)
	return seconds[min(i, len(seconds)-1)] / 3600
}

func (g Grid) label(value float64, axis int, step float64) string {
	if !g.Degrees {
		return words.Number(value, decimalsFor(step))
	}
	value = math.Remainder(value, 360)
	seconds := int(math.Round(math.Abs(value) * 3600))
	text := fmt.Sprintf("%d°%02d′", seconds/3600, seconds/60%60)
	if step*60 < 0.99 {
		text += fmt.Sprintf("%02d″", seconds%60)
	}
	if value < 0 {
		return text + "WS"[axis:axis+1]
	}
	return text + "EN"[axis:axis+1]
}

// neatline draws the frame round the map, with coordinates along all four sides.
func (l *sheetLayout) neatline(out *pdf) {
	g, u, v, corner := l.Grid, l.unit, l.view, l.frame.Min
	if g.At == nil {
		g.At = func(p orb.Point) orb.Point { return p }
	}
	width, height := extent(l.frame)
	line := pen{colour: paper.ink, width: 0.8 * u}
	letters := lettering{size: 8.5 * u, align: alignCentre, colour: paper.faint}
	out.stroke(orb.MultiLineString{box(corner[0], corner[1], width, height)}, pen{colour: paper.ink, width: u})
	for _, side := range []struct {
		from, to, outward orb.Point
		axis              int
	}{
		{orb.Point{0, 0}, orb.Point{width, 0}, orb.Point{0, -u}, 0},
		{orb.Point{0, height}, orb.Point{width, height}, orb.Point{0, u}, 0},
		{orb.Point{0, 0}, orb.Point{0, height}, orb.Point{-u, 0}, 1},
		{orb.Point{width, 0}, orb.Point{width, height}, orb.Point{u, 0}, 1},
	} {
		const apart = 95 // at least, in the sheet's unit
		beside := v.Centre
		beside[side.axis] += apart * u * v.Resolution
		least := g.At(beside)[side.axis] - g.At(v.Centre)[side.axis]
		if g.Degrees {
			least = math.Remainder(least, 360)
		}
		step, length := g.step(math.Abs(least)), []float64{width, height}[side.axis]
		from, to := v.ToGround(side.from[0], side.from[1]), v.ToGround(side.to[0], side.to[1])
		for _, t := range g.ticks(from, to, side.axis, step) {
			on := orb.Point{corner[0] + side.from[0], corner[1] + side.from[1]}
			on[side.axis] += t.share * length
			off := func(by float64) orb.Point {
				return orb.Point{on[0] + by*side.outward[0], on[1] + by*side.outward[1]}
			}
			out.stroke(orb.MultiLineString{{on, off(4)}}, line)
			if text := g.label(t.value, side.axis, step); min(t.share, 1-t.share)*length > letters.width(text)/2 {
				out.TransformBegin()
				out.TransformRotate(90*float64(side.axis), off(10)[0], off(10)[1])
				out.text(off(10), text, letters)
				out.TransformEnd()
			}
		}
	}
}
