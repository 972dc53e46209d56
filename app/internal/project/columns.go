package project

import (
	"context"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

// groupOf returns the features that a field belongs to.
func (f *Forest) groupOf(field string) *group {
	if slices.Contains([]string{"parent", "cost", "existing"}, field) {
		return &f.lines
	}
	return &f.blocks
}

// ColumnsFor lists the columns that could hold a field.
func (f *Forest) ColumnsFor(field string) []string { return f.groupOf(field).columns }

// ThemeColumns lists the blocks' columns other than the id, the values by period, and what an export added.
func (f *Forest) ThemeColumns() []string {
	return slices.DeleteFunc(slices.Clone(f.blocks.columns), func(column string) bool {
		name := strings.TrimRight(table.Fold(column), "0123456789")
		return column == f.Column("id") || strings.HasPrefix(column, "harvest_") || slices.Contains([]string{"volume", "margin", "fill", "stroke"}, name)
	})
}

// UsesYields reports whether values come from yield curves.
func (f *Forest) UsesYields() bool { return f.curves != nil }

// Attributes returns a block's properties.
func (f *Forest) Attributes(b int) layer.Properties { return f.blocks.items[b].properties }

// Column returns the column that holds a field, or "". For volume and margin it is period 1's.
func (f *Forest) Column(name string) string {
	if name == "volume" || name == "margin" {
		name += "_1"
	}
	if found := f.groupOf(name).field(name); found.present() {
		return found.columns[0]
	}
	return ""
}

// Guesses says which columns were taken for fields of another name; "" if none.
func (f *Forest) Guesses() string {
	var guesses []string
	for _, name := range settings.Fields {
		column := f.Column(name)
		if _, chosen := f.blocks.chosen[name]; !chosen && column != "" && !strings.HasPrefix(table.Fold(column), table.Fold(name)) {
			guesses = append(guesses, column+" as "+name)
		}
	}
	if guesses == nil {
		return ""
	}
	return "Reading " + words.List(guesses, len(guesses)) + "; --field chooses otherwise."
}

// SurveyColumns is Survey as far as the columns, for choosing among them when the whole survey fails.
func SurveyColumns(ctx context.Context, sources *Sources, set settings.Settings) (*Forest, error) {
	f := newForest(sources, set)
	if err := f.sortFeatures(ctx); err != nil {
		return nil, err
	}
	f.blocks.index(set.Columns())
	f.lines.index(set.Columns())
	return f, nil
}
