package flat

import (
	"gonum.org/v1/gonum/floats"

	"greenup/solve/internal/graph"
)

// Loads returns the periods in which a regime takes wood out of block b.
func (f *Forest) Loads(b int, r *graph.Regime) graph.PeriodSet {
	if f.Blocks[b].Size == 0 {
		return graph.PeriodSet{}
	}
	return r.Loads
}

// Open reports whether wood goes over a leg in a period. Only a forest with upkeep knows.
func (s *State) Open(l int32, t int) bool { return s.loads[int(l)*s.T+t] > 0 }

// resetLoads counts the plan's loads afresh, and adds their upkeep to the road cost.
func (s *State) resetLoads() {
	clear(s.loads)
	for b, r := range s.Plan {
		s.moveLoads(b, graph.PeriodSet{}, s.Loads(b, r))
	}
}

// moveLoads updates the open legs for the periods in which a block's wood leaves. For each it walks
// toward the mill until a leg stays as it was.
func (s *State) moveLoads(b int, from, to graph.PeriodSet) {
	for t := range from.Without(to).All() {
		for l := s.Leg[b]; l > 0; l = s.Parent[l] {
			if s.loads[int(l)*s.T+t]--; s.Open(l, t) {
				break
			}
			s.RoadCost -= s.Upkeep[l] * s.Discount[t]
		}
	}
	for t := range to.Without(from).All() {
		for l := s.Leg[b]; l > 0; l = s.Parent[l] {
			if s.loads[int(l)*s.T+t]++; s.loads[int(l)*s.T+t] > 1 {
				break
			}
			s.RoadCost += s.Upkeep[l] * s.Discount[t]
		}
	}
}

// UpkeepChange returns what another regime for block b would add to the upkeep.
func (s *State) UpkeepChange(b int, r *graph.Regime) float64 {
	if s.Upkeep == nil {
		return 0
	}
	from, to := s.Loads(b, s.Plan[b]), s.Loads(b, r)
	return s.upkeepWith(b, to.Without(from), 0) - s.upkeepWith(b, from.Without(to), 1)
}

// OwnUpkeep returns the upkeep that is paid for block b's wood alone.
func (s *State) OwnUpkeep(b int) float64 {
	if s.Upkeep == nil {
		return 0
	}
	return s.upkeepWith(b, s.Loads(b, s.Plan[b]), 1)
}

// upkeepWith adds up, over some periods, the upkeep of block b's road as far as its legs have just so many users.
func (s *State) upkeepWith(b int, periods graph.PeriodSet, users int32) (upkeep float64) {
	for t := range periods.All() {
		for l := s.Leg[b]; l > 0 && s.loads[int(l)*s.T+t] == users; l = s.Parent[l] {
			upkeep += s.Upkeep[l] * s.Discount[t]
		}
	}
	return upkeep
}

// MostUpkeep returns the upkeep of every leg in every period.
func (f *Forest) MostUpkeep() float64 { return floats.Sum(f.Upkeep) * floats.Sum(f.Discount) }

// UpkeepAlone returns the upkeep of a regime of block b if it shared its road with no other.
func (f *Forest) UpkeepAlone(b int, r *graph.Regime) (upkeep float64) {
	for t := range f.Loads(b, r).All() {
		for l := f.Leg[b]; l > 0 && f.Upkeep != nil; l = f.Parent[l] {
			upkeep += f.Upkeep[l] * f.Discount[t]
		}
	}
	return upkeep
}
