package export

import (
	"encoding/csv"
	"io"
	"strconv"

	"greenup/app/internal/project"
)

// Cell writes a number for a CSV file.
func Cell(v float64, decimals int) string { return strconv.FormatFloat(v, 'f', decimals, 64) }

func writeCSV(p *project.Plan, w io.Writer, o Options) error {
	if o.ByPeriod {
		return csv.NewWriter(w).WriteAll(periodGrid(p, p.Accounts()).records())
	}
	return csv.NewWriter(w).WriteAll(treatmentGrid(p, !p.Regrows()).records())
}
