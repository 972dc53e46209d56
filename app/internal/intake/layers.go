package intake

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/internal/filepart"
	"greenup/internal/words"
)

// additions are the options that add layers to a survey, each with its role.
var additions = []struct {
	option *settings.Option
	role   role
}{
	{settings.Reserves, asReserves},
	{settings.Avoid, asAvoided},
	{settings.Streams, asStreams},
	{settings.Context, asContext},
}

// surveyedPaths returns the files of one of those that a survey reads.
func (f *Forest) surveyedPaths(o *settings.Option) []string {
	if o == settings.Context {
		return f.Sources.withheld(f.Settings)
	}
	return f.Settings.Paths(o)
}

// addedLayers reads the files of the additions.
func (f *Forest) addedLayers(ctx context.Context) (added []*use, err error) {
	for _, o := range additions {
		for i, path := range f.surveyedPaths(o.option) {
			layers, err := f.Sources.openPart(ctx, path)
			if err != nil {
				return nil, fmt.Errorf("--%s: %w", o.option.Name, err)
			}
			for _, l := range layers {
				added = append(added, &use{Layer: l, role: o.role, option: o.option, file: i, extent: extentOf(l)})
			}
		}
	}
	return added, nil
}

// openPart returns the layers of a file, or the one that the path picks.
// A file that is among the sources is not read again.
func (s *Sources) openPart(ctx context.Context, path string) (layers []*layer.Layer, err error) {
	file, part := filepart.Split(path)
	layers = slices.DeleteFunc(slices.Clone(s.Layers), func(l *layer.Layer) bool {
		return dataset(l.File) != dataset(file)
	})
	shared := len(layers) > 1
	if len(layers) == 0 {
		if layers, err = layer.Open(ctx, file); err != nil {
			return nil, err
		}
	}
	names := (&Sources{Layers: layers}).LayerNames()
	layers = slices.DeleteFunc(layers, func(l *layer.Layer) bool {
		return l.Table || part != "" && !strings.EqualFold(l.Name, part)
	})
	if len(layers) == 0 || shared && part == "" {
		return nil, fmt.Errorf("%s: pick one of its layers of features, as %s:LAYER; they are: %s",
			path, filepath.Base(file), words.List(names, 50))
	}
	for _, l := range layers {
		err = cmp.Or(err, l.Err)
	}
	return layers, err
}

// chooseLayers applies --layer, and leaves out the layers that have been given another use.
func (f *Forest) chooseLayers(added []*use) error {
	names, all := f.Settings.List(settings.Layer), f.Sources.LayerNames()
	among := func(names []string, name string) bool {
		return slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
	}
	for _, name := range names {
		if !among(all, name) {
			return fmt.Errorf("there is no layer %q; the layers are: %s", name, words.List(all, 50))
		}
	}
	for _, l := range f.Sources.Layers {
		switch {
		case l.Table && len(f.Sources.Layers) == 1:
			return lack(l.Source() + " is a table with no shapes; " +
				"give the file of block polygons, and this with --attributes")
		case l.Table && l.Members.Get(saved.MemberName) != "": // an export's own figures
		case l.Table && !f.isNamed(l.File):
			f.notef("%s is a table, and is not used; --attributes %s:%s joins it.",
				l.Source(), filepath.Base(l.File), l.Name)
		case l.Table || l.Name != "" && len(names) > 0 && !among(names, l.Name):
		case slices.ContainsFunc(added, func(u *use) bool { return u.Layer == l }):
		case l.Err != nil && len(all) > 1:
			return fmt.Errorf("%w; choose the layers to read with --layer among: %s", l.Err, words.List(all, 50))
		case l.Err != nil:
			return l.Err
		default:
			f.uses = append(f.uses, &use{Layer: l, named: among(names, l.Name)})
		}
	}
	for _, file := range f.Sources.Files {
		ofFile := func(u *use) bool { return u.File == file }
		if len(names) > 0 && !slices.ContainsFunc(slices.Concat(f.uses, added), ofFile) {
			f.warn(Warning{Text: "Nothing of " + file + " is read, as --layer names none of its layers."})
		}
	}
	return nil
}

// isNamed reports whether a setting names a file, or a part of it.
func (f *Forest) isNamed(file string) bool {
	return slices.ContainsFunc(settings.All, func(o *settings.Option) bool {
		return strings.HasPrefix(f.Settings.Path(o), file)
	})
}
