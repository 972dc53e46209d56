package project

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/paulmach/orb"

	"greenup/geo/crs"
	"greenup/geo/layer"
	"greenup/solve"
)

// additions are the properties that an export adds to the user's features.
type additions struct {
	block func(b int) layer.Properties
	// line gets the legs that a line was made into: several if it was split, and none if it is not in the tree.
	line func(legs []int) layer.Properties
}

// target returns the CRS of an export, which is nil if unknown, and its other members.
func (p *Project) target(m *member, keepCRS bool) (*crs.CRS, layer.Properties, error) {
	main := p.frame.main
	target, declared := p.frame.systems[main], main.CRS
	if target != nil {
		if !keepCRS {
			target = crs.WGS84
		}
		if declared = target.Definition; target.Code != 0 && declared[0] == 'E' {
			declared = fmt.Sprint("urn:ogc:def:crs:EPSG::", target.Code)
		}
	}
	members := slices.DeleteFunc(slices.Clone(main.Members), func(p layer.Property) bool { return p.Name == memberName })
	if declared != "" && (target == nil || target.Code != crs.WGS84.Code) {
		members = append(members, layer.Property{Name: "crs", Value: `{"type":"name","properties":{"name":` + layer.String(declared) + `}}`})
	}
	text, err := json.Marshal(m)
	return target, append(members, layer.Property{Name: memberName, Value: layer.Value(text)}), err
}

func (p *Project) writeFeatures(w io.Writer, m *member, add additions, keepCRS bool) error {
	target, members, err := p.target(m, keepCRS)
	if err != nil {
		return err
	}
	legsOf := make([][]int, len(p.lines.items))
	for leg, line := range p.Roads.line {
		if line >= 0 {
			legsOf[line] = append(legsOf[line], leg)
		}
	}
	var features []func() layer.Placed
	place := func(feature layer.Feature, move func(orb.Point) orb.Point, properties func() layer.Properties) {
		features = append(features, func() layer.Placed {
			feature.Properties = properties()
			return layer.Placed{Feature: feature, Move: move, Degrees: target != nil && target.Geographic()}
		})
	}
	block, line := 0, 0
	next := func(g *group, at *int, l *layer.Layer, i int) (int, bool) {
		if *at == len(g.items) || g.items[*at].layer != l || g.items[*at].index != i {
			return 0, false
		}
		*at++
		return *at - 1, true
	}
	for _, l := range p.layers {
		move := between(p.frame.systems[l], target)
		for i, feature := range l.Features {
			if b, ok := next(&p.blocks, &block, l, i); ok {
				place(feature, move, func() layer.Properties { return merge(p.blocks.items[b].properties, add.block(b), l) })
			} else if n, ok := next(&p.lines, &line, l, i); ok {
				place(feature, move, func() layer.Properties { return merge(feature.Properties, add.line(legsOf[n]), l) })
			} else if !p.isProposal(feature) {
				place(feature, move, func() layer.Properties { return feature.Properties })
			}
		}
	}
	for leg, source := range p.Roads.line {
		if source < 0 {
			place(layer.Feature{Geometry: p.Roads.paths[leg][0]}, p.frame.fromPlane(target),
				func() layer.Properties { return append(p.proposalProperties(leg), add.line([]int{leg})...) })
		}
	}
	return layer.WriteGeoJSON(w, members, len(features), func(i int) layer.Placed { return features[i]() })
}

func (p *Project) proposalProperties(leg int) layer.Properties {
	parent := layer.Null
	if l := p.Roads.Legs[leg].Parent; l != solve.NoLeg {
		parent = layer.String(p.Roads.Names[l])
	}
	return layer.Properties{
		{Name: "id", Value: layer.String(p.Roads.Names[leg])}, {Name: "parent", Value: parent},
		{Name: "cost", Value: layer.Number(p.Roads.Legs[leg].Cost)}, {Name: proposedProperty, Value: "true"},
	}
}

// merge puts the additions after the user's properties, or in the place of those with the same name.
// A user's own colours stay; those of an earlier export do not.
func merge(own, added layer.Properties, source *layer.Layer) layer.Properties {
	merged := slices.Grow(slices.Clone(own), len(added))
	for _, p := range added {
		switch i := slices.IndexFunc(own, func(q layer.Property) bool { return q.Name == p.Name }); {
		case i < 0:
			merged = append(merged, p)
		case p.Name != "fill" && p.Name != "stroke" || source.Members.Get(memberName) != "":
			merged[i] = p
		}
	}
	return merged
}
