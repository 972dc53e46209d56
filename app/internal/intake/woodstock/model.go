// Package woodstock reads a Woodstock model, and poses it as an estate.
package woodstock

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
)

// A model is all the sections, as they were read. Its names are held in lower case.
type model struct {
	about  imported.About
	folder *imported.Folder

	constants map[string]string
	themes    []*theme
	areas     []area

	yields      map[string]int // every name that is defined or used
	yieldNames  []string
	yieldBlocks []*yieldBlock
	yieldUses   map[int]line // the first place where each is used
	volume      int          // the yield that is the timber, or -1

	actions      []*action // the last is _DEATH
	actionGroups map[string][]int
	lifespans    []lifespan

	outputs     []*output
	outputNamed map[string]*output
	terms       []*term
	reported    []view // by account
	objective   *objective
	constraints []*constraint
}

// A section is one that can change a figure. They are listed in the order in which they must be read.
type section struct {
	name, extension string
	read            func(*model, source) error
}

var sections = []section{
	{"CONSTANTS", "con", (*model).readConstants},
	{"CONTROL", "run", (*model).readControl},
	{"LANDSCAPE", "lan", (*model).readLandscape},
	{"AREAS", "are", (*model).readAreas},
	{"YIELDS", "yld", (*model).readYields},
	{"ACTIONS", "act", (*model).readActions},
	{"TRANSITIONS", "trn", (*model).readTransitions},
	{"LIFESPAN", "lif", (*model).readLifespan},
	{"OUTPUTS", "out", (*model).readOutputs},
	{"OPTIMIZE", "opt", (*model).readOptimize},
}

// idleSections change no figure of a plan.
var idleSections = []string{"REPORTS", "GRAPHICS", "MAP", "MAPS", "QUEUE", "SCHEDULE", "LPSCHEDULE"}

// Main returns the file by which a folder's model is opened: its primary file or, with none, its landscape.
// It is "" if there is neither.
func Main(folder *imported.Folder) (string, error) {
	for _, extension := range []string{".pri", ".lan"} {
		names := slices.DeleteFunc(folder.List("."), func(name string) bool {
			return !strings.EqualFold(path.Ext(name), extension)
		})
		if len(names) > 1 {
			return "", fmt.Errorf("%s holds several models; name one of %s", folder.Shown("."), words.List(names, 10))
		}
		if len(names) == 1 {
			return names[0], nil
		}
	}
	return "", nil
}

// Open reads the model whose primary file, or landscape, is main.
func Open(folder *imported.Folder, main string, o imported.Options) (imported.Model, error) {
	m := &model{
		folder: folder, constants: map[string]string{}, yields: map[string]int{}, yieldUses: map[int]line{},
		actionGroups: map[string][]int{}, outputNamed: map[string]*output{},
		about: imported.About{
			Program:  "Woodstock",
			Name:     strings.TrimSuffix(main, path.Ext(main)),
			Periods:  o.Periods,
			Years:    cmp.Or(o.Years, imported.UsualYears),
			Schedule: ".seq",
		},
	}
	sources, err := m.findSections(main)
	if err == nil {
		err = m.takeScenario(sources, o.Scenario)
	}
	for _, s := range sections {
		if err == nil {
			err = s.read(m, sources[s.name])
		}
		if err == nil && s.name == "CONTROL" && m.about.Periods == 0 {
			m.guessHorizon(o.Schedule)
		}
	}
	if err == nil {
		err = m.chooseVolume(o.Volume)
	}
	if err != nil {
		return nil, err
	}
	m.describe(o.Years == 0)
	return m, nil
}

func (m *model) About() *imported.About { return &m.about }

// describe says what was understood.
func (m *model) describe(yearsGuessed bool) {
	a := &m.about
	a.Themes = len(m.themes)
	title := "Woodstock model " + a.Name
	if a.Scenario != "" {
		title += ", scenario " + a.Scenario
	}
	var actions, openings []string
	for _, action := range m.actions[:m.death()] {
		if actions = append(actions, action.name); action.opens() {
			openings = append(openings, action.name)
		}
	}
	said := []string{fmt.Sprintf("%s: %s, %s, %s, %s and %s, over %s.",
		title, words.Count(len(m.themes), "theme"), words.Count(len(m.areas), "area record"),
		words.Count(len(m.yieldNames), "yield"), words.Count(len(m.outputs), "output"),
		words.Count(len(m.constraints), "constraint"), words.Count(a.Periods, "period"))}
	if actions != nil {
		said = append(said, fmt.Sprintf("Actions: %s. Green-up, if it is asked for, applies to %s.",
			words.List(actions, 12), cmp.Or(words.List(openings, 12), "none")))
	}
	if m.objective != nil {
		said = append(said, "Objective: "+m.objective.at.text+".")
	}
	if m.volume >= 0 {
		said = append(said, "Volume is the yield "+m.yieldNames[m.volume]+"; --field yield=NAME chooses another.")
	}
	if yearsGuessed {
		said = append(said, imported.YearsGuessed)
	}
	a.Notes = append(said, a.Notes...)
}
