// Package planetest reads reference layers through GDAL, so that tests of
// geometry do not depend on the project's own readers.
package planetest

import (
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/paulmach/orb"

	"greenup/internal/testkit/testenv"
)

// Layer is the content of a GeoJSON file, in the file's order.
type Layer struct {
	Blocks []orb.MultiPolygon
	Lines  []orb.MultiLineString
	Mills  []orb.Point
	Rows   []map[string]float64 // the properties of features that have no geometry
}

// Convert returns what ogr2ogr writes when given these arguments.
func Convert(tb testing.TB, args ...string) Layer {
	tb.Helper()
	args = append([]string{"-f", "GeoJSON", "/vsistdout/"}, args...)
	text, err := exec.Command(testenv.Tool(tb, "ogr2ogr"), args...).Output()
	if err != nil {
		tb.Fatalf("ogr2ogr %q: %v", args, err)
	}
	return Parse(tb, text)
}

// Parse reads a well-formed GeoJSON collection.
func Parse(tb testing.TB, text []byte) Layer {
	tb.Helper()
	type collection struct {
		Features []struct {
			Properties json.RawMessage
			Geometry   struct {
				Type        string
				Coordinates json.RawMessage
			}
		}
	}
	var layer Layer
	for _, f := range decode[collection](tb, text).Features {
		switch xy := f.Geometry.Coordinates; f.Geometry.Type {
		case "Polygon":
			layer.Blocks = append(layer.Blocks, orb.MultiPolygon{decode[orb.Polygon](tb, xy)})
		case "MultiPolygon":
			layer.Blocks = append(layer.Blocks, decode[orb.MultiPolygon](tb, xy))
		case "LineString":
			layer.Lines = append(layer.Lines, orb.MultiLineString{decode[orb.LineString](tb, xy)})
		case "MultiLineString":
			layer.Lines = append(layer.Lines, decode[orb.MultiLineString](tb, xy))
		case "Point":
			layer.Mills = append(layer.Mills, decode[orb.Point](tb, xy))
		default:
			layer.Rows = append(layer.Rows, decode[map[string]float64](tb, f.Properties))
		}
	}
	return layer
}

func decode[T any](tb testing.TB, text []byte) (value T) {
	if err := json.Unmarshal(text, &value); err != nil {
		tb.Fatal(err)
	}
	return value
}

// Polygon returns the block with these corners, given as x, y, x, y and so on.
func Polygon(xy ...float64) orb.MultiPolygon {
	ring := orb.Ring(Line(xy...))
	return orb.MultiPolygon{{append(ring, ring[0])}}
}

// Box returns the rectangular block with these sides.
func Box(west, south, east, north float64) orb.MultiPolygon {
	return Polygon(west, south, east, south, east, north, west, north)
}

// Line returns the line through points given as x, y, x, y and so on.
func Line(xy ...float64) orb.LineString {
	var line orb.LineString
	for i := 0; i < len(xy); i += 2 {
		line = append(line, orb.Point{xy[i], xy[i+1]})
	}
	return line
}
