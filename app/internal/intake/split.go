package intake

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	orbproject "github.com/paulmach/orb/project"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/geo/overlay"
	"greenup/internal/words"
	"greenup/solve"
)

// sourceProperty holds the id of the stand that a block is, or is a piece of.
const sourceProperty = "source_id"

// wasSplit reports whether sourceProperty may be Greenup's own.
func (f *Forest) wasSplit() bool { return f.split || f.Sources.Member != nil }

// Reshaped reports whether an export's features are not all those of the files, as they came.
func (f *Forest) Reshaped() bool { return f.split }

// splitStands cuts the stands that are over the limit into pieces, in their layers' own coordinates, so that
// they fit their neighbours exactly.
func (f *Forest) splitStands(ctx context.Context) error {
	most := f.Settings.Number(settings.MaxBlock)
	if most == 0 {
		return nil
	}
	stands, count := f.blocks.items, 0.0
	for i := range stands {
		count += math.Ceil(stands[i].area / most)
	}
	if err := f.checkCount(int(min(count, 1e15))); err != nil {
		return fmt.Errorf("%w; raise --max-block", err)
	}
	pieces, lock := make([][]item, len(stands)), f.blocks.field("lock")
	if err := eachItem(ctx, stands, func(i int, it *item) error {
		text, locked := lock.text(it)
		free := !locked || isNever(text) || table.Key(text) == "0"
		if it.area > most && it.ground > 0 && free {
			pieces[i] = f.cut(ctx, it, most*it.ground/it.area)
		}
		return nil
	}); err != nil {
		return err
	}
	n := namer{
		ids:      f.blocks.ids().exact,
		id:       f.blocks.field("id"),
		amounts:  f.amountColumns(),
		exported: f.Sources.Member != nil,
	}
	var large []*item
	split := 0
	f.blocks.items = nil
	for i := range stands {
		stand := &stands[i]
		if n.mark(stand); len(pieces[i]) > 1 {
			split++
			n.divide(stand, pieces[i])
		} else {
			pieces[i] = stands[i : i+1]
		}
		if slices.ContainsFunc(pieces[i], func(it item) bool { return it.area > most*1.0001 }) {
			large = append(large, stand)
		}
		f.blocks.items = append(f.blocks.items, pieces[i]...)
	}
	f.split = true
	f.blocks.index()
	f.notef("Split %s of over %s into %s.",
		words.Count(split, "stand"), f.Units.Area(most, -1),
		words.Count(len(f.blocks.items)-len(stands)+split, "piece"))
	if large != nil {
		f.warnf("Still over --max-block, being locked or having a boundary that crosses itself: %s.", listItems(large))
	}
	return nil
}

// cut returns a stand's pieces, each with at most so much ground.
func (f *Forest) cut(ctx context.Context, stand *item, most float64) (pieces []item) {
	polygons := stand.parts.Polygons
	gauge := overlay.Gauge{
		Aspect: 1,
		Area:   func(p orb.Polygon) float64 { return f.groundArea(stand.layer, p) },
	}
	if c, box := stand.layer.system, polygons.Bound(); c != nil && c.Geographic() {
		if gauge.Aspect = math.Cos(c.ToLonLat(box.Min)[1] * math.Pi / 180); box.Right()-box.Left() > 180 {
			polygons = orbproject.MultiPolygon(polygons.Clone(), func(p orb.Point) orb.Point {
				return orb.Point{math.Mod(p[0]+360, 360), p[1]}
			})
		}
	}
	for _, shape := range overlay.Split(ctx, polygons, most, gauge) {
		piece := item{layer: stand.layer, index: stand.index, parts: layer.Parts{Polygons: shape}, stand: stand}
		f.measureItem(&piece)
		piece.area = stand.area * piece.ground / stand.ground
		pieces = append(pieces, piece)
	}
	return pieces
}

// amountColumns returns the columns that hold totals for a whole stand, which its pieces must share.
func (f *Forest) amountColumns() []string {
	columns := f.blocks.field("area_ha").columns
	for t := 1; t <= solve.MaxPeriods; t++ {
		volume := f.blocks.field(fmt.Sprint("volume_", t))
		margin := f.blocks.field(fmt.Sprint("margin_", t))
		columns = slices.Concat(columns, volume.columns, margin.columns)
	}
	return columns
}

// A namer gives pieces their ids and attributes.
type namer struct {
	ids      map[string]int // those in use
	id       field
	amounts  []string
	exported bool // so a source is already that of the first stand
}

// mark gives a stand its source. A column of the user's by that name is kept under another.
func (n namer) mark(stand *item) {
	switch own := stand.properties.Get(sourceProperty); {
	case own != "" && n.exported:
		return
	case own != "":
		stand.set("own_"+sourceProperty, own)
	}
	if _, present := n.id.text(stand); present {
		stand.set(sourceProperty, n.id.value(stand))
	} else {
		stand.set(sourceProperty, cellValue(stand.id))
	}
}

func (n namer) divide(stand *item, pieces []item) {
	number := 0
	for i := range pieces {
		piece := &pieces[i]
		for taken := true; taken; _, taken = n.ids[piece.id] {
			number++
			piece.id = fmt.Sprint(table.Key(stand.id), "-", number)
		}
		n.ids[piece.id], piece.properties = i, slices.Clone(stand.properties)
		if n.id.present() {
			piece.set(n.id.columns[0], layer.String(piece.id))
		}
		for j, p := range piece.properties {
			if slices.Contains(n.amounts, p.Name) {
				if v, err := table.Number(p.Value.Text()); err == nil {
					piece.properties[j].Value = layer.Number(v * piece.ground / stand.ground)
				}
			}
		}
	}
}

// cutGap returns the most metres by which a piece may stand off a neighbour. A cut ends on an edge that is straight
// in the layer's own coordinates, and where those are not the plane's, that edge bows.
func (f *Forest) cutGap() float64 {
	if !f.wasSplit() || !slices.Contains(f.blocks.columns, sourceProperty) || f.frame.plane == f.frame.given {
		return 0
	}
	var longest float64 // squared
	for _, shape := range f.shapes {
		for _, polygon := range shape {
			for _, ring := range polygon {
				for i := 1; i < len(ring); i++ {
					longest = max(longest, planar.DistanceSquared(ring[i-1], ring[i]))
				}
			}
		}
	}
	latitude := f.main.extent.place(f.main.system)[1] * math.Pi / 180
	return min(longest*(1+math.Abs(math.Tan(latitude)))/(6*orb.EarthRadius), 3)
}
