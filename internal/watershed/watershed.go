// Package watershed makes synthetic forests: blocks along branching valleys, with a road
// tree from a mill, and volumes and margins for twelve ten-year periods at 4% a year.
// An estate has stands that grow on curves instead.
package watershed

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/layer"
)

// MaxBlocks is the largest forest.
const MaxBlocks = 1_000_000

const periods = 12

// Options choose a forest.
type Options struct {
	Blocks   int // from 1 to MaxBlocks
	Seed     uint64
	Vertices int // about this many a block
	// Estate gives the blocks ages and curves, for Yields, Treatments and Targets.
	Estate  bool
	Members layer.Properties // more of them, for the file
}

// Write writes the forest as GeoJSON in UTM zone 11.
func Write(ctx context.Context, w io.Writer, o Options) error {
	d := dice(o.Seed)
	sites := d.settle(o.Blocks)
	needed := make([]bool, len(sites))
	for i := len(sites) - 1; i > 0; i-- {
		if sites[i].block || needed[i] {
			needed[i], needed[sites[i].parent] = true, true
		}
	}
	var blocks, legs []int
	names := []layer.Value{layer.Null} // of the leg to each site
	for i := 1; i < len(sites); i++ {
		if sites[i].block {
			blocks = append(blocks, i)
		}
		if needed[i] {
			legs = append(legs, i)
		}
		names = append(names, layer.String(fmt.Sprint("R", len(legs))))
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	members := layer.Properties{
		{Name: "name", Value: layer.String(fmt.Sprintf("Synthetic watershed of %d blocks, seed %d", o.Blocks, o.Seed))},
		{Name: "crs", Value: `{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::32611"}}`},
	}
	return layer.WriteGeoJSON(w, append(members, o.Members...), len(blocks)+len(legs)+1, func(i int) layer.Placed {
		f := layer.Feature{Properties: layer.Properties{{Name: "id", Value: `"mill"`}}, Geometry: d.ground(0, 0)}
		if pieces := max(1, (o.Vertices+3)/6); i < len(blocks) && o.Estate {
			f = d.standBlock(sites[blocks[i]], i, names[blocks[i]], pieces, o.Blocks)
		} else if i < len(blocks) {
			f = d.block(sites[blocks[i]], i, names[blocks[i]], pieces)
		} else if i -= len(blocks); i < len(legs) {
			s := sites[legs[i]]
			path := d.road(sites[s.parent].cell, s.cell)
			perMetre := 26 + 9*min(s.climb, 3) + 10*d.roll(layerBlock, s.q, s.r, 0)
			f = layer.Feature{Geometry: path, Properties: layer.Properties{
				{Name: "id", Value: names[legs[i]]},
				{Name: "parent", Value: names[s.parent]},
				whole("cost", perMetre*planar.Length(path)),
			}}
		}
		return layer.Placed{Feature: f}
	})
}

func whole(name string, v float64) layer.Property {
	return layer.Property{Name: name, Value: layer.Number(math.Round(v) + 0)}
}

// age gives old growth to most of the forest and regrowth to patches of it.
func (d dice) age(s site) float64 {
	x, y := s.centre()
	roll := d.roll(layerBlock, s.q, s.r, 1)
	if patch := d.smooth(layerAge, x/2.5, y/2.5); patch < 0.36 {
		return math.Round(10 + 150*patch + 20*roll)
	}
	return math.Round(110 + 110*d.smooth(layerAge, x/3+90, y/3) + 40*roll)
}

// block gives a block its values by period.
// Higher ground grows less and costs more to log, and young timber is worth less.
func (d dice) block(s site, number int, road layer.Value, piecesASide int) layer.Feature {
	ring := d.outline(s.cell, piecesASide)
	x, y := s.centre()
	roll := func(i int) float64 { return d.roll(layerBlock, s.q, s.r, i) }
	age, height := d.age(s), min(s.climb, 4)
	fullVolume := math.Abs(planar.Area(ring)) / 1e4 * (230 + 230*d.smooth(layerSite, x/5, y/5) - 18*height + 50*roll(2))
	bestMargin := 14 + 20*d.smooth(layerSite, x/3+70, y/3) - 3.5*height + 14*(roll(3)-0.5)

	properties := layer.Properties{
		{Name: "id", Value: layer.String(fmt.Sprint("B", number+1))}, {Name: "road", Value: road}, whole("age", age),
	}
	var margins layer.Properties
	for t := range periods {
		years := 10 * float64(t)
		grown := math.Pow(1-math.Exp(-0.028*(age+years)), 3)
		volume := fullVolume * grown
		properties = append(properties, whole(fmt.Sprint("volume_", t+1), volume))
		margin := volume * (bestMargin - 22*(1-grown)) * math.Pow(1.04, -years)
		margins = append(margins, whole(fmt.Sprint("margin_", t+1), margin))
	}
	return layer.Feature{Properties: append(properties, margins...), Geometry: orb.Polygon{ring}}
}
