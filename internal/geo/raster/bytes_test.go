package raster

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/geo/crs"
	"greenup/internal/testkit/testenv"
)

// These are the forms that GDAL does not write.

func TestRareFormsOfCells(t *testing.T) {
	const packBits = 32773
	for _, c := range []struct {
		strip   string
		changed map[tag]uint32
		want    string // the first cells' colours, or the refusal
	}{
		{"\x80\x01\x01\x02\x80\xfb\x03", map[tag]uint32{tagCompression: packBits}, "[1 1 1 255 2 2 2 255 3 3 3 255]"},
		{"\x01\x01\x02\xfe", map[tag]uint32{tagCompression: packBits}, "strip 1 cannot be decoded"},
		{"\x1b\x00", map[tag]uint32{tagBits: 2}, "[0 0 0 255 85 85 85 255 170 170 170 255]"},
		{
			"\x64\x80\xc8\x40\xc8\xff0123456789", map[tag]uint32{tagBands: 2, tagExtraBands: 2},
			"[50 50 50 128 50 50 50 64 200 200 200 255]",
		},
		{
			"\x64\x80\xc8\x40\xc8\xff0123456789", map[tag]uint32{tagBands: 2, tagExtraBands: 1},
			"[100 100 100 128 64 64 64 64 200 200 200 255]",
		},
		{"abcdefgh", map[tag]uint32{tagBits: 16, tagCompression: asJPEG}, "of 16 bits"},
		{"abcdefgh", map[tag]uint32{tagPhotometric: inYCbCr}, "its colours are not"},
		{"abcdefgh", map[tag]uint32{tagPhotometric: inYCbCr, tagCompression: asJPEG}, "its colours are not"},
		{"abcdefgh", map[tag]uint32{tagCompression: 5, tagPredictor: 4}, "predictor 4"},
		{"abcdefgh", map[tag]uint32{tagCompression: 5, tagPredictor: 0}, "predictor 0"},
		{"abcdefgh", map[tag]uint32{tagCompression: 5, tagPredictor: 2, tagBits: 4}, "predictor 2"},
		{"abcdefgh", map[tag]uint32{tagFillOrder: 2}, "reverse order"},
		{"abcdefg", nil, "strip 1 has too few bytes"},
		{"abcdefg", map[tag]uint32{tagTileWidth: 4, tagTileHeight: 2}, "tile 1 has too few bytes"},
	} {
		r, err := parse(small(c.strip, c.changed))
		got := fmt.Sprint(err)
		if err == nil {
			img, _ := r.Colours(t.Context(), r.Bounds(), 1)
			got = fmt.Sprintf("%d", img.Pix[:12])
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s, want %s", c.changed, got, c.want)
		}
	}
}

func TestDeepCellsAreStretchedFromBlackToWhite(t *testing.T) {
	for name, c := range map[string]struct {
		cell    func(v int) string
		changed map[tag]uint32
	}{
		"whole": {
			func(v int) string { return string([]byte{0, byte(v + 9), 0xff, 0xff}) },
			map[tag]uint32{tagBits: 16, tagExtraBands: 2},
		},
		"signed": {
			func(v int) string { return string([]byte{byte(v - 3), 0}) }, map[tag]uint32{tagFormat: formatSigned},
		},
	} {
		strip := ""
		for _, v := range []int{0, 1, 5, 0, 5, 0, 5, 5} {
			strip += c.cell(v)
		}
		c.changed[tagBands] = 2
		r, err := parse(small(strip, c.changed))
		if err != nil {
			t.Fatal(err)
		}
		img, _ := r.Colours(t.Context(), r.Bounds(), 1)
		testenv.Prints(t, fmt.Sprintf("%s%d", name, img.Pix[:12]), name+"[0 0 0 255 51 51 51 255 255 255 255 255]")
	}
}

func keysOf(pairs ...float64) geoKeys {
	k := geoKeys{numbers: map[int][]float64{}}
	for i := 0; i < len(pairs); i += 2 {
		k.numbers[int(pairs[i])] = pairs[i+1 : i+2]
	}
	return k
}

func TestKeysNameASystemAndItsUnits(t *testing.T) {
	for want, keys := range map[string]geoKeys{
		"EPSG:32610 1.000": keysOf(keyProjected, 32610, keyUnit, 9001),
		"EPSG:32610 0.305": keysOf(keyProjected, 32610, keyUnit, 9002),
		"EPSG:2992 3.281":  keysOf(keyProjected, 2992, keyUnitSize, 1),
		"EPSG:2992 1.000":  keysOf(keyProjected, 2992, keyUnit, 9003),
		"EPSG:4269 1.000":  keysOf(keyGeographic, 4269), " 1.000": keysOf(keyModel, 1, keyGeographic, 4269),
	} {
		text, factor := keys.system()
		testenv.Prints(t, fmt.Sprintf("%s %.3f", text, factor), want)
	}
	for code, keys := range map[string]geoKeys{
		"32733": keysOf(keyProjection, 16133, keyUnit, 9002),
		"32610": keysOf(keyProjection, 16010, keyUnit, 9002, keyDatum, 6326),
		"32601": keysOf(keyProjection, 16001, keyUnit, 9002, keySemiMajor, 6378137, keySemiMinor, 6356752.314245),
	} {
		text, _ := keys.system()
		own, err := crs.Parse(text)
		known, _ := crs.Parse(code)
		if err != nil {
			t.Fatal(err)
		}
		if a, b := own.ToLonLat(orb.Point{4e5 / foot, 5e6 / foot}),
			known.ToLonLat(orb.Point{4e5, 5e6}); math.Hypot(a[0]-b[0], a[1]-b[1]) > 1e-7 {
			t.Errorf("%s has %v where %s has %v", text, a, code, b)
		}
	}
	for want, keys := range map[float64]geoKeys{
		0: keysOf(), 1: keysOf(keyVertical, 5703), surveyFoot: keysOf(keyVertical, 6360),
		foot: keysOf(keyVertical, 5703, keyVerticalUnit, 9002),
	} {
		testenv.Prints(t, keys.verticalUnit(), fmt.Sprint(want))
	}
	for name, want := range map[string]float64{
		"US survey foot": surveyFoot, "Feet": foot, "foot": foot, "m": 1, "Metres": 1, "cm": 0.01, "centimetre": 0.01,
		"celsius": 0,
	} {
		testenv.Prints(t, unitNamed(name), fmt.Sprint(want))
	}
}

func TestAWorldFileHasSixNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"1 2,5 3 4 5 6 x": "[1 2.5 3 4 5 6]", "1 2 3 4 5": "[0 0 0 0 0 0]", "1 2 x 4 5 6": "[0 0 0 0 0 0]",
	} {
		testenv.Prints(t, six(text), want)
	}
}

func TestAPixelIsMissingOnlyIfAllItsBandsAre(t *testing.T) {
	r, err := parse(small("\x07\x07\x07\x07\x07\x01\x07\x01\x07\x01\x07\x07twelve bytes", map[tag]uint32{tagBands: 3}))
	if err != nil {
		t.Fatal(err)
	}
	r.noData = 7
	img, _ := r.Colours(t.Context(), r.Bounds(), 1)
	testenv.Prints(t, img.Pix[:16], "[0 0 0 0 7 7 1 255 7 1 7 255 1 7 7 255]")
}
