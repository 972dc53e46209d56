package intake

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

func (f *Forest) sortFeatures(context.Context) error {
	for _, u := range f.uses {
		var empty, mended []string
		for i := 0; i < len(u.Features) && u.planned(); i++ {
			feature := u.Features[i]
			it := item{layer: u, index: i, parts: layer.Split(feature.Geometry), properties: feature.Properties}
			switch {
			case f.isProposal(feature):
			case isBlock(it.parts):
				if it.nestRings() {
					mended = append(mended, describe(feature, i))
				}
				f.blocks.items = append(f.blocks.items, it)
			case len(it.parts.Lines) > 0:
				f.lines.items = append(f.lines.items, it)
			case len(it.parts.Points) == 0:
				empty = append(empty, describe(feature, i))
			case len(it.parts.Polygons) == 0:
				f.mills = append(f.mills, inPlane(&f.frame, u.system, orb.MultiPoint(it.parts.Points))...)
			}
		}
		if empty != nil {
			f.warnf("%s: left out of the plan, for a null or empty geometry: %s.", u.Source(), words.List(empty, 20))
		}
		if mended != nil {
			f.warnf("%s: a ring written as a hole lies outside its polygon, and is taken for a second part, in %s.",
				u.Source(), words.List(mended, 20))
		}
	}
	f.blocks.index()
	f.lines.index()
	return f.checkCount(len(f.blocks.items))
}

func (f *Forest) checkCount(blocks int) error {
	if blocks > maxBlocks {
		return fmt.Errorf("%s: %s are over the limit of %s",
			f.Source(), words.Count(blocks, "block"), words.Number(maxBlocks, 0))
	}
	return nil
}

// nestRings reports whether any of the item's holes had to be made a part.
func (it *item) nestRings() (mended bool) {
	if !slices.ContainsFunc(it.parts.Polygons, func(p orb.Polygon) bool { return len(p) > 1 }) {
		return false
	}
	var nested orb.MultiPolygon
	for _, polygon := range it.parts.Polygons {
		parts, changed := layer.Nest(polygon)
		nested, mended = append(nested, parts...), mended || changed
	}
	it.parts.Polygons = nested
	return mended
}

func describe(feature layer.Feature, i int) string {
	for _, p := range append(slices.Clip(feature.Properties), layer.Property{Name: "id", Value: feature.ID}) {
		if strings.EqualFold(p.Name, "id") && p.Value.Text() != "" {
			return fmt.Sprintf("feature %d (id %s)", i+1, p.Value.Text())
		}
	}
	return fmt.Sprint("feature ", i+1)
}

func (f *Forest) readFields(context.Context) error {
	f.blocks.name()
	f.lines.name()
	if err := f.joinAttributes(); err != nil {
		return err
	}
	chosen := f.Settings.Columns()
	for _, name := range slices.Sorted(maps.Keys(chosen)) {
		column := table.Fold(chosen[name])
		if name == "volume" || name == "margin" {
			column += "1"
		}
		if chosen[name] != "" && name != "yield" && f.blocks.folded[column] == nil && f.lines.folded[column] == nil {
			return fmt.Errorf("%s: --field %s=%s names no column; the columns are %s",
				f.Source(), name, chosen[name], words.List(slices.Concat(f.blocks.columns, f.lines.columns), 40))
		}
	}
	f.deriveAges()
	if err := f.assignCurves(); err != nil {
		return err
	}
	f.noteGuesses()
	return nil
}

// layOut names the blocks, which are now settled, and puts them and the mills in the plane.
func (f *Forest) layOut(ctx context.Context) error {
	uses := make(map[string]int, len(f.blocks.items))
	var repeats []int
	for b := range f.blocks.items {
		id := f.blocks.items[b].id
		key := table.Key(id)
		if first := key; uses[key] > 0 {
			for repeats = append(repeats, b); uses[key] > 0; key = fmt.Sprintf("%s#%d", first, uses[first]) {
				uses[first]++
			}
		}
		uses[key] = 1
		f.IDs, f.Keys = append(f.IDs, id), append(f.Keys, key)
	}
	const renamed = "Ids are repeated, so the later blocks are named with a number"
	f.Warnings = append(f.Warnings, f.About(repeats, renamed)...)
	for _, mill := range f.Settings.Mills() {
		place := inPlane(&f.frame, f.frame.given, orb.Point(mill))
		if f.mills = append(f.mills, place); math.IsNaN(place[0]) {
			return fmt.Errorf("--mill %g,%g is not a place in %s", mill[0], mill[1], f.CRSName())
		}
	}
	f.shapes = make([]orb.MultiPolygon, len(f.blocks.items))
	return eachItem(ctx, f.blocks.items, func(b int, it *item) error {
		f.shapes[b] = inPlane(&f.frame, it.layer.system, it.parts.Polygons)
		if box := f.shapes[b].Bound(); !(it.ground+box.Right()-box.Left()+box.Top()-box.Bottom() < math.MaxFloat64) {
			return fmt.Errorf("%s: it cannot be placed on the map with the other blocks", f.blocks.where(it))
		}
		return nil
	})
}
