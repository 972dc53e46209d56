package raster

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"greenup/internal/words"
)

// The limits on an image.
const (
	maxSide       = 4_000_000
	maxBands      = 256
	maxChunkBytes = 256 << 20
)

// The formats of a sample.
const (
	formatUnsigned = 1
	formatSigned   = 2
	formatFloat    = 3
)

// What the bands mean.
const (
	whiteIsZero = 0
	blackIsZero = 1
	inRGB       = 2
	inPalette   = 3
	inMask      = 4
	inYCbCr     = 6
)

const rewrite = "write it again with gdal_translate -of COG"

// A grid is one image in a file: the whole raster, an overview of it, or the mask of either.
// It is stored in chunks, which are tiles or strips.
type grid struct {
	file                    *tiff
	width, height           int
	bands, bits, format     int
	photometric             int
	compression, predictor  int
	chunkWidth, chunkHeight int
	chunkBands              int // 1 where each band has chunks of its own
	tiled                   bool
	offsets, sizes          field
	tables                  []byte           // of JPEG
	order                   binary.ByteOrder // of decoded samples
	blank                   float32          // the value in chunks that were never written
	mask                    *grid            // or nil
}

func newGrid(file *tiff, d directory) (*grid, error) {
	g := &grid{
		file: file, order: file.order, width: d.whole(tagWidth, 0), height: d.whole(tagHeight, 0),
		bands: d.whole(tagBands, 1), bits: d.whole(tagBits, 1), format: d.whole(tagFormat, formatUnsigned),
		photometric: d.whole(tagPhotometric, blackIsZero), compression: d.whole(tagCompression, uncompressed),
		predictor: 1, tables: d[tagJPEGTables].data, offsets: d[tagStripOffsets], sizes: d[tagStripSizes],
	}
	g.chunkWidth, g.chunkHeight, g.chunkBands = g.width, min(d.whole(tagStripRows, g.height), g.height), g.bands
	if g.tiled = d[tagTileWidth].len() > 0; g.tiled {
		g.chunkWidth, g.chunkHeight = d.whole(tagTileWidth, 0), d.whole(tagTileHeight, 0)
	}
	if d[tagTileOffsets].len() > 0 {
		g.offsets, g.sizes = d[tagTileOffsets], d[tagTileSizes]
	}
	if d.whole(tagPlanar, 1) == 2 {
		g.chunkBands = 1
	}
	if codecs[g.compression].predicts {
		g.predictor = d.whole(tagPredictor, 1)
	}
	if g.predictor == 3 {
		g.order = binary.BigEndian
	}
	if err := cmp.Or(g.checkSize(), g.checkSamples(d), g.checkCoding(d)); err != nil {
		return nil, err
	}
	return g, g.checkChunks()
}

func (g *grid) checkSize() error {
	switch {
	case min(g.width, g.height, g.chunkWidth, g.chunkHeight, g.bands) < 1:
		return errors.New("it is damaged: its image, or a tile of it, has no size")
	case max(g.width, g.height, g.chunkWidth, g.chunkHeight) > maxSide:
		return fmt.Errorf("its %s by %s cells, or its tiles, are over the limit of 4,000,000 a side",
			words.Number(float64(g.width), 0), words.Number(float64(g.height), 0))
	case g.bands > maxBands:
		return fmt.Errorf("its %d bands are over the limit of %d", g.bands, maxBands)
	}
	return nil
}

func (g *grid) checkSamples(d directory) error {
	sizes := map[int][]int{
		formatUnsigned: {1, 2, 4, 8, 16, 32, 64},
		formatSigned:   {8, 16, 32, 64},
		formatFloat:    {32, 64},
	}
	for i := range d[tagBits].len() {
		if d[tagBits].at(i) != uint64(g.bits) {
			return errors.New("its bands differ in their number of bits, which is not read")
		}
	}
	switch jpeg := g.compression == asJPEG; {
	case sizes[g.format] == nil:
		return errors.New("its cells are complex numbers, or of no known type")
	case !slices.Contains(sizes[g.format], g.bits) || jpeg && g.bits != 8:
		return fmt.Errorf("its cells of %d bits are not read; convert them with gdal_translate -ot", g.bits)
	case g.photometric > inMask && (g.photometric != inYCbCr || !jpeg || g.chunkBands != 3):
		return errors.New("its colours are not grey, RGB, a palette or JPEG's; " + rewrite)
	}
	return nil
}

func (g *grid) checkCoding(d directory) error {
	switch c := codecs[g.compression]; {
	case c.expand == nil:
		name := cmp.Or(c.name, fmt.Sprint("method ", g.compression))
		return fmt.Errorf("it is compressed by %s, which is not read; %s", name, rewrite)
	case g.predictor < 1 || g.predictor > 3 || g.predictor > 1 && g.bits < 8:
		return fmt.Errorf("its predictor %d is not read; %s", g.predictor, rewrite)
	case d.whole(tagFillOrder, 1) != 1:
		return errors.New("its bits are in reverse order, which is not read; " + rewrite)
	}
	return nil
}

// checkChunks makes sure that every chunk lies in the file, and could expand to its size.
func (g *grid) checkChunks() error {
	count := g.across() * g.down() * (g.bands / g.chunkBands)
	if g.offsets.len() < count || g.sizes.len() < count {
		return fmt.Errorf("it is damaged: it lists %d of its %d tiles or strips",
			min(g.offsets.len(), g.sizes.len()), count)
	}
	piece := g.chunkWidth * g.chunkBands * g.sampleBytes()
	if !g.readsRows() {
		piece *= g.chunkHeight
	}
	if piece > maxChunkBytes {
		return fmt.Errorf("it is stored in pieces of %s MB, over the limit of 256; %s",
			words.Number(float64(piece>>20), 0), rewrite)
	}
	for i := range count {
		switch size, full := g.sizes.at(i), uint64(g.rowBytes()*g.rowsIn(i)); {
		case size == 0:
		case !g.file.holds(g.offsets.at(i), size):
			return errCutShort
		case size*codecs[g.compression].ratio < full:
			return fmt.Errorf("it is damaged: %s has too few bytes for its cells", g.describe(i))
		}
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (g *grid) across() int { return ceilDiv(g.width, g.chunkWidth) }
func (g *grid) down() int   { return ceilDiv(g.height, g.chunkHeight) }

// sampleBytes is the size of a decoded sample; smaller ones are given a byte each.
func (g *grid) sampleBytes() int { return ceilDiv(g.bits, 8) }

// rowBytes is the size of a chunk's row, before small samples are given a byte each.
func (g *grid) rowBytes() int { return ceilDiv(g.chunkWidth*g.chunkBands*g.bits, 8) }

// rowsIn returns the rows that a chunk holds. Only the last strip may be short.
func (g *grid) rowsIn(chunk int) int {
	if g.tiled {
		return g.chunkHeight
	}
	return min(g.chunkHeight, g.height-chunk%g.down()*g.chunkHeight)
}

// readsRows reports whether part of a row can be read straight from the file.
func (g *grid) readsRows() bool { return g.compression == uncompressed && g.bits >= 8 }

func (g *grid) describe(chunk int) string {
	if g.tiled {
		return fmt.Sprint("tile ", chunk+1)
	}
	return fmt.Sprint("strip ", chunk+1)
}
