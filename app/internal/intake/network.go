package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/roads"
	"greenup/internal/words"
	"greenup/solve"
)

const (
	// proposedProperty marks, in an export, the legs that Greenup laid out.
	proposedProperty = "greenup_proposed"
	// farMill is the distance in metres from the nearest road at which a mill is worth a warning.
	farMill = 200
)

// isProposal is true of an export's proposed legs while the setting that lays them out afresh is on.
func (f *Forest) isProposal(feature layer.Feature) bool {
	return f.Settings.On(settings.Propose) && feature.Properties.Get(proposedProperty) == "true"
}

func (f *Forest) proposeRoads(ctx context.Context) error {
	if len(f.lines.items) > 0 {
		return fmt.Errorf("%s already has roads; leave out either them or --propose-roads", f.lines.items[0].layer.Source())
	}
	if len(f.mills) == 0 {
		return errors.New("proposed roads need a mill to start from; give --mill X,Y or a layer of points")
	}
	network, err := roads.Propose(ctx, f.shapes, f.mills)
	if err != nil {
		return err
	}
	var metres float64
	for i, leg := range network.Legs {
		f.Roads.add(fmt.Sprint("proposed-", i+1), -1, orb.MultiLineString{leg.Path}, solve.Leg{Parent: leg.Parent, Cost: f.costOf(leg.Length)})
		metres += leg.Length
	}
	f.Roads.blockLeg = network.BlockLeg
	f.Roads.Account = fmt.Sprintf("The roads are proposed, with no regard to terrain: %s at %s.", f.Units.Distance(metres), f.roadRate())
	return nil
}

// buildTree makes the tree from the lines' geometry, and says what that took.
func (f *Forest) buildTree(ctx context.Context, lines []roads.Line) error {
	if len(f.mills) == 0 {
		return fmt.Errorf("%s: the roads have no parent field, and there is no mill to run them from; give --mill X,Y or a layer of points",
			f.lines.items[0].layer.Source())
	}
	network, err := roads.Build(ctx, lines, f.mills, f.shapes, max(f.Settings.Metres(settings.Snap), f.Settings.Metres(settings.RoadSnap)))
	if err != nil {
		return err
	}
	tree := &f.Roads
	var metres float64
	for _, leg := range network.Legs {
		tree.add(f.lineName(leg.Line), leg.Line, orb.MultiLineString{leg.Path}, solve.Leg{Parent: leg.Parent, Cost: leg.Share * lines[leg.Line].Cost})
		metres += leg.Length
	}
	tree.blockLeg = network.BlockLeg
	tree.Account = fmt.Sprintf("The road tree was made from %s: %s, %s in all, with %s closed and %s made within lines.",
		words.Count(len(lines), "line"), words.Count(len(network.Legs), "leg"), f.Units.Distance(metres),
		words.Count(len(network.Joins), "gap"), words.Count(network.Splits, "junction"))
	f.reportNetwork(network)
	return nil
}

func (f *Forest) reportNetwork(network *roads.Network) {
	note := func(at []orb.Point, ids []string, text string) {
		if len(at) > 0 {
			f.warn(Warning{Text: text + ": " + words.List(slices.Compact(ids), 6) + ".", At: at})
		}
	}
	var at []orb.Point
	var ids []string
	for _, join := range slices.SortedStableFunc(slices.Values(network.Joins), func(a, b roads.Join) int { return cmp.Compare(b.Gap, a.Gap) }) {
		at, ids = append(at, join.At), append(ids, fmt.Sprintf("%s to %s (%s)", f.lineName(join.Line), f.lineName(join.To), f.Units.Width(join.Gap, 1)))
	}
	note(at, ids, "Road ends were joined across gaps, the widest first")

	at, ids = nil, nil
	for _, leg := range network.Dropped {
		at, ids = append(at, leg.Path[len(leg.Path)/2]), append(ids, f.lineName(leg.Line))
		f.Roads.LeftOut = append(f.Roads.LeftOut, leg.Path)
	}
	note(at, ids, "To break loops, stretches were dropped from these roads")

	at, ids = nil, nil
	var metres float64
	for _, piece := range network.Apart {
		at, metres = append(at, piece.Legs[0].Path[0]), metres+piece.Length
		for _, leg := range piece.Legs {
			ids, f.Roads.LeftOut = append(ids, f.lineName(leg.Line)), append(f.Roads.LeftOut, leg.Path)
		}
	}
	note(at, ids, fmt.Sprintf("No mill is reached by %s of road (%s); a wider --road-snap may join them", words.Count(len(at), "piece"), f.Units.Distance(metres)))

	for i, gap := range network.MillGaps {
		if gap > farMill {
			f.warn(Warning{Text: fmt.Sprintf("A mill is %s from the nearest road, and was attached there at no cost.", f.Units.Distance(gap)), At: f.mills[i : i+1]})
		}
	}
}
