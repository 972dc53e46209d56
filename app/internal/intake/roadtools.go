package intake

import (
	"context"
	"errors"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
)

// A Road is a leg, or a stretch that is left out of the tree. It holds for the forest that gave it.
type Road struct {
	Leg      int // or -1
	Name     string
	Path     orb.MultiLineString // a leg's is from the mill's side
	Metres   float64
	Existing bool

	edge int
}

// Road returns a leg.
func (f *Forest) Road(leg int) Road { return f.roadOf(f.Roads.edge[leg], leg) }

func (f *Forest) roadOf(edge, leg int) Road {
	e := f.Roads.graph.Edges[edge]
	if leg >= 0 {
		e.Path = f.Roads.paths[leg]
	}
	return Road{
		Leg: leg, Name: f.Roads.names[edge], Path: e.Path, Metres: e.Length, Existing: e.Cost == 0, edge: edge,
	}
}

// RoadNear returns the road that is nearest to a point of the map, if that is within some metres.
func (f *Forest) RoadNear(p orb.Point, within float64) (Road, bool) {
	near := f.Roads.finder().Near(p, within, false)
	if len(near) == 0 {
		return Road{}, false
	}
	return f.roadOf(near[0], slices.Index(f.Roads.edge, near[0])), true
}

// SnapToRoad returns a mill within some metres of a point, or else the end of a leg, or else a point on a road.
func (f *Forest) SnapToRoad(p orb.Point, within float64) (orb.Point, bool) {
	return f.Roads.finder().Snap(p, within)
}

// withEdits adds edits to some settings. They are made on the tree that is shown, so its choice becomes edits too.
func (f *Forest) withEdits(set settings.Settings, edits ...string) settings.Settings {
	if f.Roads.graph != f.Roads.edited {
		edits = append(f.Settings.List(settings.RoadTree), edits...)
	}
	edits = append(set.List(settings.RoadEdits), edits...)
	return set.WithList(settings.RoadEdits, edits).WithList(settings.RoadTree, nil)
}

// DrawLeg returns the settings with a new leg through points of the map. Its ends snap as SnapToRoad says.
func (f *Forest) DrawLeg(set settings.Settings, points []orb.Point, within float64) (settings.Settings, error) {
	if !f.Mapped() {
		return set, f.NeedsMap("A road")
	}
	path := slices.Compact(slices.Clone(orb.LineString(points)))
	if len(path) < 2 {
		return set, errors.New("a leg needs two points or more")
	}
	for _, end := range []int{0, len(path) - 1} {
		path[end], _ = f.SnapToRoad(path[end], within)
	}
	if !(planar.Length(path) > samePlace) {
		return set, errors.New("the leg would end where it starts")
	}
	return f.withEdits(set, drawVerb+" "+f.writePlaces(path...)), nil
}

func (f *Forest) withEdit(set settings.Settings, verb string, road Road) settings.Settings {
	return f.withEdits(set, (&editor{f, f.Roads.graph, f.Roads.finder()}).write(verb, road.edge))
}

// DeleteRoad returns the settings without a road.
func (f *Forest) DeleteRoad(set settings.Settings, road Road) settings.Settings {
	return f.withEdit(set, deleteVerb, road)
}

// MarkExisting returns the settings with a road that is there already, or that has yet to be built.
func (f *Forest) MarkExisting(set settings.Settings, road Road, existing bool) settings.Settings {
	switch {
	case existing == road.Existing:
		return set
	case existing:
		return f.withEdit(set, existingVerb, road)
	}
	return f.withEdit(set, newVerb, road)
}

// Pieces returns the number of pieces of road that reach no mill.
func (f *Forest) Pieces() int { return len(f.Roads.pieces) }

// A Link is the offer of a leg that would join a piece of road to another.
type Link struct {
	Path orb.LineString
	Cost float64

	piece int
}

// Links returns the cheapest that together join the pieces to the mills', from there outward. They follow any terrain.
func (f *Forest) Links(ctx context.Context, set settings.Settings) ([]Link, error) {
	if f.Pieces() == 0 {
		return nil, nil
	}
	found, err := f.remember(set, nil, func() (done routing, err error) {
		ground, err := f.wholeGround(ctx, set)
		if err == nil {
			done.links, err = f.Roads.graph.Links(ctx, ground, func(float64) {})
		}
		return done, err
	})
	if err != nil {
		return nil, err
	}
	links := make([]Link, len(found.links))
	for i, l := range found.links {
		links[i] = Link{l.Path, l.Cost, l.Piece}
	}
	return links, nil
}

// Accept returns the settings with some links laid, as proposed legs.
func (f *Forest) Accept(set settings.Settings, links ...Link) settings.Settings {
	var edits []string
	for _, l := range links {
		edits = append(edits, linkVerb+" "+f.writePlaces(l.Path...))
	}
	return f.withEdits(set, edits...)
}

// JoinNear accepts the link that is within some metres of a point, or whose piece is.
func (f *Forest) JoinNear(
	ctx context.Context, set settings.Settings, p orb.Point, within float64,
) (settings.Settings, error) {
	if f.Pieces() == 0 {
		return set, errors.New("every road reaches a mill already")
	}
	if len(f.mills)+len(f.Roads.Legs) == 0 {
		return set, errors.New("there is no mill to join the roads to; place one")
	}
	links, err := f.Links(ctx, set)
	if err != nil {
		return set, err
	}
	chosen, why := -1, "click on a piece of road that reaches no mill"
	for _, edge := range f.Roads.finder().Near(p, within, false) {
		holds := func(edges []int) bool { return slices.Contains(edges, edge) }
		if piece := slices.IndexFunc(f.Roads.pieces, holds); piece >= 0 {
			chosen = slices.IndexFunc(links, func(l Link) bool { return l.piece == piece })
			within = planar.DistanceFrom(f.Roads.graph.Edges[edge].Path, p) - samePlace
			why = "no link can be laid to this piece, for the terrain or for avoided ground; draw one"
			break
		}
	}
	for i, l := range links {
		if d := planar.DistanceFrom(l.Path, p); d < within {
			chosen, within = i, d
		}
	}
	if chosen < 0 {
		return set, errors.New(why)
	}
	return f.Accept(set, links[chosen]), nil
}
