package layer

import (
	"errors"
	"fmt"

	"github.com/paulmach/orb"
	"github.com/twpayne/go-geom"
	"github.com/twpayne/go-geom/encoding/wkb"
	"github.com/twpayne/go-geom/encoding/wkbcommon"
)

func init() {
	// Without limits the library allocates whatever a damaged count asks for.
	wkbcommon.MaxGeometryElements = [4]int{0, 5_000_000, 1_000_000, 1_000_000}
}

// parseBlob reads a GeoPackage geometry: a header, an optional envelope, then well-known binary.
func parseBlob(blob []byte) (orb.Geometry, []float64, error) {
	const header, emptyFlag = 8, 0x10
	if len(blob) == 0 {
		return nil, nil, nil
	}
	if len(blob) < header || blob[0] != 'G' || blob[1] != 'P' {
		return nil, nil, errors.New("its geometry is not in GeoPackage form")
	}
	if blob[3]&emptyFlag != 0 {
		return nil, nil, nil
	}
	envelope := [8]int{0, 32, 48, 48, 64}[blob[3]>>1&7]
	source, err := wkb.Unmarshal(blob[min(len(blob), header+envelope):])
	if err != nil {
		return nil, nil, fmt.Errorf("its geometry is damaged, or has curves, which must be made into straight lines first: %w", err)
	}
	var c converter
	geometry := c.geometry(source)
	if !finite(geometry) {
		return nil, nil, errNotFinite
	}
	if !c.hasZ {
		c.z = nil
	}
	return geometry, c.z, nil
}

type converter struct {
	z    []float64
	hasZ bool
}

func (c *converter) geometry(source geom.T) orb.Geometry {
	switch g := source.(type) {
	case *geom.Point:
		if points := c.points(g); len(points) > 0 {
			return points[0]
		}
	case *geom.MultiPoint:
		return orb.MultiPoint(c.points(g))
	case *geom.LineString:
		return orb.LineString(c.points(g))
	case *geom.MultiLineString:
		return orb.MultiLineString(each(g.NumLineStrings(), func(i int) orb.LineString { return c.points(g.LineString(i)) }))
	case *geom.Polygon:
		return c.polygon(g)
	case *geom.MultiPolygon:
		return orb.MultiPolygon(each(g.NumPolygons(), func(i int) orb.Polygon { return c.polygon(g.Polygon(i)) }))
	case *geom.GeometryCollection:
		return orb.Collection(each(g.NumGeoms(), func(i int) orb.Geometry { return c.geometry(g.Geom(i)) }))
	}
	return orb.Collection{}
}

func each[T any](n int, item func(int) T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item(i)
	}
	return items
}

func (c *converter) polygon(g *geom.Polygon) orb.Polygon {
	return each(g.NumLinearRings(), func(i int) (ring orb.Ring) {
		ring = c.points(g.LinearRing(i))
		ring, c.z = closeRing(ring, c.z)
		return ring
	})
}

func (c *converter) points(g geom.T) (points []orb.Point) {
	for flat := g.FlatCoords(); len(flat) > 0; flat = flat[g.Stride():] {
		z := 0.0
		if i := g.Layout().ZIndex(); i >= 0 {
			z, c.hasZ = flat[i], true
		}
		points, c.z = append(points, orb.Point{flat[0], flat[1]}), append(c.z, z)
	}
	return points
}
