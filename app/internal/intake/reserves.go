package intake

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/internal/filepart"
	"greenup/internal/geo/overlay"
	"greenup/internal/words"
)

// shareField holds the share of a block that reserves cover. An export has it in the place of the reserves themselves.
const shareField = "reserved_share"

// A Reserve is one file of --reserves, in the plane.
type Reserve struct {
	Name string
	overlay.Zone
}

// overlayReserves finds the share of each block that each file of reserves covers.
func (f *Forest) overlayReserves(ctx context.Context) (err error) {
	paths, widths := f.Settings.Paths(settings.Reserves), f.Settings.Buffers()
	var thin []*Reserve // those with lines or points
	f.Reserves = make([]Reserve, len(paths))
	for i, path := range paths {
		parts := f.gather(func(u *use) bool { return u.role == asReserves && u.file == i })
		r := &f.Reserves[i]
		file, part := filepart.Split(path)
		r.Name, r.Polygons, r.Lines = cmp.Or(part, stem(file)), parts.Polygons, parts.Lines
		for _, p := range parts.Points {
			r.Lines = append(r.Lines, orb.LineString{p, p})
		}
		if len(r.Lines) > 0 {
			if thin = append(thin, r); len(widths) == len(paths) {
				r.Distance = widths[i]
			}
		}
	}
	if err := f.widen(thin, widths); err != nil || len(paths) == 0 {
		return err
	}
	zones := make([]overlay.Zone, len(paths))
	for i, r := range f.Reserves {
		zones[i] = r.Zone
	}
	if f.covers, err = overlay.Cover(ctx, f.shapes, zones); err != nil {
		return err
	}
	for b, shares := range f.covers {
		f.blocks.items[b].set(shareField, layer.Number(min(floats.Sum(shares), 1)))
	}
	f.blocks.index()
	return nil
}

// widen gives the reserves of lines and points their buffers: one for all, one for each of them, or one for each file.
func (f *Forest) widen(thin []*Reserve, widths []float64) error {
	if len(thin) == 0 && len(widths) > 0 {
		f.warn(Warning{Text: "--buffer widens only the lines and points of --reserves, and there are none."})
	}
	for i, r := range thin {
		switch len(widths) {
		case 0:
			return fmt.Errorf("--reserves: %s has lines or points, which cover nothing by themselves; "+
				"give the width on each side with --buffer", r.Name)
		case len(f.Reserves):
		case 1, len(thin):
			r.Distance = widths[min(i, len(widths)-1)]
		default:
			return fmt.Errorf("--buffer is given %d times for %s of reserves; give it once, or once for each",
				len(widths), words.Count(len(f.Reserves), "file"))
		}
		r.Name += ", " + strings.Replace(f.Units.Width(r.Distance, 1), ".0 ", " ", 1) + " a side"
	}
	return nil
}
