package flat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"greenup/solve/internal/graph"
)

const (
	// A draft takes runs of so many blocks in a random order, and steers its prices at most so many times.
	draftRun, mostSteers = 8, 2500
	// A row that is off its course by so much of a period's crowd of blocks, but at least by so many blocks, is
	// priced at a typical block's money.
	draftSway, leastSway = 0.15, 4
	// draftLearning is the number of times in a draft that such a price is taken into the lasting one.
	draftLearning = 20
	// draftInset is the part of a period's crowd by which a row that must hold is aimed inside its limit.
	draftInset = 0.01
	// Each further pass adds this share to it.
	draftCaution = 0.3
	// fewestDrafted is the number of blocks below which the prices have no time to find their level.
	fewestDrafted = 200
	// mostDrafts is the most passes.
	mostDrafts = 8
	// draftLooks is the number of times that the plan so far is scored.
	draftLooks = 20
)

// Quick returns a first plan at once: a draft if the forest is large and that is of use, and otherwise Spread's.
func (f *Forest) Quick(ctx context.Context) Plan {
	if f.N >= fewestDrafted {
		if plan := f.draft(ctx); plan != nil {
			return plan
		}
	}
	return f.Spread()
}

// draft returns a plan made in one pass, or nil if it finds none that is legal. A pass that is legal for less than
// half of the way is made again, from the prices that it learnt and aiming further inside the limits.
func (f *Forest) draft(ctx context.Context) (best Plan) {
	d, most := newDrafter(f), math.Inf(-1)
	for pass := 0; pass < mostDrafts && ctx.Err() == nil; pass++ {
		d.inset = draftInset * (1 + float64(pass)*draftCaution)
		plan, objective, done := d.pass(ctx)
		if objective > most {
			best, most = plan, objective
		}
		if done >= 0.5 {
			break
		}
		d.Reset(f.Plan(nil))
	}
	return best
}

// pass gives each block its best regime among those that its neighbours leave it, under prices that steer every row
// along a straight course to its limit. The blocks come in a random order, so any part of the pass is like the whole,
// and can stand for it if the end goes astray. It returns the best legal part, and how far the last one reached.
func (d *drafter) pass(ctx context.Context) (best Plan, most, done float64) {
	runs := d.random.Perm((d.N + draftRun - 1) / draftRun)
	steerEvery, lookEvery, most := 1+len(runs)/mostSteers, 1+len(runs)/draftLooks, math.Inf(-1)
	for i, run := range runs {
		along := float64(i) / float64(len(runs))
		if i%steerEvery == 0 {
			d.steer(along, float64(steerEvery)/float64(len(runs)))
		}
		for b := run * draftRun; b < min((run+1)*draftRun, d.N); b++ {
			d.choose(b)
		}
		if (len(runs)-1-i)%lookEvery > 0 {
			continue
		}
		d.Sum(d.Figures)
		if score := d.Score(); score.Excess == 0 {
			if done = along; score.Objective > most {
				best, most = append(best[:0], d.Plan...), score.Objective
			}
		}
		if ctx.Err() != nil {
			break
		}
	}
	return best, most, done
}

type drafter struct {
	*State
	random         *rand.Rand
	inset          float64   // of the present pass
	opening        []float64 // each row's excess at the start
	learnt, prices []float64
	rates          []float64
	road           []float64 // for each leg, a block's even share of the cost of the road to it

	pricing *graph.Pricing
	picks   []uint8
	gains   []float64
	path    []int32
}

func newDrafter(f *Forest) *drafter {
	d := &drafter{
		State:   f.NewState(f.Plan(nil)),
		random:  rand.New(rand.NewPCG(1, 1)),
		learnt:  make([]float64, len(f.Rows)),
		prices:  make([]float64, len(f.Rows)),
		rates:   make([]float64, len(f.Feeds)),
		road:    make([]float64, len(f.Parent)),
		pricing: f.NewPricing(),
		gains:   make([]float64, f.Stride),
	}
	for i := range f.Rows {
		d.opening = append(d.opening, f.Rows[i].Excess(d.Figures))
	}
	for l := 1; l < len(f.Parent); l++ {
		d.road[l] = d.road[f.Parent[l]] + f.Cost[l]/float64(max(f.First[f.End[l]]-f.First[l], 1))
	}
	return d
}

// steer sets the prices for the next part of the pass, after so much of it.
func (d *drafter) steer(done, part float64) {
	d.Sum(d.Figures)
	for i := range d.Rows {
		r := &d.Rows[i]
		astray := (r.Excess(d.Figures) - (1-done)*d.opening[i]) / r.Unit
		if r.Hard() {
			astray += d.inset * done * r.Crowd
		}
		push := d.Money / r.Unit * astray / max(draftSway*r.Crowd, leastSway)
		d.prices[i] = min(max(d.learnt[i]+push, 0), r.Penalty)
		d.learnt[i] += draftLearning * part * (d.prices[i] - d.learnt[i])
	}
	d.Rates(d.prices, d.rates)
}

// choose gives a block that is free to stand its best regime with no opening near a neighbour's.
func (d *drafter) choose(b int) {
	g := d.Graphs[b]
	if !g.Rests || len(g.Arcs) == 0 {
		return
	}
	d.Price(d.pricing, b, d.rates, d.Ceiling)
	crowded := d.Crowded(b)
	for t := range d.T {
		gain := 0.0
		if crowded.Has(t) {
			gain = math.Inf(-1)
		}
		d.pricing.Openings[graph.Fresh][t], d.pricing.Openings[graph.Repeat][t] = gain, gain
	}
	d.picks = slices.Grow(d.picks[:0], g.Nodes())[:g.Nodes()]
	g.Price(d.pricing, d.picks, d.gains)
	first := d.T
	for t, discount := range d.Discount[:d.T] {
		if d.gains[t] -= d.road[d.Leg[b]] * discount; d.gains[t] > d.gains[first] {
			first = t
		}
	}
	if first == d.T {
		return
	}
	d.path = g.Path(d.path[:0], d.picks, first)
	from, to := d.Plan[b], g.Regime(d.path)
	// No later block could make good the miss of a plain limit.
	if !d.hasRoom(b, to, d.change, func(r *Row) bool { return r.Figure == r.Value }) {
		return
	}
	d.Apply(d.change)
	d.Margin += d.Value(b, to) - d.Value(b, from)
	d.Place(b, to)
}
