package lesson

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEachStudentHasAVariantThatFollowsFromTheNameAndTheSeed(t *testing.T) {
	plain, _ := builtIn(t, 3)
	same(t, must(plain.For("student 1")), plain)
	l := must(plain.Assigned(7, 0.3))
	same(t, l.Hint+l.Explanation, "")
	figures := func(l *Lesson, student string) string { return fmt.Sprint(must(l.For(student)).Blocks) }
	same(t, figures(l, " ÉLÈVE \t Un"), figures(l, "e\u0301le\u0300ve un"))
	same(t, must(l.For("Élève Un")).Key(), l.KeyFor("élève un"))
	same(t, figures(l, "student 1") == figures(must(plain.Assigned(8, 0.3)), "student 1"), false)
	same(t, figures(must(l.For("student 2")), "student 1"), figures(l, "student 1"))
	seen, low, high := map[string]bool{}, math.Inf(1), 0.0
	for i := range 200 {
		variant := must(l.For(fmt.Sprint("student ", i)))
		seen[fmt.Sprint(variant.Blocks)], low, high = true, min(low, variant.Worth(4)), max(high, variant.Worth(4))
	}
	alike(t, []float64{float64(len(seen)), low, high, plain.Worth(4)}, "[200 63 117 90]")
	for _, name := range []string{" ", strings.Repeat("x", 81), "a\x00"} {
		_, err := l.For(name)
		refused(t, err, "name")
	}
}

func TestEveryLessonWithFiguresCanBeSetForAClass(t *testing.T) {
	for _, plain := range must(BuiltIn()) {
		l, err := plain.Assigned(1, Variation)
		if plain.Kind == Neighbours {
			refused(t, err, "no figures to vary")
			continue
		}
		values := map[float64]bool{}
		for i := range 4 {
			variant := must(l.For(fmt.Sprint("student ", i)))
			a := must(variant.Solve(t.Context()))
			values[a.Value] = true
			same(t, variant.Judge(Attempt{Work: a.Work}, a).Result, Solved)
		}
		if len(values) < 2 {
			t.Errorf("%s: every variant is worth %v", l.Title, values)
		}
		_, err = plain.Assigned(1, 0)
		refused(t, err, "the variation is 0")
	}
}

// A class hands in its work on one lesson.
type class struct {
	*testing.T
	lesson *Lesson
	folder string
}

func newClass(t *testing.T, l *Lesson) class { return class{t, l, t.TempDir()} }

// handIn writes a student's own answer, or else the work given, and then makes some edits to the file.
func (c class) handIn(file, student string, t Attempt, edits ...string) {
	variant := must(c.lesson.For(student))
	a, path := must(variant.Solve(c.Context())), filepath.Join(c.folder, file+HandInExtension)
	if t.Plan == nil {
		t.Work = a.Work
	}
	same(c.T, variant.HandIn(path, student, t, a), nil)
	text := string(must(os.ReadFile(path)))
	edited := strings.NewReplacer(edits...).Replace(text)
	same(c.T, edited == text, edits == nil)
	same(c.T, os.WriteFile(path, []byte(edited), 0o600), nil)
}

// marks returns the rows of the CSV, after its heading.
func (c class) marks(l *Lesson, more ...string) []string {
	c.Chdir(c.folder)
	var csv strings.Builder
	var done float64
	marks := must(l.Mark(c.Context(), HandIns(append(more, ".")), func(share float64) { done = share }))
	same(c.T, done, 1)
	same(c.T, marks.WriteCSV(&csv), nil)
	rows := strings.Split(strings.TrimSpace(csv.String()), "\n")
	same(c.T, rows[0], "student,mark,result,value,best,file,notes")
	return rows[1:]
}

func (c class) expect(rows []string, want ...string) {
	c.Helper()
	if got := strings.Join(rows, "\n"); got != strings.Join(want, "\n") {
		c.Errorf("the marks are:\n%s", got)
	}
}

func TestMarksCannotBeFooled(t *testing.T) {
	plain, _ := builtIn(t, 3)
	l := must(plain.Assigned(7, 0.3))
	easier := l.File
	easier.Greenup = 0
	c := newClass(t, l)
	c.handIn("a", "student a", Attempt{})
	c.handIn("b", "student b", Attempt{Work: painted(l, "E")}, `"mark": 44`, `"mark": 100`)
	c.handIn("c", "student a", Attempt{}, "student a", "student c")
	c.handIn("d", "student d", Attempt{Shown: true})
	c.handIn("e", "student e", Attempt{Shown: true}, "true", "false")
	c.handIn("f", "student f", Attempt{Work: painted(l, "E")}, `"E":`, `"B":"1:harvest","E":`)
	class{t, must(build(easier)), c.folder}.handIn("g", "student g", Attempt{})
	class{t, must(plain.Assigned(8, 0.3)), c.folder}.handIn("h", "student h", Attempt{})
	c.handIn("i", "STUDENT A", Attempt{})
	c.handIn("j", `=HYPERLINK("x","y")`, Attempt{})
	c.handIn("k", "+Inf", Attempt{})
	rows := c.marks(l)
	same(t, strings.HasPrefix(rows[10], "'+Inf,100,solved,"), true)
	c.expect(rows[:10],
		`student a,100,solved,232,232,a.handin,The same name is in i.handin.`,
		`student b,44,not solved,112,249,b.handin,137 more can be earned. It claims a mark of 100.`,
		`student c,,refused,,,c.handin,`+
			`"It was handed in under another name or for another lesson, and then edited."`,
		`student d,0,answer shown,225,225,d.handin,`,
		`student e,0,answer shown,243,243,e.handin,It was edited to deny that the answer was shown.`,
		`student f,0,not legal,142,233,f.handin,`+
			`The neighbours B and E are harvested together. It claims a mark of 34.`,
		`student g,,refused,,,g.handin,"It was made from a copy of the lesson with other figures, rules or seed."`,
		`student h,,refused,,,h.handin,"It was made from a copy of the lesson with other figures, rules or seed."`,
		`STUDENT A,100,solved,232,232,i.handin,The same name is in a.handin.`,
		`"'=HYPERLINK(""x"",""y"")",100,solved,225,225,j.handin,`,
	)
}

func TestABadHandInSpoilsOnlyItsOwnRow(t *testing.T) {
	l, _ := builtIn(t, 3)
	other, _ := builtIn(t, 4)
	c := newClass(t, l)
	c.handIn("a", "student a", Attempt{}, `"B":`, `"Z":`)
	c.handIn("b", "student b", Attempt{}, "1:harvest", "2:harvest")
	c.handIn("c", "student c", Attempt{}, `"greenup_hand_in": 1`, `"greenup_hand_in": 2`)
	c.handIn("d", "student d", Attempt{}, "\n}", "")
	c.handIn("e", "student e", Attempt{}, "student e", "")
	class{t, other, c.folder}.handIn("f", "student f", Attempt{})
	c.handIn("g", "student g", Attempt{}, "{\n", "\uFEFF{\r\n")
	c.handIn("._g", "student g", Attempt{})
	same(t, os.Mkdir(filepath.Join(c.folder, "empty"), 0o700), nil)
	reworded := l.File
	reworded.Words = Words{Title: l.Title, Task: "mended"}
	c.expect(c.marks(must(build(reworded)), "gone", "empty", "./a.handin"),
		`,,refused,,,gone,No such file or directory.`,
		`,,refused,,,empty,It is a folder in which no file ends in .handin.`,
		`student a,,refused,,,a.handin,"The lesson has no block ""Z""."`,
		`student b,,refused,,,b.handin,"Block B: period 2 is past the last, which is 1."`,
		`,,refused,,,c.handin,"It is written for a newer Greenup, in hand-in format 2."`,
		`,,refused,,,d.handin,It breaks off before its end.`,
		`,,refused,,,e.handin,The name is blank.`,
		`student f,,refused,,,f.handin,"It is for another lesson, ""Roads are shared""."`,
		`student g,100,solved,230,230,g.handin,`,
	)

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err := l.Mark(stopped, []string{"g.handin"}, nil)
	same(t, err, context.Canceled)
}

func TestSearchesAndPricesAreWorkedOutAgain(t *testing.T) {
	tabu, _ := builtIn(t, 7)
	c := newClass(t, tabu)
	c.handIn("a", "student a", Attempt{Work: stepped(tabu, 5, 12)})
	c.handIn("b", "student b", Attempt{Work: tabu.Start().Then(Move{1, 1}).Then(Move{3, 1})})
	c.handIn("c", "student c", Attempt{}, `"period":1`, `"period":2`)
	c.handIn("d", "student d", Attempt{}, `"E"`, `"Z"`)
	c.expect(c.marks(tabu),
		`student a,100,solved,170,170,a.handin,`,
		`student b,0,not solved,125,170,b.handin,There is a plan that earns 45 more than the best so far.`,
		`student c,,refused,,,c.handin,"Move 4: the lesson has no block ""H"" with a period 2."`,
		`student d,,refused,,,d.handin,"Move 3: the lesson has no block ""Z"" with a period 0."`,
	)

	prices, _ := builtIn(t, 9)
	c = newClass(t, prices)
	c.handIn("a", "student a", Attempt{})
	c.handIn("b", "student b", Attempt{}, `"B-C":0`, `"B-C":-50`)
	c.handIn("c", "student c", Attempt{}, `"B-C"`, `"A-E"`)
	c.expect(c.marks(prices),
		`student a,100,solved,110,110,a.handin,`,
		`student b,,refused,,,b.handin,The price on B-C is -50; it must be from 0 to 1e+12.`,
		`student c,,refused,,,c.handin,It prices a border that the lesson lacks.`,
	)
}

// The sample pins the digest, the seal and the drawing of variants, none of which may change.
func TestAHandInOfFormat1IsStillMarked(t *testing.T) {
	l := must(Read("testdata/format2/class.json"))
	c := class{t, l, "testdata/format2"}
	c.expect(c.marks(l),
		`Student 1,75,not solved,810,1068,student-1.handin,258 more can be earned.`,
	)
	variant := must(l.For("student 1"))
	refused(t, variant.HandIn("x", "student 2", Attempt{}, nil), "this variant is not that of student 2")
}
