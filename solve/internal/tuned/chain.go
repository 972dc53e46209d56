package tuned

import (
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// longestChain is the most blocks that one pushing move may shift.
const longestChain = 12

// onward is the chance, in 256ths, that a displaced block displaces others.
const onward = 100

// A shift is one block's part in a move.
type shift struct {
	from, to *graph.Regime
	block    int32
	worth    float32 // of the regime that it leaves
}

// A chain is a move being tried. Its shifts are made in the plan and the roads,
// but reach the other figures only when the move is kept.
type chain struct {
	shifts     []shift
	displaced  []int32
	gain       float64         // worths, less roads and priced violations
	roadCost   float64         // before the move
	violations int             // added by the move
	fixed      graph.PeriodSet // the periods that it leaves as they are
	stamp      uint64
	touched    []uint64 // holds stamp for each block shifted or displaced
}

// key is the same for the same shifts in any order, and 0 for none.
func (c *chain) key() (key uint64) {
	for _, s := range c.shifts {
		block := graph.Mix(0, uint64(s.block))
		key ^= graph.Mix(block, s.from.Key) ^ graph.Mix(block, s.to.Key)
	}
	return key
}

func (l *lane) begin() {
	l.chain.shifts, l.chain.displaced = l.chain.shifts[:0], l.chain.displaced[:0]
	l.chain.gain, l.chain.roadCost, l.chain.violations = 0, l.RoadCost, 0
	l.chain.stamp++
}

// shiftTo is shift for a regime that need not be on the block's menu.
func (l *lane) shiftTo(b int, to *graph.Regime) {
	l.shift(b, to, float32(l.Worth(b, to, l.rates)/l.Money))
}

func (l *lane) shift(b int, to *graph.Regime, worth float32) {
	from, road := l.Plan[b], l.RoadCost
	l.chain.touched[b] = l.chain.stamp
	if from == to {
		return
	}
	l.chain.shifts = append(l.chain.shifts, shift{from, to, int32(b), l.held[b]})
	if l.counting {
		added := l.Conflicts(b, to.Opens) - l.Conflicts(b, l.Stances[b].Opens)
		l.chain.violations += added
		l.chain.gain -= l.violationPrice * float64(added)
	}
	l.Place(b, to)
	l.chain.gain += float64(worth-l.held[b])*l.Money - (l.RoadCost - road)
	l.held[b] = worth
}

func (l *lane) undo() {
	for i := len(l.chain.shifts) - 1; i >= 0; i-- {
		s := &l.chain.shifts[i]
		l.Place(int(s.block), s.from)
		l.held[s.block] = s.worth
	}
	l.RoadCost = l.chain.roadCost
}

// keep ends the move being tried, once it has been weighed.
func (l *lane) keep() {
	l.Apply(l.change)
	for _, s := range l.chain.shifts {
		l.Margin += l.Value(int(s.block), s.to) - l.Value(int(s.block), s.from)
	}
	l.Violations += l.chain.violations
}

// push gives block b an entry of its menu and finds new ones for the neighbours in its
// way. Each of those takes its best free entry, or now and then pushes
// others in turn. It reports whether all found a place.
func (l *lane) push(b, entry int) bool {
	if !l.force(b, entry) {
		return false
	}
	for i := 0; i < len(l.chain.displaced); i++ {
		c := int(l.chain.displaced[i])
		if len(l.chain.displaced) < longestChain && l.random.next()%256 < onward {
			if entry := l.onwardEntry(c); entry >= 0 {
				if !l.force(c, entry) {
					return false
				}
				continue
			}
		}
		entry := l.bestFree(c)
		if entry < 0 {
			return false
		}
		l.shift(c, l.menu.Regimes[entry], l.worths[entry])
	}
	return true
}

// force shifts a block and lists the blocks in its way as displaced.
func (l *lane) force(b, entry int) bool {
	l.shift(b, l.menu.Regimes[entry], l.worths[entry])
	opens := l.menu.Opens[entry]
	if l.Rules.LimitsOpenings() {
		return l.clearOpenings(b, opens)
	}
	for _, c := range l.Neighbours(b) {
		if l.chain.touched[c] != l.chain.stamp && l.Stances[c].Near.Meets(opens) {
			l.chain.touched[c] = l.chain.stamp
			l.chain.displaced = append(l.chain.displaced, c)
		}
	}
	return true
}

// clearOpenings leaves blocks standing until those openings that b lies in are small enough.
func (l *lane) clearOpenings(b int, opens graph.PeriodSet) bool {
	for others := l.Oversized(b, opens); others != nil; others = l.Oversized(b, opens) {
		c := int(others[l.random.below(len(others))])
		least := l.Graphs[c].Least
		if l.chain.touched[c] == l.chain.stamp || least.Opens == l.Stances[c].Opens ||
			len(l.chain.displaced) >= longestChain {
			return false
		}
		l.shiftTo(c, least)
		l.chain.displaced = append(l.chain.displaced, int32(c))
	}
	return true
}

// onwardEntry draws an entry for a displaced block that is clear of the blocks
// already in the move, or returns -1.
func (l *lane) onwardEntry(b int) int {
	var taken graph.PeriodSet
	for _, c := range l.Neighbours(b) {
		if l.chain.touched[c] == l.chain.stamp && l.shifted(c) {
			taken = taken.Or(l.Stances[c].Near)
		}
	}
	for range 3 {
		if entry := l.draw(b); entry >= 0 && l.worths[entry] > banned && !l.menu.Opens[entry].Meets(taken) {
			return entry
		}
	}
	return -1
}

func (l *lane) shifted(b int32) bool {
	for i := range l.chain.shifts {
		if l.chain.shifts[i].block == b {
			return true
		}
	}
	return false
}

// bestFree returns the entry that pays best among those where block b fits, or -1.
// Where violations are allowed, a crowded period is free at their price.
func (l *lane) bestFree(b int) int {
	crowded := l.Crowded(b)
	best, most := -1, math.Inf(-1)
	saving := l.OwnUpkeep(b) - l.RoadChange(b, l.T) // no period saves more road than never
	first, end := l.menu.Of(b)
	for i, opens := range l.menu.Opens[first:end] {
		clashes := opens.Meets(crowded)
		if clashes && l.strict || !l.keepsFixed(b, first+i) {
			continue
		}
		worth := float64(l.worths[first+i]) * l.Money
		if clashes && l.counting {
			if worth+saving-l.violationPrice <= most {
				continue
			}
			worth -= l.violationPrice * float64(l.Conflicts(b, opens))
		}
		if worth+saving <= most {
			continue
		}
		worth -= l.RoadChange(b, int(l.menu.Firsts[first+i])) + l.UpkeepChange(b, l.menu.Regimes[first+i])
		if worth > most && (l.counting || !clashes || l.Oversized(b, opens) == nil) {
			best, most = first+i, worth
		}
	}
	return best
}

// keepsFixed reports whether an entry for block b leaves the chain's fixed periods as they are.
func (l *lane) keepsFixed(b, entry int) bool {
	return l.chain.fixed == graph.PeriodSet{} || !l.menu.Acts[entry].Differs(l.Plan[b].Acts, l.chain.fixed)
}

// weigh sets the lane's change to that of the move being tried, and returns what the move adds to the net value.
func (l *lane) weigh() (net float64) {
	l.change.Clear()
	for _, s := range l.chain.shifts {
		l.change.Swap(int(s.block), s.from, s.to)
		net += l.Value(int(s.block), s.to) - l.Value(int(s.block), s.from)
	}
	l.change.Close()
	return net + l.chain.roadCost - l.RoadCost
}

// scoreAfter weighs the move being tried and returns the score after it, given that before.
func (l *lane) scoreAfter(before flat.Score) flat.Score {
	return l.ScoreAfter(before, l.change, l.weigh(), l.chain.violations)
}

// allows reports whether a move may add so many violations.
func (l *lane) allows(violations int) bool {
	return violations <= 0 || l.Violations+violations <= l.Rules.MaxViolations
}

// opensTooMuch reports whether some shifts that have been made leave an opening above the maximum.
func (l *lane) opensTooMuch(shifts []shift) bool {
	return l.Rules.LimitsOpenings() && slices.ContainsFunc(shifts, func(s shift) bool {
		return l.Oversized(int(s.block), l.Stances[s.block].Opens) != nil
	})
}
