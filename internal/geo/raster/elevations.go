package raster

import (
	"context"
	"image"
	"math"
)

// IsImage reports whether the cells are colours, and so cannot be elevations.
func (r *Raster) IsImage() bool { return r.colourBands() > 1 || r.palette.len() > 0 }

// IsGrey reports whether the cells are single bytes, which are more often shades than elevations.
func (r *Raster) IsGrey() bool { return !r.IsImage() && r.grids[0].bits <= 8 }

// Values returns the first band of a window, row by row, with its scale and offset applied.
// Cells that the file says are missing are NaN.
func (r *Raster) Values(ctx context.Context, window image.Rectangle, step int) ([]float32, error) {
	bands := r.shown[:1]
	if r.alpha {
		bands = []int{0, r.shown[len(r.shown)-1]}
	}
	values, mask, err := r.read(ctx, window, step, bands)
	if err != nil {
		return nil, err
	}
	cells := values[:len(values)/len(bands)]
	for i := range cells {
		v := values[i*len(bands)]
		if v == r.noData || mask != nil && mask[i] == 0 || r.alpha && values[2*i+1] == 0 {
			v = float32(math.NaN())
		}
		cells[i] = float32(float64(v)*r.scale + r.offset)
	}
	return cells, nil
}
