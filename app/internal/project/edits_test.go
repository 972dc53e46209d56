package project_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"time"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/solve/estate"
)

type row = projecttest.Row

var plain = projecttest.Plain

func thinned(flags string, blocks ...string) row {
	return row{Blocks: blocks, Grows: true, Treatments: projecttest.Thinning, Flags: flags}
}

func regimes(p *project.Plan) string {
	var texts []string
	for _, r := range p.Schedule {
		texts = append(texts, p.Problem.FormatRegime(r))
	}
	return strings.Join(texts, "|")
}

func warned(p *project.Project, wants ...string) bool {
	text := strings.Join(intake.Texts(p.Warnings), " ")
	for _, want := range wants {
		if !strings.Contains(text, want) {
			return false
		}
	}
	return true
}

func under(t *testing.T, p *project.Plan, set settings.Settings, locks saved.Locks) *project.Project {
	t.Helper()
	other, err := p.Under(t.Context(), set.Over(p.Settings), locks, intake.Unreported)
	if err != nil {
		t.Fatal(err)
	}
	return other
}

func TestAMovedTreatmentPutsOffThoseThatNoLongerFit(t *testing.T) {
	p := thinned("periods=9", "", `"age":20`).Plan(t, "1:thin;2:clearcut;8:clearcut")
	for move, want := range map[[2]int]string{
		{2, 2}: "1:thin;2:clearcut;8:clearcut", {2, 3}: "1:thin;3:clearcut;9:clearcut", {2, 4}: "1:thin;4:clearcut",
		{1, 0}: "2:clearcut;8:clearcut", {1, 6}: "2:clearcut;6:thin;8:clearcut", {0, 1}: "1:clearcut;7:clearcut",
	} {
		testenv.Prints(t, p.Problem.FormatRegime(p.Moved(0, p.Schedule[0], move[0], move[1])), want)
	}
	added := func(b int, r estate.Regime, treatment int) string {
		r, ok := p.Added(b, r, treatment)
		return fmt.Sprint(p.Problem.FormatRegime(r), " ", ok)
	}
	testenv.Prints(t, added(0, p.Schedule[0], 0), "1:thin;2:clearcut;6:thin;8:clearcut true")
	testenv.Prints(t, added(0, estate.Regime{{Period: 2, Treatment: 1}}, 1), "2:clearcut;8:clearcut true")
	testenv.Prints(t, added(0, estate.Regime{{Period: 5, Treatment: 1}}, 1), "1:clearcut;7:clearcut true")
	testenv.Prints(t, added(1, estate.Regime{{Period: 5, Treatment: 1}}, 1), "5:clearcut false")
	testenv.Prints(t, p.Problem.Treatments[p.Opening(1, nil, 1)], "clearcut")
}

func TestLocksOutlastAShorterHorizon(t *testing.T) {
	p := thinned("", "", "", "", "", `"lock":"never"`, `"harvestable":0`).Plan(t)
	locks := saved.Locks{"A": "3", "B": "1:thin;3:clearcut", "C": "1:burn", "D": "2", "Z": "1"}
	short := under(t, p, settings.Settings{settings.Periods: "2"}, locks)
	if !warned(short, "so left standing then: blocks A and B", "so left free: block C", "1 of the saved locks") {
		t.Error(short.Warnings)
	}
	testenv.Prints(t, fmt.Sprint(short.Locked(), short.Excluded(0), short.Excluded(5)), "[0 1 3 4] true false")
	lifted := short.Lifted([]int{0, 1, 4, 5})
	testenv.Prints(t, fmt.Sprint(lifted.Locked(), lifted.Problem.Blocks[5].Reserved), "[3] true")
	long := under(t, p, nil, locks).Plan(nil)
	testenv.Prints(t, regimes(long.Relocked(2)), "3:clearcut|1:thin;3:clearcut||||")
	if long.Relocked(3) != long || warned(long.Project, "past the horizon") {
		t.Errorf("the same horizon changes the plan, or warns: %v", long.Warnings)
	}
	cut := estate.Regime{{Period: 2, Treatment: 0}}
	testenv.Prints(t, []saved.Lock{p.LockOf(nil), p.LockOf(cut), row{Blocks: plain(1)}.Plan(t).LockOf(cut)},
		"[0 2:thin 2]")
}

func TestASavedScheduleKeepsWhatStillFits(t *testing.T) {
	p := thinned("periods=8", plain(4)...).Plan(t, "1:thin;2:clearcut", "1:thin", "8", "2:clearcut;8:clearcut")
	s := p.Save("kept")
	testenv.Prints(t, s.Periods, "map[A:2 C:8 D:2]")
	if same, err := p.Restore(s); err != nil || regimes(same) != regimes(p) || len(same.Warnings) != len(p.Warnings) {
		t.Errorf("it comes back as %s: %v", regimes(same), err)
	}
	once, err := row{Blocks: plain(4)}.Plan(t).Restore(s)
	if err != nil || !warned(once.Project, project.DataChanged, "uncut then: block C",
		"first opening: blocks A, B and D") {
		t.Fatalf("%v: %v", once.Warnings, err)
	}
	testenv.Prints(t, regimes(once), "2:clearcut|||2:clearcut")
	testenv.Prints(t, regimes(once.Carry(p)), regimes(once))
	testenv.Prints(t, []int{p.MainPeriod(0), p.MainPeriod(1), once.MainPeriod(1), once.Treated()}, "[2 1 0 2]")
	for _, period := range []int{-1, 9999} {
		_, err := p.Restore(saved.Schedule{Periods: map[string]int{"A": period}})
		if !strings.Contains(fmt.Sprint(err), "damaged") {
			t.Errorf("period %d gives %v", period, err)
		}
	}
}

func TestAProofIsCarriedOnlyToTheSameProblem(t *testing.T) {
	p := row{Blocks: plain(3), Flags: "greenup=1", Targets: "measure,max\ncut:area,1"}.Solved(t)
	kept := p.Keep("kept")
	for name, c := range map[string]struct {
		other *project.Project
		same  bool
	}{
		"another seed":     {under(t, p, settings.Settings{settings.Seed: "9"}, nil), true},
		"another green-up": {under(t, p, settings.Settings{settings.Greenup: "2"}, nil), false},
		"a lock":           {p.WithLocks(saved.Locks{"A": "1"}), false},
	} {
		resumed, err := c.other.Resume(kept)
		if carried := c.other.Carry(p); err != nil || (carried.Bounds != nil) != c.same ||
			(resumed.Bounds != nil) != c.same ||
			kept.Holds(carried) != c.same || regimes(carried) != regimes(p) {
			t.Errorf("under %s the bounds are %v and %v: %v", name, carried.Bounds, resumed.Bounds, err)
		}
	}
	if back, _ := p.Resume(kept); fmt.Sprint(back.Bounds.Prices) != fmt.Sprint(p.Bounds.Prices) ||
		kept.Holds(p.Plan(nil)) {
		t.Errorf("the prices come back as %v, or an empty plan is taken for it", back.Bounds.Prices)
	}
	stuck := row{Blocks: []string{`"lock":1`, `"lock":1`}, Flags: "greenup=1"}.Solved(t)
	stuck.Obstacles = []int{1}
	back, err := stuck.Resume(stuck.Keep("stuck"))
	testenv.Prints(t, fmt.Sprint(back.Bounds.Infeasible, back.Obstacles, err), "true [1] <nil>")
	back, err = under(t, stuck, settings.Settings{settings.Greenup: "0"}, nil).Resume(stuck.Keep("stuck"))
	testenv.Prints(t, fmt.Sprint(back.Bounds, back.Obstacles, err), "<nil> [] <nil>")
}

func TestScenariosAreReplacedInTheirPlaces(t *testing.T) {
	p := row{Blocks: plain(1)}.Plan(t, "1")
	all := project.Scenarios{}.With(p.Keep("a")).With(p.Keep("b")).With(p.Keep("c")).With(p.Plan(nil).Keep("b"))
	plans, err := all.Without("a").Restore(t.Context(), p.Project, intake.Unreported)
	if err != nil || len(all) != 3 || len(plans) != 2 || plans[0].Name != "b" || plans[0].Treated() != 0 ||
		plans[1].Treated() != 1 {
		t.Errorf("%v: %+v", err, plans)
	}
}

func TestFiltersAndThemesSeeThePlan(t *testing.T) {
	p := thinned("", "", `"age":60,"lock":2`, `"site":"wet"`, "").Plan(t, "1:thin", "2")
	p = p.WithLocks(saved.Locks{"D": "0"}).Plan(p.Schedule)
	for text, want := range map[string]string{
		"regime is null": "[2 3]", "total_volume > 30": "[1]", "total_margin = 250": "[0]", "locked = 1": "[1 3]",
		"harvest_period < 2": "[0]", "site = wet": "[2]",
	} {
		blocks, err := p.Selected(text)
		testenv.Prints(t, fmt.Sprint(blocks, err), want+" <nil>")
	}
	for name, want := range map[string]string{
		"age": "[100 60 100 100] []", "volume": "[25 70 100 100] []", "margin": "[250 700 1000 1000] []",
		"site": "[] [  wet ]",
	} {
		theme, err := p.Theme(name)
		testenv.Prints(t, fmt.Sprint(theme.Numbers, theme.Classes, err), want+" <nil>")
	}
}

func TestASweepValuesTimberAgainstRoads(t *testing.T) {
	sweep, err := row{Blocks: []string{"", "", `"harvestable":0`}, Roads: true,
		Flags: "upkeep=10"}.Plan(t).Sweep(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for value, want := range map[float64]string{0.25: "0 0 0 0 0 0", 2: "2 2 200 600 20 3380"} {
		s := sweep.At(value)
		testenv.Prints(t, fmt.Sprintf("%d %d %.0f %.0f %.0f %.0f", s.Blocks, s.Legs, s.Volume, s.RoadCost, s.UpkeepCost,
			s.NetIncome), want)
	}
	theme := sweep.Theme()
	testenv.Prints(t, fmt.Sprintf("%.2f %.2f %v", theme.Numbers, theme.Legs, strings.Contains(theme.Note, "upkeep")),
		"[0.30 0.30 NaN] [0.30 0.30 NaN] true")
}

func TestSettingsThatCannotHoldOrDoNothingAreNamed(t *testing.T) {
	for flags, want := range map[string]string{
		"flow-target=5": "needs a flow tolerance", "max-opening=5": "needs a green-up",
		"rotations=true": "how stands grow",
		"max-opening=5 greenup=1 max-violations=1": "no violations", "maximise=gold": "--maximise",
		"output-price=a=1": "how stands grow",
	} {
		file, set := row{Blocks: plain(1), Flags: flags}.Write(t)
		if _, err := projecttest.Pose(t, set, file); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", flags, err)
		}
	}
	for want, r := range map[string]row{
		"such stands): block A.":  {Blocks: []string{"", `"harvestable":0`}, Flags: "greenup=1 max-opening=0.5"},
		"upkeep comes to nothing": {Blocks: plain(1), Flags: "upkeep=5"},
		"nothing to choose":       {Blocks: plain(2), Roads: true, Flags: "reroute=true"},
	} {
		if p := r.Plan(t); !warned(p.Project, want) {
			t.Errorf("%q is not among %v", want, p.Warnings)
		}
	}
	p := row{Blocks: plain(2), Roads: true, Flags: "greenup=1 max-opening=1.5 upkeep=5"}.Plan(t)
	if o := p.SolverOptions(); len(p.Warnings) > 0 || o.Time != 0 || o.Gap != 0 || o.NonSpatial || p.ChoosesTree() ||
		p.Redrawn(maps.Clone(p.Settings)) != p {
		t.Errorf("a plain forest has the warnings %v, and the options %+v", p.Warnings, o)
	}
	if o := (row{Blocks: plain(1), Flags: "time=3s gap=0"}).Plan(t).SolverOptions(); o.Time != 3*time.Second ||
		o.Gap <= 0 || o.Iterations != 50 {
		t.Errorf("%+v", o)
	}
}
