// Package saved defines the formats that Greenup writes and reads again: the project
// file, and the member that lets a GeoJSON export open alone.
package saved

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/solve"
)

// The versions of both formats. The second only adds members to the first, so both are read alike.
// A file that needs none of those is written in the first, which every release opens.
const (
	firstFormat  = 1
	SecondFormat = 2
)

// formatFor returns the oldest format that holds these, from the least that the writer asks for.
func formatFor(least int, s settings.Settings, locks Locks) int {
	for _, lock := range locks {
		if _, isPeriod := lock.Period(); !isPeriod {
			return SecondFormat
		}
	}
	named := s.Columns()
	later := s.Estate() || s.Prepared() || s.Text(settings.Method) == "tabu"
	laterFields := []string{"regime", "established", "reserved_share", "yield"}
	if later || slices.ContainsFunc(laterFields, func(field string) bool {
		_, ok := named[field]
		return ok
	}) {
		return SecondFormat
	}
	return max(least, firstFormat)
}

func checkFormat(version layer.Value) error {
	switch v, err := table.Number(version.Text()); {
	case err != nil || v < 1:
		return fmt.Errorf("its format version is %q, which is no version", version.Text())
	case v > SecondFormat:
		return fmt.Errorf("it was saved by a newer Greenup, in format %g, and this one reads up to %d; please upgrade",
			v, SecondFormat)
	}
	return nil
}

// A Proof is saved bounds, with a fingerprint of the problem that they hold for.
type Proof struct {
	Relaxed    float64       `json:"relaxed_bound"`
	Bound      float64       `json:"bound"`
	Problem    string        `json:"problem"`
	Prices     [][][]float64 `json:"prices,omitempty"` // in an estate: by target, group and period
	NonSpatial *NonSpatial   `json:"non_spatial,omitempty"`
}

// A NonSpatial is the bound of a model's linear programme, and whether that is its optimum.
type NonSpatial struct {
	Bound   float64 `json:"bound"`
	Reached bool    `json:"reached"`
}

// Locks are what the user has fixed blocks to, by the blocks' keys. They win over the blocks' own lock field.
type Locks map[string]Lock

// A Lock is the period of a block's first opening, 0 for no treatment at all, or a whole regime as text.
type Lock string

// LockTo returns the lock of a period, or solve.Never.
func LockTo(period int) Lock { return Lock(strconv.Itoa(period)) }

// Period returns the lock's period, unless it is a regime.
func (l Lock) Period() (period int, ok bool) {
	period, err := strconv.Atoi(string(l))
	return period, err == nil
}

// MarshalJSON writes a period as a number, and a regime as text.
func (l Lock) MarshalJSON() ([]byte, error) {
	if period, ok := l.Period(); ok {
		return json.Marshal(period)
	}
	return json.Marshal(string(l))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (l *Lock) UnmarshalJSON(data []byte) error {
	text := layer.Value(data).Text()
	period, isPeriod := Lock(text).Period()
	if isPeriod && (period < solve.Never || period > solve.MaxPeriods) || !isPeriod && data[0] != '"' {
		return fmt.Errorf("it gives a block the period %s", text)
	}
	*l = Lock(text)
	return nil
}
