// Package woodstock reads a Woodstock model, and poses it as an estate.
package woodstock

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
	"greenup/solve"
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
	{"CONSTANTS", "con", (*model).readConstants}, {"CONTROL", "run", (*model).readControl}, {"LANDSCAPE", "lan", (*model).readLandscape},
	{"AREAS", "are", (*model).readAreas}, {"YIELDS", "yld", (*model).readYields}, {"ACTIONS", "act", (*model).readActions},
	{"TRANSITIONS", "trn", (*model).readTransitions}, {"LIFESPAN", "lif", (*model).readLifespan}, {"OUTPUTS", "out", (*model).readOutputs},
	{"OPTIMIZE", "opt", (*model).readOptimize},
}

// idleSections change no figure of a plan.
var idleSections = []string{"REPORTS", "GRAPHICS", "MAP", "MAPS", "QUEUE", "SCHEDULE", "LPSCHEDULE"}

// Main returns the file by which a folder's model is opened: its primary file or, with none, its landscape. It is "" if there is neither.
func Main(folder *imported.Folder) (string, error) {
	for _, extension := range []string{".pri", ".lan"} {
		names := slices.DeleteFunc(folder.List("."), func(name string) bool { return !strings.EqualFold(path.Ext(name), extension) })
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
			Program: "Woodstock", Name: strings.TrimSuffix(main, path.Ext(main)), Periods: o.Periods, Years: cmp.Or(o.Years, imported.UsualYears), Schedule: ".seq",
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

var primaryLine = regexp.MustCompile(`^([A-Za-z]+)\s*(?:\[(.*)\])?$`)

// findSections follows the primary file, in which a section may also be written out. With none, it goes by the files' extensions.
func (m *model) findSections(main string) (map[string]source, error) {
	sources := map[string]source{}
	if !strings.EqualFold(path.Ext(main), ".pri") {
		for _, s := range sections {
			if err := m.takeFile(sources, s.name, m.folder.Find(".", m.about.Name+"."+s.extension)); err != nil {
				return nil, err
			}
		}
		return sources, nil
	}
	lines, err := m.linesOf(main)
	if err != nil {
		return nil, err
	}
	var name string
	var missing []string
	for _, l := range lines {
		parts := primaryLine.FindStringSubmatch(l.text)
		if parts == nil || parts[2] == "" && !isSection(parts[1]) {
			if name == "" {
				return nil, l.fault("it is not a section and its file, as in AREAS [model.are]")
			}
			sources[name] = source{m, name, append(sources[name].lines, l)}
			continue
		}
		name = strings.ToUpper(parts[1])
		key := m.folder.Find(".", parts[2])
		switch {
		case slices.Contains(idleSections, name) || parts[2] == "":
		case sources[name].model != nil:
			return nil, l.fault("the section " + name + " is listed twice")
		case key == "":
			missing = append(missing, parts[2])
		default:
			if err := m.takeFile(sources, name, key); err != nil {
				return nil, err
			}
			if !isSection(name) && len(sources[name].lines) > 0 {
				return nil, l.fault("the section " + name + " is not supported")
			}
		}
		if name == "QUEUE" && key != "" {
			m.about.Note("The QUEUE section steers Woodstock's simulation, and is passed over; the plan follows OPTIMIZE.")
		}
	}
	if missing != nil {
		m.about.Warn(m.folder.Shown(main) + " names files that are not there, and they are taken as empty: " + words.List(missing, 10) + ".")
	}
	return sources, nil
}

func isSection(name string) bool {
	name = strings.ToUpper(name)
	return slices.Contains(idleSections, name) || slices.ContainsFunc(sections, func(s section) bool { return s.name == name })
}

func (m *model) takeFile(sources map[string]source, section, key string) error {
	if key == "" {
		return nil
	}
	lines, err := m.linesOf(key)
	sources[section] = source{m, section, lines}
	return err
}

// takeScenario puts a scenario's sections in the place of the model's own.
func (m *model) takeScenario(sources map[string]source, name string) error {
	scenarios := m.folder.Find(".", "Scenarios")
	if scenarios != "" {
		m.about.Scenarios = slices.DeleteFunc(m.folder.List(scenarios), func(name string) bool { return len(m.folder.List(scenarios+"/"+name)) == 0 })
	}
	i := slices.IndexFunc(m.about.Scenarios, func(own string) bool { return strings.EqualFold(own, name) })
	switch {
	case name == "" || i < 0 && strings.EqualFold(name, "root"):
		return nil
	case i < 0:
		return fmt.Errorf("--scenario: %s has no scenario %q; it has %s", m.folder.Shown("."), name, cmp.Or(words.List(m.about.Scenarios, 20), "none"))
	}
	folder := scenarios + "/" + m.about.Scenarios[i]
	for _, file := range m.folder.List(folder) {
		extension := strings.ToLower(strings.TrimLeft(path.Ext(file), "._"))
		s := slices.IndexFunc(sections, func(s section) bool { return s.extension == extension })
		if s < 0 || !strings.EqualFold(strings.TrimSuffix(file, path.Ext(file)), m.about.Name) && !strings.HasPrefix(path.Ext(file), "._") {
			continue
		}
		if err := m.takeFile(sources, sections[s].name, folder+"/"+file); err != nil {
			return err
		}
		m.about.Scenario = m.about.Scenarios[i]
	}
	return nil
}

func (m *model) readConstants(src source) error {
	return src.each(func(l line) error {
		fields := strings.Fields(l.text)
		if len(fields) < 2 || l.keyword() != "" {
			return l.fault("a constant is a name and its value")
		}
		value := strings.Join(fields[1:], " ")
		if s := m.scan(l.with(value)); len(fields) > 2 || strings.ContainsAny(value[1:], "+-*/^") && !strings.ContainsFunc(value, isLetter) {
			if value = formatNumber(s.constant()); s.end() != nil {
				return l.fault("a constant has one value, or a sum that gives one")
			}
		}
		m.constants[strings.ToLower(strings.TrimPrefix(fields[0], "#"))] = value
		return nil
	})
}

// idleSwitches are those of the control section that only say what Woodstock runs and prints.
var idleSwitches = []string{
	"*GRAPHICS", "*REPORTS", "*IMAGE", "*BUILD", "*OPTIMIZE", "*SCHEDULE", "*QUEUE", "*WARNINGS", "*DEBUG", "*RUNS", "*MAP", "*MAPS",
}

func (m *model) readControl(src source) error {
	return src.each(func(l line) error {
		if slices.Contains(idleSwitches, l.keyword()) {
			return nil
		}
		if l.keyword() != "*LENGTH" {
			return l.unknown()
		}
		s := m.scan(l.rest())
		if m.about.OwnPeriods = s.whole("the number of periods", 1, mostAge); m.about.Periods == 0 {
			if m.about.Periods = m.about.OwnPeriods; m.about.Periods > solve.MaxPeriods {
				s.fail(fmt.Sprintf("*LENGTH is over the limit of %d periods; give fewer with --periods", solve.MaxPeriods))
			}
		}
		return s.end()
	})
}

// guessHorizon takes a schedule's length, or the usual one.
func (m *model) guessHorizon(schedule *imported.File) {
	m.about.Periods = cmp.Or(min(lastPeriod(schedule), solve.MaxPeriods), imported.UsualPeriods)
	m.about.Warn(fmt.Sprintf("The model has no *LENGTH, so it is run for %s; --periods gives another horizon.", words.Count(m.about.Periods, "period")))
}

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
	said := []string{fmt.Sprintf("%s: %s, %s, %s, %s and %s, over %s.", title, words.Count(len(m.themes), "theme"), words.Count(len(m.areas), "area record"),
		words.Count(len(m.yieldNames), "yield"), words.Count(len(m.outputs), "output"), words.Count(len(m.constraints), "constraint"), words.Count(a.Periods, "period"))}
	if actions != nil {
		said = append(said, fmt.Sprintf("Actions: %s. Green-up, if it is asked for, applies to %s.", words.List(actions, 12), cmp.Or(words.List(openings, 12), "none")))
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
