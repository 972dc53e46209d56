package tuned

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
)

// longestChain is the most blocks that one pushing move may shift.
const longestChain = 12

// onward is the chance, in 256ths, that a displaced block displaces others.
const onward = 100

// A shift is one block's part in a move.
type shift struct {
	block    int32
	from, to uint8
}

// A chain is a move being tried. Its shifts are made in the plan and the roads,
// but reach the other figures only when the move is kept.
type chain struct {
	shifts     []shift
	displaced  []int32
	gain       float64 // priced margins, less roads and priced violations
	roadCost   float64 // before the move
	violations int     // added by the move
	stamp      uint64
	touched    []uint64 // holds stamp for each block shifted or displaced
}

func (l *lane) begin() {
	l.chain.shifts, l.chain.displaced = l.chain.shifts[:0], l.chain.displaced[:0]
	l.chain.gain, l.chain.roadCost, l.chain.violations = 0, l.RoadCost, 0
	l.chain.stamp++
}

// worth returns the priced margin of cutting block b in period t.
func (l *lane) worth(b, t int) float64 {
	c := l.Choices[b*l.Stride+t]
	worth := c.Margin + l.goal.rates.Volume[t]*c.Volume
	if l.Old != nil {
		worth -= l.goal.rates.OldCharge(l.Forest, b, t)
	}
	return worth
}

func (l *lane) shift(b, to int) {
	from, road := int(l.Plan[b]), l.RoadCost
	l.chain.touched[b] = l.chain.stamp
	if from == to {
		return
	}
	l.chain.shifts = append(l.chain.shifts, shift{int32(b), uint8(from), uint8(to)})
	if l.counting {
		added := l.Conflicts(b, to) - l.Conflicts(b, from)
		l.chain.violations += added
		l.chain.gain -= l.violationPrice * float64(added)
	}
	l.Plan[b] = uint8(to)
	l.MoveRoad(b, from, to)
	l.chain.gain += l.worth(b, to) - l.worth(b, from) - (l.RoadCost - road)
}

func (l *lane) undo() {
	for i := len(l.chain.shifts) - 1; i >= 0; i-- {
		s := l.chain.shifts[i]
		l.Plan[s.block] = s.from
		l.MoveRoad(int(s.block), int(s.to), int(s.from))
	}
	l.RoadCost = l.chain.roadCost
}

func (l *lane) keep() {
	for _, s := range l.chain.shifts {
		l.Account(int(s.block), int(s.from), int(s.to))
	}
	l.Violations += l.chain.violations
}

// push gives block b period t and finds new periods for the neighbours in its
// way. Each of those takes its best free period, or now and then pushes
// others in turn. It reports whether all found a place.
func (l *lane) push(b, t int) bool {
	if !l.force(b, t) {
		return false
	}
	for i := 0; i < len(l.chain.displaced); i++ {
		c := int(l.chain.displaced[i])
		if len(l.chain.displaced) < longestChain && l.random.next()%256 < onward {
			if u := l.onwardPeriod(c); u >= 0 {
				if !l.force(c, u) {
					return false
				}
				continue
			}
		}
		u := l.bestFree(c)
		if u < 0 {
			return false
		}
		l.shift(c, u)
	}
	return true
}

// force shifts a block and lists the blocks in its way as displaced.
func (l *lane) force(b, t int) bool {
	l.shift(b, t)
	if l.Rules.LimitsOpenings() {
		return l.clearOpenings(b, t)
	}
	for _, c := range l.Neighbours(b) {
		if l.chain.touched[c] != l.chain.stamp && l.Close(t, int(l.Plan[c])) {
			l.chain.touched[c] = l.chain.stamp
			l.chain.displaced = append(l.chain.displaced, c)
		}
	}
	return true
}

// clearOpenings uncuts blocks until those openings that b lies in are small enough.
func (l *lane) clearOpenings(b, t int) bool {
	for others := l.Oversized(b, t); others != nil; others = l.Oversized(b, t) {
		c := int(others[l.random.below(len(others))])
		if l.chain.touched[c] == l.chain.stamp || !l.Allowed[c*l.Stride+l.T] || len(l.chain.displaced) >= longestChain {
			return false
		}
		l.shift(c, l.T)
		l.chain.displaced = append(l.chain.displaced, int32(c))
	}
	return true
}

// onwardPeriod draws a period for a displaced block that is clear of the blocks
// already in the move, or returns -1.
func (l *lane) onwardPeriod(b int) int {
draws:
	for range 3 {
		t := l.menu.draw(b, l.Stride, &l.random)
		if !l.Allowed[b*l.Stride+t] {
			continue
		}
		for _, c := range l.Neighbours(b) {
			if l.chain.touched[c] == l.chain.stamp && l.Close(t, int(l.Plan[c])) && l.shifted(c) {
				continue draws
			}
		}
		return t
	}
	return -1
}

func (l *lane) shifted(b int32) bool {
	for _, s := range l.chain.shifts {
		if s.block == b {
			return true
		}
	}
	return false
}

// bestFree returns the period that pays best among those where block b fits, or -1.
// Where violations are allowed, a crowded period is free at their price.
func (l *lane) bestFree(b int) int {
	crowded := l.Crowded(b)
	best, most := -1, math.Inf(-1)
	saving := -l.RoadChange(b, l.T) // no period saves more road than never
	for t, allowed := range l.Allowed[b*l.Stride:][:l.Stride] {
		if !allowed || l.strict && crowded.Has(t) {
			continue
		}
		worth := l.worth(b, t)
		if l.counting && crowded.Has(t) {
			if worth+saving-l.violationPrice <= most {
				continue
			}
			worth -= l.violationPrice * float64(l.Conflicts(b, t))
		}
		if worth+saving <= most {
			continue
		}
		if worth -= l.RoadChange(b, t); worth > most && (l.counting || !crowded.Has(t) || l.Oversized(b, t) == nil) {
			best, most = t, worth
		}
	}
	return best
}

// figuresAfter sets the lane's scratch volumes and spare old forest to those after the move being tried.
func (l *lane) figuresAfter() {
	copy(l.volumes, l.Volumes)
	copy(l.oldSpare, l.OldSpare)
	for _, s := range l.chain.shifts {
		l.Tally(l.volumes, l.oldSpare, int(s.block), int(s.from), -1)
		l.Tally(l.volumes, l.oldSpare, int(s.block), int(s.to), 1)
	}
}

// netChange returns what the move being tried adds to the net income.
func (l *lane) netChange() float64 {
	net := l.chain.roadCost - l.RoadCost
	for _, s := range l.chain.shifts {
		choices := l.Choices[int(s.block)*l.Stride:]
		net += choices[s.to].Margin - choices[s.from].Margin
	}
	return net
}

// scoreAfter returns the score of the plan after the move being tried.
func (l *lane) scoreAfter() flat.Score {
	l.figuresAfter()
	net := l.Margin - l.chain.roadCost + l.netChange()
	return l.ScoreOf(net, l.volumes[:l.T], l.oldSpare, l.Violations+l.chain.violations)
}

// opensTooMuch reports whether the move being tried leaves an opening above the maximum.
func (l *lane) opensTooMuch() bool {
	return l.Rules.LimitsOpenings() && slices.ContainsFunc(l.chain.shifts, func(s shift) bool {
		return l.Oversized(int(s.block), int(l.Plan[s.block])) != nil
	})
}
