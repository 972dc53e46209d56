package learn

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/lesson"
	"greenup/app/internal/project"
)

// answers types in the dialog's one entry, and presses Enter.
func (d *desk) answers(text string) {
	d.Type(kittest.All[*widget.Entry](d.User)[0], text)
	d.Press(fyne.KeyReturn)
	d.settle()
}

// marks returns the student and the result of each hand-in on the desk.
func (d *desk) marks(lessonFile string) (results []string) {
	l, err := lesson.Find(lessonFile)
	if err != nil {
		d.Fatal(err)
	}
	marks, err := l.Mark(d.Context(), lesson.HandIns([]string{d.dir}), func(float64) {})
	d.same(err, "<nil>")
	for _, m := range marks {
		results = append(results, filepath.Base(m.File), m.Student, string(m.Result))
	}
	return results
}

func TestALessonIsSetForAClassAndHandedIn(t *testing.T) {
	d := newDesk(t)
	d.turnTo(4)
	d.Tap("More…")
	d.Pick(func(label string) bool { return strings.HasPrefix(label, "Set this lesson") })
	d.answers("x")
	d.sees("The seed must be a whole number")
	d.answers("7")
	d.Tap("Try it")
	d.Press(fyne.KeyEscape)
	d.Tap("Give your name…")
	d.answers(" ")
	d.sees("The name is blank.")
	d.answers("Student  1")
	d.sees("The variant for Student 1")
	first := d.board
	d.complete()
	d.Tap("Hand in…")
	d.settle().sees("“solved”, with 100 out of 100")
	d.Tap("Close")

	d.rename()
	d.answers("Student 2")
	d.same(d.board.Worth(0) != first.Worth(0) && d.board.standing.Value == 0, "true")
	d.taps("Answer", "Show the answer", "Hand in…")
	d.settle().sees("“answer shown”, with 0 out of 100")
	d.same(d.marks(filepath.Join(d.dir, "roads-are-shared-7.json")),
		"[student-1-roads-are-shared.handin Student 1 solved student-2-roads-are-shared.handin Student 2 answer shown]")

	d.Tap("Close")
	d.markFolder(d.entries[11].Lesson, d.dir, filepath.Join(d.dir, "marks.csv"))
	d.Until("they are marked", func() bool {
		return strings.Contains(d.Text(), "2 hand-ins: 1 solved, 1 answer shown.")
	})
	csv, _ := os.ReadFile(filepath.Join(d.dir, "marks.csv"))
	d.same(strings.Contains(string(csv), "\nStudent 1,100,solved,"), "true")

	again := deskOn(t, d.app, d.dir)
	again.same(again.picker.Selected, "12. Roads are shared (answer shown)")
	again.Open(filepath.Join(d.dir, "roads-are-shared-7.json"))
	again.same(len(again.picker.Options), "12")
}

func TestALessonWithNoVariantsAsksTheNameAtTheHandIn(t *testing.T) {
	d := newDesk(t)
	d.tapBlocks("B")
	d.Tap("Hand in…")
	d.answers("=1/0")
	d.same(d.marks("1"), "[1-0-who-is-a-neighbour.handin =1/0 not solved]")
	d.Open(filepath.Join(d.dir, "1-0-who-is-a-neighbour.handin"))
	d.same(len(d.errors) == 1 && strings.Contains(d.errors[0], "it is not a lesson"), "true")
	d.errors = nil
}

func TestATeacherMakesALessonOfSomeBlocks(t *testing.T) {
	sources, err := intake.Read(t.Context(), nil, intake.EstateDemo)
	if err != nil {
		t.Fatal(err)
	}
	forest, err := intake.Survey(t.Context(), sources, sources.Settings, intake.Unreported)
	if err != nil {
		t.Fatal(err)
	}
	p, err := project.Pose(forest, forest.Settings, nil)
	if err != nil {
		t.Fatal(err)
	}
	d := newDesk(t)
	d.Make(p, nil)
	d.sees("A lesson takes 1 to 30 blocks")
	d.Tap("Close")

	d.Make(p, append(slices.Clone(p.Problem.Neighbours()[200][:2]), 200))
	const title, hint, periods, greenup, flow, ending = 0, 3, 4, 5, 7, 8
	entries := kittest.All[*widget.Entry](d.User)
	submit := func(entry int, text, want string) {
		d.Type(entries[entry], text)
		d.Press(fyne.KeyReturn)
		d.Until("it is made", func() bool { return !strings.Contains(d.Text(), "Solving it") && d.writes == 0 })
		d.sees(want)
	}
	d.Type(entries[hint], "Look.")
	d.Press(fyne.KeyEscape)
	d.Tap("Keep editing")
	submit(title, " ", "The lesson needs a title.")
	d.Type(entries[title], "Three stands")
	submit(greenup, "1.5", "Green-up must be a whole number.")
	d.Type(entries[greenup], "1")
	submit(flow, "-3", "The flow tolerance must be a number from 0 up")
	submit(flow, "0%", "The best plan for these blocks is to harvest nothing")
	d.Type(entries[flow], "off")
	d.Type(entries[ending], "20")
	d.Type(entries[len(entries)-1], "5")
	submit(periods, "9", "three-stands-5.json")
	d.Tap("Try it")
	d.answers("Student 1")
	b := d.board
	d.same([]float64{float64(b.Periods), float64(b.Greenup), b.EndingInventory, float64(len(b.IDs))}, "[9 1 0.2 3]")
	d.same([]bool{b.Hint == "Look.", b.FlowTolerance == nil, b.Legs != nil}, "[true true true]")
	d.complete()
	d.Tap("Check")
	d.sees("Right.")
	d.fits()
	d.tapBlocks("B")
	d.same(b.selected, "[1]")
}
