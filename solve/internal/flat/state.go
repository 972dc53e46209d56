package flat

import "slices"

// A State is a plan with its figures, which Move keeps up to date.
type State struct {
	*Forest
	Plan       Plan
	Volumes    []float64 // by period, with a slot for never that stays 0
	OldSpare   []float64 // hectares above the old-forest floor by period; nil without one
	Margin     float64
	RoadCost   float64
	Violations int // pairs cut within green-up of each other; 0 under a maximum opening

	Built []uint8 // each leg's build period
	users []int32 // for each leg and period, its blocks cut and its child legs built then
	flood flood
}

// NewState returns the state of a plan.
func (f *Forest) NewState(plan Plan) *State {
	s := &State{
		Forest: f, Plan: make(Plan, f.N), Volumes: make([]float64, f.Stride),
		Built: make([]uint8, len(f.Parent)), users: make([]int32, len(f.Parent)*f.Stride),
	}
	if f.Old != nil {
		s.OldSpare = make([]float64, f.T)
	}
	if f.Rules.LimitsOpenings() {
		s.flood = flood{seen: make([]uint64, f.N), queue: make([]int32, 0, f.N)}
	}
	s.Reset(plan)
	return s
}

// Reset takes up another plan and adds up its figures afresh, which also clears
// the rounding left by many moves.
func (s *State) Reset(plan Plan) {
	copy(s.Plan, plan)
	s.Margin, s.RoadCost, s.Violations = 0, 0, 0
	clear(s.Volumes)
	clear(s.users)
	if s.Old != nil {
		copy(s.OldSpare, s.Old.Spare)
	}
	for b, period := range s.Plan {
		t := int(period)
		s.count(b, t, 1)
		s.users[int(s.Leg[b])*s.Stride+t]++
		if s.Rules.Pairwise() {
			s.Violations += s.Conflicts(b, t)
		}
	}
	s.Violations /= 2
	for l := len(s.Parent) - 1; l > 0; l-- {
		t := s.firstUse(l, 0, s.T)
		s.Built[l] = uint8(t)
		s.RoadCost += s.Cost[l] * s.Discount[t]
		s.users[int(s.Parent[l])*s.Stride+t]++
	}
}

// count adds (sign 1) or removes (sign -1) what block b yields in period t.
func (s *State) count(b, t int, sign float64) {
	s.Margin += sign * s.Choices[b*s.Stride+t].Margin
	s.Tally(s.Volumes, s.OldSpare, b, t, sign)
}

// Tally adds (sign 1) or removes (sign -1) the cut of block b in period t in
// lists like a State's Volumes and OldSpare.
func (f *Forest) Tally(volumes, oldSpare []float64, b, t int, sign float64) {
	volumes[t] += sign * f.Choices[b*f.Stride+t].Volume
	if f.Old != nil {
		for u, end := f.Old.Lost(b, t); u < end; u++ {
			oldSpare[u] -= sign * f.Area[b]
		}
	}
}

// Move gives block b period t.
func (s *State) Move(b, t int) {
	from := int(s.Plan[b])
	s.Plan[b] = uint8(t)
	s.MoveRoad(b, from, t)
	s.Account(b, from, t)
	if s.Rules.Pairwise() {
		s.Violations += s.Conflicts(b, t) - s.Conflicts(b, from)
	}
}

// Account is the part of Move that updates the margin, volumes and old forest.
func (s *State) Account(b, from, to int) {
	s.count(b, from, -1)
	s.count(b, to, 1)
}

// MoveRoad is the part of Move that updates the roads. It walks toward the
// mill until a leg's period stays the same.
func (s *State) MoveRoad(b, from, to int) {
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

// RoadChange returns what Move(b, to) would add to the road cost.
func (s *State) RoadChange(b, to int) (change float64) {
	from := int(s.Plan[b])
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

// Net returns the net income.
func (s *State) Net() float64 { return s.Margin - s.RoadCost }

// Unevenness returns the largest less the smallest period volume.
func (s *State) Unevenness() float64 {
	return slices.Max(s.Volumes[:s.T]) - slices.Min(s.Volumes[:s.T])
}

// Score returns the state's standing.
func (s *State) Score() Score {
	return s.ScoreOf(s.Net(), s.Volumes[:s.T], s.OldSpare, s.Violations)
}
