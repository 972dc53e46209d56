package intake

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
)

var (
	// keyName matches the folded name of a column that may tell stands apart, and counterName that of one which a
	// GIS or a script numbers by itself.
	keyName = regexp.MustCompile(`(id|no|nr|num|number|nummer|key|code)$|` +
		`^(name|label|stand|block|polygon|compartment|unit)$`)
	counterName = regexp.MustCompile(`^(|id|fid|oid|gid|objectid|ogcfid|row|rowid|index|x|unnamed:0)$`)
)

// A key is the values by which one side of a join could know its rows.
type key struct {
	name    string // the column; "" for ids that are in none
	values  []string
	own     bool // these are the blocks' ids
	matcher *matcher
}

// counts reports whether the values only number the rows.
func (k key) counts() bool {
	first, err := strconv.Atoi(k.values[0])
	for i := 0; i < len(k.values) && err == nil; i++ {
		if table.Key(k.values[i]) != strconv.Itoa(first+i) {
			return false
		}
	}
	return err == nil && first <= 1 && counterName.MatchString(table.Fold(k.name))
}

// blockKeys returns the ids, unless they are positions, and the other columns that tell the blocks apart.
func (f *Forest) blockKeys(t *table.Table) (keys []key) {
	g, id := &f.blocks, f.blocks.field("id")
	column, chosen := g.chosen["id"]
	exported := t.Column("harvest_period") >= 0 && t.Column("id") == 0 // by Greenup, under these very ids
	own := g.ids()
	if id.present() || chosen || exported || f.Sources.Document != nil || g.items[0].feature().ID != "" {
		keys = []key{{strings.Join(id.columns[:min(len(id.columns), 1)], ""), own.names, true, own}}
	}
	if chosen && (column == "" || id.present()) || exported {
		return keys
	}
	taken := slices.Concat(id.columns, g.field("curve").columns, g.field("road").columns)
	for _, name := range g.columns {
		if !keyName.MatchString(table.Fold(name)) || slices.Contains(taken, name) {
			continue
		}
		k := key{name: name}
		for i := range g.items {
			k.values = append(k.values, g.items[i].properties.Get(name).Text())
		}
		if k.matcher = newMatcher(k.values); 10*len(k.matcher.exact) > 9*len(k.values) {
			keys = append(keys, k)
		}
	}
	return keys
}

// tableKeys returns the columns that could hold ids.
func tableKeys(t *table.Table, blocks []key) (keys []key) {
	for c, name := range t.Columns {
		sameName := func(k key) bool { return k.name != "" && table.Fold(k.name) == table.Fold(name) }
		if keyName.MatchString(table.Fold(name)) || slices.ContainsFunc(blocks, sameName) {
			k := key{name: name}
			for _, row := range t.Rows {
				k.values = append(k.values, row.Cells[c])
			}
			keys = append(keys, k)
		}
	}
	return keys
}

// A join is a key of the blocks and one of a table.
type join struct {
	blocks, table key
	matched, rank int
}

// chooseJoin takes, of the pairs of keys that match about as many rows as any, the one most likely meant: real ids
// before row numbers, then columns of one name, then the blocks' own ids.
func chooseJoin(blocks, tables []key) (best join) {
	var joins []join
	most := 0
	for _, b := range blocks {
		for _, t := range tables {
			j, found := join{blocks: b, table: t}, map[int]bool{}
			for _, value := range t.values[:min(len(t.values), 2000)] {
				found[b.matcher.find(value)] = true
			}
			delete(found, unknown)
			merits := []bool{
				!b.counts() && !t.counts(),
				table.Fold(b.name) == table.Fold(t.name),
				b.own,
				!counterName.MatchString(table.Fold(t.name)),
			}
			for _, merit := range merits {
				if j.rank *= 2; merit {
					j.rank++
				}
			}
			j.matched, most = len(found), max(most, len(found))
			joins = append(joins, j)
		}
	}
	for _, j := range joins {
		if 2*j.matched > most && (best.matched == 0 || j.rank > best.rank) {
			best = j
		}
	}
	return best
}

// joinAttributes adds the columns of the user's table to the blocks with its ids.
func (f *Forest) joinAttributes() error {
	if !f.Settings.Has(settings.Attributes) {
		return nil
	}
	headings := slices.Concat(f.blocks.field("id").columns, aliases["block id"], []string{"id"})
	t, err := table.ReadHeaded(f.Settings[settings.Attributes], headings...)
	if err != nil {
		return err
	}
	if f.hear(t.Remarks); len(t.Rows) == 0 {
		f.warn(Warning{Text: t.File + " has no rows, so nothing is joined."})
		return nil
	}
	blocks := f.blockKeys(t)
	tables := tableKeys(t, blocks)
	j := chooseJoin(blocks, tables)
	if j.matched == 0 {
		return f.noJoin(t, blocks, tables)
	}
	clear(j.blocks.matcher.guessed)
	rows, err := f.matchRows(t, j)
	if err != nil {
		return err
	}
	var wrong faults.List
	columns := slices.Clone(t.Columns)
	for c, name := range t.Columns {
		if shared := f.blocks.folded[table.Fold(name)]; name == j.table.name {
			columns[c] = ""
		} else if shared != nil && name != "" {
			columns[c] = ""
			wrong.Add(f.mergeColumn(t, c, rows, field{name, shared}))
		}
	}
	for b, row := range rows {
		it := &f.blocks.items[b]
		it.properties = slices.Clip(it.properties)
		for c := 0; c < len(columns) && row != nil; c++ {
			if columns[c] != "" {
				it.properties = append(it.properties, layer.Property{Name: columns[c], Value: cellValue(row.Cells[c])})
			}
		}
	}
	f.blocks.index()
	return wrong.Err()
}

func (f *Forest) noJoin(t *table.Table, blocks, tables []key) error {
	switch {
	case tables == nil:
		return fmt.Errorf("%s: there is no id column to join by; head one id (the columns are %s)",
			t.File, words.List(t.Columns, 40))
	case !slices.ContainsFunc(blocks, func(k key) bool { return k.own }):
		return fmt.Errorf("%s: the blocks have no ids for its %s to join, only their positions in the file; "+
			"name their column with --field id=COLUMN, "+
			"or join by position with --field id= (their columns are %s)",
			t.File, tables[0].name, words.List(f.blocks.columns, 40))
	}
	cause := ""
	if slices.ContainsFunc(blocks[0].values, func(id string) bool { return len(id) > 11 && numeral.MatchString(id) }) {
		cause = " A spreadsheet loses the last digits of long ids, unless they are kept as text."
	}
	return fmt.Errorf("%s: no row joins a block: its %s has %s, "+
		"and the blocks have %s.%s Name the blocks' column with --field id=COLUMN",
		t.File, tables[0].name, words.List(tables[0].values, 3), words.List(blocks[0].values, 3), cause)
}

// matchRows returns each block's row, or nil, and says how the join went.
func (f *Forest) matchRows(t *table.Table, j join) ([]*table.Row, error) {
	rows := make([]*table.Row, len(f.blocks.items))
	var wrong faults.List
	var strays []string
	var unjoined []*item
	for r, id := range j.table.values {
		switch b := j.blocks.matcher.find(id); {
		case b == unknown:
			strays = append(strays, id)
		case b == repeated:
			wrong.Addf("%s, line %d: several blocks have the id %q; give each its own", t.File, t.Rows[r].Line, id)
		case rows[b] != nil:
			wrong.Addf("%s, line %d: the id %q is on line %d too", t.File, t.Rows[r].Line, id, rows[b].Line)
		default:
			rows[b] = &t.Rows[r]
		}
	}
	for b, row := range rows {
		if row == nil {
			unjoined = append(unjoined, &f.blocks.items[b])
		}
	}
	account := fmt.Sprintf("%s: %s of its %s joined, by its %s and the blocks' %s%s.",
		t.File, words.Number(float64(len(rows)-len(unjoined)), 0), words.Count(len(t.Rows), "row"), j.table.name,
		cmp.Or(j.blocks.name, "ids"), j.blocks.matcher.account())
	if j.blocks.name == "" && j.blocks.counts() && !counterName.MatchString(table.Fold(j.table.name)) && len(rows) > 1 {
		f.warnf("%s Those are only their positions in the file; --field id=COLUMN names real ones.", account)
	} else {
		f.note(account)
	}
	if strays != nil {
		f.warnf("%s: no block has the id %s.", t.File, words.List(strays, 20))
	}
	if unjoined != nil {
		f.warnf("%s has no row for block %s.", t.File, listItems(unjoined))
	}
	return rows, wrong.Err()
}

// mergeColumn fills the blocks' gaps from a column that both sides have.
// They must agree elsewhere, unless it only numbers the rows.
func (f *Forest) mergeColumn(t *table.Table, c int, rows []*table.Row, shared field) error {
	if counterName.MatchString(table.Fold(shared.name)) {
		return nil
	}
	for b, row := range rows {
		it := &f.blocks.items[b]
		switch own, present := shared.text(it); {
		case row == nil || table.Missing(row.Cells[c]):
		case !present:
			it.set(shared.columns[0], cellValue(row.Cells[c]))
		case !agree(own, row.Cells[c]):
			return fmt.Errorf("%s, line %d: %s is %s, and block %s has a column of that name too, with %s; "+
				"rename one of them",
				t.File, row.Line, shared.name, row.Cells[c], it.id, own)
		}
	}
	return nil
}

// agree reports whether two cells are the same, but for the rounding of a number.
func agree(a, b string) bool {
	x, errA := table.Number(a)
	y, errB := table.Number(b)
	if errA != nil || errB != nil {
		return strings.EqualFold(strings.TrimSpace(a), b)
	}
	return x == y || strings.ContainsAny(a, ".,") && math.Abs(x-y) <= 0.00501
}

// cellValue makes a number of a cell that is written as JSON would write it, and text of any other.
func cellValue(cell string) layer.Value {
	if cell == "" {
		return layer.Null
	}
	if v, err := table.Number(cell); err == nil && string(layer.Number(v)) == cell {
		return layer.Value(cell)
	}
	return layer.String(cell)
}
