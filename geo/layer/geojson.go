package layer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"greenup/internal/textfile"
)

// parseJSON reads GeoJSON or Esri's JSON. It keeps data, which must not change afterwards.
func parseJSON(ctx context.Context, data []byte) (*Layer, error) {
	data = textfile.Decode(data)
	if text := bytes.TrimLeft(data, " \t\r\n\x1e"); len(text) == 0 || text[0] != '{' && text[0] != '[' {
		return nil, errors.New("line 1: it is not GeoJSON, Esri JSON, KML, FlatGeobuf, a shapefile, a GeoPackage, " +
			"a geodatabase or a zip archive")
	}
	values, err := documents(data)
	if err != nil {
		return nil, err
	}
	l := &jsonLayer{parse: parseFeature}
	for i := range values {
		if values[i], err = l.unwrap(values[i]); err != nil {
			return nil, err
		}
	}
	raws, err := listFeatures(values)
	if err != nil {
		return nil, err
	}
	return &l.Layer, l.fill(ctx, len(raws), func(i int) (Feature, error) { return l.parse(raws[i]) })
}

// A jsonLayer is a layer with the way to read its dialect's features.
type jsonLayer struct {
	Layer
	parse func(Value) (Feature, error)
}

// unwrap returns one JSON document's list of features, or the document if it is a single feature.
func (l *jsonLayer) unwrap(document Value) (Value, error) {
	list := document
	if document.is('{') {
		members := document.appendMembers(nil)
		if isEsri(members) {
			return l.unwrapEsri(members)
		}
		if err := l.readCRS(members.Get("crs")); err != nil {
			return "", err
		}
		list = members.Get("features")
		if list == "" && !strings.EqualFold(members.Get("type").Text(), "FeatureCollection") {
			return document, nil
		}
		if kind := members.Get("type"); !strings.EqualFold(kind.Text(), "FeatureCollection") {
			return "", fmt.Errorf(`the "type" is %s, where GeoJSON has "FeatureCollection"`, kind.brief())
		}
		l.Members = slices.DeleteFunc(members, func(p Property) bool {
			return slices.Contains([]string{"type", "features", "crs", "bbox"}, p.Name)
		})
	}
	if !list.is('[') {
		return "", fmt.Errorf(`"features" is %s, not a list`, list.brief())
	}
	return list, nil
}

// listFeatures returns the features of unwrapped documents, still as text, unless they are too many.
func listFeatures(documents []Value) ([]Value, error) {
	all := func(yield func(Value) bool) {
		for _, d := range documents {
			if d.is('[') {
				d.elements()(yield)
			} else {
				yield(d)
			}
		}
	}
	count := 0
	for range all {
		count++
	}
	if count > maxPolygons {
		if err := checkCounts(count, countPolygons(all)); err != nil {
			return nil, err
		}
	}
	return slices.AppendSeq(make([]Value, 0, count), all), nil
}

func countPolygons(raws iter.Seq[Value]) (count int) {
	var members Properties
	member := func(v Value, name string) Value {
		if !v.is('{') {
			return ""
		}
		members = v.appendMembers(members[:0])
		return members.Get(name)
	}
	for raw := range raws {
		geometry := cmp.Or(member(raw, "geometry"), raw)
		if strings.HasSuffix(member(geometry, "type").Text(), "Polygon") || members.Get("rings") != "" {
			count++
		}
	}
	return count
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
