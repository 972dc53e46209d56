// Package patchworks reads the tracks of a Patchworks model, and poses them as an estate.
package patchworks

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
	"greenup/solve"
)

// A model is the tracks, as they were read.
type model struct {
	about  imported.About
	folder *imported.Folder
	years  int

	curves     map[string]curve
	labels     names
	treatments names
	trackNames names
	tracks     []*track
	ids        names
	blocks     []block
	groupNames names
	groups     [][]bool // by group and block
	accounts   [][]entry
	lost       map[string]string // why an account cannot be worked out, by its name in lower case
	// volume holds the labels that are the timber: those that are cut, and those that stand.
	volume []entry

	wishes       []wish
	savedPeriods int             // the last in the saved targets
	timetables   map[int][]event // by block, from the schedule that is replayed, where its years are not the usual ones
}

// names gives each of some texts a place, in the order in which they come.
type names struct {
	list   []string
	places map[string]int
}

func (n *names) place(name string) int {
	i, known := n.places[name]
	if !known {
		if n.places == nil {
			n.places = map[string]int{}
		}
		i, n.places[name], n.list = len(n.list), len(n.list), append(n.list, name)
	}
	return i
}

// A layout says where a model's files are.
type layout struct {
	tables  map[string][]string // keys, by the table's name
	homes   []string            // the folders in which a saved scenario may lie
	periods int
	years   float64
	shape   string // the key of the map
	key     string
	notes   []string
}

var tableNames = []string{
	"blocks", "curves", "features", "treatments", "products", "accounts", "groups", "tracknames",
	"strata", "packages", "topology",
}

// Main returns the file by which a folder's model is opened: its blocks table or else its only .pin, here or one folder
// down. It is "" if there is none.
func Main(folder *imported.Folder) (string, error) {
	tracks := func(in string) string {
		if folder.Find(in, "curves.csv") == "" {
			return ""
		}
		return folder.Find(in, "blocks.csv")
	}
	if key := tracks("."); key != "" {
		return key, nil
	}
	var pins, tracked []string
	for _, in := range append([]string{"."}, folder.List(".")...) {
		if key := tracks(in); key != "" {
			tracked = append(tracked, key)
		}
		for _, name := range folder.List(in) {
			if isPin(name) {
				pins = append(pins, path.Join(in, name))
			}
		}
	}
	switch {
	case len(pins) == 1:
		return pins[0], nil
	case len(tracked) == 1:
		return tracked[0], nil
	case len(pins)+len(tracked) > 0:
		for i := range tracked {
			tracked[i] = path.Dir(tracked[i])
		}
		return "", fmt.Errorf("%s holds several models; name one of %s",
			folder.Shown("."), words.List(append(pins, tracked...), 10))
	}
	return "", nil
}

func isPin(name string) bool { return strings.EqualFold(path.Ext(name), ".pin") }

// Map returns the key of the map that a .pin names, or "".
func Map(folder *imported.Folder, main string) string {
	l, _ := layOut(folder, main) // any fault is reported when it is opened
	return l.shape
}

func layOut(folder *imported.Folder, main string) (l layout, err error) {
	l.tables = map[string][]string{"blocks": {main}}
	if isPin(main) {
		if l, err = readPin(folder, main); err != nil {
			return l, err
		}
	}
	tracks := path.Dir(l.tables["blocks"][0])
	l.homes = slices.Compact([]string{path.Dir(main), tracks})
	for _, name := range tableNames {
		if key := folder.Find(tracks, name+".csv"); key != "" && l.tables[name] == nil {
			l.tables[name] = []string{key}
		}
	}
	if key := folder.Find(tracks, "protoaccounts.csv"); key != "" && l.tables["accounts"] == nil {
		l.tables["accounts"] = []string{key}
	}
	for _, name := range folder.List(tracks) {
		if tableOf(name) == "topology" && l.tables["topology"] == nil {
			l.tables["topology"] = []string{path.Join(tracks, name)}
		}
	}
	return l, nil
}

// Open reads the model whose .pin, or table of blocks, is main.
func Open(folder *imported.Folder, main string, o imported.Options) (imported.Model, error) {
	l, err := layOut(folder, main)
	if err != nil {
		return nil, err
	}
	m := &model{folder: folder, curves: map[string]curve{}, lost: map[string]string{}, about: imported.About{
		Program: "Patchworks", Name: o.Name, ByID: true, Key: l.key, Schedule: ".csv", Notes: l.notes,
		Periods: cmp.Or(o.Periods, l.periods), Years: cmp.Or(o.Years, l.years, imported.UsualYears),
	}}
	if m.years = int(m.about.Years); m.about.Years != math.Trunc(m.about.Years) {
		return nil, fmt.Errorf("--period-years: Patchworks counts whole years, and %g is not", m.about.Years)
	}
	for _, step := range []func() error{
		func() error { return m.readTracks(l) },
		func() error { return m.readAccounts(l) },
		func() error { return m.readTopology(l, o.Topology) },
		func() error { return m.readTargets(l, o.Scenario) },
		func() error { return m.chooseVolume(o.Volume) },
		func() (err error) {
			if o.Schedule != nil {
				m.timetables, err = m.readSchedule(o.Schedule)
			}
			return err
		},
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	m.settleHorizon(o.Years == 0 && l.years == 0)
	maps.DeleteFunc(m.timetables, func(b int, _ []event) bool { return m.usual(b) })
	m.describe()
	return m, nil
}

func (m *model) About() *imported.About { return &m.about }

// settleHorizon takes the length of the saved targets or of the schedule, where nothing else gives one.
func (m *model) settleHorizon(yearsGuessed bool) {
	if yearsGuessed {
		m.about.Note(imported.YearsGuessed)
	}
	if m.about.Periods > 0 {
		return
	}
	for _, events := range m.timetables {
		m.about.Periods = max(m.about.Periods, m.periodOf(events[len(events)-1].year))
	}
	m.about.Periods = min(cmp.Or(max(m.about.Periods, m.savedPeriods), imported.UsualPeriods), solve.MaxPeriods)
	m.about.Warnf("The tracks state no horizon, so they are run for %s; --periods gives another.",
		words.Count(m.about.Periods, "period"))
}

// periodOf returns the one that a year from 1 lies in.
func (m *model) periodOf(year int) int { return (year + m.years - 1) / m.years }

// describe says what was understood.
func (m *model) describe() {
	a := &m.about
	said := []string{fmt.Sprintf("Patchworks model %s: %s on %s, %s, %s, %s and %s, over %s of %d years.", a.Name,
		words.Count(len(m.blocks), "block"), words.Count(len(m.tracks), "track"),
		words.Count(len(m.curves), "curve"), words.Count(len(m.groups), "group"),
		words.Count(len(a.Accounts), "account"), words.Count(len(m.wishes), "active target"),
		words.Count(a.Periods, "period"), m.years)}
	if m.treatments.list != nil {
		said = append(said, "Treatments: "+words.List(m.treatments.list, 12)+". "+
			"Green-up, if it is asked for, applies to one that sets a stand back to under half its offset.")
	}
	var labels []string
	for _, e := range m.volume {
		labels = append(labels, m.labels.list[e.label])
	}
	if labels != nil {
		said = append(said, "Volume is "+words.List(labels, 4)+"; --field yield=LABEL chooses another product.")
	}
	a.Notes = append(said, a.Notes...)
}
