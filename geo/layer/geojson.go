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

	"greenup/geo/internal/plane"
	"greenup/geo/internal/textfile"
	"greenup/internal/faults"
)

// parseGeoJSON keeps data, which must not change afterwards.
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
	for i := range values {
		if values[i], err = l.unwrap(values[i]); err != nil {
			return nil, err
		}
	}
	raws, err := listFeatures(values)
	if err != nil {
		return nil, err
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

// unwrap returns one JSON document's list of features, or the document if it is a single feature.
func (l *Layer) unwrap(document Value) (Value, error) {
	list := document
	if document.is('{') {
		members := document.appendMembers(nil)
		if err := l.readCRS(members.Get("crs")); err != nil {
			return "", err
		}
		if list = members.Get("features"); list == "" && !strings.EqualFold(members.Get("type").Text(), "FeatureCollection") {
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
		if strings.HasSuffix(member(cmp.Or(member(raw, "geometry"), raw), "type").Text(), "Polygon") {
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
