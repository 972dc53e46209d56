package scenery

import (
	"encoding/binary"
	"image"
	"math"
	"runtime"
	"sync"

	"github.com/paulmach/orb"

	"greenup/canvas"
)

// An image is painted in panels. Places in the picture are worked out exactly at the
// knots of a mesh over each, and interpolated between those.
const (
	panelSide = 128
	meshSide  = 32
	knots     = panelSide/meshSide + 1
)

// A panel is a square of an image, with the part of a picture that it shows.
type panel struct {
	corner image.Point
	level  int
	mesh   [knots][knots]orb.Point // in the level's pixels
	limit  orb.Bound               // of the picture, in those
	shown  image.Rectangle         // those that are needed
}

// levelFor returns the level whose pixels are nearest in size to the viewport's.
func (p *Picture) levelFor(v canvas.Viewport) int {
	x, y := float64(v.Width)/2, float64(v.Height)/2
	at, right, below := p.ToCell(v.ToGround(x, y)), p.ToCell(v.ToGround(x+1, y)), p.ToCell(v.ToGround(x, y+1))
	area := math.Abs((right[0]-at[0])*(below[1]-at[1]) - (right[1]-at[1])*(below[0]-at[0]))
	if level := math.Log2(area)/2 + 0.4; level < float64(p.coarsest()) {
		return int(max(level, 0))
	}
	return p.coarsest()
}

// corners returns those of the panels that cover an area.
func corners(area image.Rectangle) (all []image.Point) {
	for y := area.Min.Y &^ (panelSide - 1); y < area.Max.Y; y += panelSide {
		for x := area.Min.X &^ (panelSide - 1); x < area.Max.X; x += panelSide {
			all = append(all, image.Pt(x, y))
		}
	}
	return all
}

func (p *Picture) panel(v canvas.Viewport, corner image.Point, level int) panel {
	pn := panel{corner: corner, level: level}
	var cells image.Rectangle
	for row := range knots {
		for column := range knots {
			at := p.ToCell(v.ToGround(float64(corner.X+column*meshSide), float64(corner.Y+row*meshSide)))
			if pn.mesh[row][column] = at; math.Abs(at[0])+math.Abs(at[1]) < 1e12 {
				cells = cells.Union(image.Rect(int(at[0]), int(at[1]), int(at[0])+1, int(at[1])+1))
			} else {
				pn.mesh[row][column][0] = math.NaN()
			}
		}
	}
	if cells = cells.Intersect(p.bounds); cells.Empty() {
		return pn
	}
	const widest = 8 * panelSide // where the picture is much stretched, a coarser level must do
	for max(cells.Dx(), cells.Dy())>>pn.level > widest {
		pn.level++
	}
	shrink := func(r image.Rectangle) image.Rectangle {
		scale := 1 << pn.level
		return image.Rect(r.Min.X>>pn.level, r.Min.Y>>pn.level, ceilDiv(r.Max.X, scale), ceilDiv(r.Max.Y, scale))
	}
	scaled := func(x, y float64) orb.Point { return orb.Point{math.Ldexp(x, -pn.level), math.Ldexp(y, -pn.level)} }
	pn.shown = shrink(cells).Inset(-1).Intersect(shrink(p.bounds))
	pn.limit.Min = scaled(float64(p.bounds.Min.X), float64(p.bounds.Min.Y))
	pn.limit.Max = scaled(float64(p.bounds.Max.X), float64(p.bounds.Max.Y))
	for row := range knots {
		for column, at := range pn.mesh[row] {
			pn.mesh[row][column] = scaled(at[0], at[1])
		}
	}
	return pn
}

func (pn *panel) tiles() (all []address) {
	for y := pn.shown.Min.Y / side; y*side < pn.shown.Max.Y; y++ {
		for x := pn.shown.Min.X / side; x*side < pn.shown.Max.X; x++ {
			all = append(all, address{pn.level, x, y})
		}
	}
	return all
}

func cores() int { return runtime.GOMAXPROCS(0) }

var mosaics = sync.Pool{New: func() any { return new(mosaic) }}

// inParallel paints panels on so many goroutines, each with a clear mosaic of what it shows.
func inParallel(panels []panel, workers int, paint func(*panel, *mosaic)) {
	queue := make(chan int, len(panels))
	for i := range panels {
		if !panels[i].shown.Empty() {
			queue <- i
		}
	}
	close(queue)
	var running sync.WaitGroup
	for range min(workers, len(queue)) {
		running.Go(func() {
			m := mosaics.Get().(*mosaic)
			defer mosaics.Put(m)
			for i := range queue {
				m.reset(panels[i].level, panels[i].shown)
				paint(&panels[i], m)
			}
		})
	}
	running.Wait()
}

// one is 1 in the fixed-point places by which a mosaic is sampled.
const one = 1 << 16

// warp paints the panel from a mosaic of its pixels.
func (pn *panel) warp(img *image.RGBA, m *mosaic) {
	m.repeatEdges()
	// Places count from the middle of the mosaic's first pixel.
	fixed := func(p orb.Point) image.Point {
		return image.Pt(int((p[0]-float64(m.Rect.Min.X)-0.5)*one), int((p[1]-float64(m.Rect.Min.Y)-0.5)*one))
	}
	inside := image.Rectangle{fixed(pn.limit.Min), fixed(pn.limit.Max)}.
		Intersect(image.Rect(0, 0, (m.Rect.Dx()-1)*one, (m.Rect.Dy()-1)*one))
	for row := range knots - 1 {
		for column := range knots - 1 {
			a, b, c, d := pn.mesh[row][column], pn.mesh[row][column+1], pn.mesh[row+1][column], pn.mesh[row+1][column+1]
			if math.IsNaN(a[0] + b[0] + c[0] + d[0]) {
				continue
			}
			corner := pn.corner.Add(image.Pt(column, row).Mul(meshSide))
			area := image.Rectangle{corner, corner.Add(image.Pt(meshSide, meshSide))}.Intersect(img.Rect)
			for y := area.Min.Y; y < area.Max.Y; y++ {
				down := (float64(y-corner.Y) + 0.5) / meshSide
				left := fixed(orb.Point{a[0] + (c[0]-a[0])*down, a[1] + (c[1]-a[1])*down})
				right := fixed(orb.Point{b[0] + (d[0]-b[0])*down, b[1] + (d[1]-b[1])*down})
				step := right.Sub(left).Div(meshSide)
				m.sample(img.Pix[img.PixOffset(area.Min.X, y):][:4*area.Dx()], left.Add(step.Div(2)), step, inside)
			}
		}
	}
}

// sample fills a row of pixels by interpolating the mosaic at evenly spaced places, as far as they are inside.
func (m *mosaic) sample(row []uint8, at, step image.Point, inside image.Rectangle) {
	for len(row) > 0 && !at.In(inside) {
		row, at = row[4:], at.Add(step)
	}
	for len(row) > 0 && !at.Add(step.Mul(len(row)/4-1)).In(inside) {
		row = row[:len(row)-4]
	}
	m.interpolate(row, at.X, at.Y, step.X, step.Y)
}

// interpolate reads two pixels side by side at once, and blends their even and odd channels apart.
func (m *mosaic) interpolate(row []uint8, x, y, dx, dy int) {
	const even = 0x00ff00ff00ff00ff
	pixels, stride := m.Pix, m.Stride
	for i := 0; i+4 <= len(row); i, x, y = i+4, x+dx, y+dy {
		above, across, down := y>>16*stride+x>>16*4, uint64(uint8(x>>8)), uint64(uint8(y>>8))
		below := above + stride
		upper := binary.LittleEndian.Uint64(pixels[above : above+8])
		lower := binary.LittleEndian.Uint64(pixels[below : below+8])
		evens := (upper&even*(256-down) + lower&even*down) >> 8 & even
		odds := (upper>>8&even*(256-down) + lower>>8&even*down) >> 8 & even
		weights := (256-across)<<32 | across
		pixel := uint32(evens*weights>>40)&0x00ff00ff | uint32(odds*weights>>32)&0xff00ff00
		binary.LittleEndian.PutUint32(row[i:i+4], pixel)
	}
}
