package lesson

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/solve/estate"
)

func TestVerdictsSayWhatIsLacking(t *testing.T) {
	for _, c := range []struct {
		lesson  int
		regimes string
		mark    int
		result  Result
		lack    string
	}{
		{1, "B,D,F", 60, NotSolved, "a neighbour is missing"},
		{1, "A,B,D,F,G,H", 80, NotSolved, "A shares no border with E"},
		{1, "A,C", 0, NotSolved, "A shares no border with E"},
		{2, "B,D,F", 49, NotSolved, "77.4 more can be earned"},
		{2, "B,A 2:harvest", 0, NotLegal, "the neighbours A and B are harvested less than 2 periods apart"},
		{2, "A", 0, NotLegal, "B is locked to period 1"},
		{3, "A,C,E,G,I", 78, NotSolved, "50 more can be earned"},
		{3, "A,B,C,D,E,F,G,H,I", 0, NotLegal, "the neighbours A and B are harvested together"},
		{4, "A", 0, NotSolved, "95 more can be earned"},
		{5, "A", 0, NotLegal, "period 1 yields 200 m³, which is above the flow band"},
		{5, "A 2:harvest", 0, NotLegal, "period 1 yields 0 m³, which is below the flow band"},
		{6, "B", 0, NotSolved, "there is a cut that is smaller by 80"},
		{8, "B,C", 0, NotLegal, "an opening covers 52 ha, and the limit is 40"},
		{10, "A", 0, NotLegal, "no harvest fits A in period 1: it is too young, at 20 years"},
		{11, "A 6:harvest,B 6:harvest,C 6:harvest", 0, NotLegal,
			"only 425 m³ stands at the end, where at least 600 m³ must"},
		{11, "A", 40, NotSolved, "14,930 more can be earned"},
	} {
		l, a := builtIn(t, c.lesson)
		w := painted(l, strings.Split(c.regimes, ",")...)
		v := l.Judge(Attempt{Work: w}, a)
		if v.Right || v.Mark != c.mark || v.Result != c.result || v.Text != "Not yet: "+c.lack+"." {
			t.Errorf("lesson %d with %s: %d, %s, %q", c.lesson, c.regimes, v.Mark, v.Result, v.Text)
		}
		same(t, l.Remark(w, v.Standing), map[Result]string{NotLegal: "Not legal: " + c.lack + "."}[c.result])
	}
}

func TestOnlyRightWorkGetsFullMarks(t *testing.T) {
	l := must(parse("", []byte(strings.Replace(drawn, `"margin":2`, `"margin":1e5`, 1))))
	a := must(l.Solve(t.Context()))
	same(t, l.Judge(Attempt{Work: painted(l, "B")}, a).Summary(), "It will be marked “not solved”, with 99 out of 100.")
	a.Value, a.Proved = 5, false // as if the solver had missed the best
	v := l.Judge(Attempt{Work: painted(l, "B")}, a)
	same(t, v.Text, "Right.")
	alike(t, l.Figures(v.Standing, a, true), "[{Your net income 100,000} {The solver's best 5}]")
}

// Whatever the plan, the network's cut is what it falls short of all the margins by, so the two cannot disagree.
func TestTheSmallestCutIsThePlanThatIsRight(t *testing.T) {
	l, a := builtIn(t, 6)
	for set := range 1 << len(l.IDs) {
		w := Work{Plan: make(estate.Schedule, len(l.IDs))}
		for b := range w.Plan {
			w.Plan[b] = once(set >> b & 1)
		}
		v, size := l.Judge(Attempt{Work: w}, a), 0.0
		for _, arc := range slices.Concat(l.Network(v.Evaluation)) {
			size += arc.Severed
			same(t, arc.Severed == 0 || arc.Severed == arc.Capacity, true)
		}
		same(t, 175-size, v.Value)
		same(t, v.Right, size == 125)
	}
}

func TestFiguresGiveTheAnswerAwayOnlyOnceChecked(t *testing.T) {
	for number, want := range map[int][2]string{
		1: {"[]", ""},
		3: {"[{Your net income 230}]", "[{Best legal plan 230} {Richest first 180}]"},
		6: {"[{Margins 130} {Roads -80} {Your relaxed income 50}]", "[{The bound 50} {Best legal plan 10}]"},
		7: {"[{Your net income 170} {Best so far 170}]", "[{Best legal plan 170}]"},
		8: {"[{Your net income 160} {Largest opening 32 ha}]", "[{Best legal plan 160} {Best with pairs apart 135}]"},
		9: {"[{Best legal plan 100} {Bound 110} {Gap 9.1%}]", "[]"},
		11: {
			"[{Your net income 25,230} {Standing at the end 630 m³}]",
			"[{Best legal plan 25,230} {Best without the rule 27,684}]",
		},
	} {
		l, a := builtIn(t, number)
		before := l.Figures(l.Stand(a.Work), a, false)
		if alike(t, before, want[0]); before != nil {
			alike(t, l.Figures(l.Stand(a.Work), a, true)[len(before):], want[1])
		}
	}
	for v, want := range map[float64]string{0: "0", 12.34: "12.3", 0.04: "0.04", -0.004: "-0.004", 1234.5: "1,235"} {
		same(t, Number(v), want)
	}
}

func TestABlocksNeighboursAndRoadAreToldInWords(t *testing.T) {
	l, _ := builtIn(t, 6)
	e := l.Stand(painted(l, "D")).Evaluation
	same(t, l.About(1, e), "B borders A and C. Its road costs 80 today, of which your plan builds 50.")
	alone := must(parse("", []byte(grown)))
	same(t, alone.About(0, alone.Stand(alone.Start()).Evaluation), "A has no neighbour here.")
}

func TestPaintingKeepsARegimePossible(t *testing.T) {
	greenup, _ := builtIn(t, 2)
	rotation, _ := builtIn(t, 10)
	neighbours, _ := builtIn(t, 1)
	const harvest, thinning = 0, 1
	for _, c := range []struct {
		*Lesson
		from                     string
		block, period, treatment int
		to, note                 string
	}{
		{greenup, "A", 0, 3, harvest, "3:harvest", ""},
		{greenup, "A", 0, 1, harvest, "", ""},
		{greenup, "B", 1, 1, harvest, "1:harvest", "B is locked to period 1."},
		{neighbours, "A", 4, 1, harvest, "", "E is not its own neighbour."},
		{rotation, "C", 2, 4, thinning, "1:harvest;4:thinning", ""},
		{rotation, "C", 2, 5, thinning, "1:harvest", "No thinning fits C in period 5: it is too old, at 40 years."},
		{
			rotation, "C 1:harvest;4:thinning", 2, 1, harvest, "",
			"C's thinning in period 4 no longer fits, and is dropped.",
		},
	} {
		from := painted(c.Lesson, c.from)
		w, note := c.Paint(from, c.block, estate.Action{Period: c.period, Treatment: c.treatment})
		same(t, c.Problem.FormatRegime(w.Plan[c.block]), c.to)
		same(t, note, c.note)
		same(t, from.Equal(painted(c.Lesson, c.from)), true)
	}
	e := greenup.Stand(painted(greenup, "B", "D 4:harvest")).Evaluation
	alike(t, [][]int{greenup.Barred(e, 0), greenup.Barred(e, 2), greenup.Barred(e, 5)}, "[[1 2 3 4] [1 2] []]")
	offer := rotation.Offer(0, nil, estate.Action{Period: 2, Treatment: thinning})
	near(t, offer.Value, 0.3*160*(20-4)*rotation.Problem.Discount(2), 1e-9)
	alike(t, []bool{offer.Fits, offer.Opens, offer.Age == 30, offer.Volume == 48}, "[true false true true]")
}

func TestShowingTheAnswerIsNeverSolving(t *testing.T) {
	l, a := builtIn(t, 3)
	shown := Attempt{Work: l.Start()}
	l.Reveal(&shown, a)
	same(t, shown.Equal(a.Work), true)
	shown.Work = painted(l, "B", "D", "F", "H") // copied out afterwards
	v := l.Check(&shown, a)
	if !v.Right || shown.Solved || v.Mark != 0 || v.Result != AnswerShown ||
		!strings.Contains(v.Text, "does not count") {
		t.Errorf("%+v, %+v", shown, v)
	}

	unaided := Attempt{Work: a.Work}
	l.Reveal(&unaided, a) // it is right already, though never checked
	unaided.Work = l.Start()
	l.Reveal(&unaided, a)
	alike(t, []bool{unaided.Solved, unaided.Shown, unaided.Equal(a.Work)}, "[true false true]")
}

func TestWorkOfEveryKindIsKept(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	for i, l := range must(BuiltIn()) {
		fresh := must(l.Resume(folder))
		same(t, fresh.Equal(l.Start()) && !fresh.Solved && !fresh.Shown, true)
		kept := Attempt{must(l.Solve(t.Context())).Work, i%2 == 0, i%2 == 1}
		same(t, l.Keep(folder, kept), nil)
		again, outcome := must(l.Resume(folder)), l.Outcome(folder, "anyone")
		if !again.Equal(kept.Work) || again.Equal(l.Start()) ||
			again.Solved != kept.Solved || again.Shown != kept.Shown ||
			outcome.Solved != kept.Solved || outcome.Shown != kept.Shown {
			t.Errorf("%s: %+v came back as %+v", l.Title, kept, again)
		}
	}
	l, _ := builtIn(t, 3)
	damaged := `{"greenup_work":1,"answer_shown":true,"work":{"plan":{"Z":"1:harvest"}}}`
	same(t, os.WriteFile(l.keptIn(folder, ""), []byte(damaged), 0o600), nil)
	fresh, err := l.Resume(folder)
	refused(t, err, `no block "Z"`)
	same(t, fresh.Equal(l.Start()) && fresh.Shown, true)
}
