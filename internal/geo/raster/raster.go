// Package raster reads GeoTIFF images and elevations. It reads only the parts that are
// asked for, so a file may be of any size.
package raster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"greenup/internal/safefile"
	"greenup/internal/words"
)

// maxSamples is the limit on one reading.
const maxSamples = 400_000_000

// A Raster is an open GeoTIFF. Any number of goroutines may read it at once.
//
// A window is a rectangle of its cells. One that is read with a step of k gives a value for each k by k cells,
// from an overview where there is one, and so has 1/k of the columns and rows, rounded up.
type Raster struct {
	placement
	// CRS is a code or well-known text that crs.Parse may read, or "" if none is given.
	CRS string
	// Unit is the metres in a unit of elevation, or 0 if the file does not say.
	Unit float64

	name          string
	files         []io.Closer
	grids         []*grid // the whole raster, and then its overviews, ever coarser
	noData        float32 // NaN if there is none
	scale, offset float64 // from a stored value to an elevation
	colouring
}

// Open reads a GeoTIFF's description, with the overviews (.ovr), world file, .prj and .aux.xml beside it.
func Open(path string) (*Raster, error) {
	r := &Raster{name: path}
	if err := r.open(); err != nil {
		r.Close()
		return nil, r.fault(err)
	}
	return r, nil
}

// Close closes the raster's files. They are also closed once it is no longer used.
func (r *Raster) Close() {
	for _, file := range r.files {
		_ = file.Close() // they were only read
	}
}

func (r *Raster) fault(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", r.name, safefile.Cause(err))
}

func (r *Raster) open() error {
	file, err := r.openFile(r.name)
	if err == nil {
		err = r.describe(file)
	}
	if err != nil {
		return err
	}
	if path := r.name + ".ovr"; len(r.grids) == 1 && isFile(path) {
		if err := r.openOverviews(path); err != nil {
			return fmt.Errorf("its .ovr file of overviews: %w", safefile.Cause(err))
		}
	}
	return cmp.Or(r.readBeside(), r.probe())
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (r *Raster) openFile(path string) (*tiff, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r.files = append(r.files, file)
	return &tiff{data: file, size: info.Size()}, nil
}

// describe reads all that the file itself says.
func (r *Raster) describe(file *tiff) error {
	all, err := file.directories()
	if err != nil {
		return err
	}
	first := all[0]
	whole, err := newGrid(file, first)
	if err != nil {
		return err
	}
	r.grids, r.noData = []*grid{whole}, float32(math.NaN())
	if v, err := strconv.ParseFloat(first[tagNoData].text(), 64); err == nil {
		r.noData, whole.blank = float32(v), float32(v)
	}
	keys := readGeoKeys(first)
	r.place(first, keys)
	r.Unit = keys.verticalUnit()
	r.readMetadata(first[tagMetadata].text())
	return cmp.Or(r.chooseBands(whole, first), r.addGrids(file, all[1:]))
}

func (r *Raster) openOverviews(path string) error {
	file, err := r.openFile(path)
	if err != nil {
		return err
	}
	all, err := file.directories()
	if err != nil {
		return err
	}
	return r.addGrids(file, all)
}

// addGrids takes the overviews and masks from among further images, up to any second page.
func (r *Raster) addGrids(file *tiff, all []directory) error {
	const overview, mask = 1, 4
	whole := r.grids[0]
	var masks []*grid
	for _, d := range all {
		kind := d.whole(tagSubfile, 0)
		if kind&(overview|mask) == 0 {
			break
		}
		switch g, err := newGrid(file, d); {
		case err != nil:
			return err
		case kind&mask != 0:
			masks = append(masks, g)
		case g.bands == whole.bands && g.bits == whole.bits && g.width <= whole.width:
			g.blank, r.grids = whole.blank, append(r.grids, g)
		}
	}
	slices.SortStableFunc(r.grids, func(a, b *grid) int { return b.width - a.width })
	for i, g := range r.grids {
		if at := slices.IndexFunc(masks, func(m *grid) bool { return m.width == g.width }); at >= 0 {
			g.mask = masks[at]
		} else if i > 0 {
			g.mask = r.grids[i-1].mask
		}
	}
	return nil
}

// Bounds returns the window of all the cells.
func (r *Raster) Bounds() image.Rectangle {
	return image.Rect(0, 0, r.grids[0].width, r.grids[0].height)
}

// gridFor returns the coarsest grid that is fine enough for a step.
func (r *Raster) gridFor(step int) *grid {
	best := r.grids[0]
	for _, g := range r.grids {
		if g.width >= r.grids[0].width/step && g.height >= r.grids[0].height/step && step > 1 {
			best = g
		}
	}
	return best
}

// Effort returns about how many cells must be read for each that a step gives: 1 where an overview fits it.
func (r *Raster) Effort(step int) int {
	g := r.gridFor(step)
	skipped := max(step*g.width/r.grids[0].width, 1)
	if g.readsRows() {
		return skipped
	}
	return skipped * min(skipped, g.chunkHeight)
}

// read returns some bands of a window, and the values of the mask there if there is one.
func (r *Raster) read(
	ctx context.Context, window image.Rectangle, step int, bands []int,
) (values, mask []float32, err error) {
	if step < 1 || window.Empty() || !window.In(r.Bounds()) {
		return nil, nil, r.fault(fmt.Errorf("it has no cells %v at a step of %d", window, step))
	}
	if count := ceilDiv(window.Dx(), step) * ceilDiv(window.Dy(), step); count*len(bands) > maxSamples {
		return nil, nil, r.fault(fmt.Errorf("%s of it are needed at once, "+
			"which is over the limit of %s; make it coarser",
			words.Count(count, "cell"), words.Number(float64(maxSamples/len(bands)), 0)))
	}
	g, size := r.gridFor(step), r.Bounds().Max
	values, err = g.sample(ctx, g.latticeOf(size, window, step), bands...)
	if err == nil && g.mask != nil {
		mask, err = g.mask.sample(ctx, g.mask.latticeOf(size, window, step), 0)
	}
	return values, mask, r.fault(err)
}
