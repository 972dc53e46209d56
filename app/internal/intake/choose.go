package intake

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/filter"
	"greenup/app/internal/settings"
	"greenup/geo/table"
)

// leftOutProperty holds, in an export, why a polygon is not forest.
// The filters are not applied again, as splitting changes what they test.
const leftOutProperty = "greenup_left_out"

// failing names, in the land base, the polygons that a filter does not select.
func failing(filter string) string { return "Outside: " + filter }

// chooseForest sets aside the polygons that a filter does not select, and those with neither an age nor a curve.
func (f *Forest) chooseForest(context.Context) error {
	items, filters := f.blocks.items, f.Settings.List(settings.Where)
	for i := 0; i < len(items) && f.blocks.folded[table.Fold(leftOutProperty)] != nil; i++ {
		if len(filters) == 0 {
			items[i].leftOut = items[i].properties.Get(leftOutProperty).Text()
		}
		items[i].unset(leftOutProperty)
	}
	for _, text := range filters {
		selected, err := f.Select(text)
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
		if !slices.Contains(selected, true) {
			return fmt.Errorf("--where: the filter %q selects no polygon of %s", text, f.Source())
		}
		for i := range items {
			if !selected[i] && items[i].leftOut == "" {
				items[i].leftOut = failing(text)
			}
		}
	}
	f.leaveOutBare()
	if !slices.ContainsFunc(items, func(it item) bool { return it.leftOut != "" }) {
		return nil
	}
	f.blocks.items = nil
	for _, it := range items {
		if it.leftOut == "" {
			f.blocks.items = append(f.blocks.items, it)
		} else {
			f.outside = append(f.outside, it)
		}
	}
	if f.blocks.items == nil {
		return fmt.Errorf("%s: no polygon is left as forest; each fails --where, or has neither an age nor a curve",
			f.Source())
	}
	return nil
}

// leaveOutBare takes lakes and rock, as inventories have them, for no forest. An export has its own marked already,
// and a project file of format 1 counted them as blocks.
func (f *Forest) leaveOutBare() {
	age, curve := f.blocks.field("age"), f.blocks.field("curve")
	keepsBare := f.Sources.Member != nil || f.Sources.Document != nil && f.Sources.Document.KeepsBare
	if f.Yields == nil || !age.present() || !curve.present() || keepsBare {
		return
	}
	var bare []*item
	for i := range f.blocks.items {
		it := &f.blocks.items[i]
		text, aged := age.text(it)
		if _, curved := curve.text(it); it.leftOut == "" && !curved && (!aged || table.Key(text) == "0") {
			it.leftOut, bare = "No age or curve", append(bare, it)
		}
	}
	if bare != nil {
		f.warnf("Left out as not forest, for want of both an age and a curve (--where chooses the forest): %s.",
			listItems(bare))
	}
}

// Select returns the blocks that a filter selects, which are all if it is blank.
// The pieces of a split stand answer to its id.
func (f *Forest) Select(text string) ([]bool, error) {
	if strings.TrimSpace(text) == "" {
		return slices.Repeat([]bool{true}, len(f.blocks.items)), nil
	}
	selected, err := filter.Select(text, len(f.blocks.items), func(name string) (filter.Column, error) {
		column, err := f.Find(name)
		source := f.blocks.folded[table.Fold(sourceProperty)]
		if err == nil && source != nil && f.wasSplit() && column.field.columns[0] == f.Column("id") {
			column.field.columns = source
		}
		return column.Text, err
	})
	if err != nil {
		return nil, fmt.Errorf("the filter %q: %w", text, err)
	}
	return selected, nil
}
