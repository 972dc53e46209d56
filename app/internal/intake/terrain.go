package intake

import (
	"context"

	"github.com/paulmach/orb"

	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
)

// plane needs the blocks laid out.
func (f *Forest) plane() scenery.Plane {
	var corners orb.MultiPoint
	for _, shape := range f.shapes {
		if box := shape.Bound(); !box.IsEmpty() {
			corners = append(corners, box.Min, box.Max)
		}
	}
	return scenery.Plane{CRS: f.frame.plane, Given: f.frame.given, Metres: f.frame.metres, Forest: corners.Bound()}
}

// Terrain opens that of some settings on the forest's plane. It is nil if they have none.
func (f *Forest) Terrain(set settings.Settings) (*scenery.Terrain, error) {
	if !set.Has(settings.Terrain) {
		return nil, nil
	}
	o := f.shelved(context.Background(), set, settings.Terrain, set.Path(settings.Terrain), true)[0]
	return o.Terrain, o.Err
}
