package project

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/app/internal/settings"
	"greenup/geo/table"
)

// readCurves takes the yield table's curves, or else those that an export carries.
func (f *Forest) readCurves(context.Context) error {
	if !f.Settings.Has(settings.Yields) {
		if m := f.Sources.member; m != nil {
			f.curves = m.Curves
		}
		return nil
	}
	path := f.Settings[settings.Yields]
	t, err := table.Read(path)
	if err != nil {
		return err
	}
	if f.curves, err = t.Curves(); err != nil {
		return err
	}
	// "SW" and "Sw" can be two species, or a slip that takes points from a curve.
	alike := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(f.curves)) {
		plain := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".,;")
		if other, seen := alike[plain]; seen {
			f.warn(Warning{Text: fmt.Sprintf("%s: %q and %q are taken for two curves; spell them alike if they are one.", path, other, name)})
		}
		alike[plain] = name
	}
	return nil
}
