package intake

import (
	"fmt"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/geo/crs"
	"greenup/geo/layer"
	"greenup/solve"
)

// A Feature is one of the user's features, or a proposed leg, ready to be written again.
type Feature struct {
	layer.Placed
	Block int   // or -1
	Road  bool  // it is a road line
	Legs  []int // those that it was made into: several if it was split, and none if it is not in the tree
	// Exported is set if it came from an export, whose colours are not the user's own.
	Exported bool
}

// SourceCRS returns the definition of the CRS that the blocks were first given in; "" if that is unknown.
func (f *Forest) SourceCRS() string {
	if f.frame.given == nil {
		return ""
	}
	return f.frame.given.Definition
}

// target returns the CRS to write in, which is nil if unknown, and the members that go with the features.
func (f *Forest) target(keepCRS bool) (*crs.CRS, layer.Properties) {
	main := f.frame.main
	target, declared := f.frame.systems[main], main.CRS
	if target != nil {
		if !keepCRS {
			target = crs.WGS84
		}
		if declared = target.Definition; target.Code != 0 && declared[0] == 'E' {
			declared = fmt.Sprint("urn:ogc:def:crs:EPSG::", target.Code)
		}
	}
	members := slices.DeleteFunc(slices.Clone(main.Members), func(p layer.Property) bool { return p.Name == saved.MemberName })
	if declared != "" && (target == nil || target.Code != crs.WGS84.Code) {
		members = append(members, layer.Property{Name: "crs", Value: `{"type":"name","properties":{"name":` + layer.String(declared) + `}}`})
	}
	return target, members
}

// Features returns every feature in its order, with what was joined to it, and the members of the blocks' layer.
// They are placed in WGS 84, unless keepCRS is set or the CRS is unknown.
func (f *Forest) Features(keepCRS bool) (features []Feature, members layer.Properties) {
	target, members := f.target(keepCRS)
	degrees := target != nil && target.Geographic()
	legsOf := f.legsByLine()
	block, line := 0, 0
	next := func(g *group, at *int, l *layer.Layer, i int) bool {
		if *at == len(g.items) || g.items[*at].layer != l || g.items[*at].index != i {
			return false
		}
		*at++
		return true
	}
	for _, l := range f.layers {
		move, exported := between(f.frame.systems[l], target), l.Members.Get(saved.MemberName) != ""
		for i, given := range l.Features {
			feature := Feature{Placed: layer.Placed{Feature: given, Move: move, Degrees: degrees}, Block: -1, Exported: exported}
			switch {
			case next(&f.blocks, &block, l, i):
				feature.Block, feature.Properties = block-1, f.blocks.items[block-1].properties
			case next(&f.lines, &line, l, i):
				feature.Road, feature.Legs = true, legsOf[line-1]
			case f.isProposal(given):
				continue
			}
			features = append(features, feature)
		}
	}
	for leg, source := range f.Roads.line {
		if source < 0 {
			placed := layer.Placed{Feature: f.proposal(leg), Move: f.frame.fromPlane(target), Degrees: degrees}
			features = append(features, Feature{Placed: placed, Block: -1, Road: true, Legs: []int{leg}})
		}
	}
	return features, members
}

func (f *Forest) proposal(leg int) layer.Feature {
	parent := layer.Null
	if l := f.Roads.Legs[leg].Parent; l != solve.NoLeg {
		parent = layer.String(f.Roads.Names[l])
	}
	return layer.Feature{Geometry: f.Roads.paths[leg][0], Properties: layer.Properties{
		{Name: "id", Value: layer.String(f.Roads.Names[leg])}, {Name: "parent", Value: parent},
		{Name: "cost", Value: layer.Number(f.Roads.Legs[leg].Cost)}, {Name: proposedProperty, Value: "true"},
	}}
}
