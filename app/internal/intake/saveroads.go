package intake

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb/planar"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
	"greenup/solve"
)

// These mark, in an export, the legs that Greenup laid out and those that were drawn in it.
const proposedProperty, drawnProperty = "greenup_proposed", "greenup_drawn"

func isAdded(p layer.Properties) bool {
	return p.Get(proposedProperty) == "true" || p.Get(drawnProperty) == "true"
}

// isProposal is true of an export's proposed legs while the setting that lays them out afresh is on.
func (f *Forest) isProposal(feature layer.Feature) bool {
	return f.Settings.On(settings.Propose) && feature.Properties.Get(proposedProperty) == "true"
}

// isNew is true of an edge that an export adds to the user's lines.
func isNew(e roadnet.Edge) bool { return e.Line < 0 && e.Rank != roadnet.Alternative }

// newRoads returns the roads that no file holds as features in the plane, each with its leg if it is in the tree.
func (f *Forest) newRoads() (features []Feature) {
	r, legs := &f.Roads, map[int]int{}
	for leg, edge := range r.edge {
		legs[edge] = leg
	}
	column := func(name string) string { // the user's own, as another would hide it
		if own := f.lines.field(name); own.present() && table.Fold(own.columns[0]) != name {
			return own.columns[0]
		}
		return name
	}
	id, parent, cost := column("id"), column("parent"), column("cost")
	for i, e := range r.graph.Edges {
		if !isNew(e) {
			continue
		}
		feature, before := Feature{Block: -1, Road: true}, layer.Null
		if leg, inTree := legs[i]; inTree {
			if feature.Legs, e.Path = []int{leg}, r.paths[leg]; r.Legs[leg].Parent != solve.NoLeg {
				before = layer.String(r.Names[r.Legs[leg].Parent])
			}
		}
		feature.Feature = layer.Feature{Geometry: e.Path[0], Properties: layer.Properties{
			{Name: id, Value: layer.String(r.names[i])}, {Name: parent, Value: before},
			{Name: cost, Value: layer.Number(e.Cost)},
			{Name: map[int]string{proposed: proposedProperty, drawn: drawnProperty}[e.Line], Value: "true"},
		}}
		features = append(features, feature)
	}
	return features
}

// SaveRoads records in an export's member a network that its features alone would not give again,
// and takes out the settings whose work is now in those.
func (f *Forest) SaveRoads(m *saved.Member) {
	for _, o := range []*settings.Option{
		settings.MoveMill, settings.Avoid, settings.Streams, settings.RoadEdits, settings.RoadTree,
	} {
		delete(m.Settings, o)
	}
	r, tree := &f.Roads, f.Roads.graph.Tree()
	if !r.recorded && !r.graph.Tied(tree) {
		return
	}
	delete(m.Settings, settings.Propose)
	m.Format, m.Roads = saved.SecondFormat, &saved.Roads{Rerouted: r.Rerouted}
	record, numbers := m.Roads, map[int]int{0: 0, roadnet.Unreachable: roadnet.Unreachable}
	number := func(node int) int {
		if _, known := numbers[node]; !known {
			numbers[node] = len(numbers) - 1
		}
		return numbers[node]
	}
	for _, line := range r.lines {
		record.Lines = append(record.Lines, math.Round(line.metres*100)/100)
	}
	backward := map[int]bool{} // of each edge in the tree
	for _, b := range tree.Branches {
		backward[b.Edge] = b.Backward
	}
	for i, e := range r.graph.Edges {
		if e.Rank == roadnet.Alternative {
			continue
		}
		turned, inTree := backward[i]
		s := saved.Stretch{Line: e.Line, Shares: [2]float64{e.From, e.To}, Dropped: !inTree}
		if s.Nodes = [2]int{number(e.Ends[0]), number(e.Ends[1])}; isNew(e) {
			s.Line, s.Shares = len(record.Lines), [2]float64{0, 1}
			record.Lines = append(record.Lines, math.Round(e.Length*100)/100)
			if turned { // its feature is written away from the mill
				slices.Reverse(s.Nodes[:])
			}
		} else if share := (e.To - e.From) * r.lines[e.Line].Cost; math.Abs(e.Cost-share) > 1e-9*r.lines[e.Line].price {
			s.Cost = &e.Cost
		}
		record.Stretches = append(record.Stretches, s)
	}
	for _, node := range r.graph.Blocks {
		record.Blocks = append(record.Blocks, number(node))
	}
}

// recallNetwork takes the graph that an export recorded, and reports whether there is one that still fits.
func (f *Forest) recallNetwork() bool {
	m, r := f.Sources.Member, &f.Roads
	if m == nil || m.Roads == nil {
		return false
	}
	g := f.recordedGraph(m.Roads)
	sameMills := f.Settings[settings.Mill] == m.Settings[settings.Mill] && !f.Settings.Has(settings.MoveMill)
	if g == nil || !sameMills && !r.ByParents {
		f.warnf("The roads, mills or blocks are not those that were exported, so the road tree is made afresh " +
			"from the lines, without the edits to them or the choice among their loops.")
		return false
	}
	r.graph, r.altered, r.keeping, r.rerouted = g, true, f.keeping(), m.Roads.Rerouted
	var ofWhich string
	var added float64
	for _, e := range g.Edges {
		if f.lines.items[e.Line].properties.Get(proposedProperty) == "true" {
			added += e.Length
			ofWhich = ", of which " + f.Units.Distance(added) + " are proposed"
		}
	}
	r.origin = func(legs int, metres float64) string {
		size := words.Count(legs, "leg") + ", " + f.Units.Distance(metres)
		return "The road tree is as it was exported: " + size + " in all" + ofWhich + "."
	}
	return true
}

// roadFeatures returns the line of each road feature in the files, or -1 where it is to be proposed afresh.
func (f *Forest) roadFeatures() (lines []int) {
	next := 0
	for _, u := range f.uses {
		for i := 0; i < len(u.Features) && u.planned(); i++ {
			if items := f.lines.items[next:]; len(items) > 0 && items[0].layer == u && items[0].index == i {
				lines, next = append(lines, next), next+1
			} else if f.isProposal(u.Features[i]) {
				lines = append(lines, -1)
			}
		}
	}
	return lines
}

// recordedGraph returns nil if the record is damaged, or is of other features.
func (f *Forest) recordedGraph(record *saved.Roads) *roadnet.Graph {
	lines := f.roadFeatures()
	sameLength := func(line int, metres float64) bool {
		return line < 0 || math.Abs(f.Roads.lines[line].metres-metres) <= 0.1+metres/1e3
	}
	if len(record.Blocks) != len(f.shapes) || !slices.EqualFunc(lines, record.Lines, sameLength) {
		return nil
	}
	g := &roadnet.Graph{Nodes: 2*len(record.Stretches) + len(f.shapes) + 1, Mills: f.mills}
	isNode := func(node int) bool { return node >= 0 && node < g.Nodes }
	for _, s := range record.Stretches {
		from, to := s.Shares[0], s.Shares[1]
		if s.Line < 0 || s.Line >= len(lines) || !isNode(s.Nodes[0]) || !isNode(s.Nodes[1]) ||
			from < 0 || to < from || to > 1+1e-9 || s.Cost != nil && (*s.Cost < 0 || *s.Cost > limit) {
			return nil
		}
		if lines[s.Line] < 0 {
			continue
		}
		line := f.Roads.lines[lines[s.Line]]
		share := (to - from) * line.Cost
		e := roadnet.Edge{Ends: s.Nodes, Path: line.Geometry, Line: lines[s.Line], From: from, To: to}
		if e.Cost = *cmp.Or(s.Cost, &share); from > 0 || to < 1 {
			e.Path = roadnet.Between(e.Path, from*line.metres, to*line.metres)
		}
		if e.Length = planar.Length(e.Path); s.Dropped {
			e.Rank = roadnet.LastResort
		}
		g.Edges = append(g.Edges, e)
	}
	for _, node := range record.Blocks {
		if g.Blocks = append(g.Blocks, node); node != roadnet.Unreachable && !isNode(node) {
			return nil
		}
	}
	return g
}
