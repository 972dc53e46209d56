package intake

import (
	"slices"
	"strings"

	"greenup/app/internal/export/saved"
	"greenup/geo/crs"
	"greenup/geo/layer"
)

// A Feature is one of the user's features, or a proposed leg, ready to be written again.
type Feature struct {
	layer.Placed
	Block   int   // or -1
	Road    bool  // it is a road line
	LeftOut bool  // it is a polygon that is not forest
	Legs    []int // those that it was made into: several if it was split, and none if it is not in the tree
	// Exported is set if it came from an export, whose colours are not the user's own.
	Exported bool
}

// SourceCRS returns the definition of the CRS that the blocks were first given in, and the name of its datum shift.
// Either may be "".
func (f *Forest) SourceCRS() (definition, shift string) {
	if f.frame.given == nil {
		return "", ""
	}
	shift, _ = f.frame.given.Shift()
	return f.frame.given.Definition, shift
}

// target returns the CRS to write in, which is nil if unknown, and the members that go with the features.
func (f *Forest) target(keepCRS bool) (*crs.CRS, layer.Properties) {
	target, declared := f.main.system, f.main.CRS
	if target != nil {
		if !keepCRS || target.Definition == "" {
			target = crs.WGS84
		}
		if declared = target.Definition; !strings.Contains(declared, "[") {
			declared = "urn:ogc:def:crs:" + strings.Replace(declared, ":", "::", 1)
		}
	}
	members := f.ownMembers()
	if declared != "" && (target == nil || target.Code != crs.WGS84.Code) {
		members = append(members, layer.Property{
			Name:  "crs",
			Value: `{"type":"name","properties":{"name":` + layer.String(declared) + `}}`,
		})
	}
	return target, members
}

// Features returns every feature but those only drawn or overlaid, in its order, with what was joined to it, and
// the members of the blocks' layer.
// They are placed in WGS 84, unless keepCRS is set or the CRS is unknown.
func (f *Forest) Features(keepCRS bool) (features []Feature, members layer.Properties) {
	target, members := f.target(keepCRS)
	return f.featuresIn(target), members
}

// OwnFeatures is Features in the CRS that the blocks were first given in. That is returned as a layer would declare it.
func (f *Forest) OwnFeatures() (features []Feature, members layer.Properties, declared string) {
	if declared = f.main.CRS; f.frame.given != nil {
		declared = f.frame.given.Definition
	}
	return f.featuresIn(f.frame.given), f.ownMembers(), declared
}

func (f *Forest) ownMembers() layer.Properties {
	return slices.DeleteFunc(slices.Clone(f.main.Members), func(p layer.Property) bool {
		return p.Name == saved.MemberName
	})
}

func (f *Forest) featuresIn(target *crs.CRS) (features []Feature) {
	degrees := target != nil && target.Geographic()
	legsOf := f.legsByLine()
	var block, outside, line int
	next := func(items []item, at *int, u *use, i int) bool {
		if *at == len(items) || items[*at].layer != u || items[*at].index != i {
			return false
		}
		*at++
		return true
	}
	for _, u := range f.uses {
		move, exported := between(u.system, target), u.Members.Get(saved.MemberName) != ""
		for i := 0; i < len(u.Features) && u.planned(); i++ {
			placed := layer.Placed{Feature: u.Features[i], Move: move, Degrees: degrees}
			feature, first := Feature{Placed: placed, Block: -1, Exported: exported}, block
			for next(f.blocks.items, &block, u, i) {
				feature.Block, feature.Feature = block-1, f.written(f.blocks.items[block-1])
				features = append(features, feature)
			}
			switch {
			case block > first || f.isProposal(feature.Feature):
				continue
			case next(f.outside, &outside, u, i):
				feature.LeftOut, feature.Feature = true, f.written(f.outside[outside-1])
			case next(f.lines.items, &line, u, i):
				feature.Road, feature.Legs = true, legsOf[line-1]
			}
			features = append(features, feature)
		}
	}
	for _, feature := range f.newRoads() {
		feature.Move, feature.Degrees = f.frame.fromPlane(target), degrees
		features = append(features, feature)
	}
	return features
}

// written returns a polygon as it is exported. Once stands are split, positions no longer give the ids.
func (f *Forest) written(it item) layer.Feature {
	feature := *it.feature()
	if it.leftOut != "" {
		it.set(leftOutProperty, layer.String(it.leftOut))
	}
	if feature.Properties = it.properties; f.split && (it.stand != nil || feature.ID == "") {
		feature.ID = cellValue(it.id)
	}
	if it.stand != nil {
		if feature.Geometry, feature.Z = it.parts.Polygons, nil; len(it.parts.Polygons) == 1 {
			feature.Geometry = it.parts.Polygons[0]
		}
	}
	return feature
}

// Prepared reports whether the forest is other than a reader of format 1 would make of the same files and settings.
func (f *Forest) Prepared() bool {
	has := func(name string) bool { return slices.Contains(f.blocks.columns, name) }
	added := []string{shareField, derived["curve"], derived["age"]}
	return len(f.outside) > 0 || f.Model != nil || f.Roads.recorded || slices.ContainsFunc(added, has)
}
