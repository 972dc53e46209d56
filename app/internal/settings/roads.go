package settings

import (
	"fmt"
	"strings"
)

// The options of new roads. Saved files hold them only from format 2 on.
var (
	MaxGrade = define(Option{Name: "max-grade", Label: "Steepest grade", Default: "0.12", Min: 0.01, Max: 1,
		Prepares: true, Help: "steepest `grade` of a road that is proposed over --terrain, as 12% or 0.12"})
	GradeCost = define(Option{Name: "grade-cost", Label: "Cost per km and % grade", Default: "0", Max: much,
		Prepares: true, Help: "`money` for each km and per cent of grade of a new road, on top of --road-cost"})
	Avoid = define(Option{Name: "avoid", Label: "Ground to avoid", Kind: Files,
		Prepares: true, Help: "`file` of polygons that no proposed road enters; repeatable"})
	Streams = define(Option{Name: "streams", Label: "Streams", Kind: Files,
		Prepares: true, Help: "`file` of lines that a new road pays --crossing-cost to cross; repeatable"})
	CrossingCost = define(Option{Name: "crossing-cost", Label: "Cost per crossing", Default: "0", Max: much,
		Prepares: true, Help: "`money` for each crossing of one of --streams"})
	MoveMill = define(Option{Name: "move-mill", Kind: List, Prepares: true,
		Help: "move a mill of the files from and to two `places`, X,Y X,Y; with one place, remove it; repeatable"})
	RoadEdits = define(Option{Name: "road-edit", Label: "Road edits", Kind: List, Prepares: true,
		Help: "an `edit` of the roads: draw X,Y X,Y..., or delete, existing or new, and X,Y on a leg; repeatable"})
	RoadTree = define(Option{Name: "road-tree", Kind: List, Prepares: true,
		Help: "a `choice` among loops, as --reroute records it: use X,Y or drop X,Y on a stretch; repeatable"})
)

// Points reads places that are written as X,Y with spaces between them.
func Points(text string) (points [][2]float64, err error) {
	for _, word := range strings.Fields(text) {
		p, err := parsePoint(word)
		if err != nil {
			return nil, fmt.Errorf("%q is no place: %w", word, err)
		}
		points = append(points, p)
	}
	return points, nil
}

// WithList returns the settings with all the values of a repeatable option, which must be right for it.
func (s Settings) WithList(o *Option, values []string) Settings {
	changed := s.Over(nil)
	if changed[o] = strings.Join(values, "\n"); len(values) == 0 {
		delete(changed, o)
	}
	return changed
}
