package divided

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve/estate"
)

// shares returns, for each arc, the part of its node's land that takes it in the present mix.
func (s *Solver) shares() []float64 {
	const sliver = 1e-10
	s.settle(0)
	defer s.settle(1)
	amounts, shares := make([]float64, len(s.arcs)), make([]float64, len(s.arcs))
	s.eachWay(func(c *column, value float64) {
		for i := 0; i < len(c.doses) && value > sliver*s.supply[c.lot]; i++ {
			amounts[c.doses[i].arc] += value * c.doses[i].amount
		}
	})
	s.trace(s.land(), s.flows, func(node, arc int32) float64 {
		if first := s.out[node]; arc == first { // it waits, with all that the others leave
			treated := floats.Sum(amounts[first+1 : s.out[node+1]])
			if s.flows[node]-treated > sliver*s.flows[node] {
				amounts[arc] = s.flows[node] - treated
			}
			floats.ScaleTo(shares[first:s.out[node+1]], 1/(treated+amounts[arc]), amounts[first:s.out[node+1]])
		}
		return shares[arc]
	}, func(use) {})
	return shares
}

// land returns all of it, in the master's unit.
func (s *Solver) land() (land []lead) {
	for _, source := range s.sources {
		land = append(land, lead{source.node, source.size / s.size})
	}
	return land
}

// Division returns the present mix.
// Land that meets in a node is alike from there on, so each block takes the same share of what is done there.
func (s *Solver) Division() estate.Division {
	shares, division := s.shares(), make(estate.Division, len(s.set.Problem.Blocks))
	for _, source := range s.sources {
		var doses []estate.Dose
		s.trace([]lead{{source.node, 1}}, s.flows, func(_, arc int32) float64 { return shares[arc] }, func(u use) {
			if a := &s.arcs[u.arc]; a.treatment != estate.None {
				doses = append(doses, estate.Dose{
					Action: estate.Action{Period: int(a.period), Treatment: int(a.treatment)},
					From:   s.states[u.node],
					Size:   u.amount,
				})
			}
		})
		slices.SortStableFunc(doses, func(a, b estate.Dose) int { return a.Period - b.Period })
		for _, b := range source.blocks {
			division[b] = slices.Clone(doses)
			for i := range doses {
				division[b][i].Size *= s.set.Problem.Blocks[b].Treatable().Size
			}
		}
	}
	return division
}
