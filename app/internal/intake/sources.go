// Package intake turns a user's files into a forest, and holds every doubt about the data.
// Read gives Sources, Survey makes them a Forest, and that gives its Stands under any settings.
package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake/patchworks"
	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
	"greenup/assets"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/safefile"
)

// The demos, both synthetic.
const (
	WatershedDemo = ""
	EstateDemo    = "estate"
)

// Sources are the files as read, before any setting applies.
type Sources struct {
	Files  []string // none for the demo
	Demo   string   // which of those
	Layers []*layer.Layer
	// Settings are those that came with the files: from a project file or an export.
	Settings settings.Settings
	// Document is the project file that named the files, or nil.
	Document *saved.Document
	// Member is that of an export among the files, or nil.
	Member *saved.Member

	model  *modelSource // nil if there is none
	routed *roadMemo    // the roads last routed over these
	drawn  *shelf
}

// Read reads layers and at most one model, or one project file. A table among the files is taken for what its
// heading shows it to be. With no layer it reads a demo: the one named, unless a project file names its own.
func Read(ctx context.Context, files []string, demo string) (*Sources, error) {
	s := &Sources{Settings: settings.Settings{}, routed: &roadMemo{}, drawn: &shelf{}}
	if slices.ContainsFunc(files, saved.IsDocument) {
		if len(files) > 1 {
			return nil, errors.New("a project file names its own data; open it alone")
		}
		var err error
		if s.Document, err = saved.ReadDocument(files[0]); err != nil {
			return nil, err
		}
		files, demo = s.Document.Files, s.Document.Demo
	}
	for _, file := range files {
		if err := s.add(ctx, file); err != nil {
			return nil, err
		}
	}
	if err := s.addModelMap(ctx); err != nil {
		return nil, err
	}
	if len(s.Files) == 0 {
		if len(files) > 0 {
			return nil, fmt.Errorf("%s is %s; give the file of block polygons, or the model, too",
				files[0], kindOf(files[0]))
		}
		if err := s.addDemo(ctx, demo); err != nil {
			return nil, err
		}
	}
	if s.Document != nil {
		s.Settings = s.Document.Settings
	}
	return s, nil
}

func kindOf(file string) string {
	if isTable(file) {
		return "a table"
	}
	return "a raster"
}

// isTable reports whether a file's name is that of a table, not a layer.
func isTable(file string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx", ".seq", "._seq"}, extension(file))
}

func extension(file string) string { return strings.ToLower(filepath.Ext(file)) }

// dataset returns the same name for every part of a shapefile.
func dataset(file string) string {
	if slices.Contains([]string{".shp", ".dbf", ".shx", ".prj", ".cpg"}, extension(file)) {
		file = strings.TrimSuffix(file, filepath.Ext(file)) + ".shp"
	}
	return filepath.Clean(file)
}

func (s *Sources) add(ctx context.Context, file string) error {
	if isTable(file) {
		return s.addTable(file)
	}
	if scenery.IsRaster(file) {
		return s.addRaster(file)
	}
	if slices.ContainsFunc(s.Files, func(other string) bool { return dataset(other) == dataset(file) }) {
		return nil
	}
	model, err := findModel(file)
	if err != nil {
		return err
	}
	if s.Files = append(s.Files, file); model != nil {
		if s.model != nil && s.model.Files == nil {
			return fmt.Errorf("%s is a second model; open one at a time", file)
		}
		s.model = model // in the place of any that an export holds
		return nil
	}
	layers, err := layer.Open(ctx, file)
	if err != nil {
		return err
	}
	return s.addLayers(layers...)
}

func (s *Sources) addDemo(ctx context.Context, name string) error {
	data, known := map[string][]byte{WatershedDemo: assets.Demo, EstateDemo: assets.Estate}[name]
	if !known {
		return fmt.Errorf("the project file names a demo, %q, that this Greenup does not have", name)
	}
	demo, err := layer.Parse(ctx, assets.DemoName, data)
	if err != nil {
		return err
	}
	s.Demo = name
	return s.addLayers(demo)
}

// addTable takes a table for the targets, the treatments, the curve rules or a schedule if it has their
// columns, and otherwise for the yields.
func (s *Sources) addTable(file string) error {
	option := settings.Yields
	if strings.HasSuffix(extension(file), "seq") {
		option = settings.Schedule
	} else if t, err := table.Read(file); err == nil && t.Column("age", "x") < 0 {
		// Any error is reported when it is read for its use.
		switch {
		case t.Column("measure") >= 0 || patchworks.IsTargets(file):
			option = settings.Targets
		case t.Column("delta") >= 0:
			option = settings.Schedule
		case isTopology(file):
			option = settings.Neighbours
		case t.Column("treatment") >= 0:
			option = settings.Treatments
		case t.Column("where") >= 0:
			option = settings.CurveRules
		}
	}
	if s.Settings.Path(option) != "" {
		return fmt.Errorf("%s is a second table; say what each is with --yields, --treatments, --targets, "+
			"--curve-rules, --attributes or --neighbours", file)
	}
	s.Settings = settings.Settings{option: file}.Over(s.Settings)
	return nil
}

// addRaster takes the first raster of elevations for the terrain, and any other for imagery.
func (s *Sources) addRaster(file string) error {
	if _, err := os.Stat(file); err != nil {
		return fmt.Errorf("%s: %w", file, safefile.Cause(err))
	}
	option := settings.Background
	if scenery.IsTerrain(file) && !s.Settings.Has(settings.Terrain) {
		option = settings.Terrain
	}
	s.Settings = s.Settings.WithList(option, append(s.Settings.List(option), file))
	return nil
}

func (s *Sources) addLayers(layers ...*layer.Layer) (err error) {
	s.Layers = append(s.Layers, layers...)
	for _, l := range layers {
		if raw := l.Members.Get(saved.MemberName); raw != "" && s.Member == nil {
			if s.Member, err = saved.ParseMember(raw); err != nil {
				return fmt.Errorf("%s: %w", l.Source(), err)
			}
			if s.Settings = s.Settings.Over(s.Member.Settings); s.Member.Model != nil && s.model == nil {
				s.model = &modelSource{*s.Member.Model, l.Source()}
			}
		}
	}
	return nil
}

// Title names the forest.
func (s *Sources) Title() string {
	if len(s.Files) == 0 {
		return "Synthetic demo " + cmp.Or(s.Demo, "watershed")
	}
	if s.model != nil && s.model.Files == nil {
		return s.model.Name
	}
	return stem(s.Files[0])
}

func stem(file string) string {
	return strings.TrimSuffix(filepath.Base(file), filepath.Ext(filepath.Base(file)))
}

// savedAs returns the format of the project file or export among the files, and the
// settings that it was saved with; or 0.
func (s *Sources) savedAs() (format int, set settings.Settings) {
	switch {
	case s.Document != nil:
		return s.Document.Format, s.Document.Settings
	case s.Member != nil:
		return s.Member.Format, s.Member.Settings
	}
	return 0, nil
}

// LayerNames lists the layers that can be chosen among.
func (s *Sources) LayerNames() (names []string) {
	for _, l := range s.Layers {
		if l.Name != "" && !l.Table {
			names = append(names, l.Name)
		}
	}
	return names
}

// Locks returns those saved in a project file or an export.
func (s *Sources) Locks() saved.Locks {
	switch {
	case s.Document != nil:
		return s.Document.Locks
	case s.Member != nil:
		return s.Member.Locks
	}
	return nil
}
