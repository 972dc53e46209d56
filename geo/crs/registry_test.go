package crs

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"sync"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/testenv"
)

type question struct {
	kind   string
	system *CRS
	place  orb.Point // as GDAL is asked it
}

type answer struct {
	Point *orb.Point // nil where GDAL has none
	Texts []string
}

func askGDAL(t *testing.T, questions []question) (answers []answer) {
	t.Helper()
	var asked bytes.Buffer
	for _, q := range questions {
		fmt.Fprintln(&asked, q.kind, q.system.Definition, q.place[0], q.place[1])
	}
	cmd := exec.Command(testenv.GDALPython(t), "testdata/judge.py")
	cmd.Stdin = &asked
	out, err := cmd.Output()
	for line := range bytes.Lines(out) {
		answers = append(answers, answer{})
		err = errors.Join(err, json.Unmarshal(line, &answers[len(answers)-1]))
	}
	if err != nil || len(answers) != len(questions) {
		t.Fatalf("%d answers to %d questions: %v", len(answers), len(questions), err)
	}
	return answers
}

var registry = sync.OnceValues(func() (systems []*CRS, faults error) {
	for row := range rowsOf(systemTable, "E") {
		c, err := Parse(row[0])
		if _, unplaced := errors.AsType[*UnplacedError](err); err != nil && !unplaced {
			faults = errors.Join(faults, fmt.Errorf("%s: %w", row[0], err))
		}
		if err == nil && c.Definition == row[0] {
			systems = append(systems, c)
		}
	}
	return systems, faults
})

// builtIn returns every system of the registry that has a projection, or every one that has none.
func builtIn(t *testing.T, projected bool) []*CRS {
	systems, err := registry()
	if err != nil {
		t.Error(err)
	}
	return slices.DeleteFunc(slices.Clone(systems), func(c *CRS) bool { return c.Geographic() == projected })
}

// somewhereIn returns a place well off the middle of an area, where a mistaken sign or scale would show.
func somewhereIn(c *CRS) orb.Point {
	a := c.area
	east := min(max(wrap(a.centre()[0]+0.3*a.width()-c.meridian), -15), 15)
	return orb.Point{wrap(c.meridian + east), a.centre()[1] + 0.3*min(a.north-a.south, 20)}
}

func unshifted(c *CRS) *CRS {
	plain := *c
	plain.shift = nil
	return &plain
}

// Every projected code is compared, and one in so many of each method in each wording of well-known text too.
// A short test has a few of each method.
func TestProjectionsAgreeWithGDAL(t *testing.T) {
	t.Parallel()
	var questions []question
	seen := map[string]int{}
	for _, c := range builtIn(t, true) {
		place, kind := somewhereIn(c), fmt.Sprintf("%T %g %g", c.projection, c.unit, c.datum.meridian)
		q := question{"code", c, orb.Point{wrap(place[0] - c.datum.meridian), place[1]}}
		if seen[kind]++; seen[kind] < 25 || seen[kind]%30 == 0 {
			q.kind = "texts"
		}
		if !testing.Short() || seen[kind] < 4 || seen[kind]%150 == 0 {
			questions = append(questions, q)
		}
	}
	judged := 0
	for i, a := range askGDAL(t, questions) {
		if a.Point == nil {
			continue
		}
		judged++
		coded := questions[i].system
		place := somewhereIn(coded)
		for _, text := range append(a.Texts, coded.Definition) {
			c, err := Parse(text)
			if err != nil {
				t.Errorf("%s: %v", coded.Definition, err)
				continue
			}
			forth, back := c.unit*planar.Distance(unshifted(c).FromLonLat(place), *a.Point), geo.Distance(unshifted(c).ToLonLat(*a.Point), place)
			datum := geo.Distance(c.Near(place).ToLonLat(*a.Point), coded.Near(place).ToLonLat(*a.Point))
			if len(coded.datum.shifts) == 0 || !coded.OldDatum && datum < 2 { // Esri's wording may name a twin of the datum
				datum = 0
			}
			if !(max(forth, back, datum) < 0.01) {
				t.Errorf("%s is off by %.3g m forth, %.3g back and %.3g in its datum: %.60s", coded.Definition, forth, back, datum, text)
			}
		}
	}
	if judged < 7150 && !testing.Short() || judged < len(questions)-30 {
		t.Errorf("GDAL judged %d of %d systems", judged, len(questions))
	}
}

// Each published shift is tried in the middle of its area. GDAL may choose another, or a grid, or none at all.
// A short test takes one in eight.
func TestDatumsAgreeWithGDAL(t *testing.T) {
	t.Parallel()
	var questions []question
	asked := map[string]bool{}
	for _, c := range builtIn(t, false) {
		for _, s := range c.datum.shifts {
			if key, place := fmt.Sprint(s, c.meridian), s.area.centre(); !asked[key] {
				asked[key], questions = true, append(questions, question{"datum", c.Near(place), unshifted(c).FromLonLat(place)})
			}
		}
	}
	same, shifted, least := 0, 0, 750
	if testing.Short() {
		for i := range len(questions) / 8 {
			questions[i] = questions[8*i]
		}
		questions, least = questions[:len(questions)/8], least/9
	}
	for i, a := range askGDAL(t, questions) {
		q := questions[i]
		if a.Point == nil || q.system.OldDatum && geo.Distance(unshifted(q.system).ToLonLat(q.place), *a.Point) < 0.05 {
			continue
		}
		shifted++
		name, accuracy := q.system.Shift()
		if d := geo.Distance(q.system.ToLonLat(q.place), *a.Point); d < 0.05 {
			same++
		} else if !(d < 15+accuracy) {
			t.Errorf("%s at %v is %.1f m off with %s, which is good to %g m", q.system.Definition, q.place, d, name, accuracy)
		}
	}
	if t.Logf("%d of %d are within 5 cm", same, shifted); shifted < least || same < shifted*9/10 {
		t.Fail()
	}
}
