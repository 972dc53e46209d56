package flat

import (
	"slices"

	"greenup/solve/internal/graph"
)

// A State is a plan with its figures, which Move keeps up to date.
type State struct {
	*Forest
	Plan       Plan
	Stances    []graph.Stance // those of Plan, kept together for the cache
	Figures    []float64      // the first T are the periods' volumes
	Margin     float64
	RoadCost   float64 // building and upkeep
	Violations int     // openings within green-up of each other; 0 under a maximum opening

	Built  []uint8 // each leg's build period
	users  []int32 // for each leg and period, its blocks first treated and its child legs built then
	loads  []int32 // with upkeep: for each leg and period, its blocks and child legs that send wood over it then
	flood  flood
	change *Change
}

// NewState returns the state of a plan.
func (f *Forest) NewState(plan Plan) *State {
	s := &State{
		Forest: f, Plan: make(Plan, f.N), Stances: make([]graph.Stance, f.N), Figures: make([]float64, len(f.Feeds)),
		Built: make([]uint8, len(f.Parent)), users: make([]int32, len(f.Parent)*f.Stride), change: f.NewChange(),
	}
	if f.Rules.LimitsOpenings() {
		s.flood = flood{seen: make([]uint64, f.N), queue: make([]int32, 0, f.N)}
	}
	s.loads = make([]int32, len(f.Upkeep)*f.T)
	s.Reset(plan)
	return s
}

// Reset takes up another plan and adds up its figures afresh, which also clears
// the rounding left by many moves.
func (s *State) Reset(plan Plan) {
	copy(s.Plan, plan)
	s.Margin, s.RoadCost, s.Violations = 0, 0, 0
	s.StartFigures(s.Figures)
	clear(s.users)
	for b, r := range s.Plan {
		s.Stances[b], s.Margin = r.Stance, s.Margin+s.Value(b, r)
		graph.Tally(s.Figures, s.Posts(b), r.Terms, 1)
		s.users[int(s.Leg[b])*s.Stride+int(r.First)]++
	}
	s.Sum(s.Figures)
	for b := 0; b < s.N && s.Rules.Pairwise(); b++ {
		s.Violations += s.Conflicts(b, s.Stances[b].Opens)
	}
	s.Violations /= 2
	for l := len(s.Parent) - 1; l > 0; l-- {
		t := s.firstUse(l, 0, s.T)
		s.Built[l] = uint8(t)
		s.RoadCost += s.Cost[l] * s.Discount[t]
		s.users[int(s.Parent[l])*s.Stride+t]++
	}
	if s.Upkeep != nil {
		s.resetLoads()
	}
}

// Move gives block b a regime.
func (s *State) Move(b int, to *graph.Regime) {
	from := s.Plan[b]
	s.Place(b, to)
	s.change.Clear()
	s.change.Swap(b, from, to)
	s.change.Close()
	s.Apply(s.change)
	s.Margin += s.Value(b, to) - s.Value(b, from)
	if s.Rules.Pairwise() {
		s.Violations += s.Conflicts(b, to.Opens) - s.Conflicts(b, from.Opens)
	}
}

// Place is the part of Move that updates the plan and the roads.
func (s *State) Place(b int, to *graph.Regime) {
	if s.Upkeep != nil {
		s.moveLoads(b, s.Loads(b, s.Plan[b]), s.Loads(b, to))
	}
	from := s.Stances[b].First
	if s.Plan[b], s.Stances[b] = to, to.Stance; from != to.First {
		s.moveRoad(b, int(from), int(to.First))
	}
}

// Apply is the part of Move that updates the figures, by a closed change.
func (s *State) Apply(c *Change) {
	for _, figure := range c.Touched {
		s.Figures[figure] += c.Amounts[figure]
	}
}

// moveRoad updates the roads for a block's first treatment. It walks toward the
// mill until a leg's period stays the same.
func (s *State) moveRoad(b, from, to int) {
	for l := int(s.Leg[b]); l > 0; l = int(s.Parent[l]) {
		users := s.users[l*s.Stride:][:s.Stride]
		users[from]--
		users[to]++
		built := int(s.Built[l])
		if to >= built {
			if users[built] > 0 {
				return
			}
			for to = built + 1; users[to] == 0; {
				to++
			}
		}
		from, s.Built[l] = built, uint8(to)
		s.RoadCost += s.Cost[l] * (s.Discount[to] - s.Discount[from])
	}
}

// RoadChange returns what a first treatment of block b in another period would add to the cost of building.
func (s *State) RoadChange(b, to int) (change float64) {
	from := int(s.Stances[b].First)
	for l := int(s.Leg[b]); l > 0 && from != to; l = int(s.Parent[l]) {
		built := int(s.Built[l])
		if to >= built {
			if from != built || s.users[l*s.Stride+built] > 1 {
				break
			}
			to = s.firstUse(l, built+1, to)
		}
		from = built
		change += s.Cost[l] * (s.Discount[to] - s.Discount[from])
	}
	return change
}

// firstUse returns the first period from t on in which leg l has a user, or limit if that is sooner.
func (s *State) firstUse(l, t, limit int) int {
	for t < limit && s.users[l*s.Stride+t] == 0 {
		t++
	}
	return t
}

// Net returns the objective before any penalty.
func (s *State) Net() float64 { return s.Margin - s.RoadCost }

// Unevenness returns the largest less the smallest period volume.
func (s *State) Unevenness() float64 {
	return slices.Max(s.Figures[:s.T]) - slices.Min(s.Figures[:s.T])
}
