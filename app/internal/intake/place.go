package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/paulmach/orb"
	orbproject "github.com/paulmach/orb/project"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/app/internal/units"
	"greenup/geo/crs"
	"greenup/geo/layer"
)

func userCRS(text string) (*crs.CRS, error) {
	if text == "" {
		return nil, nil
	}
	if data, err := os.ReadFile(text); err == nil {
		text = string(data)
	}
	c, err := crs.Parse(text)
	if _, unplaced := errors.AsType[*crs.UnplacedError](err); unplaced {
		return nil, fmt.Errorf("--crs: %w; %s", err, reproject)
	} else if err != nil {
		return nil, fmt.Errorf("--crs: %w; give the path of a .prj file", err)
	}
	return c, nil
}

const reproject = "reproject the layers to one CRS in a GIS"

// placeLayers settles each layer's CRS, and the plane.
func (f *Forest) placeLayers(context.Context) error {
	fallback, err := userCRS(f.Settings[settings.CRS])
	if err != nil {
		return err
	}
	var known *use
	for _, u := range f.uses {
		if err := f.findSystem(u, fallback); err != nil {
			return err
		}
		if u.system != nil && u.extent.filled && (known == nil || known != f.main) {
			known = u
		}
	}
	if known == nil {
		return f.leaveUnplaced()
	}
	for _, u := range f.uses {
		if err := f.borrowSystem(u, known); err != nil {
			return err
		}
	}
	f.turnTogether()
	return f.choosePlane()
}

// borrowSystem gives a layer with no CRS that of another, if it lies near that.
func (f *Forest) borrowSystem(u, known *use) error {
	if u.system != nil || !u.extent.filled {
		return nil
	}
	if known.system.Geographic() || !u.extent.bound.Intersects(known.extent.bound.Pad(1e5)) {
		return fmt.Errorf("%s has no usable CRS, so it cannot be lined up with %s; name it with --crs, or %s",
			u.Source(), known.Source(), reproject)
	}
	u.system = known.system
	f.warnf("%s has no usable CRS; it is taken to be in %s, like %s.", u.Source(), u.system.Name, known.Source())
	return nil
}

// placeBeside settles the CRS of one more layer, once the plane is chosen.
func (f *Forest) placeBeside(u *use) error {
	fallback, _ := userCRS(f.Settings[settings.CRS]) // the survey has checked it
	if err := f.findSystem(u, fallback); err != nil || !u.extent.filled {
		return err
	}
	if f.frame.plane == nil {
		if u.system != nil && !u.extent.bound.Intersects(f.main.extent.bound.Pad(1e5)) {
			return fmt.Errorf("%s cannot be lined up with %s, whose CRS is unknown; name that with --crs",
				u.Source(), f.Source())
		}
		u.system = nil
		return nil
	}
	if err := f.borrowSystem(u, f.main); err != nil {
		return err
	}
	place := f.main.extent.place(f.main.system)
	f.turnTogether()
	u.system = u.system.Near(place)
	return nil
}

func (f *Forest) findSystem(u *use, fallback *crs.CRS) error {
	if b := u.extent.bound; max(-b.Left(), b.Right(), -b.Bottom(), b.Top()) > 1e9 {
		return fmt.Errorf("%s: a coordinate is beyond the limit of 1,000,000,000", u.Source())
	}
	declared, err := crs.Parse(u.CRS)
	e := u.extent
	switch {
	case err == nil && e.fits(declared):
		if u.system = declared; fallback != nil && u == f.main && fallback.Definition != declared.Definition {
			f.warnf("%s declares %s, so --crs does not apply to it.", u.Source(), declared.Name)
		}
	case u.CRS == "" && e.degrees() && (fallback == nil || !fallback.Geographic()):
		u.system = crs.WGS84
	case fallback != nil && e.fits(fallback):
		u.system = fallback
	case e.swapped().degrees() && (u.CRS == "" || err == nil && declared.Geographic()):
		u.system = cmp.Or(declared, crs.WGS84)
		f.turn(u, "no latitude is beyond 90")
	case fallback != nil:
		return fmt.Errorf("%s: its coordinates cannot be in %s, which --crs names", u.Source(), fallback.Name)
	case err == nil:
		return fmt.Errorf("%s: its coordinates reach %g, %g, which cannot be in %s as it declares; "+
			"name the real CRS with --crs",
			u.Source(), e.bound.Right(), e.bound.Top(), declared.Name)
	case u.CRS != "" && e.degrees():
		u.system = crs.WGS84
		f.warnf("%s: %v; its coordinates are taken for WGS 84 degrees.", u.Source(), err)
	case u.CRS != "":
		f.warnf("%s: %v.", u.Source(), err)
	}
	if u.system != nil && u.extent.fitsOnlySwapped(u.system) {
		f.turn(u, "only then does it lie where "+u.system.Name+" is used")
	}
	return nil
}

// turn puts a layer's axes the other way round.
func (f *Forest) turn(u *use, because string) {
	turned := *u.Layer
	turned.Features = slices.Clone(u.Features)
	for i, feature := range turned.Features {
		if feature.Geometry != nil {
			turned.Features[i].Geometry = orbproject.Geometry(orb.Clone(feature.Geometry), swap)
		}
	}
	u.Layer, u.extent = &turned, u.extent.swapped()
	f.warnf("%s is read with its axes swapped, as latitude or northing first, because %s.", u.Source(), because)
}

// farApart is the distance in metres from the blocks at which a layer is doubted.
const farApart = 100_000

// turnTogether swaps the axes of a layer in degrees, if that alone brings it and the blocks together.
func (f *Forest) turnTogether() {
	for _, u := range f.uses {
		for _, pair := range [][2]*use{{u, f.main}, {f.main, u}} {
			a, b := pair[0], pair[1]
			if u.extent.filled && a.system.Geographic() && a.extent.swapped().fits(a.system) &&
				apart(a.extent, a.system, b.extent, b.system) > farApart &&
				apart(a.extent.swapped(), a.system, b.extent, b.system) < farApart/2 {
				f.turn(a, "only then does it lie by "+b.title())
			}
		}
	}
}

// leaveUnplaced plans in the layers' own coordinates, in the unit that they state.
func (f *Forest) leaveUnplaced() error {
	var stated *crs.UnplacedError
	var by *use
	for _, u := range f.uses {
		_, err := crs.Parse(u.CRS)
		own, unplaced := errors.AsType[*crs.UnplacedError](err)
		if unplaced && stated != nil && (own.Name != stated.Name || math.Abs(own.Metres-stated.Metres) > 1e-6) {
			return fmt.Errorf("%s is in %s and %s in %s, which cannot be lined up; %s",
				by.Source(), stated.Name, u.Source(), own.Name, reproject)
		} else if unplaced {
			stated, by = own, u
		}
	}
	if f.frame.metres = f.Units.Short(); stated != nil {
		f.frame.metres = stated.Metres
	}
	unit := fmt.Sprintf("units of %g m", f.frame.metres)
	if f.frame.metres == 1 {
		unit = "metres"
	} else if math.Abs(f.frame.metres-units.Foot) < 1e-4 {
		unit = "feet"
	}
	f.warnf("The CRS is unknown, so coordinates are taken for %s and exported as they came. --crs names it.", unit)
	return nil
}

// choosePlane gives every layer the datum shift for the blocks' place, and measures in the blocks' own
// projection where that is in ground units.
// An export remembers the CRS it came from, so that it measures the same.
func (f *Forest) choosePlane() (err error) {
	fr, place := &f.frame, f.main.extent.place(f.main.system)
	for _, u := range f.uses {
		if u.system != nil {
			u.system = u.system.Near(place)
			f.tellShift(u)
		}
	}
	fr.given = f.main.system
	if m := f.Sources.Member; m != nil && m.CRS != "" {
		if fr.given, err = crs.Parse(m.CRS); err != nil {
			return fmt.Errorf("%s: its %s member: %w", f.Source(), saved.MemberName, err)
		}
		fr.given = fr.given.Near(place)
		for _, u := range f.uses {
			switch name, _ := fr.given.Shift(); {
			case name == "" || u.CRS != "" || u.Members.Get(saved.MemberName) == "":
			case m.Shift != "":
				u.home = fr.given.Unprojected()
			default: // it was made without a shift, so its degrees are on its source's datum
				u.system = fr.given.Unprojected()
				f.tellShift(u)
			}
		}
	}
	var ok bool
	if fr.metres, ok = fr.given.Metres(); ok {
		fr.plane = fr.given
		return nil
	}
	first := slices.IndexFunc(f.main.Features, func(feature layer.Feature) bool {
		return isBlock(layer.Split(feature.Geometry))
	})
	corner := f.main.system.ToLonLat(layer.Split(f.main.Features[first].Geometry).Polygons.Bound().Min)
	fr.plane, fr.metres = crs.Local(math.Round(corner[0]*10)/10), 1
	return nil
}

func (f *Forest) tellShift(u *use) {
	switch name, accuracy := u.system.Shift(); {
	case name == "" && u.system.OldDatum:
		f.warnf("%s is on an old datum for which no shift is known, "+
			"so a WGS 84 export may be some hundred metres off; --keep-crs avoids that.", u.Source())
	case name != "" && accuracy > 0:
		f.notef("%s is in %s, and is shifted to WGS 84 by %s, which is good to about %s.",
			u.Source(), u.system.Name, name, f.Units.Width(max(accuracy, 1), 0))
	case name != "":
		f.notef("%s is in %s, and is shifted to WGS 84 by %s, whose accuracy is not stated.",
			u.Source(), u.system.Name, name)
	}
}
