package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
)

// samePlace is the metres within which a place in a setting means a mill or a road.
const samePlace = 0.5

// ErrNoMill ends the errors that a mill would cure. Its words say how to give one on the command line.
var ErrNoMill = errors.New("give --mill X,Y or a layer of points")

// writePlaces writes points of the map as settings hold them: in the blocks' coordinates, to a millimetre.
func (f *Forest) writePlaces(points ...orb.Point) string {
	format, written := "%.3f,%.3f", make([]string, len(points))
	if f.frame.given != nil && f.frame.given.Geographic() {
		format = "%.8f,%.8f"
	}
	for i, p := range points {
		p = f.frame.fromPlane(f.frame.given)(p)
		written[i] = fmt.Sprintf(format, p[0], p[1])
	}
	return strings.Join(written, " ")
}

// readPlaces returns the points of the map that a setting holds.
func (f *Forest) readPlaces(text string) (places orb.LineString, _ error) {
	points, err := settings.Points(text)
	for _, p := range points {
		place := inPlane(&f.frame, f.frame.given, orb.Point(p))
		if places = append(places, place); !(math.Abs(place[0])+math.Abs(place[1]) < 2e9) {
			return nil, fmt.Errorf("%g,%g is not a place in the blocks' CRS (%s)", p[0], p[1], f.CRSName())
		}
	}
	return places, err
}

// Mills returns those of the files, and then those of --mill, on the map.
func (f *Forest) Mills() []orb.Point { return f.mills }

// PlaceMill returns the settings with one more mill.
func (f *Forest) PlaceMill(set settings.Settings, at orb.Point) settings.Settings {
	return set.WithList(settings.Mill, append(set.List(settings.Mill), f.writePlaces(at)))
}

// MoveMill returns the settings with one of the Mills somewhere else.
func (f *Forest) MoveMill(set settings.Settings, mill int, to orb.Point) settings.Settings {
	return f.replaceMill(set, mill, to)
}

// RemoveMill returns the settings without one of the Mills.
func (f *Forest) RemoveMill(set settings.Settings, mill int) settings.Settings {
	return f.replaceMill(set, mill)
}

func (f *Forest) replaceMill(set settings.Settings, mill int, by ...orb.Point) settings.Settings {
	placed := f.Settings.List(settings.Mill)
	if i := mill - (len(f.mills) - len(placed)); i >= 0 {
		return set.WithList(settings.Mill, slices.Replace(placed, i, i+1, strings.Fields(f.writePlaces(by...))...))
	}
	move := f.writePlaces(slices.Insert(by, 0, f.mills[mill])...)
	return set.WithList(settings.MoveMill, append(set.List(settings.MoveMill), move))
}

// moveMills applies --move-mill to copies of the layers, so that an export has each mill where it now is.
func (f *Forest) moveMills(context.Context) error {
	for _, move := range f.Settings.List(settings.MoveMill) {
		places, err := f.readPlaces(move)
		if err != nil || len(places) == 0 || len(places) > 2 {
			return fmt.Errorf("--move-mill %s: %w", move, cmp.Or(err, errors.New("it must be X,Y X,Y, or one X,Y")))
		}
		if !slices.ContainsFunc(f.uses, func(u *use) bool { return u.planned() && f.moveMillOf(u, places) }) {
			f.warnf("--move-mill: the files have no mill at %s.", f.Coordinates(places[0]))
		}
	}
	return nil
}

// moveMillOf moves a layer's mill from the first place to any second, and reports whether it has one there.
func (f *Forest) moveMillOf(u *use, places []orb.Point) bool {
	for i, feature := range u.Features {
		parts := layer.Split(feature.Geometry)
		at := slices.IndexFunc(parts.Points, func(p orb.Point) bool {
			return planar.Distance(inPlane(&f.frame, u.system, p), places[0]) <= samePlace
		})
		if at < 0 || len(parts.Polygons)+len(parts.Lines) > 0 {
			continue
		}
		points, moved := slices.Delete(slices.Clone(orb.MultiPoint(parts.Points)), at, at+1), *u.Layer
		for _, to := range places[1:] {
			points = slices.Insert(points, at, f.frame.fromPlane(u.system)(to))
		}
		if feature.Geometry, feature.Z = points, nil; len(points) == 1 {
			feature.Geometry = points[0]
		}
		moved.Features = slices.Clone(u.Features)
		if moved.Features[i] = feature; len(points) == 0 {
			moved.Features = slices.Delete(moved.Features, i, i+1)
		}
		u.Layer = &moved
		return true
	}
	return false
}
