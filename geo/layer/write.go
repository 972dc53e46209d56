package layer

import (
	"context"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"greenup/internal/geo/plane"
)

// A Placed feature is one to write, with the change to make to its coordinates.
type Placed struct {
	Feature
	// Move converts a point; nil leaves it as it came.
	Move func(orb.Point) orb.Point
	// Degrees says that the result is longitude and latitude. Rings are then wound as RFC 7946
	// asks, and converted points are rounded to about a hundredth of a millimetre.
	Degrees bool
}

// WriteGeoJSON writes a feature collection with these other members, one feature a line.
// It calls feature, from several goroutines, for each position below count.
func WriteGeoJSON(w io.Writer, members Properties, count int, feature func(i int) Placed) error {
	head := appendProperties(nil, slices.Concat(Properties{{"type", `"FeatureCollection"`}}, members))
	if _, err := w.Write(append(head[:len(head)-1], `,"features":[`...)); err != nil {
		return err
	}
	const chunk = 4096
	for first := 0; first < count; first += chunk {
		lines, _ := plane.Map(context.Background(), min(chunk, count-first), func(i int) []byte {
			return appendFeature([]byte(",\n")[1-min(first+i, 1):], feature(first+i))
		})
		for _, line := range lines {
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
	}
	_, err := io.WriteString(w, "\n]}\n")
	return err
}

func appendFeature(out []byte, f Placed) []byte {
	out = append(slices.Grow(out, 2048), `{"type":"Feature",`...)
	if f.ID != "" {
		out = append(append(append(out, `"id":`...), f.ID...), ',')
	}
	out = appendProperties(append(out, `"properties":`...), f.Properties)
	w := geometryWriter{out: append(out, `,"geometry":`...), Placed: f}
	w.geometry(f.Geometry)
	return append(w.out, '}')
}

func appendProperties(out []byte, properties Properties) []byte {
	out = append(out, '{')
	for i, p := range properties {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, String(p.Name)...), ':'), p.Value...)
	}
	return append(out, '}')
}

type geometryWriter struct {
	Placed
	out     []byte
	written int // points, which is the position in Z
}

func (w *geometryWriter) geometry(geometry orb.Geometry) {
	if geometry == nil {
		w.out = append(w.out, Null...)
		return
	}
	if parts, ok := geometry.(orb.Collection); ok {
		w.out = append(w.out, `{"type":"GeometryCollection","geometries":`...)
		w.list(len(parts), func(i int) { w.geometry(parts[i]) })
		w.out = append(w.out, '}')
		return
	}
	w.out = append(w.out, `{"type":"`+geometry.GeoJSONType()+`","coordinates":`...)
	switch g := geometry.(type) {
	case orb.Point:
		w.point(w.moved([]orb.Point{g})[0], w.written)
		w.written++
	case orb.MultiPoint:
		w.points(w.moved(g), false)
	case orb.LineString:
		w.points(w.moved(g), false)
	case orb.MultiLineString:
		w.list(len(g), func(i int) { w.points(w.moved(g[i]), false) })
	case orb.Polygon:
		w.polygon(g)
	case orb.MultiPolygon:
		w.list(len(g), func(i int) { w.polygon(g[i]) })
	}
	w.out = append(w.out, '}')
}

func (w *geometryWriter) list(n int, item func(i int)) {
	w.out = append(w.out, '[')
	for i := range n {
		if i > 0 {
			w.out = append(w.out, ',')
		}
		item(i)
	}
	w.out = append(w.out, ']')
}

func (w *geometryWriter) polygon(p orb.Polygon) {
	w.list(len(p), func(i int) {
		ring := orb.Ring(w.moved(p[i]))
		w.points(ring, w.Degrees && len(ring) > 3 && anticlockwise(ring) != (i == 0))
	})
}

// anticlockwise takes longitudes the short way round, so it is right across 180°.
func anticlockwise(ring orb.Ring) bool {
	var twice float64
	for i := 1; i < len(ring); i++ {
		twice += math.Remainder(ring[i-1][0]-ring[i][0], 360) * (ring[i-1][1] + ring[i][1] - 2*ring[0][1])
	}
	return twice > 0
}

func (w *geometryWriter) moved(points []orb.Point) []orb.Point {
	if w.Move == nil {
		return points
	}
	moved := make([]orb.Point, len(points))
	for i, p := range points {
		if moved[i] = w.Move(p); w.Degrees {
			moved[i] = orb.Point{math.Round(moved[i][0]*1e10) / 1e10, math.Round(moved[i][1]*1e10) / 1e10}
		}
	}
	return moved
}

func (w *geometryWriter) points(points []orb.Point, reversed bool) {
	w.list(len(points), func(i int) {
		if reversed {
			i = len(points) - 1 - i
		}
		w.point(points[i], w.written+i)
	})
	w.written += len(points)
}

func (w *geometryWriter) point(p orb.Point, position int) {
	w.out = strconv.AppendFloat(append(w.out, '['), p[0], 'f', -1, 64)
	w.out = strconv.AppendFloat(append(w.out, ','), p[1], 'f', -1, 64)
	if position < len(w.Z) && w.Z[position]-w.Z[position] == 0 {
		w.out = append(append(w.out, ','), Number(w.Z[position])...)
	}
	w.out = append(w.out, ']')
}
