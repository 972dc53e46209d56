package intake

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"greenup/geo/table"
	"greenup/internal/words"
)

var countName = regexp.MustCompile(`^(n|count|num|number|degree|(n|num|no|numberof)(adj|adjacent|neighbou?rs?|nbrs?))$`)

// neighbourLists returns the rows of a table of neighbours as a stand and then its neighbours.
// The table may hold pairs, lists or a matrix, with or without a heading, row numbers and further columns.
func (f *Forest) neighbourLists(t *table.Table, ids *matcher) ([]table.Row, error) {
	start := slices.IndexFunc(t.Rows, func(r table.Row) bool { return len(r.Cells) > 1 })
	if start < 0 {
		return nil, fmt.Errorf("%s: it has no table of two or more columns", t.File)
	}
	rows, heading := t.Rows[start:], t.Rows[start].Cells
	isID := func(cell string) bool { return ids.find(cell) != unknown }
	var columns func(c int) bool // which hold ids
	switch {
	case len(heading) > 2 && !isID(heading[0]) && len(rows) == len(heading) && isID(heading[1]) && isID(heading[2]):
		return matrixLists(heading, rows[1:]), nil
	case isID(heading[0]) || isID(heading[1]):
		ragged := slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Cells) != len(heading) })
		if columns = func(c int) bool { return c < 2 || ragged }; !ragged && len(heading) > 2 {
			f.warnf("%s has no heading, so only its first two columns are read, as pairs. "+
				"For lists, head it id, neighbour_1, neighbour_2 and so on.", t.File)
		}
	default:
		rows, columns = rows[1:], f.idColumns(t, heading)
	}
	var lists []table.Row
	for _, row := range rows {
		list := table.Row{Line: row.Line}
		for c, cell := range row.Cells {
			several := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" ;,|[]", r) })
			isPadding := !isID(cell) && (table.Missing(cell) || c > 1 && cell == "0")
			allIDs := func() bool { return !slices.ContainsFunc(several, func(id string) bool { return !isID(id) }) }
			switch {
			case !columns(c) || len(list.Cells) > 0 && isPadding:
			case len(list.Cells) > 0 && !isID(cell) && allIDs():
				list.Cells = append(list.Cells, several...)
			default:
				list.Cells = append(list.Cells, cell)
			}
		}
		lists = append(lists, list)
	}
	return lists, nil
}

// idColumns takes the first two columns but for row numbers and counts, and those after them that are
// headed like the second or not at all.
func (f *Forest) idColumns(t *table.Table, heading []string) func(c int) bool {
	first := 0
	name := table.Fold(heading[0])
	if len(heading) > 2 && counterName.MatchString(name) &&
		(name != "id" || pairNames.MatchString(table.Fold(heading[1]))) {
		first++
	}
	second := first + 1
	if len(heading) > second+1 && countName.MatchString(table.Fold(heading[second])) {
		second++
	}
	kind := func(c int) string { return strings.TrimRight(table.Fold(heading[c]), "0123456789") }
	holdsIDs := func(c int) bool {
		return c == first || c == second ||
			c > second && (c >= len(heading) || heading[c] == "" || kind(c) == kind(second))
	}
	var unread []string
	for c, name := range heading {
		if !holdsIDs(c) && name != "" && name != "length" {
			unread = append(unread, name)
		}
	}
	if unread != nil {
		f.notef("%s: the neighbours are read from %s and %s, and not from %s.",
			t.File, heading[first], heading[second], words.List(unread, 10))
	}
	return holdsIDs
}

// pairNames matches the heading of the first of a pair, after which a column headed id can only number the rows.
var pairNames = regexp.MustCompile(`^(a$|i$|from|src|source|origin|left|(stand|block|poly|polygon|id)[1a]$)`)

// matrixLists reads a row and a column for each stand, with anything but 0 or a blank where two are neighbours.
func matrixLists(heading []string, rows []table.Row) (lists []table.Row) {
	for _, row := range rows {
		list := table.Row{Line: row.Line, Cells: row.Cells[:1:1]}
		for c := 1; c < min(len(row.Cells), len(heading)); c++ {
			yes, err := table.Flag(row.Cells[c])
			if yes || err != nil && !table.Missing(row.Cells[c]) && row.Cells[c] != "-" {
				list.Cells = append(list.Cells, heading[c])
			}
		}
		lists = append(lists, list)
	}
	return lists
}
