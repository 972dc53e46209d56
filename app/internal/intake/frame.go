package intake

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/crs"
	"greenup/geo/layer"
)

// A frame ties every layer's coordinates to one plane in ground metres.
type frame struct {
	systems map[*layer.Layer]*crs.CRS // nil where unknown
	main    *layer.Layer              // the first layer of blocks
	// given is the CRS of the blocks as the user first gave them, and plane the one in
	// which lengths are measured. Both are nil when the CRS is unknown.
	given, plane *crs.CRS
	metres       float64 // in one unit of the plane
}

// An extent describes a layer's coordinates.
type extent struct {
	bound   orb.Bound
	filled  bool
	typical float64 // the median width of its polygons
}

func extentOf(l *layer.Layer) (e extent) {
	var widths []float64
	for _, f := range l.Features {
		parts := layer.Split(f.Geometry)
		parts.Each(func(p orb.Point) {
			if !e.filled {
				e.bound, e.filled = p.Bound(), true
			}
			e.bound = e.bound.Extend(p)
		})
		if len(parts.Polygons) > 0 {
			box := parts.Polygons.Bound()
			widths = append(widths, box.Top()-box.Bottom())
		}
	}
	if slices.Sort(widths); len(widths) > 0 {
		e.typical = widths[len(widths)/2]
	}
	return e
}

// fits reports whether the coordinates can be on Earth in a CRS.
func (e extent) fits(c *crs.CRS) bool {
	return !e.filled || !math.IsNaN(c.ToLonLat(e.bound.Min)[0]+c.ToLonLat(e.bound.Max)[0]) &&
		math.Abs(e.bound.Left())+math.Abs(e.bound.Right())+math.Abs(e.bound.Top())+math.Abs(e.bound.Bottom()) < 4e8
}

// degrees reports whether coordinates with no CRS are longitude and latitude. No block is half a degree tall.
func (e extent) degrees() bool { return e.fits(crs.WGS84) && e.typical < 0.5 }

func userCRS(text string) (*crs.CRS, error) {
	if text == "" {
		return nil, nil
	}
	if data, err := os.ReadFile(text); err == nil {
		text = string(data)
	}
	c, err := crs.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("--crs: %w; give the path of a .prj file", err)
	}
	return c, nil
}

// placeLayers settles each layer's CRS, and the plane.
func (f *Forest) placeLayers(context.Context) error {
	layers := f.layers
	fallback, err := userCRS(f.Settings[settings.CRS])
	if err != nil {
		return err
	}
	fr := &f.frame
	fr.systems, fr.main, fr.metres = map[*layer.Layer]*crs.CRS{}, f.blocks.items[0].layer, 1
	extents := map[*layer.Layer]extent{}
	var known *layer.Layer
	for _, l := range layers {
		extents[l] = extentOf(l)
		if b := extents[l].bound; max(-b.Left(), b.Right(), -b.Bottom(), b.Top()) > 1e9 {
			return fmt.Errorf("%s: a coordinate is beyond the limit of 1,000,000,000", l.Source())
		}
		if fr.systems[l], err = f.systemOf(l, extents[l], fallback); err != nil {
			return err
		}
		if fr.systems[l] != nil && extents[l].filled && (known == nil || known != fr.main) {
			known = l
		}
	}
	if known == nil {
		f.warn(Warning{Text: "The CRS is unknown, so coordinates are taken for metres and exported as they came. --crs names it."})
		return nil
	}
	for _, l := range layers {
		if fr.systems[l] != nil || !extents[l].filled {
			continue
		}
		if fr.systems[known].Geographic() || !extents[l].bound.Intersects(extents[known].bound.Pad(1e5)) {
			return fmt.Errorf("%s has no usable CRS, so it cannot be lined up with %s; name it with --crs", l.Source(), known.Source())
		}
		fr.systems[l] = fr.systems[known]
		f.warn(Warning{Text: fmt.Sprintf("%s has no usable CRS; it is taken to be in %s, like %s.", l.Source(), fr.systems[l].Name, known.Source())})
	}
	return f.choosePlane()
}

func (f *Forest) systemOf(l *layer.Layer, e extent, fallback *crs.CRS) (*crs.CRS, error) {
	declared, err := crs.Parse(l.CRS)
	switch {
	case err == nil && e.fits(declared):
		if fallback != nil && l == f.frame.main && fallback.Definition != declared.Definition {
			f.warn(Warning{Text: fmt.Sprintf("%s declares %s, so --crs does not apply to it.", l.Source(), declared.Name)})
		}
		if declared.OldDatum {
			f.warn(Warning{Text: fmt.Sprintf("%s is on an old datum and no shift is applied, so a WGS 84 export may be some hundred metres off; --keep-crs avoids that.", l.Source())})
		}
		return declared, nil
	case l.CRS == "" && e.degrees() && (fallback == nil || !fallback.Geographic()):
		return crs.WGS84, nil
	case fallback != nil && !e.fits(fallback):
		return nil, fmt.Errorf("%s: its coordinates cannot be in %s, which --crs names", l.Source(), fallback.Name)
	case fallback != nil:
		return fallback, nil
	case err == nil:
		return nil, fmt.Errorf("%s: its coordinates reach %g, %g, which cannot be in %s as it declares; name the real CRS with --crs",
			l.Source(), e.bound.Right(), e.bound.Top(), declared.Name)
	case l.CRS != "" && e.degrees():
		f.warn(Warning{Text: fmt.Sprintf("%s: %v; its coordinates are taken for WGS 84 degrees.", l.Source(), err)})
		return crs.WGS84, nil
	case l.CRS != "":
		f.warn(Warning{Text: fmt.Sprintf("%s: %v.", l.Source(), err)})
	}
	return nil, nil
}

// choosePlane measures in the blocks' own projection where that is in ground units.
// An export remembers the CRS it came from, so that it measures the same.
func (f *Forest) choosePlane() (err error) {
	fr := &f.frame
	fr.given = fr.systems[fr.main]
	if m := f.Sources.Member; m != nil && m.CRS != "" {
		if fr.given, err = crs.Parse(m.CRS); err != nil {
			return fmt.Errorf("%s: its %s member: %w", fr.main.Source(), saved.MemberName, err)
		}
	}
	var ok bool
	if fr.metres, ok = fr.given.Metres(); ok {
		fr.plane = fr.given
		return nil
	}
	first := fr.systems[fr.main].ToLonLat(f.blocks.items[0].parts.Polygons.Bound().Min)
	fr.plane, fr.metres = crs.Local(math.Round(first[0]*10)/10), 1
	return nil
}

// toPlane returns the conversion from a CRS, or nil if there is nothing to convert.
func (fr *frame) toPlane(from *crs.CRS) func(orb.Point) orb.Point {
	same := from == nil || from.Definition == fr.plane.Definition
	if same && fr.metres == 1 {
		return nil
	}
	return func(p orb.Point) orb.Point {
		if !same {
			p = fr.plane.FromLonLat(from.ToLonLat(p))
		}
		return orb.Point{p[0] * fr.metres, p[1] * fr.metres}
	}
}

func (fr *frame) lonLat(p orb.Point) orb.Point {
	return fr.plane.ToLonLat(orb.Point{p[0] / fr.metres, p[1] / fr.metres})
}

// Coordinates writes a point of the map in the blocks' own coordinates.
func (f *Forest) Coordinates(p orb.Point) string {
	if fr := &f.frame; fr.given != nil {
		if p = fr.given.FromLonLat(fr.lonLat(p)); fr.given.Geographic() {
			return fmt.Sprintf("%.5f, %.5f", p[0], p[1])
		}
	}
	return fmt.Sprintf("%.0f, %.0f", p[0], p[1])
}

// CRSName names the blocks' CRS.
func (f *Forest) CRSName() string {
	if f.frame.given == nil {
		return "unknown"
	}
	return f.frame.given.Name
}

// between returns the conversion from one CRS to another, or nil if there is nothing to convert.
func between(from, to *crs.CRS) func(orb.Point) orb.Point {
	if from == nil || to == nil || from.Definition == to.Definition || from.Geographic() && to.Geographic() {
		return nil
	}
	return func(p orb.Point) orb.Point { return to.FromLonLat(from.ToLonLat(p)) }
}

// fromPlane returns the conversion to a CRS, or nil if that is unknown.
func (fr *frame) fromPlane(to *crs.CRS) func(orb.Point) orb.Point {
	if to == nil {
		return nil
	}
	return func(p orb.Point) orb.Point { return to.FromLonLat(fr.lonLat(p)) }
}
