package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// A tag names a field of a TIFF directory.
type tag uint16

const (
	tagSubfile      tag = 254
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagStripOffsets tag = 273
	tagBands        tag = 277
	tagStripRows    tag = 278
	tagStripSizes   tag = 279
	tagPlanar       tag = 284
	tagPredictor    tag = 317
	tagPalette      tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileSizes    tag = 325
	tagExtraBands   tag = 338
	tagFormat       tag = 339
	tagJPEGTables   tag = 347
	tagCellSize     tag = 33550
	tagTiePoints    tag = 33922
	tagMatrix       tag = 34264
	tagGeoKeys      tag = 34735
	tagGeoNumbers   tag = 34736
	tagGeoTexts     tag = 34737
	tagMetadata     tag = 42112
	tagNoData       tag = 42113
)

// The limits on a file's directories.
const (
	maxDirectories = 100
	maxFields      = 1000
	maxHeaderBytes = 128 << 20
)

var errCutShort = errors.New("it is cut short or damaged: it points past its own end")

// A tiff is an open TIFF file.
type tiff struct {
	data  io.ReaderAt
	size  int64
	order binary.ByteOrder
	word  int   // the bytes in an offset: 4, or 8 in a BigTIFF
	spent int64 // on the values of fields
}

// A directory describes one image in the file.
type directory map[tag]field

type field struct {
	kind  int
	data  []byte
	order binary.ByteOrder
}

// kindSizes are the bytes in a value of each kind of field that is read.
var kindSizes = map[int]int{1: 1, 2: 1, 3: 2, 4: 4, 7: 1, 8: 2, 9: 4, 11: 4, 12: 8, 16: 8, 17: 8}

func (t *tiff) holds(offset, size uint64) bool {
	return offset <= uint64(t.size) && size <= uint64(t.size)-offset
}

func (t *tiff) read(offset, size uint64) ([]byte, error) {
	if !t.holds(offset, size) {
		return nil, errCutShort
	}
	data := make([]byte, size)
	return data, t.fill(data, offset)
}

func (t *tiff) fill(data []byte, offset uint64) error {
	if n, err := t.data.ReadAt(data, int64(offset)); n == len(data) {
		return nil
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	return errCutShort
}

// unsigned reads all of 1, 2, 4 or 8 bytes as a number.
func unsigned(order binary.ByteOrder, data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(order.Uint16(data))
	case 4:
		return uint64(order.Uint32(data))
	}
	return order.Uint64(data)
}

// directories reads the file's header, and the description of each image.
func (t *tiff) directories() (all []directory, err error) {
	head, _ := t.read(0, 16) // a shorter file is no TIFF
	switch string(head[:min(len(head), 4)]) {
	case "II*\x00":
		t.order, t.word = binary.LittleEndian, 4
	case "MM\x00*":
		t.order, t.word = binary.BigEndian, 4
	case "II+\x00":
		t.order, t.word = binary.LittleEndian, 8
	case "MM\x00+":
		t.order, t.word = binary.BigEndian, 8
	default:
		return nil, errors.New("it is not a GeoTIFF; gdal_translate converts other rasters to one")
	}
	seen := map[uint64]bool{0: true}
	for at := unsigned(t.order, head[t.word:2*t.word]); !seen[at] && len(all) < maxDirectories; {
		var d directory
		seen[at] = true
		if d, at, err = t.directory(at); err != nil {
			return nil, err
		}
		all = append(all, d)
	}
	if all == nil {
		return nil, errors.New("it holds no image")
	}
	return all, nil
}

func (t *tiff) directory(at uint64) (d directory, next uint64, err error) {
	counter, width := uint64(2), 4+2*t.word
	if t.word == 8 {
		counter = 8
	}
	data, err := t.read(at, counter)
	if err != nil {
		return nil, 0, err
	}
	count := unsigned(t.order, data)
	if count > maxFields {
		return nil, 0, fmt.Errorf("it is damaged: an image has %d fields", count)
	}
	if data, err = t.read(at+counter, count*uint64(width)+uint64(t.word)); err != nil {
		return nil, 0, err
	}
	for d = (directory{}); len(data) > width; data = data[width:] {
		if d[tag(t.order.Uint16(data))], err = t.field(data[2:width]); err != nil {
			return nil, 0, err
		}
	}
	return d, unsigned(t.order, data), nil
}

func (t *tiff) field(entry []byte) (f field, err error) {
	f = field{kind: int(t.order.Uint16(entry)), order: t.order}
	count, value := unsigned(t.order, entry[2:2+t.word]), entry[2+t.word:]
	size := min(count, math.MaxUint32) * uint64(kindSizes[f.kind])
	if size <= uint64(t.word) {
		f.data = value[:size]
		return f, nil
	}
	if t.spent += int64(size); t.spent > maxHeaderBytes && t.holds(0, size) {
		return f, errors.New("its description is over the limit of 128 MB; write it again with larger tiles")
	}
	f.data, err = t.read(unsigned(t.order, value), size)
	return f, err
}

func (f field) len() int { return len(f.data) / max(kindSizes[f.kind], 1) }

// at returns a value as a whole number, or 0 past the end.
func (f field) at(i int) uint64 {
	if i >= f.len() {
		return 0
	}
	size := kindSizes[f.kind]
	return unsigned(f.order, f.data[i*size:][:size])
}

// number returns a value of a field of floating-point numbers, or 0 past the end.
func (f field) number(i int) float64 {
	if f.kind == 11 {
		return float64(math.Float32frombits(uint32(f.at(i))))
	}
	return math.Float64frombits(f.at(i))
}

func (f field) text() string { return strings.Trim(string(f.data), "\x00 ") }

// whole returns a field's first value, or a default.
func (d directory) whole(t tag, otherwise int) int {
	if d[t].len() == 0 {
		return otherwise
	}
	return int(min(d[t].at(0), math.MaxInt32))
}
