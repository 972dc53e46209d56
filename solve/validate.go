package solve

import (
	"errors"
	"fmt"
	"math"
)

// largest bounds every volume, area and sum of money, so that totals and their
// squares stay finite.
const largest = 1e15

// Validate returns the first thing that makes the problem malformed. Every
// other function of this module takes a valid problem. Rules that cannot all
// hold are not malformed: Evaluate reports those.
func (p *Problem) Validate() error {
	if p.Periods < 1 || p.Periods > MaxPeriods {
		return fmt.Errorf("%d periods: there must be 1 to %d", p.Periods, MaxPeriods)
	}
	r := p.Rules
	if err := nonNegative([]figure{
		{"period length", p.PeriodYears}, {"discount rate", p.DiscountRate},
		{"green-up", float64(r.Greenup)}, {"number of violations allowed", float64(r.MaxViolations)},
		{"maximum opening", r.MaxOpening}, {"flow tolerance", r.FlowTolerance},
		{"flow target", r.FlowTarget}, {"unevenness weight", r.UnevenWeight},
		{"minimum age", r.MinAge}, {"old-forest share", r.OldShare}, {"old-forest age", r.OldAge},
	}); err != nil {
		return err
	}
	for i := range p.Blocks {
		if err := p.validateBlock(&p.Blocks[i]); err != nil {
			return fmt.Errorf("block %d: %w", i, err)
		}
	}
	if err := p.validateLegs(); err != nil {
		return err
	}
	return p.validatePairs()
}

type figure struct {
	name  string
	value float64
}

func nonNegative(figures []figure) error {
	for _, f := range figures {
		if !(f.value >= 0 && f.value <= largest) {
			return fmt.Errorf("the %s is %g: it must be from 0 to %g", f.name, f.value, largest)
		}
	}
	return nil
}

func (p *Problem) validateBlock(b *Block) error {
	switch {
	case len(b.Volume) != p.Periods || len(b.Margin) != p.Periods:
		return fmt.Errorf("%d volumes and %d margins for %d periods", len(b.Volume), len(b.Margin), p.Periods)
	case b.Leg < NoLeg || b.Leg >= len(p.Legs):
		return fmt.Errorf("there is no leg %d", b.Leg)
	case b.Lock < 0 || b.Lock > p.Periods:
		return fmt.Errorf("locked to period %d of %d", b.Lock, p.Periods)
	case b.First < 0 || b.Last < 0:
		return errors.New("its first or last period is negative")
	}
	for t, v := range b.Volume {
		if err := nonNegative([]figure{{"volume", v}, {"size of the margin", math.Abs(b.Margin[t])}}); err != nil {
			return fmt.Errorf("period %d: %w", t+1, err)
		}
	}
	return nonNegative([]figure{{"area", b.Area}, {"age", b.Age}})
}

func (p *Problem) validateLegs() error {
	for i, leg := range p.Legs {
		if leg.Parent < NoLeg || leg.Parent >= len(p.Legs) {
			return fmt.Errorf("leg %d: there is no parent %d", i, leg.Parent)
		}
		if err := nonNegative([]figure{{"cost", leg.Cost}}); err != nil {
			return fmt.Errorf("leg %d: %w", i, err)
		}
	}
	if cycles := Cycles(p.Legs); cycles != nil {
		return fmt.Errorf("leg %d: its parents form a cycle", cycles[0][0])
	}
	return nil
}

// Cycles returns each set of legs whose parents lead round in a circle, in that
// order. Every parent must be NoLeg or one of the legs.
func Cycles(legs []Leg) (cycles [][]int) {
	walk := make([]int, len(legs)) // the walk that first passed each leg, from 1
	for start := range legs {
		l := start
		for ; l != NoLeg && walk[l] == 0; l = legs[l].Parent {
			walk[l] = start + 1
		}
		if l == NoLeg || walk[l] != start+1 {
			continue
		}
		cycle := []int{l}
		for next := legs[l].Parent; next != l; next = legs[next].Parent {
			cycle = append(cycle, next)
		}
		cycles = append(cycles, cycle)
	}
	return cycles
}

func (p *Problem) validatePairs() error {
	seen := make(map[Pair]bool, len(p.Pairs))
	for _, pair := range p.Pairs {
		key := Pair{min(pair.A, pair.B), max(pair.A, pair.B)}
		switch {
		case key.A < 0 || key.B >= len(p.Blocks) || key.A == key.B:
			return fmt.Errorf("pair %d, %d: these are not two blocks", pair.A, pair.B)
		case seen[key]:
			return fmt.Errorf("pair %d, %d is listed twice", pair.A, pair.B)
		}
		seen[key] = true
	}
	return nil
}
