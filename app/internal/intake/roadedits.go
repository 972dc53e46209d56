package intake

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
)

// The verbs of --road-edit. The first two take a path, and the others a place on a road. The last two make --road-tree.
const (
	drawVerb, linkVerb                = "draw", "link"
	deleteVerb, existingVerb, newVerb = "delete", "existing", "new"
	useVerb, dropVerb                 = "use", "drop"
)

// An edit is one line of those settings: a verb, its places, and "#2" for the second nearest of roads that coincide.
type edit struct {
	verb   string
	places orb.LineString
	nth    int // from 0
}

func (e edit) adds() bool  { return e.verb == drawVerb || e.verb == linkVerb }
func (e edit) ranks() bool { return e.verb == useVerb || e.verb == dropVerb }

func (f *Forest) parseEdit(text string) (e edit, err error) {
	text, nth, numbered := strings.Cut(text, "#")
	verb, places, _ := strings.Cut(strings.TrimSpace(text), " ")
	e.verb = strings.ToLower(verb)
	if !e.adds() && !e.ranks() && !slices.Contains([]string{deleteVerb, existingVerb, newVerb}, e.verb) {
		return e, errors.New("it must begin with draw, link, delete, existing, new, use or drop")
	}
	if numbered {
		if e.nth, err = strconv.Atoi(strings.TrimSpace(nth)); err != nil || e.nth < 1 {
			return e, errors.New("after # there must be a number from 1")
		}
		e.nth--
	}
	switch e.places, err = f.readPlaces(places); {
	case err != nil:
	case e.adds() && len(e.places) < 2:
		err = errors.New("it needs two places or more, as X,Y X,Y")
	case !e.adds() && len(e.places) != 1:
		err = errors.New("it needs one place on a road, as X,Y")
	}
	return e, err
}

// An editor changes a graph, edit by edit.
type editor struct {
	*Forest
	graph  *roadnet.Graph
	finder *roadnet.Finder // nil once the edges have changed
}

// near returns the edges that an edit may mean.
func (d *editor) near(e edit) []int {
	if d.finder == nil {
		d.finder = d.graph.Finder()
	}
	if e.ranks() {
		return d.finder.Near(e.places[0], samePlace, true)
	}
	return d.finder.Near(e.places[0], max(d.roadSnap(), samePlace), false)
}

// write returns the edit that does something to an edge.
func (d *editor) write(verb string, edge int) string {
	text := verb + " " + d.writePlaces(d.graph.Edges[edge].Middle())
	if e, err := d.parseEdit(text); err == nil {
		if nth := slices.Index(d.near(e), edge); nth > 0 {
			return fmt.Sprint(text, " #", nth+1)
		}
	}
	return text
}

// applyAll makes the edits of an option, and returns the places of those that found no road.
func (d *editor) applyAll(ctx context.Context, o *settings.Option) (missed []orb.Point, _ error) {
	for _, text := range d.Settings.List(o) {
		e, err := d.parseEdit(text)
		if err == nil && o == settings.RoadTree && !e.ranks() {
			err = errors.New("it must begin with use or drop")
		}
		if err != nil {
			return nil, fmt.Errorf("--%s %.60q: %w", o.Name, text, err)
		}
		if e.adds() {
			err = d.add(ctx, e)
		} else if near := d.near(e); e.nth < len(near) {
			err = d.change(ctx, e.verb, near[e.nth])
		} else {
			missed = append(missed, e.places[0])
		}
		if err != nil {
			return nil, err
		}
	}
	return missed, ctx.Err()
}

func (d *editor) add(ctx context.Context, e edit) error {
	ground, err := d.groundUnder(ctx, e.places)
	if err != nil {
		return err
	}
	survey := ground.Survey(e.places)
	d.doubtLeg(e.places, survey)
	g, before, line := d.graph, d.graph.Tree(), drawn
	if d.finder = nil; e.verb == linkVerb {
		line = proposed
	}
	g.Add(e.places, line, survey.Cost, d.roadSnap())
	after := g.Tree()
	wasApart := func(node int) bool { return node < len(before.To) && !before.Reaches(node) && after.Reaches(node) }
	var inviting []int // the drawn legs that are new, or newly joined to a mill
	for i, edge := range g.Edges {
		if edge.Line == drawn && (i == len(g.Edges)-1 || wasApart(edge.Ends[0]) || wasApart(edge.Ends[1])) {
			inviting = append(inviting, i)
		}
	}
	for _, edge := range inviting {
		if err := g.Attract(ctx, edge, d.shapes, d.Roads.named); err != nil {
			return err
		}
	}
	return nil
}

// doubtLeg warns of a leg that would not have been proposed. The user may know better, so it is laid.
func (d *editor) doubtLeg(path orb.LineString, s roadnet.Survey) {
	var faults []string
	if s.Steepest > d.Settings.Number(settings.MaxGrade) {
		grade := words.Percent(s.Steepest, 1)
		faults = append(faults, fmt.Sprintf("has a grade of %s (the limit is %s)", grade, d.gradeLimit()))
	}
	if s.OffTerrain {
		faults = append(faults, "is priced as level where the terrain has no elevation")
	}
	if s.Trespasses {
		faults = append(faults, "enters avoided ground")
	}
	if faults != nil {
		text := fmt.Sprintf("The leg drawn from %s %s.", d.Coordinates(path[0]), words.List(faults, 3))
		d.warn(Warning{Text: text, At: path[:1]})
	}
}

func (d *editor) change(ctx context.Context, verb string, edge int) error {
	switch e := &d.graph.Edges[edge]; {
	case verb == deleteVerb:
		d.finder = nil
		return d.graph.Remove(ctx, edge, d.shapes)
	case verb == existingVerb:
		e.Cost = 0
	case verb == newVerb && e.Line >= 0:
		e.Cost = (e.To - e.From) * d.Roads.lines[e.Line].price
	case verb == newVerb:
		ground, err := d.groundUnder(ctx, e.Path[0])
		e.Cost = ground.Survey(e.Path[0]).Cost
		return err
	case verb == useVerb:
		e.Rank = roadnet.Usual
	case isProposed(*e):
		e.Rank = roadnet.Alternative
	default:
		e.Rank = roadnet.LastResort
	}
	return nil
}

// isProposed is true of an edge that is no more than a proposal, and so is gone once no tree uses it.
func isProposed(e roadnet.Edge) bool { return e.Line == proposed && e.Cost > 0 }

func (f *Forest) editRoads(ctx context.Context) error {
	if !f.Settings.Has(settings.RoadEdits) {
		return nil
	}
	f.Roads.altered = true
	missed, err := (&editor{Forest: f, graph: f.Roads.graph}).applyAll(ctx, settings.RoadEdits)
	var places []string
	for _, p := range missed {
		places = append(places, "("+f.Coordinates(p)+")")
	}
	const undone = "Edits of the roads are left undone, as there is no road at"
	f.Warnings = append(f.Warnings, listed(undone, places, missed)...)
	return err
}
