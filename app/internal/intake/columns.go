package intake

import (
	"fmt"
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
		figures := []string{
			"volume", "margin", "fill", "stroke", "regime", "totalvolume", "totalmargin", "calendaryear",
		}
		return column == f.Column("id") || strings.HasPrefix(column, "harvest_") || slices.Contains(figures, name)
	})
}

// Attributes returns a block's properties.
func (f *Forest) Attributes(b int) layer.Properties { return f.blocks.items[b].properties }

// Column returns the column that holds a field, or "". For volume and margin it is period 1's.
func (f *Forest) Column(name string) string {
	if name == "volume" || name == "margin" {
		name += "_1"
	}
	if found := f.groupOf(name).given(name); found.present() {
		return found.columns[0]
	}
	return ""
}

// noteGuesses says which columns were taken for fields of another name.
func (f *Forest) noteGuesses() {
	var guesses []string
	for _, name := range settings.Fields {
		column := f.Column(name)
		idle := name == "yield" || name == "theme" || f.Model != nil && name != "area_ha" ||
			name == "established" && !f.Settings.Has(settings.BaseYear)
		_, chosen := f.blocks.chosen[name]
		obvious := strings.HasPrefix(table.Fold(column), table.Fold(name))
		if !chosen && !idle && column != "" && !obvious {
			guesses = append(guesses, column+" as "+name)
		}
		if own := derived[name]; own != "" && f.blocks.items[0].feature().Properties.Get(own) != "" {
			f.notef("Reading %s as %s, before any other column.", own, name)
		}
	}
	if guesses != nil {
		f.note("Reading " + words.List(guesses, len(guesses)) + "; --field chooses otherwise.")
	}
}

// A Column reads one of the blocks' columns.
type Column struct {
	blocks *group
	field  field
}

// Field returns the column that holds a field, which may not be present.
func (f *Forest) Field(name string) Column { return Column{&f.blocks, f.blocks.field(name)} }

// Find returns the column with a name or, failing that, the one that holds the field of that name.
func (f *Forest) Find(name string) (Column, error) {
	c := Column{&f.blocks, field{name, f.blocks.folded[table.Fold(name)]}}
	known := strings.ToLower(name)
	isDerived := f.blocks.folded[table.Fold(derived[known])] != nil && derived[known] != ""
	if (!c.Present() || isDerived) && slices.Contains(settings.Fields, known) {
		c = f.Field(known)
	}
	if !c.Present() {
		return c, fmt.Errorf("the blocks have no column %q; their columns are %s",
			name, words.List(f.blocks.columns, 40))
	}
	return c, nil
}

// Present reports whether the blocks have the column.
func (c Column) Present() bool { return c.field.present() }

// Text returns a block's value, and false if it is missing.
func (c Column) Text(b int) (string, bool) { return c.field.text(&c.blocks.items[b]) }

// Value returns a block's value as its file has it.
func (c Column) Value(b int) layer.Value { return c.field.value(&c.blocks.items[b]) }

// Period returns a block's value as a period: 0 if it is missing or "never".
func (c Column) Period(b int) (int, error) {
	if text, _ := c.Text(b); isNever(text) {
		return 0, nil
	}
	r := reader{group: c.blocks}
	period := r.period(&r.items[b], c.field)
	return period, r.Err()
}

// Fault returns an error about a block's value, which names the file, the block and the column.
func (c Column) Fault(b int, err error) error {
	return c.blocks.fault(&c.blocks.items[b], c.field, err)
}

// Lacking returns the error for a column that is not present.
func (c Column) Lacking(cure string) error { return c.blocks.lacks(c.field.name, cure) }

func isNever(text string) bool { return strings.EqualFold(strings.TrimSpace(text), "never") }
