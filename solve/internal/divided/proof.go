package divided

import "slices"

// dual returns the most that any division is worth under prices by row, in the master's units,
// and leaves the policy at its best.
func (s *Solver) dual(gain float64, prices []float64) (worth float64) {
	rates := make([]float64, len(s.rates))
	for i, price := range prices {
		worth += price * s.rows[i].limit
		for _, t := range s.rows[i].terms {
			rates[t.Figure] -= price * t.Weight
		}
	}
	s.choose(s.policy, gain*s.size/s.gain, rates)
	for lot, supply := range s.supply {
		worth += supply * s.worthOf(lot)
	}
	return worth
}

// Prove lowers the bound, if it can, by some prices in the user's units, one for each of the set's Given.
func (s *Solver) Prove(prices []float64) {
	scaled := make([]float64, len(s.rows))
	for i, price := range prices {
		scaled[i] = price * s.rows[i].scale / s.gain
	}
	s.prove(scaled)
}

// prove moves prices within the limits where any prove a bound, and proves theirs.
func (s *Solver) prove(prices []float64) {
	for i := range prices {
		prices[i] = min(max(prices[i], 0), s.rows[i].penalty)
	}
	for _, spread := range s.spreads {
		var sum float64
		for _, i := range spread.rows {
			sum += prices[i]
		}
		for _, i := range spread.rows {
			prices[i] *= -spread.gain / max(sum, -spread.gain)
		}
	}
	if bound := s.constant + s.gain*s.dual(1, prices); bound < s.Bound {
		s.Bound, s.Prices = bound, make([]float64, len(prices))
		for i, price := range prices {
			s.Prices[i] = price * s.gain / s.rows[i].scale
		}
	}
}

// refute reports whether the prices of the rows that must hold prove that they cannot all.
func (s *Solver) refute(prices []float64) bool {
	ray, highest := make([]float64, len(prices)), slices.Max(prices)
	for i, price := range prices {
		if s.rows[i].hard() && price > 0 {
			ray[i] = price / highest
		}
	}
	s.Infeasible = s.dual(0, ray) < -10*unmet
	return s.Infeasible
}
