package intake

import (
	"fmt"

	"github.com/paulmach/orb"

	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/geo/adjacency"
	"greenup/geo/layer"
	"greenup/internal/words"
)

// maxBlocks is the limit on a forest.
const maxBlocks = 1_000_000

// A Forest is the blocks, their neighbours and their roads. It does not change once made.
type Forest struct {
	Sources  *Sources
	Settings settings.Settings // those it was surveyed under

	Units units.System

	IDs        []string
	Keys       []string // the ids, made unique, by which saved files know blocks
	Neighbours []adjacency.Pair
	Roads      Roads
	Yields     *Yields // nil if the blocks carry their own volumes and margins, or there is a model
	Model      *Model  // or nil
	// Map has the blocks, and after them the polygons that are not forest.
	Map      *canvas.Map
	Reserves []Reserve
	Notes    []string // what was taken for what
	Warnings []Warning

	asked         settings.Settings // before a model added its own
	report        Reporter          // of the survey under way
	uses          []*use
	main          *use // the first layer of blocks
	blocks, lines group
	split         bool
	outside       []item // the polygons that are not forest
	lineIDs       *matcher
	frame         frame
	shapes        []orb.MultiPolygon // in the plane
	covers        [][]float64        // by block and reserve; nil for a block that none is near
	bordering     int                // the pairs that the geometry gives, where the user has their own
	mills         []orb.Point
	surveyed      []*Overlay
	drawnOn       scenery.Plane
	dataPrint     func() string // digest, worked out once
}

// gather returns all the shapes of some layers, in the plane.
func (f *Forest) gather(chosen func(*use) bool) (all layer.Parts) {
	for _, u := range f.uses {
		for i := 0; i < len(u.Features) && chosen(u); i++ {
			parts := layer.Split(inPlane(&f.frame, u.system, u.Features[i].Geometry))
			all.Polygons = append(all.Polygons, parts.Polygons...)
			all.Lines = append(all.Lines, parts.Lines...)
			all.Points = append(all.Points, parts.Points...)
		}
	}
	return all
}

// LeftOut returns the number of polygons that are not forest.
func (f *Forest) LeftOut() int { return len(f.outside) }

// Area returns the ground area of all blocks.
func (f *Forest) Area() (area float64) {
	for i := range f.blocks.items {
		area += f.blocks.items[i].ground
	}
	return area
}

// PlannedArea returns that of all blocks as the plan counts it, which is by their area column if they have one.
func (f *Forest) PlannedArea() (area float64) {
	for i := range f.blocks.items {
		area += f.blocks.items[i].area
	}
	return area
}

// Description says in a line what was found in the files.
func (f *Forest) Description() string {
	area := f.Units.Area(f.PlannedArea(), 1)
	if f.Divides() {
		return fmt.Sprintf("%s, %s, with no map, so areas may be divided", words.Count(len(f.IDs), "area record"), area)
	}
	return fmt.Sprintf("%s, %s, %s of neighbours, %s", words.Count(len(f.IDs), "block"), area,
		words.Count(len(f.Neighbours), "pair"), words.Count(len(f.Roads.Legs), "leg"))
}

// Source names the file of the blocks.
func (f *Forest) Source() string { return f.main.Source() }
