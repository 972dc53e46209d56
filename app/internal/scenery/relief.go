package scenery

import (
	"context"
	"image"
	"math"

	"github.com/paulmach/orb"
	"golang.org/x/image/draw"
)

// finer is the number of levels of relief that are finer than the terrain's cells, so that it is smooth from close by.
const finer = 3

// A lighting says how a terrain is shaded.
type lighting struct {
	east, north   orb.Point // the cells crossed in a metre each way, exaggerated on gentle ground
	low, high     float32   // the elevations at the ends of the tints
	cellsPerMetre float64   // along a row
}

// A tinting is the colours of level ground at the lowest and the highest, and of full shadow and full sun.
type tinting struct{ low, high, shadow, sun [3]float32 }

var (
	byDay = tinting{[3]float32{214, 224, 204}, [3]float32{236, 229, 212}, [3]float32{104, 114, 112},
		[3]float32{251, 250, 240}}
	byNight = tinting{[3]float32{54, 68, 64}, [3]float32{78, 77, 70}, [3]float32{20, 24, 28}, [3]float32{112, 117, 112}}
)

// light fits the shading to a sample of elevations.
func (t *Terrain) light(sample field, plane Plane) lighting {
	middle := plane.Forest.Center()
	towards := func(dx, dy float64) orb.Point {
		from, to := t.ToCell(middle), t.ToCell(orb.Point{middle[0] + dx, middle[1] + dy})
		return orb.Point{to[0] - from[0], to[1] - from[1]}
	}
	l := lighting{east: towards(1, 0), north: towards(0, 1), low: highestLand, high: lowestLand}
	l.cellsPerMetre = math.Hypot(l.east[0], l.north[0])
	for _, v := range sample.heights {
		if v == v {
			l.low, l.high = min(l.low, v), max(l.high, v)
		}
	}
	const telling, most = 0.2, 6 // the mean slope that shades well, and the limit on exaggeration
	if slope := sample.meanRise() * l.cellsPerMetre; slope < telling {
		k := min(telling/slope, most)
		l.east, l.north = towards(k, 0), towards(0, k)
	}
	return l
}

// Relief returns the terrain shaded by a sun in the north-west, for a light or a dark map.
func (t *Terrain) Relief(dark bool) *Picture {
	if dark {
		return t.night
	}
	return t.day
}

func (t *Terrain) relief(tints tinting) *Picture {
	const k = 1 << finer
	fine := tie{bounds: image.Rectangle{Max: t.bounds.Max.Mul(k)}, ToCell: func(p orb.Point) orb.Point {
		cell := t.ToCell(p)
		return orb.Point{k * cell[0], k * cell[1]}
	}}
	return newPicture(fine, t.source(func(a address) (*image.RGBA, error) { return t.shadeTile(a, tints) }, finer))
}

func (t *Terrain) shadeTile(a address, tints tinting) (*image.RGBA, error) {
	const margin = 4 // samples, for slopes and interpolation
	step, zoom := 1<<max(a.level-finer, 0), 1<<max(finer-a.level, 0)
	samples := image.Rectangle{a.area().Min.Div(zoom), a.area().Max.Div(zoom)}.Inset(-margin)
	window := image.Rectangle{samples.Min.Mul(step), samples.Max.Mul(step)}.Intersect(t.bounds)
	heights, err := t.Elevations(context.Background(), window, step)
	if err != nil {
		return nil, err
	}
	shaded := t.shade(heights, ceilDiv(window.Dx(), step), step, tints)
	place := image.Rectangle{Max: shaded.Rect.Max.Mul(zoom)}.Add(window.Min.Div(step).Mul(zoom).Sub(a.area().Min))
	img := image.NewRGBA(image.Rect(0, 0, side, side))
	if zoom == 1 {
		draw.Draw(img, place, shaded, image.Point{}, draw.Src)
	} else {
		smooth.Scale(img, place, shaded, shaded.Rect, draw.Src, nil)
	}
	return img, nil
}

// smooth is the quadratic B-spline, which hides the cells and does not ring beside missing ones.
var smooth = &draw.Kernel{Support: 1.5, At: func(d float64) float64 {
	if d < 0.5 {
		return 0.75 - d*d
	}
	return (1.5 - d) * (1.5 - d) / 2
}}

func (l lighting) shade(heights []float32, width, step int, tints tinting) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, len(heights)/width))
	// rise returns that from one cell to the next, from the neighbours that there are.
	rise := func(i, gap int, hasBefore, hasAfter bool) float64 {
		before, after, cells := heights[i], heights[i], 0
		if hasBefore && heights[i-gap] == heights[i-gap] {
			before, cells = heights[i-gap], cells+step
		}
		if hasAfter && heights[i+gap] == heights[i+gap] {
			after, cells = heights[i+gap], cells+step
		}
		return float64(after-before) / float64(max(cells, 1))
	}
	const level = math.Sqrt2 / 2 // the light on level ground, with the sun half way up
	for i, height := range heights {
		if height != height {
			continue
		}
		across, down := rise(i, 1, i%width > 0, i%width < width-1), rise(i, width, i >= width, i+width < len(heights))
		east, north := across*l.east[0]+down*l.east[1], across*l.north[0]+down*l.north[1]
		light := (level + (east-north)/2) / math.Sqrt(1+east*east+north*north)
		towards, share := &tints.sun, float32((light-level)/(1-level))
		if !(light >= level) {
			towards, share = &tints.shadow, float32(min((level-light)/level, 1))
		}
		up := min(max((height-l.low)/max(l.high-l.low, 1), 0), 1)
		for c := range 3 {
			tint := tints.low[c] + up*(tints.high[c]-tints.low[c])
			img.Pix[4*i+c] = uint8(tint + share*(towards[c]-tint))
		}
		img.Pix[4*i+3] = 255
	}
	return img
}
