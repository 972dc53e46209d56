package raster

import (
	"bytes"
	"encoding/binary"
	"image"
	"maps"
	"slices"
	"strings"
	"testing"

	"greenup/geo/crs"
)

// small returns a TIFF of 4 by 2 cells in one strip of 8 bytes, with some fields changed.
func small(strip string, changed map[tag]uint32) []byte {
	fields := map[tag]uint32{tagWidth: 4, tagHeight: 2, tagBits: 8, tagStripOffsets: 8, tagStripSizes: uint32(len(strip))}
	maps.Copy(fields, changed)
	order := binary.LittleEndian
	data := append(order.AppendUint32([]byte("II*\x00"), uint32(8+len(strip))), strip...)
	data = order.AppendUint16(data, uint16(len(fields)))
	for _, t := range slices.Sorted(maps.Keys(fields)) {
		data = order.AppendUint32(order.AppendUint32(order.AppendUint16(order.AppendUint16(data, uint16(t)), 4), 1), fields[t])
	}
	return order.AppendUint32(data, uint32(8+len(strip))) // the next directory is this one again
}

func parse(data []byte) (*Raster, error) {
	r := &Raster{}
	if err := r.describe(&tiff{data: bytes.NewReader(data), size: int64(len(data))}); err != nil {
		return nil, err
	}
	return r, r.probe()
}

func TestALyingHeaderIsRefused(t *testing.T) {
	for want, changed := range map[string]map[tag]uint32{
		"has no size":       {tagWidth: 0},
		"4,000,000 a side":  {tagHeight: 1 << 31},
		"too few bytes":     {tagWidth: 16000, tagHeight: 16000, tagCompression: 8},
		"lists 1 of its 2":  {tagStripRows: 1},
		"cut short":         {tagStripOffsets: 5000},
		"bands are over":    {tagBands: 60000},
		"palette does not":  {tagPhotometric: inPalette},
		"cannot be decoded": {tagCompression: asJPEG},
		"by method 99":      {tagCompression: 99},
	} {
		if _, err := parse(small("abcdefgh", changed)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", changed, err, want)
		}
	}
}

func TestWhiteMayBeZero(t *testing.T) {
	r, err := parse(small("\x00\xffcdefgh", map[tag]uint32{tagPhotometric: whiteIsZero}))
	if err != nil {
		t.Fatal(err)
	}
	if img, err := r.Colours(t.Context(), r.Bounds(), 1); err != nil || string(img.Pix[:8]) != "\xff\xff\xff\xff\x00\x00\x00\xff" {
		t.Errorf("%v, %v", img, err)
	}
}

func FuzzRaster(f *testing.F) {
	f.Add(small("abcdefgh", nil))
	f.Add(small("\xf9a", map[tag]uint32{tagCompression: 32773, tagBits: 4, tagBands: 2, tagExtraBands: 2}))
	f.Add(small("\x80\x18\x4c\x46\x33\x21\x94\xcc\x67\x34\x40\x40", map[tag]uint32{
		tagCompression: 5, tagPredictor: 3, tagFormat: formatFloat, tagBits: 32, tagWidth: 1, tagNoData: '0',
	}))
	f.Add(small("abcdefgh", map[tag]uint32{tagTileWidth: 4, tagTileHeight: 2, tagPlanar: 2, tagGeoKeys: 1, tagMatrix: 1}))
	f.Fuzz(readAll)
}

func readAll(t *testing.T, data []byte) {
	r, err := parse(data)
	if err != nil {
		return
	}
	_, _ = crs.Parse(r.CRS)
	for _, step := range []int{1, 3, 64} {
		window := r.Bounds().Intersect(image.Rectangle{r.Bounds().Max.Sub(image.Pt(40, 40).Mul(step)), r.Bounds().Max})
		values, err := r.Values(t.Context(), window, step)
		if img, other := r.Colours(t.Context(), window, step); err == nil && other == nil && len(img.Pix) != 4*len(values) {
			t.Errorf("%d values, and %d bytes of colours", len(values), len(img.Pix))
		}
	}
}
