package selection_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/solve"
	"greenup/solve/relaxed"
	"greenup/solve/selection"
)

func randomModel(r *rand.Rand, size int, nested bool) *selection.Model {
	m := &selection.Model{}
	some := func() (tasks []string) {
		for range r.IntN(4) {
			tasks = append(tasks, strconv.Itoa(r.IntN(8)))
		}
		return tasks
	}
	for f := range r.IntN(size + 1) {
		tasks := some()
		if nested { // aligned runs of 1, 2, 4 or 8 tasks are nested or disjoint
			width := 1 << r.IntN(4)
			first := r.IntN(8) &^ (width - 1)
			tasks = strings.Split("01234567"[first:first+width], "")
		}
		m.Facilities = append(m.Facilities, selection.Facility{ID: fmt.Sprint("f", f), Cost: float64(r.IntN(1+5*len(tasks))) / 2, Tasks: tasks})
	}
	for j := range r.IntN(size + 1) {
		m.Jobs = append(m.Jobs, selection.Job{ID: fmt.Sprint("j", j), Revenue: float64(r.IntN(14) - 2), Tasks: some()})
	}
	for j := range m.Jobs {
		if parent := j + 1 + r.IntN(size); parent < len(m.Jobs) {
			m.Jobs[j].Parent = m.Jobs[parent].ID
			if nested || r.IntN(2) == 0 {
				m.Jobs[parent].Tasks = append(m.Jobs[parent].Tasks, m.Jobs[j].Tasks...)
			}
		}
	}
	r.Shuffle(len(m.Jobs), func(a, b int) { m.Jobs[a], m.Jobs[b] = m.Jobs[b], m.Jobs[a] })
	return m
}

func performed(m *selection.Model, facilities []int) (tasks []string) {
	for _, f := range facilities {
		tasks = append(tasks, m.Facilities[f].Tasks...)
	}
	return tasks
}

func includes(all, some []string) bool {
	return !slices.ContainsFunc(some, func(task string) bool { return !slices.Contains(all, task) })
}

// underAny reports whether one of the jobs is an ancestor of job j.
func underAny(m *selection.Model, j int, jobs []int) bool {
	parent := slices.IndexFunc(m.Jobs, func(job selection.Job) bool { return job.ID == m.Jobs[j].Parent })
	return parent >= 0 && (slices.Contains(jobs, parent) || underAny(m, parent, jobs))
}

// score returns a plan's revenue and cost from scratch, and whether it is feasible.
func score(m *selection.Model, facilities, jobs []int) (revenue, cost float64, ok bool) {
	tasks := performed(m, facilities)
	for _, j := range jobs {
		if !includes(tasks, m.Jobs[j].Tasks) || underAny(m, j, jobs) {
			return 0, 0, false
		}
		revenue += m.Jobs[j].Revenue
	}
	for _, f := range facilities {
		cost += m.Facilities[f].Cost
	}
	return revenue, cost, true
}

func subsets(n int) [][]int {
	all := [][]int{nil}
	for i := range n {
		for _, set := range all {
			all = append(all, append(slices.Clone(set), i))
		}
	}
	return all
}

func bruteForce(m *selection.Model) func(lambda float64) float64 {
	var plans []selection.Plan
	jobSets := subsets(len(m.Jobs))
	for _, facilities := range subsets(len(m.Facilities)) {
		for _, jobs := range jobSets {
			if revenue, cost, ok := score(m, facilities, jobs); ok {
				plans = append(plans, selection.Plan{Revenue: revenue, Cost: cost})
			}
		}
	}
	return func(lambda float64) (best float64) {
		for _, p := range plans {
			best = max(best, p.Value(lambda))
		}
		return best
	}
}

func TestSolveAndSweepEqualBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	kinds := map[selection.Kind]int{}
	for i := range 1500 {
		m := randomModel(r, 6, i%2 == 0)
		best := bruteForce(m)
		check := func(p selection.Plan, lambda float64) {
			t.Helper()
			revenue, cost, ok := score(m, p.Facilities, p.Jobs)
			if !ok || revenue != p.Revenue || cost != p.Cost || !solvetest.Close(p.Value(lambda), best(lambda)) {
				t.Fatalf("%+v at %v: %+v, feasible %v; want the value %v", m, lambda, p, ok, best(lambda))
			}
		}
		kind, _, _ := selection.Classify(m)
		if kinds[kind]++; i%2 == 0 && kind == selection.General {
			t.Fatalf("%+v is nested", m)
		}
		for _, lambda := range []float64{0, 0.3, 1} {
			plan, err := selection.Solve(m, lambda)
			if err != nil {
				t.Fatal(err)
			}
			check(plan, lambda)
		}
		steps, err := selection.Sweep(m)
		if err != nil {
			t.Fatal(err)
		}
		var last selection.Plan
		for from, plan := range steps {
			check(last, from)
			check(plan, from)
			last = plan
		}
		check(last, 1e4)
	}
	if len(kinds) != 4 {
		t.Errorf("kinds tried: %v", kinds)
	}
}

// Theorem 3.14.
func TestPlansGrowWithLambda(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		m := randomModel(r, 25, true)
		steps, err := selection.Sweep(m)
		if err != nil {
			t.Fatal(err)
		}
		var last selection.Plan
		for _, plan := range steps {
			lost := func(j int) bool { return !slices.Contains(plan.Jobs, j) && !underAny(m, j, plan.Jobs) }
			if !includes(performed(m, plan.Facilities), performed(m, last.Facilities)) || slices.ContainsFunc(last.Jobs, lost) {
				t.Fatalf("%+v: %+v does not grow from %+v", m, plan, last)
			}
			last = plan
		}
	}
}

// asNetwork poses a forest with no restrictions on its blocks as network scheduling.
func asNetwork(p *solve.Problem) (*selection.Model, error) {
	id := func(leg int) string { return strings.TrimPrefix(strconv.Itoa(leg), "-1") }
	legs, clients := make([]selection.Leg, len(p.Legs)), make([]selection.Client, len(p.Blocks))
	for l, leg := range p.Legs {
		legs[l] = selection.Leg{ID: id(l), Parent: id(leg.Parent)}
		for t := range p.Periods {
			legs[l].Costs = append(legs[l].Costs, leg.Cost*p.Discount(t+1))
		}
	}
	for b, block := range p.Blocks {
		clients[b] = selection.Client{ID: id(b), Leg: id(block.Leg), Revenues: block.Margin}
	}
	return selection.NetworkScheduling(legs, clients)
}

func TestForestBoundEqualsNFJModel(t *testing.T) {
	check := func(t *testing.T, p *solve.Problem) {
		p.Rules = solve.Rules{}
		for b, block := range p.Blocks {
			p.Blocks[b] = solve.Block{Volume: block.Volume, Margin: block.Margin, Leg: block.Leg}
		}
		m, err := asNetwork(p)
		if err != nil {
			t.Fatal(err)
		}
		bound, _, _ := relaxed.Solve(p)
		if plan, err := selection.Solve(m, 1); err != nil || !solvetest.Close(plan.Value(1), bound) {
			t.Fatalf("the model is worth %v (%v) and the bound is %v", plan.Value(1), err, bound)
		}
	}
	for seed := range uint64(300) {
		check(t, solvetest.Random(seed, 30, 6))
	}
	t.Run("watershed", func(t *testing.T) { check(t, solvetest.Watershed(t, 219, 6)) })
}

func TestBadModelsAreRefused(t *testing.T) {
	many := strings.Repeat(", 1", 30)
	for want, m := range map[string]*selection.Model{
		`facilities "f2" and "f3" share task "b"`:            model("1 a b c d, 1 a b, 1 b c"+many, "1 a"),
		`facilities "f1" and "f2" share task "a"`:            model("1 a b, 1 a c"+many, "1 a"),
		`job "j1" needs task "a", but its parent "j2"`:       model("1 a"+many, "1 a<j2, 1"),
		`job "j2" is its own ancestor, by way of "j3"`:       model("1 a", "1<j2, 1<j3, 1<j2"),
		`job "j1" has the parent "x", but there is no such`:  model("1 a", "1<x"),
		`facility "f1" costs -1`:                             model("-1 a", "1 a"),
		`"j1" has the largest sum: sums of up to 1e+300, an`: model("1 a", "1e300 a"),
	} {
		if _, err := selection.Solve(m, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, lambda := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := selection.Solve(model("1 a", "1 a"), lambda); err == nil {
			t.Errorf("λ = %v was taken", lambda)
		}
	}
}

func TestDecimalsTieExactly(t *testing.T) {
	m := model("0.3 a", "0.1 a, 0.2 a")
	if plan, err := selection.Solve(m, 1); err != nil || describe(m, plan) != "" {
		t.Errorf("got %+v, %v; want the empty plan", plan, err)
	}
}
