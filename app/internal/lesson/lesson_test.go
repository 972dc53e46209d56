package lesson

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/solve"
	"greenup/solve/estate"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func same[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// alike compares two values as they are printed.
func alike[T any](t *testing.T, got T, want string) {
	t.Helper()
	same(t, fmt.Sprint(got), want)
}

func near(t *testing.T, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

// builtIn returns a lesson and its answer.
func builtIn(t *testing.T, number int) (*Lesson, *Answer) {
	l := must(Find(fmt.Sprint(number)))
	return l, must(l.Solve(t.Context()))
}

// painted returns the work of some blocks' regimes, each written as "A 1:harvest", or as "A" for that.
func painted(l *Lesson, regimes ...string) Work {
	plan := map[string]string{}
	for _, text := range regimes {
		id, regime, given := strings.Cut(text, " ")
		if plan[id] = regime; !given {
			plan[id] = "1:harvest"
		}
	}
	return Work{Plan: must(l.loadPlan(plan))}
}

// regimes lists every one that fits a block.
func regimes(p *estate.Problem, block int) []estate.Regime {
	all := []estate.Regime{nil}
	for period := 1; period <= p.Periods; period++ {
		for _, r := range all {
			for treatment := range p.Treatments {
				if longer := r.With(period, treatment); !p.History(block, longer)[period-1].Misfit {
					all = append(all, longer)
				}
			}
		}
	}
	return all
}

// bruteForce returns the most that a legal plan earns. Blocks that nothing ties together are tried one at a time.
func bruteForce(p *estate.Problem) float64 {
	if len(p.Blocks) > 1 && p.Adjacency.Greenup+len(p.Targets)+len(p.Legs) == 0 {
		var sum float64
		for b := range p.Blocks {
			alone := *p
			alone.Blocks, alone.Pairs = p.Blocks[b:b+1], nil
			sum += bruteForce(&alone)
		}
		return sum
	}
	best, plan, choices := math.Inf(-1), make(estate.Schedule, len(p.Blocks)), [][]estate.Regime{}
	for b := range plan {
		choices = append(choices, regimes(p, b))
	}
	var try func(b int)
	try = func(b int) {
		if b < len(plan) {
			for _, plan[b] = range choices[b] {
				try(b + 1)
			}
		} else if e := estate.Evaluate(p, plan); e.Feasible() {
			best = max(best, e.Objective)
		}
	}
	try(0)
	return best
}

func TestAnswersAreTheTrueOptima(t *testing.T) {
	lessons := must(BuiltIn())
	same(t, len(lessons), 11)
	for _, l := range lessons {
		a := must(l.Solve(t.Context()))
		v, fresh := l.Judge(Attempt{Work: a.Work}, a), l.Judge(Attempt{Work: l.Start()}, a)
		if !a.Proved || v.Mark != 100 || v.Text != "Right. "+l.Explanation || fresh.Right || fresh.Mark != 0 {
			t.Errorf("%s: the answer gets %+v, and the start %+v", l.Title, v, fresh)
		}
		switch l.Kind {
		case Neighbours:
			alike(t, l.save(a.Work).Neighbours, "[B D F G H]")
		case Prices:
			near(t, a.Other, bruteForce(l.Problem), 1e-9)
		default:
			near(t, a.Value, bruteForce(l.judged()), 1e-6)
		}
	}
}

func TestWhatTheLessonsSayIsTrue(t *testing.T) {
	for number, want := range map[int]string{
		2:  "map[A:3:harvest B:1:harvest C:3:harvest D:1:harvest E:3:harvest F:1:harvest]",
		3:  "map[B:1:harvest D:1:harvest F:1:harvest H:1:harvest]",
		4:  "map[A:1:harvest B:1:harvest C:1:harvest]",
		5:  "map[A:1:harvest B:3:harvest C:1:harvest D:2:harvest E:2:harvest F:3:harvest]",
		6:  "map[A:1:harvest B:1:harvest D:1:harvest E:1:harvest]",
		10: "map[A:2:thinning;4:harvest;7:thinning;8:harvest B:6:harvest C:1:harvest;4:thinning;5:harvest;8:harvest]",
		11: "map[A:1:harvest;5:harvest B:1:harvest C:2:harvest D:3:harvest;6:harvest]",
	} {
		l, a := builtIn(t, number)
		alike(t, l.save(a.Work).Plan, want)
	}
	for number, want := range map[int]float64{3: 180, 5: 285, 6: 10, 8: 135} {
		_, a := builtIn(t, number)
		near(t, a.Other, want, 1e-9)
	}
	ending, a := builtIn(t, 11)
	near(t, a.Other, bruteForce(ending.under(Rules{})), 1e-6)
	near(t, ending.Stand(ending.Start()).Value, a.Other, 1e-6)
	near(t, 1-a.Value/a.Other, 0.09, 0.005)
	for _, l := range must(BuiltIn()) {
		said := strings.ToLower(l.Text + l.Task + l.Hint + l.Explanation)
		same(t, strings.Contains(said, "cut"), l.Kind == Cut) // it is a network that is cut, and never a block
	}
}

// The samples of format 1 are as they were released. None of the samples may change.
func TestEveryFormatStillOpens(t *testing.T) {
	for name, want := range map[string]float64{
		"format1/1-neighbours": 5, "format1/5-flow": 240.9318, "format1/6-bound": 50, "format1/7-tabu": 170,
		"format1/8-opening": 160, "format2/curves": 25229.966, "format2/prices": 110, "format2/class": 1090,
	} {
		l := must(Read(filepath.Join("testdata", name+".json")))
		a := must(l.Solve(t.Context()))
		near(t, a.Value, want, 1e-3)
		same(t, l.Judge(Attempt{Work: a.Work}, a).Result, Solved)
		path := filepath.Join(t.TempDir(), "again.json")
		same(t, l.Write(path), nil)
		again := must(Read(path))
		same(t, again.Key(), l.Key())
		same(t, again.Words, l.Words)
		alike(t, again.Format, name[6:7])
	}
}

const (
	drawn = `{"greenup_lesson":1,"title":"t","task":"t","map":["AB"],"blocks":{"A":{"margin":1},"B":{"margin":2}}}`
	grown = `{"greenup_lesson":2,"title":"t","task":"t","map":["A"],"curves":{"fir":[[10,5],[20,9]]},"periods":2,` +
		`"blocks":{"A":{"curve":"fir","age":10,"price":3}}}`
)

func TestMistakesInALessonAreNamed(t *testing.T) {
	class := string(must(os.ReadFile("testdata/format2/class.json")))
	priced := strings.Replace(drawn, `:1,`, `:2,"kind":"prices","greenup":1,`, 1)
	const more = `"task"`
	for _, c := range [][4]string{
		{drawn, `"AB"`, `"ABA"`, "block A is not one rectangle"},
		{drawn, `"AB"`, `"ABC"`, "block C is on the map but not"},
		{drawn, `"AB"`, `"A"`, "block B is not on the map"},
		{drawn, `"AB"`, `".."`, "the map has 0 blocks"},
		{drawn, `"AB"`, `"ABCDEFGHIJKLMNOPQRSTUVWXYZabcde"`, "the map has 31 blocks"},
		{drawn, `"margin":1`, `"road":"x"`, `block A: there is no leg "x"`},
		{drawn, `"margin":1`, `"lock":2`, "block A: its start and lock must be among the 1 periods"},
		{drawn, `"margin":1`, `"start":-1`, "block A: its start and lock"},
		{drawn, `"margin":1`, `"volume":-1`, "block A: its volume and age cannot be negative"},
		{drawn, `"margin":1`, `"margin":-1e13`, "beyond 1e+12"},
		{drawn, `"margin":1`, "\n" + `"margin":"1"`, "line 2: margin must be a number, but is string"},
		{drawn, `"margin":1`, `"age":5`, `must begin with "greenup_lesson": 2`},
		{drawn, "margin", "margn", `unknown field "margn"`},
		{drawn, `:1,"title"`, `:3,"new":0,"title"`, "newer Greenup, in lesson format 3"},
		{drawn, `"greenup_lesson":1`, `"type":"x"`, "it is not a lesson"},
		{drawn, `:1,`, `:"1",`, "greenup_lesson must be a whole number"},
		{drawn, `"map"`, "\n!", "line 2"},
		{drawn, `}}}`, "", "breaks off"},
		{drawn, `"title":"t"`, `"title":" "`, "needs a title"},
		{drawn, more, `"kind":"x","task"`, `the kind "x"`},
		{drawn, more, `"kind":"neighbours","task"`, `the subject "" is not on the map`},
		{drawn, more, `"compare":"x","task"`, `compare is "x"`},
		{drawn, more, `"periods":9,"task"`, "format 1 lacks"},
		{drawn, more, `"ending_inventory":1,"task"`, "format 1 lacks"},
		{drawn, more, `"tenure":-1,"task"`, "tenure must be above 0"},
		{drawn, more, `"flow_tolerance":-1,"task"`, "flow tolerance cannot be negative"},
		{drawn, more, `"greenup":-1,"task"`, "green-up is -1"},
		{drawn, more, `"legs":[{"id":"a","path":[[0,0]]}],"task"`, "leg a: its path needs two or more points"},
		{drawn, more, `"legs":[{"id":"a","parent":"b"}],"task"`, `leg a: there is no leg "b"`},
		{priced, `"greenup":1`, `"greenup":0`, "a lesson on prices has one period, green-up"},
		{priced, more, `"periods":2,"task"`, "a lesson on prices has one period"},
		{priced, `"margin":2`, `"margin":2.5`, "block B: in a lesson on prices its margin must be a whole number"},
		{priced, `"margin":2`, `"margin":2,"area":5`, "cannot give them too"},
		{priced, more, `"pairs":[],"task"`, "cannot give them too"},
		{priced, more, `"treatments":[],"task"`, "treatments need curves"},
		{grown, `"periods":2`, `"periods":13`, "periods is 13; it must be from 1 to 12"},
		{grown, more, `"maximise":"x","task"`, `maximise is "x"`},
		{grown, more, `"units":"x","task"`, `units is "x"`},
		{grown, more, `"variation":1,"task"`, "variation is 1"},
		{grown, more, `"kind":"tabu","task"`, "from blocks that have a margin"},
		{grown, `[20,9]`, `[10,9]`, "curve fir: its points are [age, volume], by rising age"},
		{grown, `[20,9]`, `[20,-9]`, "curve fir"},
		{grown, `"curve":"fir"`, `"curve":"oak"`, `block A: there is no curve "oak"`},
		{grown, `"price":3`, `"margin":3`, "block A: all blocks have margins, or"},
		{grown, `"price":3`, `"regime":"3:harvest"`, "block A: period 3 is past the last, which is 2"},
		{grown, more, `"treatments":[{"treatment":"a","where":"x"}],"task"`, `row 1: "where" is not one of`},
		{
			grown, more, `"treatments":[{"treatment":"a","removes":2}],"task"`,
			"row 1: removes: 2 is more than the whole",
		},
		{class, `["A","B"]`, `["A","Z"]`, `the pair ["A" "Z"] is not two of the blocks`},
		{class, `["A","B"]`, `["A","A"]`, "is not two of the blocks"},
		{class, `"next":1`, `"next":3`, "block A, state 0: there is no state 3"},
		{class, `"next":1`, `"margin":1`, "its first step must leave it to grow"},
		{class, `"treatment":"harvest",`, ``, "must name its treatment"},
		{class, `"standing":100`, `"standing":-1`, "cannot be negative"},
		{class, `[100,0],[100,100],`, ``, `block "A" has no shape`},
	} {
		if _, err := parse("own.json", []byte(c[0])); err != nil || !strings.Contains(c[0], c[1]) {
			t.Fatalf("%q does not start from a good lesson: %v", c[1:], err)
		}
		_, err := parse("own.json", []byte(strings.Replace(c[0], c[1], c[2], 1)))
		refused(t, err, c[3])
		refused(t, err, "own.json: ")
	}
}

func TestALessonIsFoundByNumberOrByFile(t *testing.T) {
	t.Chdir(t.TempDir())
	utf16 := []byte{0xff, 0xfe}
	for _, c := range []byte(drawn) {
		utf16 = append(utf16, c, 0)
	}
	for name, data := range map[string][]byte{"2": []byte(drawn), "own.JSON": utf16, "forest.json": []byte("{}")} {
		same(t, os.WriteFile(name, data, 0o600), nil)
	}
	for name, title := range map[string]string{"1": "Who is a neighbour?", "2": "t", "own.JSON": "t"} {
		same(t, must(Find(name)).Title, title)
	}
	for name, want := range map[string]string{"0": "1 to 11", "12": "no lesson 12", "gone.json": "gone.json: no such"} {
		_, err := Find(name)
		refused(t, err, want)
	}
	same(t, IsFile("own.JSON"), true)
	same(t, IsFile("2") || IsFile("forest.json") || IsFile("x.json"), false)
}

func TestTheMapGivesAreasNeighboursAndRoads(t *testing.T) {
	l := must(parse("", []byte(`{"greenup_lesson":1,"title":"t","task":"t","cell_ha":4,"map":["BB.","AAC"],
		"periods":2,"discount_rate":0.1,"mill":[0,3],"legs":[{"id":"x","cost":7,"path":[[0,3],[2,3]]}],
		"blocks":{"A":{"margin":10,"road":"x","start":2},"B":{"lock":1,"start":2},"C":{}}}`)))
	p := l.Problem
	alike(t, []float64{p.Blocks[0].Area, p.Blocks[2].Area}, "[8 4]")
	alike(t, p.Pairs, "[{0 1} {0 2}]")
	alike(t, l.Picture.Map.BlockBound(2), "{[400 -400] [600 -200]}")
	alike(t, l.LegLabels, "[{[200 -600] x: 7 0}]")
	same(t, slices.Equal(l.Start().Plan.FirstPeriods(), solve.Schedule{2, 1, 0}), true)
	near(t, l.Stand(l.Start()).Value, 3/math.Pow(1.1, 10), 1e-9)
}
