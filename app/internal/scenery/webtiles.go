package scenery

import (
	"bytes"
	"errors"
	"image"
	_ "image/jpeg" // a format of tiles
	_ "image/png"  // another
	"math"

	"github.com/paulmach/orb"
	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // and a third

	"greenup/geo/crs"
)

// The limits on one tile of a file or a server.
const (
	maxTileBytes = 8 << 20
	maxTileSide  = 2048
)

var errNoImage = errors.New("a tile is not a PNG, JPEG or WebP image; vector tiles are not drawn")

var errUnplaced = errors.New("its tiles cannot be lined up with blocks whose CRS is unknown; name that with --crs")

// webTie ties the plane to the pixels of the web's Mercator tiles at a zoom.
func (p Plane) webTie(zoom int) (tie, error) {
	mercator, err := crs.Parse("EPSG:3857")
	if err != nil || p.CRS == nil {
		return tie{}, errUnplaced
	}
	const equator = 2 * math.Pi * 6378137
	pixels := float64(int(side) << zoom)
	toCell := func(at orb.Point) orb.Point {
		return orb.Point{(0.5 + at[0]/equator) * pixels, (0.5 - at[1]/equator) * pixels}
	}
	return p.tie(mercator, toCell, nil, image.Rect(0, 0, side<<zoom, side<<zoom)), nil
}

// decodeTile reads a PNG, JPEG or WebP image, and brings it to the size of a tile.
func decodeTile(data []byte) (*image.RGBA, error) {
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, errNoImage
	} else if max(size.Width, size.Height) > maxTileSide || min(size.Width, size.Height) < 1 {
		return nil, errors.New("a tile is empty, or over the limit of 2,048 pixels a side")
	}
	decoded, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, errors.New("a tile is damaged: " + err.Error())
	}
	if format == "webp" {
		widenRange(decoded)
	}
	img := image.NewRGBA(image.Rect(0, 0, side, side))
	if decoded.Bounds() == img.Rect {
		draw.Draw(img, img.Rect, decoded, image.Point{}, draw.Src)
	} else {
		draw.ApproxBiLinear.Scale(img, img.Rect, decoded, decoded.Bounds(), draw.Src, nil)
	}
	return img, nil
}

// widenRange brings lossy WebP's values, which have the narrow range of video, to the full
// one that the image package takes them for.
func widenRange(decoded image.Image) {
	img, ok := decoded.(*image.YCbCr)
	if both, hasAlpha := decoded.(*image.NYCbCrA); hasAlpha {
		img = &both.YCbCr
	} else if !ok {
		return
	}
	for i, v := range img.Y {
		img.Y[i] = uint8(min(max((int(v)-16)*255/219, 0), 255))
	}
	for _, plane := range [][]uint8{img.Cb, img.Cr} {
		for i, v := range plane {
			plane[i] = uint8(min(max((int(v)-128)*255/224+128, 0), 255))
		}
	}
}
