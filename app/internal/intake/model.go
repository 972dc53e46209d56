package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake/imported"
	"greenup/app/internal/intake/patchworks"
	"greenup/app/internal/intake/woodstock"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/safefile"
)

// A program is one whose models Greenup opens.
type program struct {
	name       string
	extensions []string // of the files that open a model
	main       func(*imported.Folder) (string, error)
	open       func(*imported.Folder, string, imported.Options) (imported.Model, error)
}

var programs = []program{
	{"Woodstock", []string{".pri", ".lan"}, woodstock.Main, woodstock.Open},
	{"Patchworks", []string{".pin"}, patchworks.Main, patchworks.Open},
}

// A modelSource says where a model is: in a folder, or in an export.
type modelSource struct {
	saved.Model
	root string // the folder, or the export's name
}

func (m *modelSource) folder() *imported.Folder {
	if m.Files != nil {
		return imported.Stored(m.root, m.Files)
	}
	return imported.OnDisk(m.root)
}

// findModel returns the model that a file or a folder opens, or nil.
func findModel(file string) (*modelSource, error) {
	info, err := os.Stat(file)
	for _, p := range programs {
		m := &modelSource{saved.Model{Program: p.name, Name: stem(file), Main: filepath.Base(file)}, filepath.Dir(file)}
		switch {
		case slices.Contains(p.extensions, extension(file)) && err != nil:
			return nil, fmt.Errorf("%s: %w", file, safefile.Cause(err))
		case slices.Contains(p.extensions, extension(file)) && !info.IsDir():
			return m, nil
		case err == nil && info.IsDir():
			m.root, m.Name = file, folderName(file)
			if main, err := p.main(m.folder()); main != "" || err != nil {
				m.Main = main
				return m, err
			}
		}
	}
	return nil, nil
}

// folderName names a model by its folder or, if that is called tracks, by the one above.
func folderName(folder string) string {
	folder, _ = filepath.Abs(folder) // it has just been read
	if table.Fold(filepath.Base(folder)) == "tracks" {
		folder = filepath.Dir(folder)
	}
	return filepath.Base(folder)
}

// HasModel reports whether a Woodstock or Patchworks model is among the sources.
func (s *Sources) HasModel() bool { return s.model != nil }

// addModelMap reads the map that a model names, unless the user has given one.
func (s *Sources) addModelMap(ctx context.Context) error {
	if s.model == nil || len(s.Layers) > 0 || extension(s.model.Main) != ".pin" {
		return nil
	}
	folder := s.model.folder()
	key := patchworks.Map(folder, s.model.Main)
	if key == "" {
		return nil
	}
	layers, err := layer.Open(ctx, folder.Shown(key))
	if err != nil {
		return err
	}
	return s.addLayers(layers...)
}

// A Model is one from another program, with the files that it was read from.
type Model struct {
	imported.Model
	*imported.About
	Schedule *imported.File // to be replayed, or nil

	source   *modelSource
	folder   *imported.Folder
	topology *imported.File // that --neighbours names, or nil
}

// Saved returns the model as an export holds it.
func (m *Model) Saved() *saved.Model {
	held := m.source.Model
	if held.Scenario, held.Schedule, held.Files = m.Scenario, "", m.folder.Texts(); m.Schedule != nil {
		held.Schedule = m.Schedule.Key
	}
	return &held
}

// Digest returns a fingerprint of the model's files.
func (m *Model) Digest() uint64 { return m.folder.Digest() }

// Paths returns the model's files.
func (m *Model) Paths() []string { return m.folder.Paths() }

// ownGrowth are the options that say how stands grow and what they earn, which a model says for itself.
var ownGrowth = []*settings.Option{
	settings.Yields, settings.Treatments, settings.Rotations, settings.CurveRules, settings.Price, settings.LoggingCost,
	settings.OutputPrice, settings.HaulCost,
}

// Settle returns the settings with what the forest's model brings: its horizon, and no rules but its own.
// A saved table of Patchworks targets stands for its scenario.
func (f *Forest) Settle(set settings.Settings) (settings.Settings, error) {
	if f.Model == nil {
		return set, nil
	}
	for _, o := range ownGrowth {
		if set.Uses(o) {
			return nil, fmt.Errorf("--%s cannot go with a %s model, which has its own yields, treatments and values",
				o.Name, f.Model.Program)
		}
	}
	return asScenario(set).Over(settings.Settings{
		settings.Periods:       fmt.Sprint(f.Model.Periods),
		settings.PeriodYears:   fmt.Sprint(f.Model.Years),
		settings.Greenup:       "0",
		settings.FlowTolerance: "off",
	}), nil
}

func asScenario(set settings.Settings) settings.Settings {
	if file := set.Path(settings.Targets); patchworks.IsTargets(file) {
		set = set.Over(nil)
		set[settings.Scenario], _ = filepath.Abs(file) // on failure it is not found, and that is said
		delete(set, settings.Targets)
	}
	return set
}

// Serves reports whether the forest is what a survey under some settings would make. A model is read for one horizon.
func (f *Forest) Serves(set settings.Settings) bool {
	if !slices.Equal(f.Sources.withheld(set), f.Sources.withheld(f.Settings)) {
		return false
	}
	if f.Model == nil {
		return set.Same(f.Settings, settings.Reading)
	}
	same := func(o *settings.Option) bool { return set[o] == f.asked[o] || set[o] == f.Settings[o] }
	return asScenario(set).Same(f.Settings, settings.Reading) && same(settings.Periods) && same(settings.PeriodYears)
}

func (f *Forest) readModel(context.Context) (err error) {
	source, set := f.Sources.model, asScenario(f.Settings)
	if source == nil {
		for _, o := range []*settings.Option{settings.Scenario, settings.Schedule} {
			if set.Has(o) {
				return fmt.Errorf("--%s needs a Woodstock or Patchworks model among the files", o.Name)
			}
		}
		return nil
	}
	m := &Model{source: source, folder: source.folder()}
	o := imported.Options{
		Name:     source.Name,
		Scenario: cmp.Or(set[settings.Scenario], source.Scenario),
		Volume:   set.Columns()["yield"],
	}
	if set.Has(settings.Periods) {
		o.Periods = set.Int(settings.Periods)
	}
	if set.Has(settings.PeriodYears) {
		o.Years = set.Number(settings.PeriodYears)
	}
	if set.Has(settings.Schedule) {
		o.Schedule, err = m.folder.Take(set[settings.Schedule])
	} else if source.Schedule != "" {
		o.Schedule, err = m.folder.Read(source.Schedule)
	}
	if err == nil && isTopology(set[settings.Neighbours]) {
		o.Topology, err = m.folder.Take(set[settings.Neighbours])
	}
	p := slices.IndexFunc(programs, func(p program) bool { return p.name == source.Program })
	if p < 0 {
		err = errors.New(source.root + ": its model is of a program that this Greenup does not know")
	}
	if err == nil {
		m.Model, err = programs[p].open(m.folder, source.Main, o)
	}
	if err != nil {
		return err
	}
	m.About, m.Schedule, m.topology, f.Model, f.asked = m.Model.About(), o.Schedule, o.Topology, m, f.Settings
	f.hear(table.Remarks{Notes: m.Notes, Warnings: m.Warnings})
	f.Settings, err = f.Settle(set)
	return err
}

// isTopology reports whether a table of neighbours is in Patchworks's form.
func isTopology(file string) bool {
	if file == "" {
		return false
	}
	t, err := table.Read(file) // any error is reported when it is read for its use
	return err == nil && t.Column("block1") >= 0 && t.Column("distance") >= 0
}
