package optimize

import (
	"context"
	"math"
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/relaxed"
)

// A Relaxation is an estate without its adjacency rule, targets and upkeep. Each block then takes its
// best regime once its road is there, which leaves a one-cut problem for package relaxed.
type Relaxation struct {
	// Problem gives each block, as its margin in a period, the value of its best regime that starts then. After the
	// estate's own blocks come the gains that locked ones could have from a road earlier than they need it.
	Problem *solve.Problem

	forest *flat.Forest
	extras []int // the block behind each of those gains
}

// Relax returns the relaxation of an estate.
func Relax(ctx context.Context, p *estate.Problem) (*Relaxation, error) {
	bare := *p
	bare.Targets, bare.Adjacency, bare.Upkeep = nil, estate.Adjacency{}, nil
	if err := bare.Validate(); err != nil {
		return nil, err
	}
	f, err := flat.New(ctx, &bare)
	if err != nil {
		return nil, err
	}
	return relax(f), nil
}

func relax(f *flat.Forest) *Relaxation {
	p := f.Problem
	x := &Relaxation{forest: f, Problem: &solve.Problem{
		Periods:      p.Periods,
		PeriodYears:  p.PeriodYears,
		DiscountRate: p.DiscountRate,
		Blocks:       make([]solve.Block, f.N),
		Legs:         slices.Clone(p.Legs),
	}}
	for l := 0; l < len(p.Legs) && !f.ForMoney; l++ {
		x.Problem.Legs[l].Cost = 0
	}
	nothing := make([]float64, f.T)
	x.eachBlock(func(b int, _ []uint8, gains []float64) {
		source := int(f.Source[b])
		block := solve.Block{Volume: nothing, Margin: make([]float64, f.T), Leg: p.Blocks[source].Leg}
		for t := range block.Margin {
			if !math.IsInf(gains[t], -1) {
				block.Margin[t] = gains[t]
			}
		}
		if g := f.Graphs[b]; !g.Rests {
			earlier, latest := block, int(g.Least.First)
			earlier.Margin, block.Lock = make([]float64, f.T), latest+1
			for t := range latest {
				earlier.Margin[t] = max(0, gains[t]-gains[latest])
			}
			if slices.Max(earlier.Margin) > 0 {
				x.Problem.Blocks, x.extras = append(x.Problem.Blocks, earlier), append(x.extras, source)
			}
		}
		x.Problem.Blocks[source] = block
	})
	return x
}

// eachBlock visits each of the forest's blocks with its best paths at no prices.
func (x *Relaxation) eachBlock(visit func(b int, picks []uint8, gains []float64)) {
	f := x.forest
	pricing, rates, gains := f.NewPricing(), make([]float64, len(f.Feeds)), make([]float64, f.Stride)
	var picks []uint8
	for _, b := range f.ByGraph {
		g := f.Graphs[b]
		picks = slices.Grow(picks[:0], g.Nodes())[:g.Nodes()]
		f.Price(pricing, int(b), rates, math.Inf(1))
		g.Price(pricing, picks, gains)
		visit(int(b), picks, gains)
	}
}

// Schedule returns the regimes that a schedule of the one-cut problem stands for.
func (x *Relaxation) Schedule(periods solve.Schedule) estate.Schedule {
	f := x.forest
	first := slices.Clone(periods[:f.N])
	for i, block := range x.extras {
		if period := periods[f.N+i]; period != solve.Never {
			first[block] = period
		}
	}
	s := make(estate.Schedule, f.N)
	var ranker graph.Ranker
	x.eachBlock(func(b int, picks []uint8, _ []float64) {
		if g, source := f.Graphs[b], f.Source[b]; first[source] != solve.Never {
			s[source] = ranker.Make(g, g.Path(nil, picks, first[source]-1)).Actions
		}
	})
	return s
}

// Solve returns the relaxed bound, by minimum cut, and a schedule that earns it.
func (x *Relaxation) Solve() (float64, estate.Schedule, error) {
	bound, periods, err := relaxed.Solve(x.Problem)
	if err != nil {
		return 0, nil, err
	}
	return bound + x.forest.Untreated, x.Schedule(periods), nil
}
