package intake

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
)

var (
	// yearIn finds the year in a date of any usual form.
	yearIn = regexp.MustCompile(`^([12]\d{3})[01]\d[0-3]\d$|(?:^|\D)([12]\d{3})(?:$|\D)`)
	// serialDate is a date as a spreadsheet stores it: the days since the end of 1899.
	serialDate = regexp.MustCompile(`^[1-6]\d{4}$`)
)

// ageIn returns the age in a year of a stand that was established in a year or on a date.
// It is NaN if that is missing, or the 0 that stands for it.
func ageIn(year float64, established string) (float64, error) {
	if established = table.Key(established); table.Missing(established) || established == "0" {
		return math.NaN(), nil
	}
	if days, _ := strconv.Atoi(established); serialDate.MatchString(established) {
		established = time.Date(1899, time.December, 30+days, 0, 0, 0, 0, time.UTC).Format("2006")
	}
	m := yearIn.FindStringSubmatch(established)
	if m == nil {
		return math.NaN(), fmt.Errorf("%q is no year", established)
	}
	born, _ := strconv.ParseFloat(m[1]+m[2], 64)
	if born > year {
		return math.NaN(), fmt.Errorf("%g is after the base year, %g", born, year)
	}
	return year - born, nil
}

// deriveAges works out the ages from the years of establishment.
// Stands reports the years that are wrong, as only the forest's matter.
func (f *Forest) deriveAges() {
	established := f.blocks.field("established")
	if !f.Settings.Has(settings.BaseYear) || !established.present() {
		return
	}
	for i := range f.blocks.items {
		it := &f.blocks.items[i]
		text, _ := established.text(it)
		if age, _ := ageIn(f.Settings.Number(settings.BaseYear), text); age >= 0 {
			it.set(derived["age"], layer.Number(age))
		} else if slices.Equal(established.columns, f.blocks.given("age").columns) {
			// Then the age is not to fall back on it.
			it.set(derived["age"], layer.Null)
		} else {
			it.unset(derived["age"])
		}
	}
	f.blocks.index()
	f.notef("Ages are those in %s, by %s.", f.Settings[settings.BaseYear], established.columns[0])
}

// CurveRules returns the table of rules that the settings name or hold, as rows of where and curve.
// It has no rows if there is none.
func CurveRules(set settings.Settings) (t *table.Table, err error) {
	if t, err = set.Table(settings.CurveRules, "where"); err != nil || t.Columns == nil {
		return t, err
	}
	where, curve := t.Column("where"), t.Column(append([]string{"curve"}, aliases["curve"]...)...)
	if where < 0 || curve < 0 {
		return nil, fmt.Errorf("%s: curve rules need the columns where and curve; its heading has %s",
			t.File, words.List(t.Columns, 20))
	}
	for i, row := range t.Rows {
		cells := slices.Concat(row.Cells, make([]string, len(t.Columns)))
		t.Rows[i].Cells = []string{strings.TrimSpace(cells[where]), strings.TrimSpace(cells[curve])}
	}
	t.Columns = []string{"where", "curve"}
	return t, nil
}

// assignCurves gives each block the curve of the first rule that fits it.
// A rule with no filter fits all; a block that none fits keeps its own.
func (f *Forest) assignCurves() error {
	t, err := CurveRules(f.Settings)
	if err != nil || t.Columns == nil {
		return err
	}
	f.hear(t.Remarks)
	for i := range f.blocks.items {
		f.blocks.items[i].unset(derived["curve"])
	}
	f.blocks.index()
	curves, count := make([]string, len(f.blocks.items)), 0
	var wrong faults.List
	for _, row := range t.Rows {
		place, curve, before := fmt.Sprintf("%s, row %d", t.File, row.Line), row.Cells[1], count
		fits, err := f.Select(row.Cells[0])
		switch {
		case err != nil:
			wrong.Addf("%s: %w", place, err)
			continue
		case curve == "":
			wrong.Addf("%s: it has no curve", place)
		case f.Yields != nil && newMatcher(f.Yields.Names()).find(curve) < 0:
			wrong.Addf("%s: the curve %q is not in %s, which has %s",
				place, curve, f.Yields.Source, words.List(f.Yields.Names(), 12))
		}
		for b := range curves {
			if fits[b] && curves[b] == "" {
				curves[b], count = curve, count+1
			}
		}
		if count == before {
			f.warnf("%s: the filter %q selects no block that an earlier row has not taken.", place, row.Cells[0])
		}
	}
	for b, curve := range curves {
		if curve != "" {
			f.blocks.items[b].set(derived["curve"], cellValue(curve))
		}
	}
	f.blocks.index()
	f.notef("The curve rules fit %s of %s.", words.Number(float64(count), 0), words.Count(len(curves), "polygon"))
	return wrong.Err()
}
