package tuned

import (
	"math"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/menu"
)

// A lottery draws entries from each block's menu, favouring those with little regret.
type lottery struct {
	*menu.Menu
	size  int      // a power of two
	lots  []uint16 // so many for each block
	terms int      // of all the entries
	// lumpiness is 1 where a period has many blocks, and more where it has few or a few large ones outweigh the rest.
	lumpiness float64
}

func newLottery(f *flat.Forest, m *menu.Menu) *lottery {
	l := &lottery{Menu: m, size: 32, lumpiness: max(1, roomyPeriod*float64(f.T)/equalBlocks(f, m))}
	for l.size < 256 && l.size*len(m.Movable) < 2*len(m.Regimes)-f.N {
		l.size *= 2
	}
	l.lots = make([]uint16, f.N*l.size)
	var weights []float64
	for b := range f.N {
		var total float64
		weights = weights[:0]
		for i, end := m.Of(b); i < end; i++ {
			regret := 1 + min(float64(m.Regrets[i])/(menuReach*f.Money), 1e6)
			weights = append(weights, 1/(regret*regret))
			total, l.terms = total+weights[len(weights)-1], l.terms+len(m.Regimes[i].Terms)
		}
		entry, passed := 0, weights[0]
		for lot := range l.size {
			for passed < total*(float64(lot)+0.5)/float64(l.size) {
				entry++
				passed += weights[entry]
			}
			l.lots[b*l.size+lot] = uint16(entry)
		}
	}
	return l
}

// equalBlocks returns the number of blocks of one size that would divide the volume as finely as the movable ones do.
func equalBlocks(f *flat.Forest, m *menu.Menu) float64 {
	var sum, squares float64
	for _, b := range m.Movable {
		var most float64
		for i, end := m.Of(int(b)); i < end; i++ {
			most = max(most, m.Regimes[i].Largest*f.Blocks[b].Size)
		}
		sum, squares = sum+most, squares+most*most
	}
	if squares == 0 {
		return float64(max(f.N, 1))
	}
	return sum * sum / squares
}

// draw returns an entry for block b. One draw in sixteen ignores the regrets, so that every entry stays in reach.
func (l *lottery) draw(b int, r *random) int {
	first, end := l.Of(b)
	n := r.next()
	if n>>60 == 0 {
		return first + r.below(end-first)
	}
	return first + int(l.lots[b*l.size+int(n)&(l.size-1)])
}

// draw returns an entry for block b that leaves the chain's fixed periods as they are, or -1.
func (l *lane) draw(b int) int {
	entry := l.menu.draw(b, &l.random)
	if l.keepsFixed(b, entry) {
		return entry
	}
	first, end := l.menu.Of(b)
	best, least := -1, float32(math.MaxFloat32)
	for i := first; i < end; i++ {
		if l.keepsFixed(b, i) && l.menu.Regimes[i] != l.Plan[b] {
			wait := (l.menu.Regrets[i] + float32(menuReach*l.Money)) * float32(l.random.exponential())
			if wait < least {
				best, least = i, wait
			}
		}
	}
	return best
}

// window draws the periods that a move is to leave alone: half the time, none. Over several
// rotations a free move changes most periods at once, and so is seldom taken once the limits are met.
func (l *lane) window() graph.PeriodSet {
	if !l.windowed || l.random.next()%2 == 0 {
		return graph.PeriodSet{}
	}
	return l.windows[l.random.below(len(l.windows))]
}
