package layer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/internal/plane"
	"greenup/geo/internal/textfile"
	"greenup/internal/faults"
)

// maxNesting is the limit on geometry collections within each other.
const maxNesting = 32

func parseGeoJSON(ctx context.Context, data []byte) (*Layer, error) {
	data = textfile.Decode(data)
	if text := bytes.TrimLeft(data, " \t\r\n\x1e"); len(text) == 0 || text[0] != '{' && text[0] != '[' {
		return nil, errors.New("line 1: it is not GeoJSON, a shapefile, a zip archive or a GeoPackage")
	}
	values, err := documents(data)
	if err != nil {
		return nil, err
	}
	l := &Layer{}
	var raws []Value
	for _, v := range values {
		if raws, err = l.collect(v, raws); err != nil {
			return nil, err
		}
	}
	type result struct {
		feature Feature
		err     error
	}
	results, err := plane.Map(ctx, len(raws), func(i int) result {
		f, err := parseFeature(raws[i])
		return result{f, err}
	})
	if err != nil {
		return nil, err
	}
	var wrong faults.List
	l.Features = make([]Feature, len(results))
	for i, r := range results {
		if l.Features[i] = r.feature; r.err != nil {
			wrong.Add(fmt.Errorf("feature %d: %w", i+1, r.err))
		}
	}
	return l, wrong.Err()
}

// collect adds the features of one JSON document, still as text.
func (l *Layer) collect(document Value, raws []Value) ([]Value, error) {
	list := document
	if document.is('{') {
		members := document.appendMembers(nil)
		if err := l.readCRS(members.Get("crs")); err != nil {
			return nil, err
		}
		if list = members.Get("features"); list == "" && !strings.EqualFold(members.Get("type").Text(), "FeatureCollection") {
			return append(raws, document), nil
		}
		if kind := members.Get("type"); !strings.EqualFold(kind.Text(), "FeatureCollection") {
			return nil, fmt.Errorf(`the "type" is %s, where GeoJSON has "FeatureCollection"`, kind.brief())
		}
		l.Members = slices.DeleteFunc(members, func(p Property) bool {
			return slices.Contains([]string{"type", "features", "crs", "bbox"}, p.Name)
		})
	}
	if !list.is('[') {
		return nil, fmt.Errorf(`"features" is %s, not a list`, list.brief())
	}
	for raw := range list.elements() {
		if raws = append(raws, raw); len(raws) > maxFeatures {
			return nil, errTooMany
		}
	}
	return raws, nil
}

func (l *Layer) readCRS(member Value) error {
	if member.absent() {
		return nil
	}
	name := member
	if member.is('{') {
		properties := member.Members().Get("properties").Members()
		name = properties.Get("name") + properties.Get("code") + properties.Get("href")
	}
	if name == "" {
		name = member
	}
	if l.CRS != "" && l.CRS != name.Text() {
		return fmt.Errorf("it declares both %s and %s as its CRS", l.CRS, name.Text())
	}
	l.CRS = name.Text()
	return nil
}

func parseFeature(raw Value) (f Feature, err error) {
	if !raw.is('{') {
		return f, fmt.Errorf("it is %s, not an object", raw.brief())
	}
	members := raw.appendMembers(make(Properties, 0, 4))
	geometry := raw // unless it is wrapped in a feature
	if strings.EqualFold(members.Get("type").Text(), "Feature") || members.Get("geometry") != "" {
		if geometry = members.Get("geometry"); geometry == "" {
			return f, errors.New(`it has no "geometry" member`)
		}
		f.ID = members.Get("id")
		if properties := members.Get("properties"); properties.is('{') {
			f.Properties = slices.Clone(properties.appendMembers(make(Properties, 0, 64)))
		} else if !properties.absent() {
			return f, fmt.Errorf(`"properties" is %s, not an object`, properties.brief())
		}
	}
	if geometry == Null {
		return f, nil
	}
	var r coordinateReader
	if f.Geometry = r.geometry(geometry, 0); r.hasZ {
		f.Z = r.z
	}
	return f, r.err
}

// A coordinateReader reads one geometry. It keeps the first error, and its results mean nothing after one.
type coordinateReader struct {
	z    []float64
	hasZ bool
	err  error
}

func (r *coordinateReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *coordinateReader) geometry(raw Value, depth int) orb.Geometry {
	if !raw.is('{') {
		r.fail(fmt.Errorf("the geometry is %s, not an object", raw.brief()))
		return nil
	}
	members := raw.appendMembers(make(Properties, 0, 3))
	v := members.Get("coordinates")
	switch kind := members.Get("type"); strings.ToLower(kind.Text()) {
	case "point":
		if v == "[]" {
			return nil
		}
		return r.point(v)
	case "multipoint":
		return orb.MultiPoint(list(r, v, r.point))
	case "linestring":
		return r.line(v)
	case "multilinestring":
		return orb.MultiLineString(list(r, v, r.line))
	case "polygon":
		return r.polygon(v)
	case "multipolygon":
		return orb.MultiPolygon(list(r, v, r.polygon))
	case "geometrycollection":
		if depth == maxNesting {
			r.fail(fmt.Errorf("geometry collections are nested beyond the limit of %d", maxNesting))
			return nil
		}
		return orb.Collection(list(r, members.Get("geometries"), func(v Value) orb.Geometry { return r.geometry(v, depth+1) }))
	default:
		r.fail(fmt.Errorf(`the "type" is %s, which is no GeoJSON feature or geometry`, kind.brief()))
		return nil
	}
}

func list[T any](r *coordinateReader, v Value, read func(Value) T) (items []T) {
	if !v.is('[') {
		r.fail(fmt.Errorf("the coordinates do not fit the geometry's type: found %s in place of a list", v.brief()))
		return nil
	}
	for element := range v.elements() {
		items = append(items, read(element))
	}
	return items
}

func (r *coordinateReader) point(v Value) orb.Point {
	var numbers [3]float64
	n := 0
	if v.is('[') {
		for element := range v.elements() {
			number, err := strconv.ParseFloat(string(element), 64)
			if err != nil && n < 2 {
				break
			}
			if err == nil && n < 3 {
				numbers[n], r.hasZ = number, r.hasZ || n == 2
			}
			n++
		}
	}
	if n < 2 {
		r.fail(fmt.Errorf("the coordinates do not fit the geometry's type: found %s in place of [x, y]", v.brief()))
	}
	r.z = append(r.z, numbers[2])
	return orb.Point{numbers[0], numbers[1]}
}

func (r *coordinateReader) line(v Value) orb.LineString { return list(r, v, r.point) }

func (r *coordinateReader) polygon(v Value) orb.Polygon {
	return list(r, v, func(v Value) (ring orb.Ring) {
		ring = list(r, v, r.point)
		ring, r.z = closeRing(ring, r.z)
		return ring
	})
}

// closeRing repeats the first point if need be. The ring's heights end z, unless that is nil.
func closeRing(ring orb.Ring, z []float64) (orb.Ring, []float64) {
	if len(ring) == 0 || ring[0] == ring[len(ring)-1] {
		return ring, z
	}
	if z != nil {
		z = append(z, z[len(z)-len(ring)])
	}
	return append(ring, ring[0]), z
}
