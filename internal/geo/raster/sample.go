package raster

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// A lattice is the cells of a grid where some of its columns and rows cross. Both lists ascend.
type lattice struct{ columns, rows []int }

// latticeOf returns the grid's cells that stand for every step-th cell of a window of the whole raster.
func (g *grid) latticeOf(whole image.Point, window image.Rectangle, step int) lattice {
	along := func(from, to, whole, own int) []int {
		places := make([]int, ceilDiv(to-from, step))
		for i := range places {
			places[i] = min((2*(from+i*step)+step)*own/(2*whole), own-1)
		}
		return places
	}
	return lattice{along(window.Min.X, window.Max.X, whole.X, g.width),
		along(window.Min.Y, window.Max.Y, whole.Y, g.height)}
}

// A span is a part of a list, and the row or column of chunks in which all its places lie.
type span struct{ from, to, chunk int }

// spans divides places into the parts that lie in one chunk.
func spans(places []int, chunkSide int) (all []span) {
	for i, place := range places {
		if last := len(all) - 1; last >= 0 && all[last].chunk == place/chunkSide {
			all[last].to++
		} else {
			all = append(all, span{i, i + 1, place / chunkSide})
		}
	}
	return all
}

// A reading is the work of sampling some bands of a grid.
type reading struct {
	*grid
	lattice
	bands []int
	into  []float32 // by row, column and band
}

// sample returns the values of some bands at each cell of a lattice, row by row.
func (g *grid) sample(ctx context.Context, l lattice, bands ...int) ([]float32, error) {
	r := reading{g, l, bands, make([]float32, len(l.columns)*len(l.rows)*len(bands))}
	const batch, share = 64, 2 << 20 // the rows in a task, and the values that are worth another core
	columns, rows := spans(l.columns, g.chunkWidth), spans(l.rows, g.chunkHeight)
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(min(1+len(r.into)/share, runtime.GOMAXPROCS(0)))
	for some := range slices.Chunk(rows, max(batch/g.chunkHeight, 1)) {
		workers.Go(func() error {
			var spare []byte
			for _, down := range some {
				for _, across := range columns {
					if err := r.readChunks(ctx, across, down, &spare); err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	return r.into, workers.Wait()
}

// readChunks reads the cells that lie in one chunk, or in one of each band.
func (r reading) readChunks(ctx context.Context, across, down span, spare *[]byte) (err error) {
	columns := r.columns[across.from:across.to]
	size, cell := r.sampleBytes(), r.sampleBytes()*r.chunkBands
	first, length := columns[0]%r.chunkWidth*cell, (columns[len(columns)-1]-columns[0]+1)*cell
	for from := 0; from < len(r.bands); from += r.chunkBands {
		i := (r.bands[from]/r.chunkBands*r.down()+down.chunk)*r.across() + across.chunk
		var chunk, row []byte
		switch err = ctx.Err(); {
		case err != nil:
		case r.sizes.at(i) == 0:
		case r.readsRows():
			*spare = slices.Grow((*spare)[:0], length)[:length]
			row = *spare
		default:
			chunk, err = r.chunk(i)
		}
		for y := down.from; y < down.to && err == nil; y++ {
			if at := r.rows[y]%r.chunkHeight*r.chunkWidth*cell + first; chunk != nil {
				row = chunk[at:][:length]
			} else if row != nil {
				err = r.file.fill(row, r.offsets.at(i)+uint64(at))
			}
			for b := from; b < min(from+r.chunkBands, len(r.bands)); b++ {
				into := r.into[(y*len(r.columns)+across.from)*len(r.bands)+b:]
				if row == nil {
					for x := range columns {
						into[x*len(r.bands)] = r.blank
					}
					continue
				}
				r.convert(into, row[r.bands[b]%r.chunkBands*size:], columns)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// convert reads one band from a row that begins at the first of the columns.
func (r reading) convert(into []float32, row []byte, columns []int) {
	size, cell, gap, first := r.sampleBytes(), r.sampleBytes()*r.chunkBands, len(r.bands), columns[0]
	switch {
	case size == 1 && r.format == formatUnsigned:
		for i, x := range columns {
			into[i*gap] = float32(row[(x-first)*cell])
		}
	case size == 4 && r.format == formatFloat && r.order == binary.LittleEndian:
		for i, x := range columns {
			into[i*gap] = math.Float32frombits(binary.LittleEndian.Uint32(row[(x-first)*cell:]))
		}
	default:
		for i, x := range columns {
			into[i*gap] = r.value(unsigned(r.order, row[(x-first)*cell:][:size]))
		}
	}
}

func (g *grid) value(bits uint64) float32 {
	switch {
	case g.format == formatUnsigned:
		return float32(bits)
	case g.format == formatSigned:
		return float32(int64(bits) << (64 - g.bits) >> (64 - g.bits))
	case g.bits == 32:
		return math.Float32frombits(uint32(bits))
	}
	return float32(math.Float64frombits(bits))
}
