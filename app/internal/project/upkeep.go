package project

import (
	"math"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
)

// yearly returns the upkeep of a stretch of road: its own or, if that is NaN, the settings' rate for its length.
func yearly(own, metres float64, s settings.Settings) float64 {
	if math.IsNaN(own) {
		return metres / s.Units().Long() * s.Number(settings.Upkeep)
	}
	return own
}

// upkeepOf returns that of each leg, or nil if none has any.
func upkeepOf(roads *intake.Roads, s settings.Settings) []float64 {
	upkeep := make([]float64, len(roads.Legs))
	for l := range upkeep {
		upkeep[l] = yearly(roads.Upkeep[l], roads.Metres[l], s)
	}
	if !slices.ContainsFunc(upkeep, func(money float64) bool { return money != 0 }) {
		return nil
	}
	return upkeep
}

func (p *Project) warnOfUpkeep() {
	if p.Settings.Uses(settings.Upkeep) && len(p.Roads.Legs) == 0 {
		p.Warnings = append(p.Warnings, intake.Warning{Text: "There are no roads, so their upkeep comes to nothing."})
	}
}
