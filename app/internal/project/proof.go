package project

import (
	"slices"

	"greenup/app/internal/export/saved"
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
	if proof == nil || !p.hadPrint(proof.Problem) {
		return nil
	}
	bounds := &optimize.EstateBounds{Relaxed: proof.Relaxed, Tight: proof.Bound}
	if n := proof.NonSpatial; n != nil {
		bounds.NonSpatial = &optimize.NonSpatial{Bound: n.Bound, Reached: n.Reached}
	}
	if slices.EqualFunc(proof.Prices, p.Problem.Targets, func(groups [][]float64, t estate.Target) bool {
		return len(groups) == max(len(t.Groups), 1) && !slices.ContainsFunc(groups, func(prices []float64) bool {
			return len(prices) != p.Problem.Periods
		})
	}) {
		bounds.Prices = proof.Prices
	}
	return bounds
}
