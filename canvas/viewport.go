package canvas

import "github.com/paulmach/orb"

// The zoom limits, in metres a pixel.
const (
	finestResolution   = 0.01
	coarsestResolution = 1e5
)

// A Viewport is the part of the ground that an image shows. Pixels count from
// the top left corner.
type Viewport struct {
	Centre        orb.Point
	Resolution    float64 // metres a pixel
	Width, Height int     // pixels
	Scale         float64 // the display's scale, which sizes lines and text; 0 means 1
}

// Fit returns the viewport moved to show all of a box, with a margin.
func (v Viewport) Fit(box orb.Bound) Viewport {
	const filled = 0.92
	v.Centre = box.Center()
	v.Resolution = max(
		(box.Max[0]-box.Min[0])/float64(max(v.Width, 1)),
		(box.Max[1]-box.Min[1])/float64(max(v.Height, 1))) / filled
	if v.Resolution <= 0 {
		v.Resolution = 1
	}
	return v
}

// Pan returns the viewport after the map is dragged by so many pixels.
func (v Viewport) Pan(dx, dy float64) Viewport {
	v.Centre = orb.Point{v.Centre[0] - dx*v.Resolution, v.Centre[1] + dy*v.Resolution}
	return v
}

// Zoom returns the viewport magnified by a factor about a pixel, which stays put.
func (v Viewport) Zoom(factor, x, y float64) Viewport {
	fixed := v.ToGround(x, y)
	v.Resolution = min(max(v.Resolution/factor, finestResolution), coarsestResolution)
	movedX, movedY := v.ToPixel(fixed)
	return v.Pan(x-movedX, y-movedY)
}

// ToPixel returns where a point on the ground is drawn.
func (v Viewport) ToPixel(p orb.Point) (x, y float64) {
	return float64(v.Width)/2 + (p[0]-v.Centre[0])/v.Resolution, float64(v.Height)/2 - (p[1]-v.Centre[1])/v.Resolution
}

// ToGround returns the point on the ground that is drawn at a pixel.
func (v Viewport) ToGround(x, y float64) orb.Point {
	return v.Pan(float64(v.Width)/2-x, float64(v.Height)/2-y).Centre
}

func (v Viewport) scale() float64 {
	if v.Scale <= 0 {
		return 1
	}
	return v.Scale
}

// reach returns the ground that can leave a mark on the image.
func (v Viewport) reach() orb.Bound {
	box := orb.Bound{Min: v.ToGround(0, float64(v.Height)), Max: v.ToGround(float64(v.Width), 0)}
	return box.Pad(8 * v.scale() * v.Resolution)
}

func (v Viewport) pixel(p orb.Point) orb.Point {
	x, y := v.ToPixel(p)
	return orb.Point{x, y}
}

// project appends a line's pixels to dst. It leaves out vertices too close to
// the one before to be seen.
func (v Viewport) project(dst, line []orb.Point) []orb.Point {
	const unseen = 0.1 // a squared distance in pixels
	for i, p := range line {
		p = v.pixel(p)
		if i > 0 && i < len(line)-1 {
			last := dst[len(dst)-1]
			if dx, dy := p[0]-last[0], p[1]-last[1]; dx*dx+dy*dy < unseen {
				continue
			}
		}
		dst = append(dst, p)
	}
	return dst
}

func (v Viewport) projectAll(lines orb.MultiLineString) orb.MultiLineString {
	projected := make(orb.MultiLineString, len(lines))
	for i, line := range lines {
		projected[i] = v.project(make([]orb.Point, 0, len(line)), line)
	}
	return projected
}
