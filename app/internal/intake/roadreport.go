package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
)

// account tells of the roads that the tree was made from, and of any that were added to those.
func (f *Forest) account() string {
	type total struct {
		legs         int
		metres, cost float64
	}
	const given = 0
	r, totals := &f.Roads, map[int]total{}
	for leg, line := range r.line {
		if line >= 0 || !r.recorded {
			line = given
		}
		t := totals[line]
		totals[line] = total{t.legs + 1, t.metres + r.Metres[leg], t.cost + r.Legs[leg].Cost}
	}
	var sentences []string
	if len(r.lines) > 0 || !r.recorded || len(r.Legs) == 0 {
		sentences = append(sentences, r.origin(totals[given].legs, totals[given].metres))
	}
	added := func(line int, how string) {
		if t := totals[line]; t.legs > 0 {
			sentences = append(sentences, "New roads are "+how+": "+f.lengthAndCost(t.metres, t.cost)+".")
		}
	}
	switch {
	case r.routed && f.Settings.Has(settings.Terrain):
		added(proposed, "proposed over the terrain, at no more than "+f.gradeLimit())
	case f.Settings.On(settings.Propose):
		added(proposed, "proposed, with no regard to terrain")
	default:
		added(proposed, "proposed")
	}
	added(drawn, "drawn")
	return strings.Join(sentences, " ")
}

func (f *Forest) lengthAndCost(metres, cost float64) string {
	return fmt.Sprintf("%s, at a cost of %s in all", f.Units.Distance(metres), words.Number(cost, 0))
}

// listed returns a warning that ends with the names of some roads, or none if it is about no place.
func listed(text string, names []string, at []orb.Point) []Warning {
	if len(at) == 0 {
		return nil
	}
	return []Warning{{Text: text + ": " + words.List(slices.Compact(names), 6) + ".", At: at}}
}

// leaveOut lists the roads that are not in the tree.
func (f *Forest) leaveOut(tree roadnet.Tree) []Warning {
	r := &f.Roads
	var at []orb.Point
	var names []string
	for _, i := range r.graph.Dropped(tree) {
		e := r.graph.Edges[i]
		at, names, r.LeftOut = append(at, e.Middle()), append(names, r.names[i]), append(r.LeftOut, e.Path...)
	}
	loops := listed("To break loops, stretches were dropped from these roads", names, at)

	at, names = nil, nil
	var metres float64
	for _, piece := range r.pieces {
		at = append(at, r.graph.Edges[piece[0]].Middle())
		for _, i := range piece {
			e := r.graph.Edges[i]
			metres, names, r.LeftOut = metres+e.Length, append(names, r.names[i]), append(r.LeftOut, e.Path...)
		}
	}
	cure := "a wider --road-snap may join them, and --propose-roads lays the cheapest links"
	if r.routed {
		cure = "no link could be laid to them, or it was deleted"
	}
	count, length := words.Count(len(at), "piece"), f.Units.Distance(metres)
	text := fmt.Sprintf("No mill is reached by %s of road (%s); %s", count, length, cure)
	return append(loops, listed(text, names, at)...)
}

// cutOff names the blocks that have no way to a mill.
func (f *Forest) cutOff() []Warning {
	r := &f.Roads
	var apart, roadless []int
	for b, node := range r.graph.Blocks {
		switch {
		case !f.CutOff(b) || r.keeping[b]:
		case node < 0 && !r.named[b]:
			roadless = append(roadless, b)
		default:
			apart = append(apart, b)
		}
	}
	why := "Never cut, as no road reaches them"
	if r.routed && f.Settings.Has(settings.Terrain) {
		why += " on the terrain at no more than " + f.gradeLimit()
	}
	if r.routed && f.Settings.Has(settings.Avoid) {
		why += " without entering avoided ground"
	}
	return append(f.About(apart, "Never cut, as their road reaches no mill"), f.About(roadless, why)...)
}
