package lesson

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/solve"
	"greenup/solve/estate"
)

func posed(t *testing.T, set settings.Settings, files ...string) *project.Project {
	sources := must(intake.Read(t.Context(), files, intake.EstateDemo))
	forest := must(intake.Survey(t.Context(), sources, set.Over(sources.Settings), intake.Unreported))
	return must(project.Pose(forest, forest.Settings, nil))
}

// patch returns so many blocks that hang together, from one on.
func patch(p *project.Project, from, count int) []int {
	blocks, neighbours := []int{from}, p.Problem.Neighbours()
	for i := 0; len(blocks) < count; i++ {
		for _, b := range neighbours[blocks[i]] {
			if !slices.Contains(blocks, b) {
				blocks = append(blocks, b)
			}
		}
	}
	return blocks[:count]
}

// agrees checks that random plans come to the same in a lesson, once saved and read again, as in its project.
func agrees(t *testing.T, p *project.Project, blocks []int, d Draft) (*Lesson, string) {
	t.Helper()
	made, notes, err := Make(t.Context(), p, blocks, d)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "made.json")
	same(t, made.Write(path), nil)
	l, random := must(Read(path)), rand.New(rand.NewPCG(1, 2))
	same(t, l.Key(), made.Key())
	var trunk []float64 // what the project's roads cost more, by the first period in which any is needed
	for range 20 {
		own, whole := make(estate.Schedule, len(blocks)), make(estate.Schedule, len(p.IDs))
		var sources []int
		for i, id := range l.IDs {
			b, all := slices.Index(p.Labels(), l.Blocks[id].From), regimes(l.Problem, i)
			own[i], sources = all[random.IntN(len(all))], append(sources, b)
			for _, a := range own[i] {
				a.Treatment = max(slices.Index(p.Problem.Treatments, l.Problem.Treatments[a.Treatment]), 0)
				whole[b] = append(whole[b], a)
			}
		}
		got, want := estate.Evaluate(l.Problem, own), estate.Evaluate(p.Problem, whole)
		near(t, got.Margin, want.Margin, 0.5)
		same(t, len(got.Violations), len(want.Violations))
		var standing float64
		for i, b := range sources {
			near(t, got.Fates[i].Volume, want.Fates[b].Volume, 0.05)
			near(t, l.Problem.Blocks[i].Area, p.Problem.Blocks[b].Opened(), 0.005)
			standing += p.Problem.History(b, whole[b])[d.Periods-1].Standing[estate.Volume]
		}
		near(t, got.Standing[estate.Volume][d.Periods-1], standing, 0.5)
		for _, breach := range want.Breaches {
			same(t, breach.Rule == solve.RuleTarget || breach.Rule == solve.RuleGreenup, true)
		}
		if first := slices.IndexFunc(want.Cut[estate.Area], func(v float64) bool { return v > 0 }); l.Legs != nil {
			trunk = append(trunk, (want.RoadCost-got.RoadCost)/p.Problem.Discount(first+1))
			near(t, trunk[len(trunk)-1], trunk[0], 1)
		}
	}
	return l, strings.Join(notes, " ")
}

func TestALessonFromAnEstateKeepsItsTreatmentsAndRoads(t *testing.T) {
	p := posed(t, nil)
	d := NewDraft(p)
	d.Text, d.EndingInventory = "Mine.", 0.25
	l, notes := agrees(t, p, patch(p, 200, 7), d)
	alike(t, []int{l.Periods, l.Greenup, len(l.IDs), len(l.Problem.Treatments)}, "[12 2 7 2]")
	same(t, l.Regrows() && l.Grows() && len(l.Legs) > 1 && len(l.Legs) < 2*7, true)
	same(t, l.Text, "Mine.\n\nA period is 10 years. The table shows margins in today's money. A dash marks a block "+
		"that is too young or may not be treated. Neighbours must be harvested at least 2 periods apart, so the table "+
		"strikes out what they bar. At least 25% of today's volume must stand at the end. "+
		"A road is paid for once, when it is first needed.")
	notes, _, _ = strings.Cut(notes, " The solver's")
	same(t, notes, "The targets for the whole forest are left out: Flow band, Ending inventory, Sawlog supply, "+
		"Old forest and 1 more. The road that all of the blocks need is taken as built.")

	d.Periods, d.NoRoads = 3, true
	small, notes := agrees(t, p, patch(p, 40, 4), d)
	near(t, must(small.Solve(t.Context())).Value, bruteForce(small.Problem), 1e-6)
	same(t, small.Legs == nil && !strings.Contains(notes, "road"), true)
}

func TestALessonFromRealStands(t *testing.T) {
	p := posed(t, settings.Settings{
		settings.Yields: testenv.Data(t, "data/tsa24/curve_points_table.csv"), settings.Price: "25",
		settings.Field: "curve=curve1\nharvestable=theme1", settings.MinAge: "80",
	}, testenv.Data(t, "data/tsa24/stands.shp"))
	d := NewDraft(p)
	l, _ := agrees(t, p, patch(p, 20, MostBlocks), d)
	alike(t, l.IDs[25:], "[Z AA AB AC AD]")
	same(t, l.Regrows(), false)
	for b, block := range l.Problem.Blocks {
		same(t, block.Reserved, len(regimes(l.Problem, b)) == 1)
	}
	d.Periods = 3
	l, _ = agrees(t, p, patch(p, 20, 6), d)
	near(t, must(l.Solve(t.Context())).Value, bruteForce(l.Problem), 1e-6)
}

func TestALessonThatCannotBeMadeSaysWhy(t *testing.T) {
	p := posed(t, settings.Settings{settings.Maximise: "volume"})
	for want, change := range map[string]func(d *Draft, blocks *[]int){
		"the selection has 0":            func(_ *Draft, blocks *[]int) { *blocks = nil },
		"the selection has 31":           func(_ *Draft, blocks *[]int) { *blocks = patch(p, 40, 31) },
		"periods is 13; it must be from": func(d *Draft, _ *[]int) { d.Periods = 13 },
		"periods is 0":                   func(d *Draft, _ *[]int) { d.Periods = 0 },
		"no plan was found":              func(d *Draft, _ *[]int) { d.EndingInventory = 10 },
		"is to harvest nothing":          func(d *Draft, _ *[]int) { d.FlowTolerance = new(0.0) },
		"needs a green-up":               func(d *Draft, _ *[]int) { d.Greenup, d.MaxOpening = 0, 40 },
	} {
		d, blocks := NewDraft(p), patch(p, 40, 2)
		change(&d, &blocks)
		_, _, err := Make(t.Context(), p, blocks, d)
		refused(t, err, want)
	}
	l, _ := agrees(t, p, patch(p, 40, 3), NewDraft(p))
	a := must(l.Solve(t.Context()))
	same(t, l.Judge(Attempt{Work: l.Start()}, a).Lack, Number(a.Value)+" m³ more can be harvested")
	same(t, l.Legs == nil && l.Task == "Find the legal plan that harvests the most.", true)
	variant := must(must(l.Assigned(1, 0.5)).For("student 1"))
	same(t, must(variant.Solve(t.Context())).Value == a.Value, false)
	same(t, must(l.Solve(t.Context())).Value, a.Value)
}
