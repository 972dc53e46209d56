package canvas

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// blend lays a colour over one opaque pixel.
func blend(pixel []uint8, c color.RGBA, cover uint8) {
	a := uint32(cover) + uint32(cover>>7)
	_ = pixel[2]
	pixel[0] = uint8((uint32(pixel[0])*(256-a) + uint32(c.R)*a) >> 8)
	pixel[1] = uint8((uint32(pixel[1])*(256-a) + uint32(c.G)*a) >> 8)
	pixel[2] = uint8((uint32(pixel[2])*(256-a) + uint32(c.B)*a) >> 8)
}

const (
	solid  = 256        // the weight of what hides all beneath it
	opaque = 0xff << 24 // the alpha of a packed pixel
)

// weight turns an opacity from 0 to 1 into one from 0 to solid.
func weight(opacity float64) uint32 { return uint32(min(max(opacity, 0), 1)*solid + 0.5) }

func faded(cover uint8, weight uint32) uint8 { return uint8(uint32(cover) * weight >> 8) }

// dim scales all four channels of a packed pixel by a weight.
func dim(pixel, weight uint32) uint32 {
	const even = 0x00ff00ff
	return (pixel&even*weight>>8)&even | (pixel>>8&even*weight)&^even
}

// wash lays a colour over a row of opaque pixels.
func wash(pixels []uint8, c color.RGBA, weight uint32) {
	if weight == solid {
		flood(pixels, c)
		return
	}
	top := dim(pack(c), weight)
	const even, bothOpaque = 0x00ff00ff00ff00ff, opaque<<32 | opaque
	tops, left := uint64(top)<<32|uint64(top), uint64(solid-weight)
	for ; len(pixels) >= 8; pixels = pixels[8:] {
		two := binary.LittleEndian.Uint64(pixels)
		binary.LittleEndian.PutUint64(pixels, tops+(two&even*left>>8&even|two>>8&even*left&^even)|bothOpaque)
	}
	if len(pixels) >= 4 {
		binary.LittleEndian.PutUint32(pixels, top+dim(binary.LittleEndian.Uint32(pixels), solid-weight)|opaque)
	}
}

// firstPixel returns the first pixel whose centre is at or after v, within 0 to limit.
func firstPixel(v float64, limit int) int {
	switch {
	case v >= float64(limit):
		return limit
	case v > 0:
		return int(v + 0.5)
	}
	return 0
}

// A scanner finds the pixels inside rings, by the even-odd rule.
type scanner struct {
	size      image.Point
	crossings []int // row<<32 | column
}

func (s *scanner) add(ring []orb.Point) {
	for i, a := range ring {
		b := ring[0]
		if i+1 < len(ring) {
			b = ring[i+1]
		}
		if a[1] > b[1] {
			a, b = b, a
		}
		slope := (b[0] - a[0]) / (b[1] - a[1])
		for y, end := firstPixel(a[1], s.size.Y), firstPixel(b[1], s.size.Y); y < end; y++ {
			s.crossings = append(s.crossings, y<<32|firstPixel(a[0]+(float64(y)+0.5-a[1])*slope, s.size.X))
		}
	}
}

// flush reports each run of pixels inside the rings added, and forgets them.
func (s *scanner) flush(run func(y, from, to int)) {
	slices.Sort(s.crossings)
	for i := 1; i < len(s.crossings); i += 2 {
		run(s.crossings[i]>>32, int(int32(s.crossings[i-1])), int(int32(s.crossings[i])))
	}
	s.crossings = s.crossings[:0]
}

// trace visits the pixels within a radius of a line, each with its distance
// from the line and along it. A pixel near a vertex is visited more than once.
func trace(line []orb.Point, radius float64, size image.Point, visit func(offset int, across, along float64)) {
	travelled := 0.0
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		dx, dy := b[0]-a[0], b[1]-a[1]
		length := math.Sqrt(dx*dx + dy*dy)
		ux, uy := 1.0, 0.0
		if length > 0 {
			ux, uy = dx/length, dy/length
		}
		left, right := firstPixel(min(a[0], b[0])-radius, size.X), firstPixel(max(a[0], b[0])+radius, size.X)
		top, bottom := firstPixel(min(a[1], b[1])-radius, size.Y), firstPixel(max(a[1], b[1])+radius, size.Y)
		slope, half := ux/uy, radius/math.Abs(uy)
		for y := top; y < bottom && left < right; y++ {
			py := float64(y) + 0.5 - a[1]
			from, to := left, right
			if half < 1e9 {
				middle := a[0] + py*slope
				from, to = max(from, firstPixel(middle-half, size.X)), min(to, firstPixel(middle+half, size.X))
			}
			for x := from; x < to; x++ {
				px := float64(x) + 0.5 - a[0]
				along, across := px*ux+py*uy, math.Abs(px*uy-py*ux)
				if along < 0 {
					across = math.Sqrt(across*across + along*along)
				} else if past := along - length; past > 0 {
					across = math.Sqrt(across*across + past*past)
				}
				if across < radius {
					visit(y*size.X+x, across, travelled+along)
				}
			}
		}
		travelled += length
	}
}

// coverage returns how much of a pixel a line of some width covers, given the
// distance between their centres.
func coverage(width, across float64) uint8 {
	share := width/2 + 0.5 - across
	if share > width {
		share = width
	}
	switch {
	case share >= 1:
		return 255
	case share > 0:
		return uint8(255 * share)
	}
	return 0
}

// inDash reports whether a place along a dashed line is inked.
func inDash(along, dash float64) bool { return int(along/dash*2)%3 != 2 }

// A mask gathers the coverage of overlapping marks, so that each pixel is
// blended once.
type mask struct {
	cover   []uint8
	touched []int32
}

func (m *mask) resize(pixels int) {
	if len(m.cover) != pixels {
		m.cover = make([]uint8, pixels)
	}
}

func (m *mask) mark(offset int, cover uint8) {
	if old := m.cover[offset]; cover > old {
		if old == 0 {
			m.touched = append(m.touched, int32(offset))
		}
		m.cover[offset] = cover
	}
}

// flush reports each marked pixel and leaves the mask clear.
func (m *mask) flush(visit func(offset int, cover uint8)) {
	for _, offset := range m.touched {
		visit(int(offset), m.cover[offset])
		m.cover[offset] = 0
	}
	m.touched = m.touched[:0]
}
