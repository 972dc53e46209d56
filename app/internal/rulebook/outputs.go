package rulebook

import (
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/geo/table"
	"greenup/solve/estate"
)

// Outputs returns the names of a forest's outputs, in the order of an estate problem.
func Outputs(f *intake.Forest) []string {
	names := []string{estate.Volume: "volume", estate.Area: "area"}
	if f.Yields != nil {
		for _, o := range f.Yields.Others {
			names = append(names, o.Name)
		}
	}
	return names
}

// FindOutput returns the place of an output among Outputs.
func FindOutput(f *intake.Forest, name string) (int, error) {
	names := Outputs(f)
	if i := slices.IndexFunc(names, func(own string) bool { return table.Fold(own) == table.Fold(name) }); i >= 0 {
		return i, nil
	}
	if f.Yields != nil && f.Yields.Unread[table.Fold(name)] != nil {
		return 0, fmt.Errorf("%q is no output: %w", name, f.Yields.Unread[table.Fold(name)])
	}
	return 0, fmt.Errorf("there is no output %q; the outputs are %s", name, strings.Join(names, ", "))
}
