package cli

import (
	"os"
	"path/filepath"
	"testing"

	"greenup/app/internal/lesson"
)

func TestALessonIsMadeAssignedAndMarked(t *testing.T) {
	stands := forest(t, square(0, `"id":7,`+values), square(1, `"id":8,`+values), square(2, `"id":9,`+values))
	t.Chdir(t.TempDir())
	o := succeed(t, "lesson", stands, "--ids", "7,7.0", "--select", "id = 8", "--periods", "2", "--greenup", "1",
		"--flow-tolerance", "0.5", "--title", "Two", "--hint", "Look.", "-o", "two.json")
	contains(t, o.out, "Wrote two.json")
	succeed(t, "assign", "two.json", "--seed", "3", "--variation", "1%", "-o", "class.json")
	l, err := lesson.Read("class.json")
	if err == nil {
		l, err = l.For("student 1")
	}
	if err != nil {
		t.Fatal(err)
	}
	a, err := l.Solve(t.Context())
	if err != nil || !near(a.Value, 8000, 0.01) || l.Seed != 3 ||
		l.Title+l.Hint != "TwoLook." || *l.FlowTolerance != 0.5 {
		t.Fatalf("%+v has the answer %+v, %v", l.File, a, err)
	}
	if err := l.HandIn("1.handin", "student 1", lesson.Attempt{Work: a.Work}, a); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("2.handin", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	printed := succeed(t, "mark", "class.json", ".")
	contains(t, printed.out, "\nstudent 1,100,solved,", "\n,,refused,,,2.handin,The file is empty.\n")
	contains(t, printed.err, "warning: 2.handin is not marked. The file is empty.")
	if succeed(t, "mark", "class.json", "1.handin", "2.handin", "-o", "marks.csv"); get(t, "marks.csv") != printed.out {
		t.Errorf("the file holds %s", get(t, "marks.csv"))
	}
	contains(t, succeed(t, "mark", "class.json", ".", "--json").out,
		`{"marks":[{"student":"student 1","mark":100,"result":"solved",`, `"mark":null,"result":"refused"`)

	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"mark", "two.json", "1.handin"}, exitFailure, "no hand-in could be marked"},
		{[]string{"mark", "1.handin", "2.handin"}, exitFailure, "1.handin: it is not a lesson"},
		{[]string{"mark", "class.json"}, exitUsage, "at least 2"},
		{[]string{"mark", "class.json", ".", "-o", "class.json"}, exitUsage, "end its name in .csv"},
		{[]string{"assign", "two.json", "-o", "two.json"}, exitFailure, "two.json is an input"},
		{[]string{"assign", "1", "-o", "x.json"}, exitFailure, "lesson 1: a lesson on neighbours has no figures"},
		{[]string{"lesson", stands, "-o", "x.json"}, exitUsage, "--ids or --select"},
		{
			with(small, "lesson", stands, "--ids", "6", "-o", "x.json"),
			exitFailure,
			`no block "6"; the blocks are 7, 8 and 9`,
		},
		{with(small, "lesson", stands, "--select", "id > 9", "-o", "x.json"), exitFailure, "the selection has 0"},
	} {
		o := greenup(t, c.args...)
		if contains(t, o.err, c.want); o.status != c.status {
			t.Errorf("%q has the status %d", c.args, o.status)
		}
	}
	if left, _ := filepath.Glob("x.json"); left != nil {
		t.Error("a lesson that was refused has left a file")
	}
}
