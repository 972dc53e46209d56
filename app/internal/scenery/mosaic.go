package scenery

import (
	"image"
	"slices"

	"golang.org/x/image/draw"
)

// A mosaic is pieces of tiles side by side, with a margin of one pixel.
type mosaic struct {
	image.RGBA
	level int
	inner image.Rectangle
}

func (m *mosaic) reset(level int, inner image.Rectangle) {
	m.level, m.inner, m.Rect = level, inner, inner.Inset(-1)
	m.Stride = 4 * m.Rect.Dx()
	m.Pix = slices.Grow(m.Pix[:0], m.Stride*m.Rect.Dy())[:m.Stride*m.Rect.Dy()]
	clear(m.Pix)
}

// copy puts in a tile of the mosaic's own level.
func (m *mosaic) copy(img *image.RGBA, a address) {
	if area := a.area().Intersect(m.inner); img != nil {
		draw.Draw(&m.RGBA, area, img, area.Min.Sub(a.area().Min), draw.Src)
	}
}

// stretch fills an area roughly from a tile of another level.
func (m *mosaic) stretch(img *image.RGBA, a address, area image.Rectangle) {
	if area = area.Intersect(m.inner); img == nil || area.Empty() {
		return
	}
	up, down, corner := max(m.level-a.level, 0), max(a.level-m.level, 0), a.area().Min
	for y := area.Min.Y; y < area.Max.Y; y++ {
		from, row := img.Pix[min(y<<up>>down-corner.Y, img.Rect.Dy()-1)*img.Stride:], m.Pix[m.PixOffset(area.Min.X, y):]
		for x := range area.Dx() {
			*(*[4]uint8)(row[4*x:]) = [4]uint8(from[4*min((area.Min.X+x)<<up>>down-corner.X, img.Rect.Dx()-1):])
		}
	}
}

// repeatEdges fills the margin, so that a picture does not fade out at its edge.
func (m *mosaic) repeatEdges() {
	for rows := m.Pix; len(rows) > 0; rows = rows[m.Stride:] {
		copy(rows[:4], rows[4:])
		copy(rows[m.Stride-4:m.Stride], rows[m.Stride-8:])
	}
	copy(m.Pix[:m.Stride], m.Pix[m.Stride:])
	copy(m.Pix[len(m.Pix)-m.Stride:], m.Pix[len(m.Pix)-2*m.Stride:])
}

// magnify makes a tile from its quarter of its parent.
func magnify(parent *image.RGBA, a address) *image.RGBA {
	if parent == nil {
		return nil
	}
	img, corner := image.NewRGBA(image.Rect(0, 0, side, side)), image.Pt(a.x%2, a.y%2).Mul(-side)
	draw.ApproxBiLinear.Scale(img, image.Rect(0, 0, 2*side, 2*side).Add(corner), parent, parent.Rect, draw.Src, nil)
	return img
}

// halve returns an image of half the size, each of whose pixels is the mean of four.
func halve(img *image.RGBA) *image.RGBA {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	half := image.NewRGBA(image.Rect(0, 0, ceilDiv(width, 2), ceilDiv(height, 2)))
	for y := range half.Rect.Dy() {
		upper, lower := img.Pix[2*y*img.Stride:], img.Pix[min(2*y+1, height-1)*img.Stride:]
		row := half.Pix[y*half.Stride:]
		for i := range half.Stride {
			left, right := i/4*8+i%4, min(i/4*2+1, width-1)*4+i%4
			row[i] = uint8((int(upper[left]) + int(upper[right]) + int(lower[left]) + int(lower[right]) + 2) / 4)
		}
	}
	return half
}
