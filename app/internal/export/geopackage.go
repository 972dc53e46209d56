package export

import (
	"io"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	orbproject "github.com/paulmach/orb/project"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
)

// planTypes are those of the properties that a plan adds, which may all be null or happen to be whole.
var planTypes = map[string]layer.Type{
	"harvest_period": layer.Integer, "harvest_year": layer.Integer, "calendar_year": layer.Integer,
	"harvest_volume": layer.Real, "harvest_margin": layer.Real, "total_volume": layer.Real, "total_margin": layer.Real,
	"build_period": layer.Integer, "build_cost": layer.Real, "carried_volume": layer.Real, "upkeep_cost": layer.Real,
}

// writeGeoPackage exports the features of a GeoJSON export as styled layers, and the plan's tables.
func writeGeoPackage(p *project.Plan, w io.Writer, _ Options) error {
	add, m, err := additionsOf(p)
	if err != nil {
		return err
	}
	m.Format = saved.SecondFormat
	delete(m.Settings, settings.Mill) // they join the layer of mills
	own, err := m.Property()
	if err != nil {
		return err
	}
	features, members, system := p.OwnFeatures()
	types := map[string]layer.Type{}
	for _, l := range slices.Backward(p.Sources.Layers) {
		maps.Copy(types, l.Types)
	}
	maps.Copy(types, planTypes)
	named := func(name string) *layer.Layer { return &layer.Layer{Name: name, CRS: system, Types: types} }
	blocks, roads, mills := named("blocks"), named("roads"), named("mills")
	for _, feature := range features {
		into, parts := blocks, layer.Split(feature.Geometry)
		var shapes orb.Geometry = parts.Polygons
		switch {
		case feature.Road:
			into, shapes = roads, parts.Lines
		case feature.Block < 0 && !feature.LeftOut && len(parts.Polygons) == 0 && len(parts.Points) > 0:
			into, shapes = mills, orb.MultiPoint(parts.Points)
		}
		if _, mixed := feature.Geometry.(orb.Collection); mixed { // a GIS draws one kind of shape in a layer
			feature.Geometry, feature.Z = shapes, nil
		}
		into.Features = append(into.Features, moved(add.to(feature)))
	}
	for _, text := range p.Settings.List(settings.Mill) {
		places, _ := settings.Points(text) // they were read when the forest was surveyed
		for _, place := range places {
			mills.Features = append(mills.Features, layer.Feature{Geometry: orb.Point(place)})
		}
	}
	layers := []layer.Styled{
		blockLook(p, blocks).styled(blocks), roadLook(p).styled(roads), millLook.styled(mills),
		moneyOf(p, periodGrid(p, nil)).table("periods"), moneyOf(p, treatmentGrid(p, false)).table("treatments"),
		targetGrid(p).table("targets"), accountGrid(p).table("accounts"),
	}
	layers = slices.DeleteFunc(layers, func(l layer.Styled) bool { return len(l.Features) == 0 })
	return layer.WriteGeoPackage(w, append(members, own), layers)
}

func moved(f layer.Placed) layer.Feature {
	if f.Move != nil && f.Geometry != nil {
		f.Geometry = orbproject.Geometry(orb.Clone(f.Geometry), f.Move)
	}
	return f.Feature
}

// table returns the grid as one of a GeoPackage's.
func (g grid) table(name string) layer.Styled {
	l := &layer.Layer{Name: name, Table: true, Types: map[string]layer.Type{}, Features: make([]layer.Feature, g.rows)}
	for _, c := range g.columns {
		for l.Types[c.name] != "" { // an output may be named as a column is
			c.name += "_2"
		}
		l.Types[c.name] = c.kind
		for row := range l.Features {
			f := &l.Features[row]
			f.Properties = append(f.Properties, layer.Property{Name: c.name, Value: c.value(row)})
		}
	}
	return layer.Styled{Layer: l}
}
