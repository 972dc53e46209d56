package export

import (
	"io"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/geo/layer"
)

// additions are the properties that an export adds to the user's features.
type additions struct {
	block func(b int) layer.Properties
	line  func(legs []int) layer.Properties
}

func writeFeatures(f *intake.Forest, w io.Writer, m saved.Member, add additions, keepCRS bool) error {
	own, err := m.Property()
	if err != nil {
		return err
	}
	features, members := f.Features(keepCRS)
	return layer.WriteGeoJSON(w, append(members, own), len(features), func(i int) layer.Placed {
		feature := features[i]
		switch {
		case feature.Block >= 0:
			feature.Properties = merge(feature, add.block(feature.Block))
		case feature.Road:
			feature.Properties = merge(feature, add.line(feature.Legs))
		case feature.LeftOut && feature.Exported: // an earlier plan may have cut it
			stale := add.block(0)
			feature.Properties = slices.DeleteFunc(slices.Clone(feature.Properties), func(p layer.Property) bool { return stale.Get(p.Name) != "" })
		}
		return feature.Placed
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
