package export

import (
	"encoding/json"
	"io"
	"slices"

	"greenup/app/internal/explain"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/geo/layer"
)

// additions are the properties that an export adds to the user's features.
type additions struct {
	block func(b int) layer.Properties
	line  func(legs []int) layer.Properties
}

// additionsOf returns what a plan adds to its features, and the member that lets them open again.
func additionsOf(p *project.Plan) (add additions, m saved.Member, err error) {
	// An earlier export's regimes must not be left to contradict this plan.
	regimes := p.IsEstate() || p.Sources.Member != nil && p.Sources.Member.Settings.Estate()
	add.block = func(b int) layer.Properties { return blockProperties(p, b, regimes) }
	add.line = lineAdditions(p)
	m = member(p.Project)
	m.Proof, m.Replay = p.Proof(), p.Replay()
	m.Summary, err = json.Marshal(explain.Summarise(p))
	return add, m, err
}

// to returns a feature as it is exported.
func (add additions) to(feature intake.Feature) layer.Placed {
	switch {
	case feature.Block >= 0:
		feature.Properties = merge(feature, add.block(feature.Block))
	case feature.Road:
		feature.Properties = merge(feature, add.line(feature.Legs))
	case feature.LeftOut && feature.Exported: // an earlier plan may have cut it
		stale := add.block(0)
		feature.Properties = slices.DeleteFunc(slices.Clone(feature.Properties), func(p layer.Property) bool {
			return stale.Get(p.Name) != ""
		})
	}
	return feature.Placed
}

// writeGeoJSON exports the plan: in WGS 84 unless it is to keep its CRS, or that is unknown.
func writeGeoJSON(p *project.Plan, w io.Writer, o Options) error {
	add, m, err := additionsOf(p)
	if err != nil {
		return err
	}
	return writeFeatures(p.Forest, w, m, add, o.KeepCRS)
}

func writeFeatures(f *intake.Forest, w io.Writer, m saved.Member, add additions, keepCRS bool) error {
	own, err := m.Property()
	if err != nil {
		return err
	}
	features, members := f.Features(keepCRS)
	return layer.WriteGeoJSON(w, append(members, own), len(features), func(i int) layer.Placed {
		return add.to(features[i])
	})
}

// merge puts the additions after the user's properties, or in the place of those with the same name.
// A user's own colours stay; those of an earlier export do not.
func merge(feature intake.Feature, added layer.Properties) layer.Properties {
	own := feature.Properties
	merged := slices.Grow(slices.Clone(own), len(added))
	for _, p := range added {
		switch i := slices.IndexFunc(own, func(q layer.Property) bool { return q.Name == p.Name }); {
		case i < 0:
			merged = append(merged, p)
		case p.Name != "fill" && p.Name != "stroke" || feature.Exported:
			merged[i] = p
		}
	}
	return merged
}
