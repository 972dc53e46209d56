package scenery

import (
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/internal/geo/raster"
)

// Imagery is a picture of the ground: a GeoTIFF, an MBTiles file or a tile server.
type Imagery struct {
	*Picture
	Coloured bool // it is a GeoTIFF that cannot be of elevations
	Credit   string
	Host     string // of a tile server
	Warnings []string
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// IsRaster reports whether a file's name is that of a terrain or of imagery.
func IsRaster(path string) bool {
	return slices.Contains([]string{".tif", ".tiff", ".gtif", ".geotiff", ".btf", ".mbtiles"}, extension(path))
}

// IsGeoTIFF reports whether imagery is neither an MBTiles file nor a server.
func IsGeoTIFF(source string) bool {
	return !settings.IsAddress(source) && extension(source) != ".mbtiles"
}

// IsTerrain reports whether a file looks to hold elevations rather than colours or shades.
func IsTerrain(path string) bool {
	file, err := raster.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return !file.IsImage() && !file.IsGrey()
}

// OpenImagery opens a file, or readies a tile server without contacting it.
func OpenImagery(source string, plane Plane) (*Imagery, error) {
	switch {
	case settings.IsAddress(source):
		return openServer(source, plane)
	case !IsGeoTIFF(source):
		return openMBTiles(source, plane)
	}
	r, err := plane.place(source)
	if err != nil {
		return nil, err
	}
	return &Imagery{Picture: newPicture(r.tie, r.source(r.colours, 0)), Coloured: r.file.IsImage(),
		Warnings: r.Warnings}, nil
}

// source returns one whose first few levels are finer than the raster's cells.
func (r *placed) source(fetch func(address) (*image.RGBA, error), finer int) source {
	quick := func(level int) bool { return r.file.Effort(1<<max(level-finer, 0)) == 1 }
	return source{fetch: fetch, quick: quick, workers: max(cores()-1, 1)} // one core is left to the window
}

func (r *placed) colours(a address) (*image.RGBA, error) {
	step := 1 << a.level
	window := image.Rectangle{a.area().Min.Mul(step), a.area().Max.Mul(step)}.Intersect(r.bounds)
	if effort := r.file.Effort(step); effort == 1 || effort > 16 {
		return r.file.Colours(context.Background(), window, step)
	}
	// Single cells would be grainy, and a few more cost little.
	img, err := r.file.Colours(context.Background(), window, step/2)
	if err != nil {
		return nil, err
	}
	return halve(img), nil
}
