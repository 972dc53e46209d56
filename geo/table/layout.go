package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A yieldReader finds how each table of a file lays out its curves, and reads them.
type yieldReader struct {
	Yields
	heading string // of the volumes, if the user names it
	titled  bool   // there are several tables, so a title may be a curve's name
	volume  curveReader
	others  []*curveReader // one for each of Others
}

// sayf adds a remark, once.
func sayf(remarks *[]string, t *Table, format string, values ...any) {
	if text := t.File + ": " + fmt.Sprintf(format, values...); !slices.Contains(*remarks, text) {
		*remarks = append(*remarks, text)
	}
}

func (t *Table) holdsNumbers(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row Row) bool {
		_, err := Number(row.Cells[column])
		return err == nil || ambiguous(row.Cells[column])
	})
}

// gap is true of a cell that a wide table leaves out.
func gap(cell string) bool { return Missing(cell) || cell == "-" || cell == "–" || cell == "—" }

func (r *yieldReader) read(t *Table) {
	name, age := t.Column(nameHeadings...), t.Column(ageHeadings...)
	r.Captions = append(r.Captions, t.captions...)
	if age < 0 {
		r.readAcross(t, max(name, 0))
		return
	}
	r.AgeHeading = t.Columns[age]
	if name < 0 && t.sideBySide(age) {
		r.readDown(t, age)
		return
	}
	yield := r.findYield(t, name, age)
	if name < 0 && yield >= 0 {
		name = r.findNames(t, age, yield)
	}
	switch {
	case yield >= 0 && (name >= 0 || r.titled && t.title != ""):
		r.readLong(t, name, age, yield)
	case name < 0:
		r.readDown(t, age)
	}
}

// sideBySide reports whether the heading of the ages comes again further along.
func (t *Table) sideBySide(age int) bool {
	return slices.ContainsFunc(t.Columns[age+1:], func(heading string) bool {
		return Fold(heading) == Fold(t.Columns[age])
	})
}

func isYield(heading string) bool {
	return slices.ContainsFunc(yieldHeadings, func(h string) bool { return Fold(h) == Fold(heading) })
}

// findYield returns the column of volumes, or -1, and warns if another could be meant.
func (r *yieldReader) findYield(t *Table, name, age int) int {
	if r.heading != "" {
		exact := slices.IndexFunc(t.Columns, func(c string) bool { return strings.EqualFold(c, r.heading) })
		if exact >= 0 {
			return exact
		}
		return t.Column(r.heading)
	}
	usual := t.Column(yieldHeadings...)
	var numeric, likely []int
	for c, heading := range t.Columns {
		if c != name && c != age && heading != "" && t.holdsNumbers(c) {
			numeric = append(numeric, c)
			rival := usual >= 0 && c != usual && (isYield(heading) || otherVolumes.MatchString(heading))
			if rival || usual < 0 && yieldWords.MatchString(withoutUnit(heading)) {
				likely = append(likely, c)
			}
		}
	}
	switch {
	case usual >= 0:
		likely = slices.Insert(likely, 0, usual)
	case name < 0 && len(numeric) > 1: // they are curves
		return -1
	case name >= 0 && len(numeric) == 1:
		likely = numeric
	}
	if len(likely) == 0 {
		return -1
	}
	if len(likely) > 1 {
		sayf(&r.Warnings, t, "%q is taken for the volume, and not %q; --field yield=COLUMN chooses.",
			t.Columns[likely[0]], t.Columns[likely[1]])
	} else if usual < 0 {
		sayf(&r.Notes, t, "%q is taken for the volume.", t.Columns[likely[0]])
	}
	return likely[0]
}

// findNames returns a column of another heading that names curves, or -1.
// It begins on the first row, and changes only where the ages start again.
func (r *yieldReader) findNames(t *Table, age, yield int) int {
	for c, heading := range t.Columns {
		names, points := map[string]bool{}, map[[2]string]bool{}
		name := ""
		for _, row := range t.Rows {
			name = cmp.Or(row.Cells[c], name)
			names[name], points[[2]string{name, row.Cells[age]}] = true, true
		}
		if c < yield && c != age && !names[""] && len(points) == len(t.Rows) && 2*len(names) <= len(t.Rows) {
			sayf(&r.Notes, t, "%q is taken for the curves' names.", heading)
			return c
		}
	}
	return -1
}

// isRemark is true of a row that holds only words, in one cell, and notes it.
func (r *yieldReader) isRemark(t *Table, row Row) bool {
	filled := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
	if len(filled) != 1 || ageWording.MatchString(filled[0]) {
		return false
	}
	sayf(&r.Notes, t, "line %d, %.40q, has no yield in it.", row.Line, filled[0])
	return true
}

// idHeading is that of a column which numbers the rows, as a database adds, and so is no output.
var idHeading = regexp.MustCompile(`(?i)^(.*[ _.-]|f|o|g|object|row|record|ogc_f)?id_?$`)

// readLong reads a row for each point. A name that is left blank is that of the row above, while the ages rise.
func (r *yieldReader) readLong(t *Table, name, age, yield int) {
	r.Captions = append(r.Captions, t.Columns[yield])
	others := map[int]*curveReader{}
	for c, heading := range t.Columns {
		if c != name && c != age && c != yield && heading != "" && !idHeading.MatchString(heading) {
			others[c] = r.output(heading, t.Columns[yield])
		}
	}
	curve, last := t.title, -1.0
	for _, row := range t.Rows {
		years, _ := Number(row.Cells[age])
		if name >= 0 && (row.Cells[name] != "" || last < 0 && curve == t.title || years <= last && years > 0) {
			curve = row.Cells[name]
		}
		if last = years; r.isRemark(t, row) {
			continue
		}
		r.volume.add(t, row, curve, row.Cells[age], yield)
		for c, other := range others {
			if !Missing(row.Cells[c]) {
				other.add(t, row, curve, row.Cells[age], c)
			}
		}
	}
}

// output returns the reader of a further column.
// A unit is no part of its name, but other words in brackets are if they tell it from the volume.
func (r *yieldReader) output(heading, volume string) *curveReader {
	name, _, _ := strings.Cut(heading, "(")
	if Fold(heading) == Fold(volume) {
		name = strings.NewReplacer("(", " ", ")", " ", "[", " ", "]", " ").Replace(heading)
	}
	name = strings.Join(strings.Fields(name), " ")
	i := slices.IndexFunc(r.Others, func(o Output) bool { return o.Name == name })
	if i < 0 {
		i = len(r.Others)
		r.Others = append(r.Others, Output{Name: name})
		r.others = append(r.others, &curveReader{signed: true})
	}
	return r.others[i]
}

// withoutUnit drops a unit in brackets from the end of a heading.
func withoutUnit(heading string) string {
	bracket := strings.LastIndexAny(heading, "([")
	if bracket > 0 && unitWords.MatchString(heading[bracket:]) && len(heading)-bracket > 4 {
		return strings.TrimSpace(heading[:bracket])
	}
	return heading
}

// readDown reads a column for each curve, against the last column of ages before it.
// One that is headed only as a volume has its name above.
func (r *yieldReader) readDown(t *Table, age int) {
	several := t.sideBySide(age)
	for c, heading := range t.Columns {
		switch name := withoutUnit(heading); {
		case Fold(heading) == Fold(t.Columns[age]):
			age = c
		case !slices.ContainsFunc(t.Rows, func(row Row) bool { return !gap(row.Cells[c]) }):
		case heading == "" || !t.holdsNumbers(c):
			sayf(&r.Notes, t, "column %d, %q, is no curve.", c+1, heading)
		default:
			if r.Captions = append(r.Captions, heading[len(name):]); yieldWords.MatchString(name) {
				r.Captions = append(r.Captions, name)
			}
			if above := slices.Concat(t.above, make([]string, len(t.Columns))); several && isYield(name) {
				name = cmp.Or(above[c], above[age], name)
			}
			for _, row := range t.Rows {
				if !gap(row.Cells[c]) && !r.isRemark(t, row) {
					r.volume.add(t, row, name, row.Cells[age], c)
				}
			}
		}
	}
}

// readAcross reads a column for each age.
func (r *yieldReader) readAcross(t *Table, name int) {
	r.Captions = append(r.Captions, t.Columns[name])
	for c, heading := range t.Columns {
		switch age, ok := bareAge(heading); {
		case c == name:
		case ok:
			r.Captions = append(r.Captions, heading)
			for _, row := range t.Rows {
				if !gap(row.Cells[c]) {
					r.volume.add(t, row, row.Cells[name], age, c)
				}
			}
		case t.holdsNumbers(c) && (len(r.volume.names) > 0 || strings.ContainsAny(heading, "0123456789")):
			sayf(&r.Warnings, t, "the column %q is left out, as its heading is not one age.", heading)
		case heading != "":
			sayf(&r.Notes, t, "the column %q is no age.", heading)
		}
	}
}

func (r *yieldReader) finish(first *Table) (*Yields, error) {
	if len(r.volume.names) == 0 {
		return &r.Yields, fmt.Errorf("%s: no yield curves under the columns %s; "+
			"head them curve, age and volume, or name the last with --field yield=COLUMN",
			first.File, strings.Join(first.Columns, ", "))
	}
	for i, other := range r.others {
		o := &r.Others[i]
		o.Curves = other.curves()
		if o.Err = other.faults.Err(); len(o.Curves) == 0 {
			o.Err = fmt.Errorf("%s: the column %s is empty", first.File, o.Name)
		}
	}
	r.Volume = r.volume.curves()
	return &r.Yields, r.volume.faults.Err()
}
