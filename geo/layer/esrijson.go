package layer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/paulmach/orb"
)

// isEsri tells Esri's JSON, or the error that its servers answer with, from GeoJSON.
func isEsri(members Properties) bool {
	return members.Get("type") == "" && (members.Get("error").is('{') ||
		members.Get("features").is('[') &&
			members.Get("geometryType")+members.Get("spatialReference")+members.Get("fields") != "")
}

// An esriReader holds what a set of features says of them all.
type esriReader struct {
	key      string
	dates    []string
	measured bool // a third coordinate is no height
}

func (l *jsonLayer) unwrapEsri(members Properties) (Value, error) {
	if failure := members.Get("error"); failure != "" {
		return "", fmt.Errorf("it is a server's error, not a layer: %s", failure.Members().Get("message").Text())
	}
	r := esriReader{
		key:      members.Get("objectIdFieldName").Text(),
		measured: members.Get("hasM") == "true" && members.Get("hasZ") != "true",
	}
	for _, field := range members.Get("fields").list() {
		switch about := field.Members(); about.Get("type").Text() {
		case "esriFieldTypeOID":
			r.key = about.Get("name").Text()
		case "esriFieldTypeDate":
			r.dates = append(r.dates, about.Get("name").Text())
		}
	}
	features, reference := members.Get("features"), members.Get("spatialReference")
	for first := range features.elements() {
		reference = cmp.Or(reference, first.Members().Get("geometry").Members().Get("spatialReference"))
		break
	}
	system := reference.Members()
	if code := cmp.Or(system.Get("latestWkid").Text(), system.Get("wkid").Text()); code != "" {
		l.CRS = "EPSG:" + code
	} else {
		l.CRS = cmp.Or(system.Get("wkt").Text(), system.Get("wkt2").Text())
	}
	l.parse = r.feature
	l.Members = slices.DeleteFunc(members, func(p Property) bool { return p.Name != "exceededTransferLimit" })
	return features, nil
}

// moment writes a time as a date alone if it is midnight.
func moment(t time.Time) Value {
	if t = t.UTC(); t.Equal(t.Truncate(24 * time.Hour)) {
		return String(t.Format(time.DateOnly))
	}
	return String(t.Format("2006-01-02T15:04:05"))
}

func (r esriReader) feature(raw Value) (f Feature, err error) {
	if !raw.is('{') {
		return f, fmt.Errorf("it is %s, not an object", raw.brief())
	}
	members := raw.appendMembers(nil)
	if attributes := members.Get("attributes"); attributes.is('{') {
		f.Properties = attributes.appendMembers(nil)
	}
	for i, p := range f.Properties {
		if p.Name == r.key {
			f.ID = p.Value
		} else if slices.Contains(r.dates, p.Name) && math.Abs(p.Value.number()) < 1e15 {
			f.Properties[i].Value = moment(time.UnixMilli(int64(p.Value.number())))
		}
	}
	geometry := members.Get("geometry")
	if geometry.absent() {
		return f, nil
	}
	if !geometry.is('{') {
		return f, fmt.Errorf("the geometry is %s, not an object", geometry.brief())
	}
	s, err := r.shape(geometry.appendMembers(nil))
	return f, cmp.Or(err, s.fill(&f))
}

func (r esriReader) shape(g Properties) (s esriShape, err error) {
	var points coordinateReader
	parts := cmp.Or(g.Get("curveRings"), g.Get("rings"), g.Get("curvePaths"), g.Get("paths"))
	switch {
	case g.Get("x") != "":
		s.kind, s.points = shapePoint, []orb.Point{{g.Get("x").number(), g.Get("y").number()}}
		points.z, points.hasZ = []float64{g.Get("z").number()}, g.Get("z") != ""
	case g.Get("points") != "":
		s.kind, s.points = shapeMultiPoint, points.line(g.Get("points"))
	case g.Get("curveRings")+g.Get("rings") != "":
		s.kind = shapePolygon
	case parts != "":
		s.kind = shapeLine
	default:
		return s, errors.New("its geometry has no rings, paths or points")
	}
	for _, part := range parts.list() {
		s.starts = append(s.starts, len(s.points))
		for _, step := range list(&points, part, func(v Value) Value { return v }) {
			if step.is('{') {
				step = s.addCurve(&points, step.appendMembers(nil))
			}
			s.points = append(s.points, points.point(step))
		}
	}
	if points.hasZ && !r.measured && (g.Get("hasM") != "true" || g.Get("hasZ") == "true") {
		s.z = points.z
	}
	return s, points.err
}

// addCurve notes the curve that a step takes, and returns the point where it ends.
func (s *esriShape) addCurve(r *coordinateReader, step Properties) Value {
	point := func(v Value) orb.Point {
		var own coordinateReader
		p := own.point(v)
		r.fail(own.err)
		return p
	}
	var c curve
	arc, circle, spline := step.Get("a").list(), step.Get("c").list(), step.Get("b").list()
	switch {
	case len(circle) == 2:
		c = through(point(circle[1]))
	case len(spline) == 3:
		c = bezier(point(spline[1]), point(spline[2]))
	case len(arc) == 4:
		c = about(point(arc[1]), arc[3] == "0")
	case len(arc) == 7:
		c = ellipse(point(arc[1]), arc[4].number(), arc[5].number(), arc[6].number(), arc[3] == "0")
	default:
		r.fail(errors.New("one of its curves is no arc or Bézier curve"))
		return Null
	}
	s.bend(len(s.points)-1, c)
	return slices.Concat(circle, spline, arc)[0]
}
