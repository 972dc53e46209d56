package settings

import (
	"slices"
	"strings"

	"greenup/app/internal/units"
	"greenup/geo/table"
)

// Paths returns the files that an option names. Each may pick one part of its file: see filepart.
func (s Settings) Paths(o *Option) []string {
	if o.Kind == File || o.Kind == Files || o.Kind == Table && s.Rows(o) == nil {
		return s.List(o)
	}
	return nil
}

// Path returns the file that an option names, or "".
func (s Settings) Path(o *Option) string { return strings.Join(s.Paths(o), "\n") }

// Prepared reports whether any option is on that chooses, reshapes or relabels the data.
func (s Settings) Prepared() bool {
	return slices.ContainsFunc(All, func(o *Option) bool { return o.Prepares && s.Uses(o) })
}

// Units returns those that the settings are in.
func (s Settings) Units() units.System {
	return units.System{US: s[Units] == "us", VolumeName: s[VolumeUnit]}
}

// Metres returns an option that is a width on the ground.
func (s Settings) Metres(o *Option) float64 { return s.Number(o) * s.Units().Short() }

// Buffers returns the widths of the buffers in metres.
func (s Settings) Buffers() (widths []float64) {
	for _, line := range s.List(Buffer) {
		width, _ := table.Number(line) // checked when it was set
		widths = append(widths, width*s.Units().Short())
	}
	return widths
}

// Held names, in messages, a table that the settings hold.
func (o *Option) Held() string { return "the table of " + o.Name }

// Table returns the table that an option names or holds, whose heading has a column.
// It has no Columns if there is none.
func (s Settings) Table(o *Option, column string) (*table.Table, error) {
	if path := s.Path(o); path != "" {
		return table.ReadHeaded(path, column)
	}
	t := &table.Table{File: o.Held()}
	for i, cells := range s.Rows(o) {
		if i == 0 {
			t.Columns = cells
		} else {
			t.Rows = append(t.Rows, table.Row{Line: i, Cells: cells})
		}
	}
	return t, nil
}
