package compare

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/explain"
	"greenup/app/internal/project"
	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

func plain(text string) Cell { return Cell{Text: cmp.Or(text, none), Data: text} }

func sameSplit(a, b *project.Project) bool {
	return a.Settings.Number(settings.MaxBlock) == b.Settings.Number(settings.MaxBlock)
}

// options has a row for every setting of a scenario but the two tables.
func (c *Comparison) options() (rows []Row) {
	const mostValues = 6
	for _, o := range settings.All {
		if o == settings.Treatments || o == settings.Targets {
			continue
		}
		label := c.Plans[0].Units.Label(cmp.Or(o.Label, words.Capital(o.Name)))
		row := c.row(label, o.Name, func(p *project.Plan) Cell { return plain(optionText(p.Settings.Planning(), o)) })
		shortenPaths(row.Cells, o)
		for i, cell := range row.Cells { // such as the edits of roads
			if lines := cell.Lines(); len(lines) > mostValues {
				shown := lines[:mostValues-1]
				row.Cells[i].Text = fmt.Sprintf("%s; and %d more", strings.Join(shown, "; "), len(lines)-len(shown))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func optionText(set settings.Settings, o *settings.Option) string {
	switch {
	case o == settings.Time && !set.Has(o) && set.Has(settings.Iterations):
		return ""
	case o.Kind == settings.Switch:
		return yesOrNo(set.On(o))
	case o.Kind == settings.Number && set.On(o): // a default may be spelt otherwise
		return strconv.FormatFloat(set.Number(o), 'f', -1, 64)
	case set.Rows(o) != nil:
		var rows []string
		for _, cells := range set.Rows(o)[1:] {
			rows = append(rows, strings.Join(cells, " → "))
		}
		return strings.Join(rows, "; ")
	case set.Paths(o) != nil: // one file is the same by any path
		var paths []string
		for _, path := range set.Paths(o) {
			absolute, _ := filepath.Abs(path)
			paths = append(paths, cmp.Or(absolute, path))
		}
		return strings.Join(paths, "; ")
	}
	return strings.ReplaceAll(set.Text(o), "\n", "; ")
}

func yesOrNo(yes bool) string { return map[bool]string{true: "yes", false: "no"}[yes] }

// shortenPaths drops the folders that all the files in a row share.
func shortenPaths(cells []Cell, o *settings.Option) {
	var paths []string
	for _, cell := range cells {
		if filepath.IsAbs(cell.Data) && o.Kind != settings.List {
			paths = append(paths, strings.Split(cell.Data, "; ")...)
		}
	}
	if paths == nil {
		return
	}
	folder, _ := filepath.Split(paths[0])
	for folder != "" && slices.ContainsFunc(paths, func(path string) bool { return !strings.HasPrefix(path, folder) }) {
		folder, _ = filepath.Split(folder[:len(folder)-1])
	}
	for i, cell := range cells {
		short := strings.Split(cell.Data, "; ")
		for n := range short {
			short[n] = strings.TrimPrefix(short[n], folder)
		}
		cells[i] = plain(strings.Join(short, "; "))
		cells[i].Differs = cell.Differs
	}
}

func (c *Comparison) tables() []Row {
	return slices.Concat(
		c.table("Treatment", func(p *project.Plan) *rulebook.Sheet { return p.Treatments }),
		c.table("Target", func(p *project.Plan) *rulebook.Sheet { return p.Targets }))
}

// table has a row for each of any plan's, matched by name. Its cells hold the columns in which the plans differ.
func (c *Comparison) table(noun string, sheet func(*project.Plan) *rulebook.Sheet) (rows []Row) {
	form := sheet(c.Plans[0].Plan).Form
	var names []string
	byName := map[string]map[*project.Plan]map[string]string{}
	for _, p := range c.Plans {
		uses := map[string]int{}
		for _, row := range sheet(p.Plan).Rows {
			name := cmp.Or(row.Cells[form.Columns[0].Name], row.Cells[form.Needs])
			if uses[name]++; uses[name] > 1 {
				name += fmt.Sprintf(" (%d)", uses[name])
			}
			if byName[name] == nil {
				names, byName[name] = append(names, name), map[*project.Plan]map[string]string{}
			}
			byName[name][p.Plan] = row.Cells
		}
	}
	for _, name := range names {
		cells := byName[name]
		differing := slices.DeleteFunc(slices.Clone(form.Columns[1:]), func(column rulebook.Column) bool {
			return !c.some(func(p *project.Plan) bool {
				return cells[p][column.Name] != cells[c.Plans[0].Plan][column.Name]
			})
		})
		rows = append(rows, c.row(noun+": "+name, strings.ToLower(noun)+": "+name, func(p *project.Plan) Cell {
			if cells[p] == nil {
				return plain("")
			}
			var said []string
			for _, column := range differing {
				if value := cells[p][column.Name]; value != "" {
					said = append(said, p.Units.Label(column.Label)+": "+value)
				}
			}
			if said == nil && len(cells) == len(c.Plans) && len(differing) > 0 {
				return plain("left blank")
			}
			return plain(cmp.Or(strings.Join(said, "; "), "yes"))
		}))
	}
	return rows
}

// locks has a row for each set of blocks whose locks differ alike. Past so many sets, the rest are only counted.
func (c *Comparison) locks() (rows []Row) {
	const most = 12
	keys := lockedKeys(c.Plans)
	var sets [][]string
	places := map[string]int{}
	for _, key := range keys {
		var pattern []string
		for _, p := range c.Plans {
			pattern = append(pattern, string(p.Locks[key]))
		}
		if slices.Min(pattern) == slices.Max(pattern) {
			continue
		}
		id := strings.Join(pattern, "\n")
		if _, known := places[id]; !known {
			places[id], sets = len(sets), append(sets, nil)
		}
		sets[places[id]] = append(sets[places[id]], key)
	}
	for _, set := range sets[:min(len(sets), most)] {
		label := map[bool]string{true: "Lock on block ", false: "Locks on blocks "}[len(set) == 1] + words.List(set, 4)
		rows = append(rows, c.row(label, "", func(p *project.Plan) Cell {
			if period, ok := p.Locks[set[0]].Period(); ok {
				return plain(explain.PeriodName(period))
			}
			return plain(string(p.Locks[set[0]]))
		}))
	}
	if len(sets) > most {
		rest := slices.Concat(sets[most:]...)
		rows = append(rows, c.row("Other locks that differ", "", func(p *project.Plan) Cell {
			same := func(key string) bool { return p.Locks[key] == c.Plans[0].Locks[key] }
			if n := len(slices.DeleteFunc(slices.Clone(rest), same)); n > 0 {
				return plain(words.Count(n, "block"))
			}
			return plain("")
		}))
	}
	return rows
}

// lockedKeys returns the keys of the blocks that the user has locked in any plan.
func lockedKeys(plans []project.NamedPlan) []string {
	var keys []string
	for _, p := range plans {
		keys = slices.AppendSeq(keys, maps.Keys(p.Locks))
	}
	slices.SortFunc(keys, words.Compare)
	return slices.Compact(keys)
}
