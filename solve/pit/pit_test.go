package pit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"greenup/solve/mincut"
	"greenup/solve/selection"
)

// randomMine has whole sums of money that vary freely between periods.
func randomMine(r *rand.Rand, maxBlocks, maxPeriods int, stockpile bool) *Mine {
	m := &Mine{Above: make([][]int32, 1+r.IntN(maxBlocks)), Periods: 1 + r.IntN(maxPeriods), Stockpile: stockpile}
	place := r.Perm(len(m.Above))
	for i := 1; i < len(place); i++ {
		for range r.IntN(4) {
			m.Above[place[i]] = append(m.Above[place[i]], int32(place[r.IntN(i)]))
		}
	}
	sums := make([]float64, 2*len(m.Above)*m.Periods)
	for i := range sums {
		sums[i] = float64(r.IntN(12) - i%2*r.IntN(4))
	}
	m.Worth = func(b, t int) (float64, float64) { return sums[2*(b*m.Periods+t-1)], sums[2*(b*m.Periods+t)-1] }
	return m
}

// value scores a plan from scratch; minus infinity if it breaks a rule.
func value(m *Mine, p Plan) (sum float64) {
	for b, dug := range p.Dug {
		late := func(a int32) bool { return p.Dug[a] == Never || p.Dug[a] > dug }
		processed := p.Processed[b]
		if dug != Never && slices.ContainsFunc(m.Above[b], late) || !m.Stockpile && processed != dug ||
			processed != Never && (dug == Never || processed < dug) {
			return math.Inf(-1)
		}
		if dug != Never {
			cost, _ := m.Worth(b, dug)
			sum -= cost
		}
		if processed != Never {
			_, revenue := m.Worth(b, processed)
			sum += revenue
		}
	}
	return sum
}

func bruteForce(m *Mine, p Plan, b int) float64 {
	if b == len(m.Above) {
		return value(m, p)
	}
	best := math.Inf(-1)
	for p.Dug[b] = range m.Periods + 1 {
		for p.Processed[b] = range m.Periods + 1 {
			if m.Stockpile || p.Processed[b] == p.Dug[b] {
				best = max(best, bruteForce(m, p, b+1))
			}
		}
	}
	return best
}

func mustSolve(t *testing.T, m *Mine) Plan {
	t.Helper()
	plan, err := Solve(m)
	if err != nil || value(m, plan) != plan.Value {
		t.Fatalf("the plan claims %v and is worth %v (%v)", plan.Value, value(m, plan), err)
	}
	return plan
}

func TestSolveEqualsBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 600 {
		m := randomMine(r, 6-2*(i%2), 3, i%2 == 1)
		blank := Plan{Dug: make([]int, len(m.Above)), Processed: make([]int, len(m.Above))}
		if got, want := mustSolve(t, m).Value, bruteForce(m, blank, 0); got != want {
			t.Fatalf("mine %d: got %v, want %v", i, got, want)
		}
	}
}

// dagdelen builds the closure network, whose nodes earn the difference between
// one period and the next, and returns it with the sum of those that are positive.
func dagdelen(m *Mine) (n *mincut.Network, offered int64) {
	node := func(block, period int) int { return sink + block*m.Periods + period }
	n = &mincut.Network{Nodes: node(len(m.Above), 1), Source: source, Sink: sink}
	for b, above := range m.Above {
		var later int64
		for t := m.Periods; t >= 1; t-- {
			cost, revenue := m.Worth(b, t)
			if gain := int64(revenue-cost) - later; gain > 0 {
				n.Add(source, node(b, t), gain)
				offered += gain
			} else {
				n.Add(node(b, t), sink, -gain)
			}
			later = int64(revenue - cost)
			if t < m.Periods {
				n.Add(node(b, t), node(b, t+1), mincut.Infinite)
			}
			for _, a := range above {
				n.Add(node(b, t), node(int(a), t), mincut.Infinite)
			}
		}
	}
	return n, offered
}

// wholePlan reads each block's period from the smallest cut of the closure network, which leaves no block out.
func wholePlan(t *testing.T, m *Mine) (dug []int, value float64) {
	t.Helper()
	n, offered := dagdelen(m)
	cut, err := mincut.MinCut(n)
	if err != nil {
		t.Fatal(err)
	}
	for periods := range slices.Chunk(cut.SourceSide[sink+1:], m.Periods) {
		dug = append(dug, 1+slices.Index(periods, true))
	}
	return dug, float64(offered - cut.Value)
}

func TestSparseNetworkEqualsDagdelens(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 300 {
		m := randomMine(r, 150, 8, false)
		dug, value := wholePlan(t, m)
		if got := mustSolve(t, m); got.Value != value || !slices.Equal(got.Dug, dug) {
			t.Fatalf("mine %d: got %v by %v, want %v by %v", i, got.Value, got.Dug, value, dug)
		}
		if g, _ := newGraph(m); len(g.Arcs) > len(m.Above)*m.Periods {
			t.Fatalf("mine %d: %d finite arcs, which is more than one for each block and period", i, len(g.Arcs))
		}
	}
}

// In a mine where each block lies under at most one other, the stockpile variant
// is network scheduling, which package selection solves as an NFJ model.
func TestStockpileEqualsNFJModel(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for i := range 200 {
		m := randomMine(r, 40, 5, true)
		legs, clients := make([]selection.Leg, len(m.Above)), make([]selection.Client, len(m.Above))
		for b := range m.Above {
			legs[b].ID, clients[b].ID, clients[b].Leg = strconv.Itoa(b), strconv.Itoa(b), strconv.Itoa(b)
			if len(m.Above[b]) > 0 {
				m.Above[b], legs[b].Parent = m.Above[b][:1], strconv.Itoa(int(m.Above[b][0]))
			}
		}
		// A leg may be built before its parent, so costs must not rise with time.
		worth := m.Worth
		m.Worth = func(b, period int) (float64, float64) {
			cost, _ := worth(b, 1)
			_, revenue := worth(b, period)
			return cost + float64(m.Periods-period), revenue
		}
		for b := range m.Above {
			for period := 1; period <= m.Periods; period++ {
				cost, revenue := m.Worth(b, period)
				legs[b].Costs, clients[b].Revenues = append(legs[b].Costs, cost), append(clients[b].Revenues, revenue)
			}
		}
		model, err := selection.NetworkScheduling(legs, clients)
		if err != nil {
			t.Fatal(err)
		}
		want, err := selection.Solve(model, 1)
		if got := mustSolve(t, m).Value; err != nil || got != want.Value(1) {
			t.Fatalf("mine %d: got %v, want %v (%v)", i, got, want.Value(1), err)
		}
	}
}

func TestMalformedMinesAreRefused(t *testing.T) {
	worthless := func(int, int) (cost, revenue float64) { return 0, 0 }
	for want, m := range map[string]*Mine{
		"block 1 must follow block 2": Ultimate(make([]float64, 4), [][]int32{{1}, {2}, {1, 3}, nil}),
		"block 0 must follow block 0": Ultimate([]float64{1}, [][]int32{{0}}),
		"the blocks are 0 to 0":       Ultimate([]float64{1}, [][]int32{{1}}),
		"block 0 is worth NaN":        Ultimate([]float64{math.NaN()}, make([][]int32, 1)),
		"would overflow the limits":   Ultimate(slices.Repeat([]float64{1e15}, 500), make([][]int32, 500)),
		"one period or more":          {},
		"there must be 1 to":          {Grid: Grid{2, 0, 2}, Periods: 1, Worth: worthless},
		"limit of 100000000 arcs":     {Grid: Grid{300, 300, 100}, Periods: 2, Worth: worthless},
		"not both":                    {Grid: Grid{1, 1, 1}, Above: [][]int32{nil}, Periods: 1, Worth: worthless},
	} {
		if _, err := Solve(m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
