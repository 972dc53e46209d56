package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Yields are the curves of a yield table, by the Key of their names.
type Yields struct {
	Volume map[string]Curve
	// Others are the further columns of a long table, whose values may be negative or left blank.
	Others []Output
	// Captions are the headings and titles that may give the volume's unit, and AgeHeading
	// the one that may give the ages'.
	Captions   []string
	AgeHeading string
	Remarks
}

// An Output is a column of a yield table other than its volume. Err says why one is no set of curves.
type Output struct {
	Name   string
	Curves map[string]Curve
	Err    error
}

var (
	nameHeadings  = []string{"curve", "curve_id", "yield_curve", "curve_name", "analysis_unit", "au", "stratum", "id"}
	ageHeadings   = []string{"age", "x", "stand_age", "age_years", "years", "age_yrs", "total_age"}
	yieldHeadings = []string{
		"y", "volume", "yield", "m3_ha", "m3_per_ha", "volume_ha", "volume_m3_ha",
		"yield_m3_ha", "vol", "vol_ha", "vph",
	}
	// otherVolumes are the headings of a second kind of volume, which may be the one meant.
	otherVolumes = regexp.MustCompile(`(?i)(gross|merch|net|total).*vol|vol.*(gross|merch|net|total)`)
	// yieldWords are in the other headings that a column of volumes may have.
	yieldWords = regexp.MustCompile(`(?i)vol|yield|m[3³]|mbf|ft[3³]|cords?|acre`)
)

// Curves reads yield curves, by the Key of their names. The table is long (curve, age
// and yield columns) or wide (a column for each curve, or for each age).
func (t *Table) Curves() (map[string]Curve, error) {
	var r yieldReader
	r.read(t)
	y, err := r.finish(t)
	return y.Volume, err
}

// ReadYields reads a file of yield curves. They may be in one table, in tables one under another, or on several sheets;
// a table with one column of volumes and none of names is then the curve of its title or sheet.
// volume is the heading of the volumes, or "" for a usual one.
func ReadYields(path, volume string) (*Yields, error) {
	b, err := open(path, nil)
	if err != nil {
		return nil, err
	}
	return b.yields(volume)
}

func (b *book) yields(volume string) (*Yields, error) {
	used := []*sheet{b.choose(slices.Concat(ageHeadings[:1], nameHeadings[:1]))}
	tables, err := b.stacked(used[0])
	if err != nil {
		return nil, err
	}
	// Further sheets count if they hold other curves, and not other versions of the same.
	taken := curveNames(tables, volume)
	for _, s := range b.sheets {
		if s.hidden || s == used[0] || headingOf(s.rows, slices.Concat(ageHeadings, nameHeadings[:1])) < 0 {
			continue
		}
		more, _ := b.stacked(s) // a sheet with no table of curves is named as unread
		names := curveNames(more, volume)
		isTaken := func(name string) bool { return slices.Contains(taken, name) }
		if len(names) > 0 && !slices.ContainsFunc(names, isTaken) && alike(more[0], tables[0]) {
			used, tables, taken = append(used, s), append(tables, more...), append(taken, names...)
		}
	}
	b.passOver(used...)
	r := yieldReader{heading: volume, titled: len(tables) > 1}
	r.Remarks = b.Remarks
	for _, t := range tables {
		r.read(t)
	}
	return r.finish(tables[0])
}

// alike reports whether two tables have their curves' names, and their ages, in the same way.
func alike(a, b *Table) bool {
	return a.Column(nameHeadings...) == b.Column(nameHeadings...) &&
		a.Column(ageHeadings...) == b.Column(ageHeadings...)
}

func curveNames(tables []*Table, volume string) []string {
	r := yieldReader{heading: volume, titled: true}
	for _, t := range tables {
		r.read(t)
	}
	return r.volume.names
}

var titleLabel = regexp.MustCompile(`(?i)^(yield )?(curve|stratum|species|analysis unit|au)\s*[:=]\s*`)

// stacked parts a sheet wherever the heading of its ages comes again.
func (b *book) stacked(s *sheet) (tables []*Table, err error) {
	first := findHeading(s.rows, nil)
	if aged := headingOf(s.rows, ageHeadings[:1]); aged >= 0 && len(s.rows[aged].Cells) > 1 {
		first = aged
	}
	if first < 0 {
		return nil, fmt.Errorf("%s: %w", b.source(s), errNoTable)
	}
	mark := max((&Table{Columns: s.rows[first].Cells}).Column(ageHeadings...), 0)
	heads := []int{first}
	for i := first + 1; i < len(s.rows); i++ {
		cells := s.rows[i].Cells
		if len(cells) > max(mark, 1) && strings.EqualFold(cells[mark], s.rows[first].Cells[mark]) && cells[mark] != "" {
			heads = append(heads, i)
		}
	}
	// title returns the text of the row above a heading, if it has the look of the first's.
	title := func(head int) string {
		if head == 0 || first == 0 && len(s.rows[head-1].Cells) > 1 ||
			first > 0 && len(s.rows[head-1].Cells) != len(s.rows[first-1].Cells) {
			return ""
		}
		return s.rows[head-1].Cells[len(s.rows[head-1].Cells)-1]
	}
	for i, head := range heads {
		end := len(s.rows)
		if i+1 < len(heads) {
			if end = heads[i+1]; title(end) != "" && end-1 > head {
				end--
			}
		}
		t := &Table{File: b.source(s), title: s.name}
		for _, above := range s.rows[:first] {
			t.captions, t.above = append(t.captions, above.Cells...), above.Cells
		}
		if len(heads) > 1 {
			t.title = titleLabel.ReplaceAllString(title(head), "")
		}
		if err := t.fill(s.rows[head:end]); err != nil {
			return nil, fmt.Errorf("%s: %w", t.File, err)
		}
		tables = append(tables, t)
	}
	return tables, nil
}
