package raster

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"
)

const (
	uncompressed = 1
	asJPEG       = 7
)

// A codec is a way to compress chunks.
type codec struct {
	name     string                                   // of one that is not read
	expand   func(g *grid, into, packed []byte) error // fills into
	ratio    uint64                                   // more than it can ever shrink anything by
	predicts bool
}

var codecs = map[int]codec{
	uncompressed: {expand: expandNothing, ratio: 1},
	5:            {expand: expandLZW, ratio: 4096, predicts: true},
	asJPEG:       {expand: expandJPEG, ratio: 4096},
	8:            {expand: expandDeflate, ratio: 1100, predicts: true},
	32946:        {expand: expandDeflate, ratio: 1100, predicts: true},
	50000:        {expand: expandZSTD, ratio: 1 << 16, predicts: true},
	32773:        {expand: expandPackBits, ratio: 64},

	2: {name: "CCITT"}, 3: {name: "CCITT"}, 4: {name: "CCITT"}, 6: {name: "old-style JPEG"}, 34712: {name: "JPEG 2000"},
	34887: {name: "LERC"}, 34925: {name: "LZMA"}, 50001: {name: "WebP"}, 50002: {name: "JPEG XL"},
}

func expandNothing(_ *grid, into, packed []byte) error {
	copy(into, packed)
	return nil
}

func expandLZW(_ *grid, into, packed []byte) error {
	_, err := io.ReadFull(lzw.NewReader(bytes.NewReader(packed), lzw.MSB, 8), into)
	return err
}

func expandDeflate(_ *grid, into, packed []byte) error {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = io.ReadFull(r, into)
	}
	if err == nil { // the checksum comes at the end, which a last strip may have after spare rows
		_, err = io.Copy(io.Discard, io.LimitReader(r, maxChunkBytes))
	}
	return err
}

var unZSTD = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxMemory(maxChunkBytes))
})

func expandZSTD(_ *grid, into, packed []byte) error {
	decoder, err := unZSTD()
	if err != nil {
		return err
	}
	out, err := decoder.DecodeAll(packed, into[:0])
	if err == nil && copy(into, out) < len(into) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func expandPackBits(_ *grid, into, packed []byte) error {
	for len(into) > 0 {
		if len(packed) < 2 {
			return io.ErrUnexpectedEOF
		}
		switch n := int(int8(packed[0])); {
		case n >= 0:
			literal := packed[1:min(n+2, len(packed))]
			into, packed = into[copy(into, literal):], packed[1+len(literal):]
		case n == -128:
			packed = packed[1:]
		default:
			run := into[:min(1-n, len(into))]
			for i := range run {
				run[i] = packed[1]
			}
			into, packed = into[len(run):], packed[2:]
		}
	}
	return nil
}

// plainBands is the JPEG marker which says that the bands are stored as they are.
var plainBands = []byte("\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00")

var errOtherJPEG = errors.New("its JPEG does not have its size or its bands")

func expandJPEG(g *grid, into, packed []byte) error {
	const start, end = "\xff\xd8", "\xff\xd9"
	tables := bytes.TrimSuffix(bytes.TrimPrefix(g.tables, []byte(start)), []byte(end))
	if g.photometric != inYCbCr {
		tables = slices.Concat(plainBands, tables)
	}
	stream := slices.Concat([]byte(start), tables, bytes.TrimPrefix(packed, []byte(start)))
	size, err := jpeg.DecodeConfig(bytes.NewReader(stream))
	if err != nil {
		return err
	}
	rows := len(into) / g.rowBytes()
	if size.Width != g.chunkWidth || size.Height < rows || size.Height > g.chunkHeight {
		return errOtherJPEG
	}
	decoded, err := jpeg.Decode(bytes.NewReader(stream))
	for y := 0; y < rows && err == nil; y++ {
		err = g.copyJPEGRow(into[y*g.rowBytes():][:g.rowBytes()], decoded, y)
	}
	return err
}

func (g *grid) copyJPEGRow(row []byte, decoded image.Image, y int) error {
	bands := 3
	switch img := decoded.(type) {
	case *image.Gray:
		bands = 1
		copy(row, img.Pix[y*img.Stride:])
	case *image.CMYK: // any four bands, which the decoder has inverted
		bands = 4
		for i := range row {
			row[i] = ^img.Pix[y*img.Stride+i]
		}
	case *image.RGBA:
		for x := 0; x < g.chunkWidth && g.chunkBands == 3; x++ {
			copy(row[3*x:][:3], img.Pix[y*img.Stride+4*x:])
		}
	case *image.YCbCr:
		for x := 0; x < g.chunkWidth && g.chunkBands == 3; x++ {
			chroma := img.COffset(x, y)
			a, b, c := img.Y[y*img.YStride+x], img.Cb[chroma], img.Cr[chroma]
			if g.photometric == inYCbCr {
				a, b, c = color.YCbCrToRGB(a, b, c)
			}
			row[3*x], row[3*x+1], row[3*x+2] = a, b, c
		}
	}
	if bands != g.chunkBands {
		return errOtherJPEG
	}
	return nil
}
