package intake

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/internal/filepart"
)

// An Overlay is a layer of the map other than its blocks, roads and mills. It has
// shapes, a terrain, imagery or an error.
type Overlay struct {
	Name   string
	Option *settings.Option // that names it; nil for a layer of the sources that is only drawn
	Line   string           // of that option
	File   string           // "" for a tile server
	Part   string           // the layer's name, in a file of several
	Within bool             // its file is among the sources

	Shapes       *canvas.Shapes
	Areas, Lines bool    // it has polygons; it has lines
	Buffer       float64 // metres on each side of a reserve's lines
	Terrain      *scenery.Terrain
	Imagery      *scenery.Imagery
	Warnings     []string
	Err          error
}

// Trouble returns why some of the overlay could not be painted, or nil.
func (o *Overlay) Trouble() error {
	switch {
	case o.Terrain != nil:
		return cmp.Or(o.Terrain.Relief(false).Trouble(), o.Terrain.Relief(true).Trouble())
	case o.Imagery != nil:
		return o.Imagery.Trouble()
	}
	return nil
}

// WarningsOf returns those of some overlays, and one for each that cannot be drawn.
func WarningsOf(overlays []*Overlay) (warnings []Warning) {
	for _, o := range overlays {
		if warnings = append(warnings, Plain(o.Warnings...)...); o.Err != nil {
			warnings = append(warnings, Warning{Text: "The layer " + o.Name + " is not drawn: " + o.Err.Error() + "."})
		}
	}
	return warnings
}

func (o *Overlay) draw(parts layer.Parts) {
	o.Shapes = canvas.NewShapes(parts.Polygons, parts.Lines, parts.Points)
	o.Areas, o.Lines = len(parts.Polygons) > 0, len(parts.Lines) > 0
}

func (f *Forest) newOverlay(option *settings.Option, line string) *Overlay {
	o := &Overlay{Option: option, Line: line, Within: f.Sources.holds(line)}
	if server, err := settings.ParseTileServer(line); err == nil {
		o.Name = server.Host
	} else {
		o.File, o.Part = filepart.Split(line)
		o.Name = cmp.Or(o.Part, stem(o.File))
	}
	return o
}

// holds reports whether a path is that of some of the layers.
func (s *Sources) holds(path string) bool {
	file, _ := filepart.Split(path)
	return slices.ContainsFunc(s.Layers, func(l *layer.Layer) bool { return dataset(l.File) == dataset(file) })
}

// withheld returns the paths of --context that keep layers of the sources from being
// planned. The survey needs no others.
func (s *Sources) withheld(set settings.Settings) []string {
	return slices.DeleteFunc(set.Paths(settings.Context), func(path string) bool { return !s.holds(path) })
}

// drawOverlays makes those that the survey has read.
func (f *Forest) drawOverlays(context.Context) error {
	f.drawnOn = f.plane()
	for _, u := range f.uses {
		if u.role == asContext && u.option == nil {
			o := &Overlay{Name: u.title(), File: u.File, Part: u.Name, Within: true}
			o.draw(f.gather(func(other *use) bool { return other == u }))
			f.surveyed = append(f.surveyed, o)
		}
	}
	for _, added := range additions {
		for i, path := range f.surveyedPaths(added.option) {
			o := f.newOverlay(added.option, path)
			itsOwn := func(u *use) bool { return u.option == o.Option && u.file == i }
			if o.draw(f.gather(itsOwn)); added.role == asReserves {
				o.Buffer = f.Reserves[i].Distance
			}
			f.surveyed = append(f.surveyed, o)
		}
	}
	return nil
}

// A shelf keeps the files that have been opened only to be drawn, so that no later survey or setting reads them again.
type shelf struct{ sync.Map } // of a *shelved for each shelfKey

// A shelfKey is all that decides how a file is drawn.
type shelfKey struct {
	option                 *settings.Option
	line, unit, crs, plane string
}

type shelved struct {
	stamp    string // of the file as it was read
	overlays []*Overlay
}

func stampOf(line string) string {
	file, _ := filepart.Split(line)
	if info, err := os.Stat(file); err == nil {
		return fmt.Sprint(info.Size(), info.ModTime())
	}
	return ""
}

// Overlays returns all that the map has under some settings, which the forest must serve. It
// opens only files that it has never seen.
func (f *Forest) Overlays(set settings.Settings) []*Overlay {
	return f.overlays(context.Background(), set, false)
}

// Refresh is Overlays, but opens again any file that has changed, come or gone.
func (f *Forest) Refresh(ctx context.Context, set settings.Settings) []*Overlay {
	return f.overlays(ctx, set, true)
}

func (f *Forest) overlays(ctx context.Context, set settings.Settings, refresh bool) []*Overlay {
	if !f.Mapped() {
		return nil
	}
	all := slices.Clone(f.surveyed)
	for _, o := range []*settings.Option{settings.Context, settings.Terrain, settings.Background} {
		for _, line := range set.Paths(o) {
			if o != settings.Context || !slices.ContainsFunc(f.surveyed,
				func(s *Overlay) bool { return s.Option == o && s.Line == line }) {
				all = append(all, f.shelved(ctx, set, o, line, refresh)...)
			}
		}
	}
	return all
}

func (f *Forest) shelved(
	ctx context.Context, set settings.Settings, o *settings.Option, line string, refresh bool,
) []*Overlay {
	key := shelfKey{option: o, line: line, crs: set[settings.CRS], plane: f.drawnOn.String()}
	if o == settings.Terrain {
		key.unit = set[settings.TerrainUnit]
	}
	if kept, ok := f.Sources.drawn.Load(key); ok && (!refresh || kept.(*shelved).stamp == stampOf(line)) {
		return kept.(*shelved).overlays
	}
	opened := &shelved{stamp: stampOf(line)}
	if opened.overlays = f.open(ctx, f.newOverlay(o, line), key.unit); ctx.Err() == nil {
		f.Sources.drawn.Store(key, opened)
	}
	return opened.overlays
}

// open fills an overlay in, or makes one like it for each layer of its file.
func (f *Forest) open(ctx context.Context, o *Overlay, unit string) []*Overlay {
	switch o.Option {
	case settings.Terrain:
		if o.Terrain, o.Err = scenery.OpenTerrain(o.Line, unit, f.drawnOn); o.Err == nil {
			o.Warnings = o.Terrain.Warnings
		}
	case settings.Background:
		if o.Imagery, o.Err = scenery.OpenImagery(o.Line, f.drawnOn); o.Err == nil {
			o.Warnings = o.Imagery.Warnings
		}
	default:
		layers, err := f.Sources.openPart(ctx, o.Line)
		if o.Err = err; err != nil {
			break
		}
		all := make([]*Overlay, len(layers))
		for i, l := range layers {
			one := *o
			if all[i] = &one; len(layers) > 1 {
				one.Name, one.Part = cmp.Or(l.Name, o.Name), l.Name
			}
			one.Err = f.placeOverlay(&one, l)
		}
		return all
	}
	return []*Overlay{o}
}

// placeOverlay brings a layer into the plane as the survey would have, on a copy of the forest that takes the warnings.
func (f *Forest) placeOverlay(o *Overlay, l *layer.Layer) error {
	u, main := &use{Layer: l, role: asContext, extent: extentOf(l)}, *f.main
	g := &Forest{Sources: f.Sources, Settings: f.Settings, Units: f.Units, frame: f.frame, main: &main, uses: []*use{u}}
	if err := g.placeBeside(u); err != nil {
		return err
	}
	if text := farFromTheBlocks(g, u); text != "" {
		g.warn(Warning{Text: u.Source() + " " + text})
	}
	o.draw(g.gather(func(*use) bool { return true }))
	o.Warnings = Texts(g.Warnings)
	return nil
}
