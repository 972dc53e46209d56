package tuned

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// scales stand in for the rows while a lane packs. A miss costs in proportion, at a weight that grows for as long as
// its limit is broken. Each mean is held at a level, so that a move meets only the limits of its own periods.
type scales struct {
	*flat.Forest
	bars      [][]bar   // by figure
	levels    []float64 // by figure, for the means
	violation float64   // the weight of one too many
}

// A bar is a fixed limit on a figure.
type bar struct {
	sign, edge          float64
	weight, least, most float64
	rise, fall          float64
}

func (b *bar) miss(figure float64) float64 { return max(0, b.sign*(figure-b.edge)) }

// newScales holds each mean at so many times its value among some figures.
func newScales(f *flat.Forest, figures []float64, times float64) *scales {
	s := &scales{Forest: f, bars: make([][]bar, len(figures)), levels: slices.Clone(figures)}
	s.violation = firstWeight * f.Money / 4
	for figure, rows := range f.Based {
		if len(rows) > 0 {
			unit := f.Rows[rows[0]].Unit / float64(f.T)
			s.levels[figure] *= times
			for side, sign := range []float64{-1, 1} {
				b := s.newBar(sign, s.levels[figure]+float64(side)*levelWidth*unit, unit, math.Inf(1))
				b.rise, b.fall = quickWeight, 1/quickWeight
				s.bars[figure] = append(s.bars[figure], b)
			}
		}
	}
	for _, r := range f.Rows {
		edge := r.Fixed
		if mean := s.bars[r.Base]; r.Base != f.Zero { // at whichever end of its level is worse for the row
			edge += r.Sign * min(r.Sign*r.Share*mean[0].edge, r.Sign*r.Share*mean[1].edge)
		}
		s.bars[r.Figure] = append(s.bars[r.Figure], s.newBar(r.Sign, edge, r.Unit, r.Penalty))
	}
	return s
}

// newBar limits a figure to which a typical block adds one unit. Its weight never passes the penalty.
func (s *scales) newBar(sign, edge, unit, penalty float64) bar {
	weight := func(money float64) float64 { return min(money*s.Money/unit, penalty) }
	return bar{sign, edge, weight(firstWeight), weight(leastWeight), weight(mostWeight), weightRise, weightFall}
}

// cost returns what a change, once carried into the sums, adds to the weight of the misses.
func (s *scales) cost(figures []float64, c *flat.Change) (cost float64) {
	for _, figure := range c.Touched {
		now := figures[figure]
		for i := range s.bars[figure] {
			b := &s.bars[figure][i]
			cost += b.weight * (b.miss(now+c.Amounts[figure]) - b.miss(now))
		}
	}
	return cost
}

// crowding returns the weight of so many violations.
func (s *scales) crowding(violations int) float64 {
	return s.violation * float64(max(0, violations-s.Rules.MaxViolations))
}

// reweigh raises the weights of the limits that a plan breaks, and lowers the others.
func (s *scales) reweigh(plan *flat.State) {
	for figure, bars := range s.bars {
		for i := range bars {
			if b := &bars[i]; b.miss(plan.Figures[figure]) > 0 {
				b.weight = min(b.weight*b.rise, b.most)
			} else {
				b.weight = max(b.weight*b.fall, b.least)
			}
		}
	}
	if s.crowding(plan.Violations) > 0 {
		s.violation = min(s.violation*quickWeight, mostWeight*s.Money)
	} else {
		s.violation = max(s.violation/quickWeight, cold*s.Money)
	}
}
