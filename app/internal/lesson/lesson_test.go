package lesson

import (
	"fmt"
	"strings"
	"testing"

	"greenup/internal/testkit/solvetest"
)

func TestAnswersAreTheTrueOptima(t *testing.T) {
	lessons, err := BuiltIn()
	if err != nil || len(lessons) != 8 {
		t.Fatalf("%d lessons, %v", len(lessons), err)
	}
	for _, l := range lessons[1:] {
		a, err := l.Solve(t.Context())
		_, want := solvetest.Optimum(l.judged())
		if n := len(l.Picture.IDs); err != nil || !a.Proved || !solvetest.Close(a.Income, want) || n < 6 || a.OtherLabel != "" && a.OtherIncome == a.Income {
			t.Errorf("%s: %+v, %v; brute force finds %g", l.Title, a, err, want)
		}
	}
}

const own = `{"greenup_lesson":1,"title":"t","task":"t","map":["AB"],"blocks":{"A":{"margin":1},"B":{"margin":2}}}`

func TestMistakesInALessonAreNamed(t *testing.T) {
	for want, change := range map[string][2]string{
		"block A is not one rectangle": {`"AB"`, `"ABA"`}, "block C is on the map but not": {`"AB"`, `"ABC"`},
		`no leg "x"`: {`"margin":1`, `"road":"x"`}, `unknown field "margn"`: {"margin", "margn"},
		"newer Greenup": {`:1,"title"`, `:2,"new":0,"title"`}, "line 2": {`"map"`, "\n!"}, "<nil>": {"", ""},
	} {
		if _, err := parse("own.json", []byte(strings.Replace(own, change[0], change[1], 1))); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
