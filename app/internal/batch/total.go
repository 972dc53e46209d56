package batch

import (
	"math"
	"regexp"
	"strings"

	"greenup/geo/table"
)

// totalNames are those that spreadsheets give a row of totals.
var totalNames = regexp.MustCompile(`(?i)^\s*((grand|sub)[ -]?)?(totals?|sum)\s*:?\s*$`)

// isTotal reports whether a row is named as one of totals, and has only sums of the rows above, or nothing.
// A scenario that is merely called so has cells of its own.
func isTotal(row table.Row, above []table.Row, name int) bool {
	for c, text := range row.Cells {
		if c == name || strings.TrimSpace(text) == "" {
			continue
		}
		var sum, count float64
		for _, r := range above {
			if v, ok := amount(r.Cells[c]); ok {
				sum += v
			}
			if strings.TrimSpace(r.Cells[c]) != "" {
				count++ // which a spreadsheet offers under a column of words
			}
		}
		if v, ok := amount(text); !ok || math.Abs(v-sum) > 1e-9*math.Abs(sum) && v != count {
			return false
		}
	}
	return len(above) > 0 && totalNames.MatchString(row.Cells[name])
}

// amount reads a number or a percentage.
func amount(text string) (float64, bool) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	v, err := table.Number(digits)
	if percent {
		v /= 100
	}
	return v, err == nil
}
