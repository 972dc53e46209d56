// Package project is the one path from a user's files to a problem, a plan and its
// exports. The command line and the window both take it, in three steps: Read gives
// Sources, Survey makes them a Forest, and Pose makes that a Project.
package project

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/assets"
	"greenup/geo/layer"
	"greenup/internal/words"
)

// Sources are the files as read, before any setting applies.
type Sources struct {
	Files  []string // none for the demo
	Layers []*layer.Layer
	// Settings are those that came with the files: from a project file or an export.
	Settings settings.Settings
	// Document is the project file that named the files, or nil.
	Document *Document

	member *member // of an export among the files
}

// Read reads layers, or one project file. A table among the files is taken for the
// yield table. With no layer it reads the demo.
func Read(ctx context.Context, files []string) (*Sources, error) {
	s := &Sources{Settings: settings.Settings{}}
	if slices.ContainsFunc(files, IsDocument) {
		if len(files) > 1 {
			return nil, errors.New("a project file names its own data; open it alone")
		}
		var err error
		if s.Document, err = readDocument(files[0]); err != nil {
			return nil, err
		}
		files = s.Document.Files
	}
	for _, file := range files {
		if err := s.add(ctx, file); err != nil {
			return nil, err
		}
	}
	if len(s.Files) == 0 {
		if s.Settings.Has(settings.Yields) {
			return nil, fmt.Errorf("%s is a table; give the file of block polygons too", s.Settings[settings.Yields])
		}
		demo, err := layer.Parse(ctx, assets.DemoName, assets.Demo)
		if err != nil {
			return nil, err
		}
		s.Layers = append(s.Layers, demo)
	}
	if s.Document != nil {
		s.Settings = s.Document.Settings
	}
	return s, nil
}

// isTable reports whether a file's name is that of a table, not a layer.
func isTable(file string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, extension(file))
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
		if s.Settings.Has(settings.Yields) {
			return fmt.Errorf("%s is a second table; say what each is with --yields, --attributes or --neighbours", file)
		}
		s.Settings[settings.Yields] = file
		return nil
	}
	if slices.ContainsFunc(s.Files, func(other string) bool { return dataset(other) == dataset(file) }) {
		return nil
	}
	layers, err := layer.Read(ctx, file)
	if err != nil {
		return err
	}
	s.Files, s.Layers = append(s.Files, file), append(s.Layers, layers...)
	for _, l := range layers {
		if raw := l.Members.Get(memberName); raw != "" && s.member == nil {
			if s.member, err = parseMember(raw); err != nil {
				return fmt.Errorf("%s: %w", l.Source(), err)
			}
			s.Settings = s.Settings.Over(s.member.Settings)
		}
	}
	return nil
}

// Title names the forest.
func (s *Sources) Title() string {
	if len(s.Files) == 0 {
		return "Synthetic demo watershed"
	}
	return strings.TrimSuffix(filepath.Base(s.Files[0]), filepath.Ext(s.Files[0]))
}

// LayerNames lists the layers that can be chosen among.
func (s *Sources) LayerNames() (names []string) {
	for _, l := range s.Layers {
		if l.Name != "" {
			names = append(names, l.Name)
		}
	}
	return names
}

// chosenLayers applies the choice of layers. Without one, a file may hold only one layer of polygons.
func (s *Sources) chosenLayers(names []string) (chosen []*layer.Layer, err error) {
	for _, name := range names {
		if !slices.ContainsFunc(s.LayerNames(), func(n string) bool { return strings.EqualFold(n, name) }) {
			return nil, fmt.Errorf("there is no layer %q; the layers are: %s", name, words.List(s.LayerNames(), 50))
		}
	}
	polygons := map[string][]string{}
	for _, l := range s.Layers {
		if l.Name != "" && len(names) > 0 && !slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, l.Name) }) {
			continue
		}
		chosen = append(chosen, l)
		if len(names) == 0 && slices.ContainsFunc(l.Features, func(f layer.Feature) bool { return len(layer.Split(f.Geometry).Polygons) > 0 }) {
			if polygons[l.File] = append(polygons[l.File], l.Name); len(polygons[l.File]) > 1 {
				return nil, fmt.Errorf("%s holds several layers of polygons; choose with --layer among: %s", l.File, words.List(s.LayerNames(), 50))
			}
		}
	}
	return chosen, nil
}

// Schedules returns the named schedules of a project file.
func (s *Sources) Schedules() []SavedSchedule {
	if s.Document == nil {
		return nil
	}
	return s.Document.Schedules
}
