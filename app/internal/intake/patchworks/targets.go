package patchworks

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// A wish is an active target of a saved scenario.
type wish struct {
	account int
	rows    []estate.Row
}

// IsTargets reports whether a file's name is that of a saved table of targets.
func IsTargets(file string) bool {
	return strings.HasSuffix(strings.ToLower(filepath.Base(file)), "targetsummary.csv")
}

// summaryIn returns the key of the saved targets in a folder, or in the one within it that
// Patchworks saves them to; or "".
func (m *model) summaryIn(folder string) string {
	for _, in := range []string{folder, m.folder.Find(folder, "scenario")} {
		if names := m.folder.List(in); slices.ContainsFunc(names, IsTargets) {
			return path.Join(in, names[slices.IndexFunc(names, IsTargets)])
		}
	}
	return ""
}

// findScenario returns a scenario's summary and its status, either of which may be nil. It is named, or given by
// its path. With no name it is the one that lies with the model, if any does.
func (m *model) findScenario(l layout, name string) (summary, status *imported.File, err error) {
	keys := map[string]string{"": cmp.Or(m.summaryIn(l.homes[0]), m.summaryIn(l.homes[len(l.homes)-1]))}
	for _, home := range l.homes {
		for _, in := range []string{m.folder.Find(home, "scenarios"), m.folder.Find(home, "../scenarios")} {
			for _, own := range m.folder.List(in) {
				if key := m.summaryIn(path.Join(in, own)); key != "" && keys[strings.ToLower(own)] == "" {
					keys[strings.ToLower(own)], m.about.Scenarios = key, append(m.about.Scenarios, own)
				}
			}
		}
	}
	statusOf := func(file string) string { return file[:len(file)-len("Summary.csv")] + "Status.csv" }
	key := keys[strings.ToLower(name)]
	if IsTargets(name) && m.folder.Holds(name) {
		key = name
	}
	switch info, statErr := os.Stat(name); {
	case key != "":
		summary, err = m.folder.Read(key)
		if beside := m.folder.Find(".", statusOf(key)); beside != "" && err == nil {
			status, err = m.folder.Read(beside)
		}
		return summary, status, err
	case name == "":
		return nil, nil, nil
	case statErr == nil:
		outside := &model{folder: imported.OnDisk(name)}
		if key = outside.summaryIn("."); !info.IsDir() && IsTargets(name) {
			outside.folder, key = imported.OnDisk(filepath.Dir(name)), filepath.Base(name)
		}
		if key != "" {
			summary, err = m.folder.Take(outside.folder.Shown(key))
			if beside := outside.folder.Find(".", statusOf(key)); beside != "" && err == nil {
				status, err = m.folder.Take(outside.folder.Shown(beside))
			}
			return summary, status, err
		}
	}
	return nil, nil, fmt.Errorf("--scenario: %q is no saved scenario, nor a folder with a targetSummary.csv; "+
		"the model has %s", name, cmp.Or(words.List(m.about.Scenarios, 20), "none"))
}

// limitColumns are the two sides of a target, with the names that their columns may have.
var limitColumns = [2]struct {
	limit, active string
	weights       []string
}{
	{"MINIMUM", "MINACTIVE", []string{"MINWEIGHT", "MINIMUMWEIGHT", "WEIGHT"}},
	{"MAXIMUM", "MAXACTIVE", []string{"MAXWEIGHT", "MAXIMUMWEIGHT", "WEIGHT"}},
}

// readStatus returns, by target, whether each side is active.
func (m *model) readStatus(file *imported.File) (active map[string][2]bool, err error) {
	active = map[string][2]bool{}
	return active, m.each(file, []string{"TARGET"}, func(s *sheet) {
		on, sided := s.flag("ACTIVE", true), false
		var sides [2]bool
		for side, c := range limitColumns {
			sides[side], sided = on && s.flag(c.active, true), sided || s.Column(c.active) >= 0
		}
		if active[s.id("TARGET")] = sides; !sided && s.Column("ACTIVE") < 0 {
			s.fail("ACTIVE", "there is no such column")
		}
	})
}

func (m *model) readTargets(l layout, scenario string) error {
	summary, status, err := m.findScenario(l, scenario)
	if summary == nil || err != nil {
		return err
	}
	var active map[string][2]bool
	if status == nil {
		m.about.Warnf("%s has no targetStatus.csv beside it, so every limit that has a weight is taken for active.",
			summary.Shown)
	} else if active, err = m.readStatus(status); err != nil {
		return err
	}
	places, foreign := map[string]int{}, []string{}
	err = m.each(summary, []string{"TARGET", "PERIOD"}, func(s *sheet) {
		name, sides := s.id("TARGET"), active[s.id("TARGET")]
		rows := m.readLimits(s, [2]bool{sides[0] || active == nil, sides[1] || active == nil})
		if _, known := places[name]; !known && rows != nil {
			account, err := m.account(name)
			if places[name] = len(m.wishes); err == nil {
				m.wishes = append(m.wishes, wish{account: account})
			} else if places[name], foreign = -1, append(foreign, name); scenario != "" {
				s.fail("TARGET", name+" is active, but is no account of the tracks. "+
					"Flow, ratio and patch accounts of a .pin are not supported; "+
					"turn it off in targetStatus.csv, and ask for flow and green-up with Greenup's own rules")
			}
		}
		if rows != nil && places[name] >= 0 {
			m.wishes[places[name]].rows = append(m.wishes[places[name]].rows, rows...)
		}
	})
	if len(foreign) > 0 {
		m.about.Warnf("%s: these active targets are on no account of the tracks, and are left out: %s.",
			summary.Shown, words.List(foreign, 10))
	}
	if scenario != "" {
		m.about.Scenario = summary.Key
	}
	m.about.Note("The targets are those of " + summary.Shown + ". " +
		"Each unit missed costs its weight; a miss is not squared.")
	return err
}

// readLimits returns the rows of one line of a summary, on its active sides.
func (m *model) readLimits(s *sheet, active [2]bool) (rows []estate.Row) {
	period := s.whole("PERIOD")
	m.savedPeriods = max(m.savedPeriods, period)
	for side, c := range limitColumns {
		limit := strings.ToLower(strings.TrimLeft(s.text(c.limit), "+-"))
		if !active[side] || period < 1 || slices.Contains([]string{"", "nan", "inf", "infinity"}, limit) {
			continue
		}
		if v, err := strconv.ParseFloat(limit, 64); err == nil && v > largest { // it stands for no limit
			continue
		}
		row := estate.Row{Period: period, Upper: side == 1, Fixed: s.needed(c.limit), Weight: 1}
		if i := slices.IndexFunc(c.weights, func(name string) bool { return s.Column(name) >= 0 }); i >= 0 {
			row.Weight = s.number(c.weights[i], 0)
		}
		if row.Weight > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}
