package intake

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/table"
)

// Yields are the curves of a yield table, by the Key of their names.
type Yields struct {
	Source string // in a sentence
	Volume map[string]table.Curve
	Others []saved.Output
	// Unread says, by its folded name, why each further column is no output.
	Unread map[string]error
}

// Names returns the curves' names in order.
func (y *Yields) Names() []string { return slices.Sorted(maps.Keys(y.Volume)) }

// readCurves takes the yield table's curves, or else those that an export carries.
func (f *Forest) readCurves(context.Context) error {
	if !f.Settings.Has(settings.Yields) {
		if m := f.Sources.Member; m != nil && m.Curves != nil {
			f.Yields = &Yields{Source: "the saved yield table", Volume: m.Curves, Others: m.Outputs}
		}
		return nil
	}
	path := f.Settings[settings.Yields]
	t, err := table.Read(path)
	if err != nil {
		return err
	}
	f.Yields = &Yields{Source: path, Unread: map[string]error{}}
	if f.Yields.Volume, err = t.Curves(); err != nil {
		return err
	}
	for _, column := range t.OtherColumns() {
		if curves, err := t.CurvesOf(column); err != nil {
			f.Yields.Unread[table.Fold(t.Columns[column])] = err
		} else {
			name, _, _ := strings.Cut(t.Columns[column], "(") // a unit is no part of it
			f.Yields.Others = append(f.Yields.Others, saved.Output{Name: strings.TrimSpace(name), Curves: curves})
		}
	}
	// "SW" and "Sw" can be two species, or a slip that takes points from a curve.
	alike := map[string]string{}
	for _, name := range f.Yields.Names() {
		plain := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".,;")
		if other, seen := alike[plain]; seen {
			f.warn(Warning{Text: fmt.Sprintf("%s: %q and %q are taken for two curves; spell them alike if they are one.", path, other, name)})
		}
		alike[plain] = name
	}
	return nil
}
