package intake

import (
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/crs"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

// A Sight is one layer as it is, to be looked at before it can be planned.
// The map has a block for each feature, which is empty unless that is a polygon.
type Sight struct {
	*layer.Layer
	Map     *canvas.Map
	Shapes  []layer.Parts // by feature, in the plane
	Columns []string
	Ground  *Forest // with no blocks, only the plane on which to draw overlays
}

// Look lays a layer out in ground metres, or in its own units if its CRS is not known.
func Look(l *layer.Layer, set settings.Settings) *Sight {
	f := &Forest{Sources: &Sources{drawn: &shelf{}}, Settings: set, Units: set.Units()}
	u := &use{Layer: l, extent: extentOf(l)}
	fallback, _ := userCRS(set[settings.CRS]) // the survey reports what is wrong with it, and with the layer's
	if f.frame.metres = 1; f.findSystem(u, fallback) == nil && u.system != nil && u.extent.filled {
		f.frame.plane = crs.Local(u.extent.place(u.system)[0])
	} else {
		u.system = nil
	}
	s, g := &Sight{Layer: l}, newGroup("feature", set)
	var polygons []orb.MultiPolygon
	var others []orb.MultiLineString
	for _, feature := range u.Features {
		parts := layer.Split(inPlane(&f.frame, u.system, feature.Geometry))
		s.Shapes, g.items = append(s.Shapes, parts), append(g.items, item{properties: feature.Properties})
		polygons, others = append(polygons, parts.Polygons), append(others, slices.Clip(parts.Lines))
		for _, p := range parts.Points {
			others[len(others)-1] = append(others[len(others)-1], orb.LineString{p, p})
		}
	}
	g.index()
	s.Map, s.Columns = canvas.NewMap(polygons, others, nil), g.columns
	f.main, f.frame.given, s.Ground = u, u.system, f
	f.drawnOn = f.plane()
	f.drawnOn.Forest = s.Map.Bound()
	f.Overlays(set) // opened now, so that drawing need not wait
	return s
}

// Texts returns each feature's value in a column, whatever the letter case of its name, with "" where it is missing.
func (s *Sight) Texts(name string) ([]string, error) {
	i := slices.IndexFunc(s.Columns, func(column string) bool { return table.Fold(column) == table.Fold(name) })
	if exact := slices.Index(s.Columns, name); exact >= 0 {
		i = exact
	}
	if i < 0 {
		return nil, fmt.Errorf("%s has no column %q; its columns are %s", s.Source(), name, words.List(s.Columns, 40))
	}
	texts := make([]string, len(s.Features))
	for f, feature := range s.Features {
		if text := feature.Properties.Get(s.Columns[i]).Text(); !table.Missing(text) {
			texts[f] = text
		}
	}
	return texts, nil
}

// Viewable returns the layers that can be looked at, with those of polygons first and plain tables last.
func (s *Sources) Viewable() []*layer.Layer {
	layers := slices.DeleteFunc(slices.Clone(s.Layers), func(l *layer.Layer) bool { return l.Err != nil })
	rank := func(l *layer.Layer) int {
		sample := layer.Layer{Features: l.Features[:min(len(l.Features), 100)]}
		return slices.Index([]role{asBlocks, asRoads, asMills, ""}, extentOf(&sample).role)
	}
	slices.SortStableFunc(layers, func(a, b *layer.Layer) int { return rank(a) - rank(b) })
	return layers
}
