package estatetest

import (
	"iter"
	"math"
	"slices"

	"greenup/solve/estate"
)

// A Verdict is what the simulation makes of a schedule.
type Verdict struct {
	Objective float64
	Legal     bool
}

// A simulation is the lives of all the blocks: of the part that is treated, and of the part that is left.
type simulation struct {
	*Case
	treated, left [][]step
}

func (c *Case) newSimulation() *simulation {
	s := &simulation{Case: c, treated: make([][]step, len(c.blocks))}
	for b := range c.blocks {
		s.left = append(s.left, c.life(b, slices.Repeat([]int{-1}, c.periods)))
	}
	return s
}

// count returns the number of Schedules.
func (c *Case) count() float64 {
	count := 1.0
	for b := range c.blocks {
		count *= float64(len(c.regimes(b)))
	}
	return count
}

// Schedules yields every schedule that the blocks' own restrictions allow, with its verdict. It reuses one slice.
func (c *Case) Schedules() iter.Seq2[estate.Schedule, Verdict] {
	return func(yield func(estate.Schedule, Verdict) bool) {
		s, schedule := c.newSimulation(), make(estate.Schedule, len(c.blocks))
		regimes, lives := make([][]estate.Regime, len(c.blocks)), make([][][]step, len(c.blocks))
		for b := range c.blocks {
			for _, regime := range c.regimes(b) {
				regimes[b], lives[b] = append(regimes[b], actions(regime)), append(lives[b], c.life(b, regime))
			}
		}
		var fill func(b int) bool
		fill = func(b int) bool {
			if b == len(schedule) {
				return yield(schedule, s.verdict())
			}
			for i := range regimes[b] {
				if schedule[b], s.treated[b] = regimes[b][i], lives[b][i]; !fill(b + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// Optimum returns the best objective of a legal schedule, or minus infinity.
func (c *Case) Optimum() float64 {
	best := math.Inf(-1)
	for _, v := range c.Schedules() {
		if v.Legal {
			best = max(best, v.Objective)
		}
	}
	return best
}

// Judge returns the verdict on any schedule whose treatments are numbered as those of Problem are.
func (c *Case) Judge(schedule estate.Schedule) Verdict {
	s := c.newSimulation()
	for b, r := range schedule {
		regime := slices.Repeat([]int{-1}, c.periods)
		for _, a := range r {
			regime[a.Period-1] = a.Treatment
		}
		if s.treated[b] = c.life(b, regime); s.treated[b] == nil || !c.keepsLock(b, regime) {
			return Verdict{}
		}
	}
	return s.verdict()
}

func (s *simulation) verdict() Verdict {
	v := Verdict{Legal: s.keepsGreenup()}
	all := target{
		output:    "volume",
		treatment: -1,
		ages:      ages{-open, open},
		first:     1,
		last:      s.periods,
		min:       -open,
		max:       open,
	}
	volumes, goal := s.values(all, "", s.treated), all
	v.Objective = -s.weight * (slices.Max(volumes) - slices.Min(volumes))
	if goal.output = s.maximise; s.maximise == "" {
		goal.output, v.Objective = "income", v.Objective-s.roadCost()-s.upkeepCost()
	}
	for t, amount := range s.values(goal, "", s.treated) {
		if s.maximise == "" {
			amount *= s.discounted(t + 1)
		}
		v.Objective += amount
	}
	band, old := all, all
	if s.tolerance > 0 {
		band.min, band.max, band.of = 1-s.tolerance, 1+s.tolerance, "mean"
	}
	old.standing, old.output, old.ages.min, old.min, old.of = true, "area", s.oldAge, s.oldShare, "area"
	for _, t := range append([]target{band, old}, s.targets...) {
		zones := []string{t.zone}
		if t.perZone && t.zone == "" {
			zones = []string{"A", "B"}
		}
		for _, zone := range zones {
			miss := s.miss(t, zone)
			v.Objective, v.Legal = v.Objective-t.penalty*miss, v.Legal && (t.penalty > 0 || miss < 1e-6)
		}
	}
	return v
}

// values returns a target's measure by period, in one zone or in all.
func (s *simulation) values(t target, zone string, treated [][]step) []float64 {
	values := make([]float64, s.periods)
	add := func(steps []step, hectares float64) {
		for period, step := range steps {
			if t.standing && t.ages.hold(step.ageAfter) {
				values[period] += hectares * step.standing[t.output]
			} else if !t.standing && t.ages.hold(step.age) && (t.treatment < 0 || t.treatment == step.treatment) {
				values[period] += hectares * step.cut[t.output]
			}
		}
	}
	for n, b := range s.blocks {
		if zone == "" || zone == b.zone {
			add(treated[n], b.area*b.share)
			if b.share < 1 {
				add(s.left[n], b.area*(1-b.share))
			}
		}
	}
	return values
}

// miss returns how far a target is missed in one zone or in all, summed over its periods.
func (s *simulation) miss(t target, zone string) (miss float64) {
	if t.min == -open && t.max == open {
		return 0
	}
	values, base := s.values(t, zone, s.treated), 0.0
	switch t.of {
	case "":
		base = 1
	case "area":
		base = s.values(target{standing: true, output: "area", ages: ages{-open, open}}, zone, s.left)[0]
	case "today":
		base = s.values(t, zone, s.left)[0]
	case "first":
		base = values[t.first-1]
	case "mean":
		for _, v := range values[t.first-1 : t.last] {
			base += v / float64(t.last-t.first+1)
		}
	}
	for period := t.first; period <= t.last; period++ {
		if t.of == "previous" && period == 1 || t.of == "first" && period == t.first {
			continue
		} else if t.of == "previous" {
			base = values[period-2]
		}
		if t.min > -open {
			miss += max(0, t.min*base-values[period-1])
		}
		if t.max < open {
			miss += max(0, values[period-1]-t.max*base)
		}
	}
	return miss
}

func (s *simulation) roadCost() (cost float64) {
	built := make([]bool, len(s.legs))
	for t := range s.periods {
		for n, b := range s.blocks {
			for l := b.leg; s.treated[n][t].treatment >= 0 && l >= 0 && !built[l]; l = s.legs[l].parent {
				built[l], cost = true, cost+s.legs[l].cost*s.discounted(t+1)
			}
		}
	}
	return cost
}

func (s *simulation) upkeepCost() (cost float64) {
	for t := range s.periods {
		paid := make([]bool, len(s.legs))
		for n, b := range s.blocks {
			for l := b.leg; s.treated[n][t].cut["volume"] > 0 && l >= 0 && !paid[l]; l = s.legs[l].parent {
				paid[l], cost = true, cost+s.legs[l].upkeep*years*s.discounted(t+1)
			}
		}
	}
	return cost
}

func (s *simulation) keepsGreenup() bool {
	if s.opening > 0 {
		for t := range s.periods {
			if s.largestOpening(t) > s.opening {
				return false
			}
		}
		return true
	}
	violations := 0
	for _, pair := range s.pairs {
		for t, a := range s.treated[pair[0]] {
			for u, b := range s.treated[pair[1]] {
				if a.opening && b.opening && max(t-u, u-t) < s.greenup {
					violations++
				}
			}
		}
	}
	return violations <= s.violations
}

// largestOpening returns the hectares of the largest group of two or more neighbours that are open in a period, from 0.
func (s *simulation) largestOpening(t int) (largest float64) {
	isOpen := func(b int) bool {
		return slices.ContainsFunc(s.treated[b][max(0, t+1-s.greenup):t+1], func(s step) bool { return s.opening })
	}
	for start := range s.blocks {
		group, area := []int{start}, 0.0
		for i := 0; i < len(group) && isOpen(start); i++ {
			area += s.blocks[group[i]].area * s.blocks[group[i]].share
			for _, pair := range s.pairs {
				other := pair[0] + pair[1] - group[i]
				if slices.Contains(pair[:], group[i]) && isOpen(other) && !slices.Contains(group, other) {
					group = append(group, other)
				}
			}
		}
		if len(group) > 1 {
			largest = max(largest, area)
		}
	}
	return largest
}
