package project

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// Proof returns the plan's bounds for saving, or nil.
func (p *Plan) Proof() *saved.Proof {
	if p.Bounds == nil || p.Bounds.Infeasible {
		return nil
	}
	proof := &saved.Proof{Relaxed: p.Bounds.Relaxed, Bound: p.Bounds.Tight, Problem: p.fingerprint()}
	if p.IsEstate() {
		proof.Prices = p.Bounds.Prices
	}
	if n := p.Bounds.NonSpatial; n != nil {
		proof.NonSpatial = &saved.NonSpatial{Bound: n.Bound, Reached: n.Reached}
	}
	return proof
}

// recall returns saved bounds if the problem is still the one they were proved for.
func (p *Project) recall(proof *saved.Proof) *optimize.EstateBounds {
	if proof == nil || proof.Problem != p.fingerprint() {
		return nil
	}
	bounds := &optimize.EstateBounds{Relaxed: proof.Relaxed, Tight: proof.Bound}
	if n := proof.NonSpatial; n != nil {
		bounds.NonSpatial = &optimize.NonSpatial{Bound: n.Bound, Reached: n.Reached}
	}
	if slices.EqualFunc(proof.Prices, p.Problem.Targets, func(groups [][]float64, t estate.Target) bool {
		return len(groups) == max(len(t.Groups), 1) && !slices.ContainsFunc(groups, func(prices []float64) bool { return len(prices) != p.Problem.Periods })
	}) {
		bounds.Prices = proof.Prices
	}
	return bounds
}

// fingerprint changes with anything in the problem. Sums of money, volumes and areas enter
// as weighted totals to six figures, as the trip through an export moves their last digits.
// What a one-cut problem puts in must stay as it is, or the proofs in saved files would be lost.
func (p *Project) fingerprint() string {
	problem, hash := p.Problem, fnv.New64a()
	var totals [4]float64
	weight := 0.0
	add := func(total int, v float64) {
		_, weight = math.Modf(weight + math.Phi)
		totals[total] += (1 + weight) * v
	}
	var discounts []float64
	for period := 1; period <= problem.Periods; period++ {
		discounts = append(discounts, problem.Discount(period))
	}
	var whole []byte
	step := problem.NewStep()
	for i, b := range problem.Blocks {
		for t, discount := range discounts {
			var size float64
			if b.Growth.Step(b.Start, t+1, 0, step) {
				size = b.Size * (1 - b.Kept)
			}
			add(0, size*step.Cut[estate.Volume])
			add(1, size*(step.Margin+step.Cut[estate.Volume]*b.Price*discount))
		}
		add(2, b.Area)
		for _, v := range []int{b.Leg, b.Lock, b.First, b.Last, int(p.Stands[i].Age * 100)} {
			whole = binary.AppendVarint(whole, int64(v))
		}
		whole = append(fmt.Append(whole, b.Reserved), problem.FormatRegime(b.Fixed)...)
	}
	for _, leg := range problem.Legs {
		add(3, leg.Cost)
		whole = binary.AppendVarint(whole, int64(leg.Parent))
	}
	for _, pair := range problem.Pairs {
		whole = binary.AppendVarint(binary.AppendVarint(whole, int64(pair.A)), int64(pair.B))
	}
	hash.Write(fmt.Appendf(whole, "%v %.6g", []float64{float64(problem.Periods), problem.PeriodYears, problem.DiscountRate}, totals))
	fmt.Fprint(hash, rulesOf(p.Settings))
	if problem.Upkeep != nil {
		totals[3] = 0
		for _, upkeep := range problem.Upkeep {
			add(3, upkeep)
		}
		fmt.Fprintf(hash, "upkeep %.6g", totals[3])
	}
	if p.IsEstate() {
		p.printEstate(hash)
	}
	return fmt.Sprintf("%016x", hash.Sum64())
}

// printEstate writes all that sets an estate apart from its one-cut problem.
func (p *Project) printEstate(w io.Writer) {
	fmt.Fprintf(w, "%q %v %v %v", p.Treatments.Grid(), p.Settings.On(settings.Rotations), p.Settings.OutputPrices(), p.Problem.Maximise)
	var targets []string
	for _, t := range p.Problem.Targets { // field by field, so that a new one loses no saved proof; stated rows follow from the model
		targets = append(targets, fmt.Sprintf("{%s %v %v %v %d %d %v %v %s %v %v %v}",
			t.Name, t.Measure, t.Groups, t.Member, t.First, t.Last, t.Min, t.Max, t.Of, t.Wish, t.Penalty, t.Spread))
	}
	fmt.Fprint(w, targets)
	if p.Model != nil {
		fmt.Fprint(w, p.Model.Digest(), p.Settings[settings.Maximise], p.Settings.Columns()["yield"], p.Divides())
		for _, b := range p.Problem.Blocks {
			fmt.Fprintf(w, "%v %.6g", b.Start, b.Kept)
		}
	}
	if p.Yields == nil {
		return
	}
	fmt.Fprint(w, p.Yields.Volume, p.Yields.Others)
	growths, prices := map[estate.Growth]int{}, 0.0
	for i, b := range p.Problem.Blocks {
		if _, known := growths[b.Growth]; !known {
			growths[b.Growth] = i
			fmt.Fprint(w, b.Growth)
		}
		fmt.Fprint(w, growths[b.Growth], b.Start.Kind, b.Kept)
		prices += b.Price * float64(1+i%7)
	}
	fmt.Fprintf(w, "%.6g", prices)
}
