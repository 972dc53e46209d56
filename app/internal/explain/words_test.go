package explain

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
	"greenup/solve/optimize"
)

type row = projecttest.Row

var plain = projecttest.Plain

func said(warnings []intake.Warning) string { return strings.Join(intake.Texts(warnings), "\n") }

func listed(figures []Figure) string {
	var texts []string
	for _, f := range figures {
		texts = append(texts, f.Label+" "+f.Value)
	}
	return strings.Join(texts, "; ")
}

func TestABreachSaysWhereAndByHowMuch(t *testing.T) {
	thinned := func(block string) row {
		return row{Blocks: []string{block}, Grows: true, Treatments: projecttest.Thinning}
	}
	for _, c := range []struct {
		row
		regimes, want string
	}{
		{row{Blocks: plain(3), Flags: "greenup=2"}, "1 3 2",
			"Green-up: 1 pair of neighbours cut too close together, where at most 0 may be.\n" +
				"Green-up: blocks B and C are cut in periods 3 and 2, less than 2 periods apart."},
		{row{Blocks: []string{`"lock":1`, `"lock":1`, ""}, Flags: "greenup=1 max-violations=1"}, "1 1 1",
			"Green-up: 2 pairs of neighbours cut too close together, where at most 1 may be.\n" +
				"Green-up: blocks A and B are cut in periods 1 and 1, less than 1 period apart; both are locked.\n" +
				"Green-up: blocks B and C are cut in periods 1 and 1, less than 1 period apart."},
		{row{Blocks: []string{`"lock":2`, "", ""}, Flags: "greenup=1 max-opening=2.4"}, "2 2 2",
			"Maximum opening: in period 2, blocks A, B and C open 3.0 ha, 0.6 ha over the limit."},
		{row{Blocks: []string{`"first_period":2`, `"last_period":2`, `"harvestable":0`, `"age":50`},
			Flags: "min-age=80"}, "1 3 2 2",
			"Allowed periods: block A is cut in period 1, but is not allowed before period 2.\n" +
				"Allowed periods: block B is cut in period 3, but is not allowed after period 2.\n" +
				"Reserve: block C is cut in period 2, but is reserved.\n" +
				"Minimum age: block D is cut in period 2, but is too young, at 60 years."},
		{row{Blocks: []string{`"lock":2`, `"lock":1,"age":50`, `"lock":"never"`, `"lock":1,"age":5`},
			Flags: "min-age=60"}, "3 2 1 1",
			"Lock: block A is cut in period 3, but is locked to period 2.\n" +
				"Lock: block B is cut in period 2, but is locked to period 1. " +
				"In period 1 it is too young, at 50 years.\n" +
				"Reserve: block C is cut in period 1, but is reserved. Only its lock reserves it.\n" +
				"Minimum age: block D is cut in period 1, but is too young, at 5 years. Its lock demands that."},
		{row{Blocks: []string{`"lock":2`}}, "", "Lock: block A is never cut, but is locked to period 2."},
		{thinned(`"lock":"1:thin"`), "2", "Lock: block A has the regime 2:clearcut, but is locked to 1:thin."},
		{
			thinned(`"lock":"3:thin"`), "2", "Lock: block A has the regime 2:clearcut, but is locked to 3:thin. " +
				"In period 3 it is too old, at 120 years.",
		},
		{row{Blocks: []string{""}, Grows: true, Treatments: "treatment,removes,age_after,wait\nthin,0.2,keep,20"},
			"1:thin;2:thin",
			"Treatment: block A takes thin in period 2, but is waiting until period 3."},
		{thinned(`"age":20`), "2:thin", "Treatment: block A takes thin in period 2, but is too young, at 30 years."},
		{row{Blocks: plain(4), Flags: "flow-tolerance=0.4 periods=2 base-year=2030"}, "1 1 1 2",
			"Flow band: period 1 (2030) has 300 m³, which is 20 m³ above the limit of 280 m³.\n" +
				"Flow band: period 2 (2040) has 100 m³, which is 20 m³ below the limit of 120 m³."},
		{row{Blocks: []string{`"lock":3`, `"lock":2`, "", ""}, Flags: "old-share=0.6 old-age=100"}, "3 2",
			"Old forest: period 3 has 2.00 ha, which is 0.40 ha below the limit of 2.40 ha, or 60.0% of the area. " +
				"Locks alone bring it to 2.00 ha: block A is locked to period 3 in the data, " +
				"and block B to period 2 in the data."},
		{row{Blocks: []string{`"lock":2`, `"lock":1`, ""}, Flags: "discount-rate=0.05",
			Targets: "name,measure,periods,max\ncap,cut:income,2,1000"}, "2 1",
			"Cap: period 2 has 1,303, which is 303 above the limit of 1,000. " +
				"Locks alone bring it to 1,303: block A is locked to period 2 in the data."},
	} {
		testenv.Prints(t, said(Breaches(c.Plan(t, strings.Fields(c.regimes)...))), c.want)
	}
}

func TestLocksAreListedByWhatTheyHold(t *testing.T) {
	p, locks := row{Blocks: plain(9), Grows: true, Flags: "periods=9"}.Plan(t), saved.Locks{}
	for b, key := range p.Keys {
		locks[key] = saved.LockTo(max(b, 1))
	}
	locked := p.WithLocks(locks)
	testenv.Prints(t, lockList(locked, []int{0, 1, 2}),
		"blocks A and B are locked to period 1, and block C to period 2")
	testenv.Prints(t, lockList(locked, []int{8, 7, 6, 5, 4, 3, 2, 1, 0}),
		"block I is locked to period 8; block H to period 7; "+
			"block G to period 6; block F to period 5; block E to period 4; block D to period 3; 3 other blocks too")
}

func TestPeriodsAreListedInRuns(t *testing.T) {
	for marks, want := range map[string]string{
		".x.": "period 2", "xx": "periods 1 and 2", ".xxx": "periods 2 to 4",
		"xxx.x.xx.xxxx": "periods 1 to 3, 5, 7, 8 and 10 to 13",
	} {
		amounts := make([]float64, len(marks))
		for i := range amounts {
			amounts[i] = float64(strings.Count(marks[i:i+1], "x"))
		}
		testenv.Prints(t, periodList(amounts), want)
	}
}

func TestAlternativesGiveTheGainAndTheRuleInTheWay(t *testing.T) {
	weighed := func(p *project.Plan, b, from int) (text string) {
		for _, a := range Alternatives(p, b, from) {
			text += strings.TrimSpace(fmt.Sprintf("%d: %+.0f %s", a.Period, a.Gain, a.Barred)) + "; "
		}
		return text
	}
	p := row{Blocks: plain(5), Flags: "greenup=1"}.Plan(t, "1", "2", "1", "3", "3")
	testenv.Prints(t, weighed(p, 1, 2), "1: +200 next to A, C; 2: +0; 3: -200; 0: -800; ")
	narrow := row{Blocks: []string{"", `"last_period":2`, "", ""}, Flags: "greenup=1 max-opening=1.5"}
	p = narrow.Plan(t, "1", "", "", "2")
	testenv.Prints(t, weighed(p, 1, 0), "1: +1000 opens 2 ha; 2: +800; 3: +600 not allowed after period 2; 0: +0; ")
	p = row{Blocks: plain(4), Targets: "name,measure,max\nCap,cut:area,1"}.Plan(t, "1", "2", "3", "3")
	testenv.Prints(t, weighed(p, 0, 1), "1: +0; 2: -200 breaks cap; 3: -400; 0: -1000; ")
}

func TestTargetsSayHowTheyStandAndWhichBlocksAreBehindThem(t *testing.T) {
	p := row{
		Blocks: []string{`"zone":"north"`, `"zone":"south"`, `"zone":"south"`, `"zone":"south"`},
		Flags:  "uneven-weight=2",
		Targets: "name,measure,per,min,max,penalty\nsupply,cut:volume,zone,50,,3\ncap,cut:area,,,1,\n" +
			"wide,cut:area,,,9,\nseen,cut:area,,,,",
	}.Plan(t, "1", "", "2", "2")
	var standings []string
	for i := range p.Problem.Targets {
		text, missed := Standing(p, i)
		standings = append(standings, fmt.Sprint(text, " ", missed))
	}
	testenv.Prints(t, strings.Join(standings, "; "),
		"costs 400 false; 4 misses true; 1 miss true; met false; reported false")
	wishes := Wishes(p)
	testenv.Prints(t, said(wishes), "Supply in north is missed in periods 2 and 3, at a penalty of 300.\n"+
		"Supply in south is missed in periods 1 and 3, at a penalty of 300.")
	testenv.Prints(t, [][]int{Behind(p, 1, 1, 2), Behind(p, 1, 1, 1), wishes[1].Find()}, "[[2 3] [1 2 3] [1 2 3]]")
	s := Summarise(p)
	testenv.Prints(t, fmt.Sprintf("%d %g %s %v %v", len(s.Targets), s.Penalties, s.Targets[1].Group,
		s.Targets[1].Values, s.Targets[1].Max),
		`5 600 "south" [0 200 0] [<nil> <nil> <nil>]`)
}

func TestTheFiguresSuitThePlan(t *testing.T) {
	const proved = "Gap 0.00%; Relaxed bound "
	for want, r := range map[string]row{
		"Net income 1,800; Bound 1,800; " + proved +
			"2,000; Road cost 0; Volume 200 m³; Unevenness 100 m³; Blocks cut 2 of 2; Violations 0": {
			Blocks: plain(2), Flags: "greenup=1",
		},
		"Net income 690; Bound 690; " + proved +
			"1,400; Road cost 300; Road upkeep 10; Volume 100 m³; Unevenness 100 m³; " +
			"Blocks cut 1 of 2; Least old forest 50.0%": {
			Blocks: plain(2), Roads: true, Flags: "upkeep=10 old-share=0.25 old-age=90",
		},
		"Volume 120 m³; Objective 110; Bound 110; " + proved +
			"120; Net income 1,200; Road cost 0; Penalties 10; Unevenness 120 m³; " +
			"Blocks treated 1 of 1": {
			Blocks: plain(1), Grows: true, Flags: "maximise=volume",
			Treatments: "treatment,min_age\nclearcut,60", Targets: "measure,periods,min,penalty\ncut:volume,1,10,1",
		},
	} {
		testenv.Prints(t, listed(Figures(r.Solved(t))), want)
	}
}

func TestOnlyTheRulesInForceAreListed(t *testing.T) {
	const first = "Periods 3; Years a period 10; "
	testenv.Prints(t, listed(Rules(row{Blocks: plain(1)}.Plan(t).Project)),
		first+"Green-up (periods) 0; Flow tolerance off; Snap (m) 0.5")
	r := row{Blocks: plain(1), Grows: true, Flags: "rotations=true old-share=0.2 base-year=2030 snap=0",
		Targets: "measure\ncut:area"}
	testenv.Prints(t, listed(Rules(r.Plan(t).Project)),
		first+"Green-up (periods) 0; Flow tolerance off; Old-forest share 0.2; "+
			"Old from age 140; Cut more than once yes; Targets targets.csv; Price per m³ 10; Base year 2030")
}

func TestALegSaysWhatItCostsAndCarries(t *testing.T) {
	const halving = "discount-rate=0.07177346" // money halves in a period
	p := row{Blocks: plain(3), Roads: true, Flags: halving + " upkeep=100"}.Plan(t, "3", "2")
	for leg, want := range []string{
		"Length 0.1 km; Built period 2; Cost to build 300; Present cost 150; Wood carried 200 m³; " +
			"Open 2 of 3 periods; Upkeep a year 10; Present upkeep 75",
		"Length 0.1 km; Built period 2; Cost to build 300; Present cost 150; Wood carried 100 m³; " +
			"Open 1 of 3 periods; Upkeep a year 10; Present upkeep 50",
		"Length 0.1 km; Built never; Cost to build 300; Wood carried 0 m³; Open 0 of 3 periods; Upkeep a year 10; " +
			"Present upkeep 0",
	} {
		testenv.Prints(t, listed(Leg(p, leg, p.LegUse(leg))), want)
	}
}

func TestAdviceSaysWhyNothingIsCut(t *testing.T) {
	young := []string{`"age":80`, `"age":80`}
	for want, r := range map[string]row{
		"":                                  {Blocks: plain(2)},
		"No block may be cut in any period": {Blocks: young, Flags: "min-age=200"},
		"No block may be cut in periods 1 and 2, and the flow band": {
			Blocks: young, Flags: "min-age=100 flow-tolerance=0.1",
		},
		"No block may be cut in period 1, and the flow band": {
			Blocks: young, Grows: true, Flags: "min-age=90 flow-tolerance=0 rotations=true",
		},
		"The flow target needs 240 m³ over the horizon, and at most 200 m³ stand ready": {
			Blocks: plain(2), Flags: "flow-target=100 flow-tolerance=0.2",
		},
		"Nothing is cut, as no block has a positive margin": {Blocks: plain(2), Grows: true, Flags: "logging-cost=11"},
		"Nothing is cut, as no set of blocks pays for its roads": {
			Blocks: plain(2), Grows: true, Roads: true, Flags: "logging-cost=8",
		},
		"Nothing is cut, as no paying schedule was found": {Blocks: plain(2), Flags: "flow-tolerance=0.1"},
		"Old forest cannot hold, even with nothing cut: in periods 1 and 2 it falls short, by as much as 1.0 ha. " +
			"Ease it, or write it as a target": {
			Blocks: young, Flags: "old-share=0.5 old-age=100",
		},
		"Supply cannot hold, whatever is cut: in period 2 it falls short, by as much as 50 m³. " +
			"Ease it, or give it a penalty": {
			Blocks: plain(2), Targets: "name,measure,periods,min\nsupply,cut:volume,2,250",
		},
		"Cap cannot hold, whatever is cut under the locks: in period 2 it is exceeded, by as much as 60 m³.": {
			Blocks: []string{`"lock":2`, ""}, Targets: "name,measure,max\ncap,cut:volume,40",
		},
	} {
		p := r.Solved(t)
		got, verdict := strings.Join(Advice(p), " "), Judge(p, false)
		if !strings.Contains(got, want) || (got == "") != (want == "") || (verdict.Tone == Good) != (want == "") {
			t.Errorf("the advice is %q, and the verdict %+v; want %q", got, verdict, want)
		}
	}
}

func TestAStandIsOversizedOnlyIfEveryPayingCutIsTooLarge(t *testing.T) {
	blocks := []string{`"age":50`, `"age":125`, `"age":200`, `"age":200,"harvestable":0`, `"age":115,"first_period":2`}
	for want, r := range map[string]row{
		"[[1 2 4]]": {Targets: "measure,max\ncut:volume,120\ncut:volume,500\ncut:area,0"},
		"[]":        {Targets: "measure,max,penalty\ncut:volume,120,999"},
		"[[2]]":     {Flags: "flow-tolerance=0.1 periods=4"}, // 610 m³ stand ready at most
	} {
		r.Blocks, r.Grows = blocks, true
		p := r.Plan(t)
		p.Bounds = &optimize.EstateBounds{}
		var named [][]int
		for _, w := range Oversized(p) {
			named = append(named, w.Blocks)
		}
		testenv.Prints(t, named, want)
	}
}

func TestTheVerdictFollowsWhatIsProved(t *testing.T) {
	r := row{Blocks: plain(2), Flags: "greenup=1"}
	under := func(bounds *optimize.EstateBounds, regimes ...string) string {
		p := r.Plan(t, regimes...)
		p.Bounds, p.FoundBy = bounds, optimize.ByTabu
		v := Judge(p, false)
		return strings.TrimSpace(fmt.Sprint(listed(v.Proof), ". ", v.Text, " ", v.Tone, " ", Origin(p), " ",
			BoundNote(p)))
	}
	const tabu = "It was found by tabu search."
	proved, none := &optimize.EstateBounds{Tight: 1800}, &optimize.EstateBounds{Infeasible: true}
	testenv.Prints(t, under(nil, "1"), "Bound –; Gap –. Legal. Solve to prove a bound. 0 "+tabu)
	testenv.Prints(t, under(proved, "1", "2"),
		"Bound 1,800; Gap 0.00%. Legal, and proved optimal. 1 It is proved optimal. "+tabu)
	testenv.Prints(t, under(proved, "1", "3"), "Bound 1,800; Gap 11.11%. Legal, and within 11.11% of the best. 1 "+tabu)
	testenv.Prints(t, under(proved, "1", "1"),
		"Bound for legal plans 1,800; Gap –. Not legal: 1 rule broken. See Notes. 2 "+tabu+
			" The bound is for legal plans. This one is not legal, and may pass it.")
	testenv.Prints(t, under(none, "1", "1"), "Bound no legal plan exists; "+
		"Gap –. Not legal: 1 rule broken. See Notes. 2 "+tabu+
		" No legal plan exists under these rules and locks, so there is no bound.")
}

func TestEachRuleIsCostedInTurn(t *testing.T) {
	costs := func(r row) (text string) {
		var done []float64
		added, greenups, err := RuleCosts(t.Context(), r.Plan(t).Project,
			func(share float64) { done = append(done, share) })
		if err != nil || !slices.IsSorted(done) || done[0] < 0 || done[len(done)-1] > 1 || done[len(done)-1] < 0.8 {
			t.Fatalf("it reports %v: %v", done, err)
		}
		for _, c := range slices.Concat(added, greenups) {
			text += fmt.Sprintf("%s %.0f/%.0f, ", c.Rules, c.Objective, c.Bound)
		}
		return text
	}
	testenv.Prints(t, costs(row{
		Blocks: []string{`"age":90`, "", ""}, Flags: "greenup=1 min-age=100 uneven-weight=1",
		Targets: "name,measure,max\nCap,cut:area,1\nSeen,cut:area,",
	}), "No rules 3000/3000, + minimum age 2800/2800, + green-up 2600/2600, + cap 2400/2400, "+
		"0 periods 2400/2400, 1 period 2400/2400, 2 periods 1800/1800, 3 periods 1800/1800, 4 periods 1800/1800, ")
	testenv.Prints(t, costs(row{Blocks: plain(3), Flags: "greenup=1 max-opening=2"}),
		"No rules 3000/3000, + max. opening 2800/2800, "+
			"0 periods 3000/3000, 1 period 2800/2800, 2 periods 2600/2600, 3 periods 2000/2000, 4 periods 2000/2000, ")
}
