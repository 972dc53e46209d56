// Package units names and converts what a plan is measured in. Areas and volumes are worked in the user's
// own units from the file to the export, and lengths on the map in metres.
package units

import (
	"cmp"
	"regexp"

	"greenup/internal/words"
)

// The international units, in hectares and metres.
const (
	Acre = 0.40468564224
	Foot = 0.3048
	Mile = 5280 * Foot
)

// A System is a choice of units. The zero value is hectares, metres, kilometres and cubic metres.
type System struct {
	US         bool   // acres, feet and miles
	VolumeName string // only a label
}

func choose[T any](s System, metric, us T) T {
	if s.US {
		return us
	}
	return metric
}

// Hectares returns those in one unit of area.
func (s System) Hectares() float64 { return choose(s, 1, Acre) }

// Short returns the metres in one unit of width.
func (s System) Short() float64 { return choose(s, 1, Foot) }

// Long returns the metres in one unit of road.
func (s System) Long() float64 { return choose(s, 1000, Mile) }

// AreaUnit names the unit of area, after a number.
func (s System) AreaUnit() string { return choose(s, "ha", "acres") }

// VolumeUnit names the unit of volume.
func (s System) VolumeUnit() string { return cmp.Or(s.VolumeName, "m³") }

// Area writes an area with its unit.
func (s System) Area(v float64, decimals int) string {
	return words.Number(v, decimals) + " " + s.AreaUnit()
}

// Volume writes a volume with its unit.
func (s System) Volume(v float64) string { return words.Number(v, 0) + " " + s.VolumeUnit() }

// Width writes so many metres in metres or feet.
func (s System) Width(metres float64, decimals int) string {
	return words.Number(metres/s.Short(), decimals) + choose(s, " m", " ft")
}

// Distance writes so many metres in kilometres or miles.
func (s System) Distance(metres float64) string {
	return words.Number(metres/s.Long(), 1) + choose(s, " km", " miles")
}

var (
	metricWords = regexp.MustCompile(`m³|per ha\b|\bha\b|\bkm\b|\(m\)`)
	usWords     = map[string]string{"per ha": "per acre", "ha": "acres", "km": "mile", "(m)": "(ft)"}
)

// Label puts these units into one of the program's own labels, which are written in metric ones.
func (s System) Label(label string) string {
	return metricWords.ReplaceAllStringFunc(label, func(unit string) string {
		if unit == "m³" {
			return s.VolumeUnit()
		}
		return choose(s, unit, usWords[unit])
	})
}
