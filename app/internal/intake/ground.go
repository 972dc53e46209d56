package intake

import (
	"context"
	"fmt"
	"image"
	"strings"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
)

// The roles of the layers that only new roads heed.
const (
	asAvoided role = "ground to avoid"
	asStreams role = "streams"
)

// obstacles returns the ground to avoid and the streams, in the plane.
func (f *Forest) obstacles() (orb.MultiPolygon, orb.MultiLineString) {
	return f.gather(func(u *use) bool { return u.role == asAvoided }).Polygons,
		f.gather(func(u *use) bool { return u.role == asStreams }).Lines
}

func (f *Forest) roadRules() roadnet.Rules {
	return roadnet.Rules{
		MaxGrade:    f.Settings.Number(settings.MaxGrade),
		PerMetre:    f.costOf(1),
		PerRise:     100 * f.Settings.Number(settings.GradeCost) / f.Units.Long(),
		PerCrossing: f.Settings.Number(settings.CrossingCost),
	}
}

func (f *Forest) gradeLimit() string {
	return strings.Replace(words.Percent(f.Settings.Number(settings.MaxGrade), 1), ".0%", "%", 1)
}

// readGround checks the layers that new roads heed.
func (f *Forest) readGround(context.Context) error {
	for _, u := range f.uses {
		if u.role != asAvoided && u.role != asStreams {
			continue
		}
		parts := f.gather(func(other *use) bool { return other == u })
		option, shape, used, unused := settings.Avoid, "polygons", len(parts.Polygons), len(parts.Lines)
		if u.role == asStreams {
			option, shape, used, unused = settings.Streams, "lines", unused, used
		}
		switch unused += len(parts.Points); {
		case unused > 0 && used == 0:
			return fmt.Errorf("--%s: %s has no %s; --avoid takes polygons, and --streams lines",
				option.Name, u.Source(), shape)
		case unused > 0:
			f.warnf("--%s: only the %s of %s count, and not its %s.",
				option.Name, shape, u.Source(), words.Count(unused, "other shape"))
		}
	}
	f.Roads.ground = sync.OnceValue(func() *roadnet.Ground {
		avoid, streams := f.obstacles()
		return roadnet.NewGround(avoid, streams, f.roadRules())
	})
	return nil
}

// terrainOver reads the elevations under a box of the map. It returns nil if the settings have no terrain.
func (f *Forest) terrainOver(
	ctx context.Context, set settings.Settings, box orb.Bound, margin float64,
) (*roadnet.Terrain, error) {
	t, err := f.Terrain(set)
	if t == nil || err != nil {
		return nil, err
	}
	const manyCells = 150e6
	size := func(r image.Rectangle) int { return r.Dx() * r.Dy() }
	for margin > 100 && size(t.Window(box.Pad(margin))) > manyCells {
		margin /= 2
	}
	box = box.Pad(margin)
	window := t.Window(box)
	first := orb.Point{float64(window.Min.X), float64(window.Min.Y)}
	terrain := &roadnet.Terrain{Columns: window.Dx(), Rows: window.Dy(), Bound: box.Center().Bound()}
	terrain.Cell = func(p orb.Point) orb.Point {
		p = t.ToCell(p)
		return orb.Point{p[0] - first[0], p[1] - first[1]}
	}
	if window.Empty() {
		return terrain, nil
	}
	var covered orb.MultiPoint
	for i := range 25 {
		x, y := float64(i%5*window.Dx())/4, float64(i/5*window.Dy())/4
		covered = append(covered, t.FromCell(orb.Point{first[0] + x, first[1] + y}))
	}
	terrain.Bound = covered.Bound()
	terrain.Elevations, err = t.Elevations(ctx, window, 1)
	return terrain, err
}

// groundUnder returns the ground along one path.
func (f *Forest) groundUnder(ctx context.Context, path orb.LineString) (*roadnet.Ground, error) {
	terrain, err := f.terrainOver(ctx, f.Settings, path.Bound(), 200)
	return f.Roads.ground().Over(terrain), err
}

// wholeGround returns the ground under the blocks, mills and roads, with room to go round.
func (f *Forest) wholeGround(ctx context.Context, set settings.Settings) (*roadnet.Ground, error) {
	box := f.plane().Forest
	for _, mill := range f.mills {
		box = box.Extend(mill)
	}
	for _, e := range f.Roads.graph.Edges {
		box = box.Union(e.Path.Bound())
	}
	terrain, err := f.terrainOver(ctx, set, box, 2000+planar.Distance(box.Min, box.Max)/2)
	return f.Roads.ground().Over(terrain), err
}

// A Profile is the ground along a road, from the mill's side.
type Profile struct {
	Metres, Elevations []float64 // an elevation is NaN off the terrain
	Steepest           float64   // the grade, as a share
}

// Profile returns that of a road, or nil if the settings have no terrain.
func (f *Forest) Profile(ctx context.Context, set settings.Settings, road Road) (*Profile, error) {
	terrain, err := f.terrainOver(ctx, set, road.Path.Bound(), 200)
	if terrain == nil || err != nil {
		return nil, err
	}
	profile, start := &Profile{}, 0.0
	for _, part := range road.Path {
		metres, elevations := terrain.Profile(part)
		for _, m := range metres {
			profile.Metres = append(profile.Metres, start+m)
		}
		profile.Elevations, start = append(profile.Elevations, elevations...), start+planar.Length(part)
		profile.Steepest = max(profile.Steepest, f.Roads.ground().Over(terrain).Survey(part).Steepest)
	}
	return profile, nil
}
