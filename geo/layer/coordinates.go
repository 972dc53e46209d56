package layer

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// maxNesting is the limit on geometry collections within each other.
const maxNesting = 32

var noPlace = regexp.MustCompile(`^\[(null|[\s,])*\]$`)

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
		if noPlace.MatchString(string(v)) {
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
		return orb.Collection(list(r, members.Get("geometries"), func(v Value) orb.Geometry {
			return r.geometry(v, depth+1)
		}))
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
	numbers := [3]float64{2: math.NaN()}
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
