package woodstock

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"greenup/internal/words"
)

var primaryLine = regexp.MustCompile(`^([A-Za-z]+)\s*(?:\[(.*)\])?$`)

// findSections follows the primary file, in which a section may also be written out.
// With none, it goes by the files' extensions.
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
			m.about.Note("The QUEUE section steers Woodstock's simulation, and is passed over; " +
				"the plan follows OPTIMIZE.")
		}
	}
	if missing != nil {
		m.about.Warnf("%s names files that are not there, and they are taken as empty: %s.",
			m.folder.Shown(main), words.List(missing, 10))
	}
	return sources, nil
}

func isSection(name string) bool {
	name = strings.ToUpper(name)
	isRead := slices.ContainsFunc(sections, func(s section) bool { return s.name == name })
	return slices.Contains(idleSections, name) || isRead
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
		m.about.Scenarios = slices.DeleteFunc(m.folder.List(scenarios), func(name string) bool {
			return len(m.folder.List(scenarios+"/"+name)) == 0
		})
	}
	i := slices.IndexFunc(m.about.Scenarios, func(own string) bool { return strings.EqualFold(own, name) })
	switch {
	case name == "" || i < 0 && strings.EqualFold(name, "root"):
		return nil
	case i < 0:
		return fmt.Errorf("--scenario: %s has no scenario %q; it has %s",
			m.folder.Shown("."), name, cmp.Or(words.List(m.about.Scenarios, 20), "none"))
	}
	folder := scenarios + "/" + m.about.Scenarios[i]
	for _, file := range m.folder.List(folder) {
		extension := strings.ToLower(strings.TrimLeft(path.Ext(file), "._"))
		s := slices.IndexFunc(sections, func(s section) bool { return s.extension == extension })
		itsOwn := strings.EqualFold(strings.TrimSuffix(file, path.Ext(file)), m.about.Name)
		if s < 0 || !itsOwn && !strings.HasPrefix(path.Ext(file), "._") {
			continue
		}
		if err := m.takeFile(sources, sections[s].name, folder+"/"+file); err != nil {
			return err
		}
		m.about.Scenario = m.about.Scenarios[i]
	}
	return nil
}
