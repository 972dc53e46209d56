package picture

import (
	"fmt"
	"math"
	"strconv"
)

// A Calendar names periods, by their years if it has a base year.
type Calendar struct{ BaseYear, PeriodYears float64 }

// Dated reports whether periods have calendar years.
func (c Calendar) Dated() bool { return c.BaseYear != 0 }

// Year returns the one in which a period begins.
func (c Calendar) Year(period int) float64 {
	return math.Round((c.BaseYear+float64(period-1)*c.PeriodYears)*100) / 100
}

// PeriodLabel names a period on an axis.
func (c Calendar) PeriodLabel(period int) string {
	if !c.Dated() {
		return strconv.Itoa(period)
	}
	return strconv.FormatFloat(c.Year(period), 'f', -1, 64)
}

// PeriodWord says what a PeriodLabel is.
func (c Calendar) PeriodWord() string {
	if !c.Dated() {
		return "period"
	}
	return "year"
}

// When names a period in a caption: "period 3", or "period 3 (2046)".
func (c Calendar) When(period int) string {
	if !c.Dated() {
		return fmt.Sprint("period ", period)
	}
	return fmt.Sprintf("period %d (%s)", period, c.PeriodLabel(period))
}
