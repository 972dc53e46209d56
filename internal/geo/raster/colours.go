package raster

import (
	"context"
	"errors"
	"image"
	"math"
	"slices"
)

// colouring says how a raster's values become colours.
type colouring struct {
	shown     []int // one band of grey or of a palette, or three of red, green and blue; then any of alpha
	alpha     bool
	weighted  bool // the colours have been multiplied by alpha
	palette   field
	low, high float32 // the values drawn black and white
}

func (c *colouring) chooseBands(g *grid, d directory) error {
	const weightedAlpha, plainAlpha = 1, 2
	extra, alpha := d[tagExtraBands], -1
	for i := range min(extra.len(), g.bands-1) {
		if kind := extra.at(i); kind == weightedAlpha || kind == plainAlpha {
			alpha, c.weighted = g.bands-min(extra.len(), g.bands-1)+i, kind == weightedAlpha
		}
	}
	if c.shown = []int{0}; g.photometric == inPalette {
		if c.palette = d[tagPalette]; g.bits > 16 || g.format != formatUnsigned || c.palette.len() != 3<<g.bits {
			return errors.New("it is damaged: its palette does not fit its cells")
		}
	} else if g.bands >= 3 && (alpha < 0 || alpha >= 3) {
		c.shown = []int{0, 1, 2}
	}
	if c.alpha = alpha > 0; c.alpha {
		c.shown = append(c.shown, alpha)
	}
	return nil
}

func (c *colouring) colourBands() int {
	if c.alpha {
		return len(c.shown) - 1
	}
	return len(c.shown)
}

// probe reads a few places, so that most damage is found at once. Cells of more than 8 bits are stretched
// over the range of all but the outer 2% at each end.
func (r *Raster) probe() error {
	g := r.grids[len(r.grids)-1]
	patches := func(side int) (places []int) {
		const count, each = 4, 16
		for i := range count * each {
			middle, spread := (2*(i/each)+1)*side/(2*count), min(side/count, 256)
			places = append(places, middle+(i%each-each/2)*spread/each)
		}
		return places
	}
	values, err := g.sample(context.Background(), lattice{patches(g.width), patches(g.height)},
		r.shown[:r.colourBands()]...)
	values = slices.DeleteFunc(values, func(v float32) bool { return v == r.noData || v-v != 0 })
	if r.high = float32(uint64(1)<<g.bits - 1); (g.bits > 8 || g.format != formatUnsigned) && len(values) > 0 {
		slices.Sort(values)
		r.low, r.high = values[len(values)/50], values[len(values)-1-len(values)/50]
	}
	if r.grids[0].photometric == whiteIsZero {
		r.low, r.high = r.high, r.low
	}
	return err
}

// Colours returns a window as an image, which is clear where cells are missing.
func (r *Raster) Colours(ctx context.Context, window image.Rectangle, step int) (*image.RGBA, error) {
	values, mask, err := r.read(ctx, window, step, r.shown)
	if err != nil {
		return nil, err
	}
	img := image.NewRGBA(image.Rect(0, 0, ceilDiv(window.Dx(), step), ceilDiv(window.Dy(), step)))
	bands, colours, gain := len(r.shown), r.colourBands(), 255/(r.high-r.low)
	opaque := float32(255)
	if r.grids[0].bits == 16 {
		opaque = math.MaxUint16
	}
	for i := range len(values) / bands {
		cell, pixel := values[i*bands:][:bands], img.Pix[4*i:][:4]
		first, second, third := cell[0], cell[colours/2], cell[colours-1]
		blank := first == r.noData && second == r.noData && third == r.noData
		if blank || first != first || mask != nil && mask[i] == 0 {
			continue
		}
		if entries := r.palette.len() / 3; entries > 0 {
			for c := range 3 {
				pixel[c] = uint8(r.palette.at(c*entries+int(first)) >> 8)
			}
		} else {
			pixel[0] = toByte((first - r.low) * gain)
			pixel[1] = toByte((second - r.low) * gain)
			pixel[2] = toByte((third - r.low) * gain)
		}
		if pixel[3] = 255; r.alpha && cell[colours] < opaque {
			r.fade(pixel, toByte(cell[colours]*255/opaque))
		}
	}
	return img, nil
}

func (c *colouring) fade(pixel []uint8, alpha uint8) {
	for i, v := range pixel {
		if pixel[i] = min(v, alpha); !c.weighted {
			pixel[i] = uint8((int(v)*int(alpha) + 127) / 255)
		}
	}
}

func toByte(v float32) uint8 {
	switch {
	case v >= 255:
		return 255
	case v > 0:
		return uint8(v + 0.5)
	}
	return 0
}
