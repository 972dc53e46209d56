package intake

import (
	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/solve"
)

// SaveRoads takes out of an export's settings those whose work is now in its features.
func (f *Forest) SaveRoads(m *saved.Member) {
	delete(m.Settings, settings.MoveMill)
}

// newRoads returns the roads that no file holds as features in the plane, each with its legs.
func (f *Forest) newRoads() (features []Feature) {
	for leg, source := range f.Roads.line {
		if source < 0 {
			features = append(features, Feature{Placed: layer.Placed{Feature: f.proposal(leg)}, Block: -1, Road: true, Legs: []int{leg}})
		}
	}
	return features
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
