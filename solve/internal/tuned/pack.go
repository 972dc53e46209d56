package tuned

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// A packer anneals a forest so lumpy that prices say little about which blocks fit together. Its moves are
// cheap: one block takes another period, or two exchange theirs. Each block is treated at most once.
type packer struct {
	*lane
	scales  *scales
	fitting [][]*graph.Regime // by block, those of its menu that a period has room for
	byFirst [][]*graph.Regime // the same by block and period
	bySize  []int32           // the blocks that have a choice, by what they now yield
	ranks   []int             // of each block in that
}

// packChance returns how often an attempt should pack.
func packChance(f *flat.Forest, lumpiness float64) float64 {
	if f.Spreads != nil || slices.ContainsFunc(f.Graphs, func(g *graph.Graph) bool { return g.Depth > 1 }) {
		return 0
	}
	return max(0, 1-packedLumpiness/lumpiness)
}

// drawLevel returns how many times its present mean a plan should be packed at: about once, or else a little below
// where the bound is highest, as whole blocks do not fit so well.
func (l *lane) drawLevel(s *Search) float64 {
	mean := floats.Sum(l.Figures[:l.T]) / float64(l.T)
	if s.guide.Mean > 0 && mean > 0 && (!s.tried || l.random.unit() < boundLevelChance) {
		return s.guide.Mean / mean * (1 - mostLevelShift*l.random.unit())
	}
	return 1 + l.random.between(leastLevelShift, mostLevelShift)*(2*l.random.unit()-lowerShifts)
}

// pack does as much work as so many of the other walks' moves, with each mean held at the scales' level.
// It ends on the best legal plan that it passed, or else on one that keeps adjacency.
func (l *lane) pack(ctx context.Context, work int, s *scales) {
	p := l.newPacker(s)
	best, record := slices.Clone(l.Plan), flat.Worst
	meter := walkMeter(ctx, weighings)
	for i, along := 0, 0.0; along < 1 && len(p.bySize) > 0; i++ {
		if along = meter.Spent(i); i%weighingsARank == 0 {
			p.rank()
		}
		temperature := l.Money * geometric(packHot, cold, along)
		for range 1 + packMoves*work/weighings {
			if !p.try(-temperature*l.random.exponential()) || l.Net() <= record.Objective || !l.Legal() {
				continue
			}
			if score := l.Score(); score.Beats(record) {
				record = score
				copy(best, l.Plan)
			}
		}
		p.scales.reweigh(l.State)
	}
	if record.Excess > 0 {
		best = l.Adopt(l.Plan)
	}
	l.restart(best)
	l.note()
}

// newPacker takes out the cuts that alone overfill a period at the scales' level.
func (l *lane) newPacker(s *scales) *packer {
	p := &packer{lane: l, scales: s, ranks: make([]int, l.N)}
	p.fitting, p.byFirst = make([][]*graph.Regime, l.N), make([][]*graph.Regime, l.N*l.Stride)
	ceiling := l.Highest(s.levels)
	for b := range l.N {
		headroom := l.Headroom(b, ceiling)
		if l.Plan[b].Largest > headroom {
			l.Move(b, l.Graphs[b].Least)
		}
		first, end := l.menu.Of(b)
		for _, r := range l.menu.Regimes[first:end] {
			if at := b*l.Stride + int(r.First); r.Largest <= headroom {
				p.fitting[b], p.byFirst[at] = append(p.fitting[b], r), append(p.byFirst[at], r)
			}
		}
		if len(p.fitting[b]) > 1 {
			p.bySize = append(p.bySize, int32(b))
		}
	}
	return p
}

func (p *packer) rank() {
	size := func(b int32) float64 { return p.Plan[b].Largest * p.Blocks[b].Size }
	slices.SortFunc(p.bySize, func(a, b int32) int { return cmp.Or(cmp.Compare(size(a), size(b)), int(a-b)) })
	for rank, b := range p.bySize {
		p.ranks[b] = rank
	}
}

// drawMove appends the shifts of a random move, which may have none. Half the exchanges are of blocks of like size.
func (p *packer) drawMove(shifts []shift) []shift {
	to := func(b int32, among []*graph.Regime) shift {
		return shift{from: p.Plan[b], to: among[p.random.below(len(among))], block: b}
	}
	b, kind := p.bySize[p.random.below(len(p.bySize))], p.random.unit()
	if kind > exchangeShare {
		return append(shifts, to(b, p.fitting[b]))
	}
	rank := p.random.below(len(p.bySize))
	if kind < exchangeShare/2 {
		rank = min(max(p.ranks[b]+p.random.below(2*likeSizes+1)-likeSizes, 0), len(p.bySize)-1)
	}
	c := p.bySize[rank]
	mine, theirs := int(p.Stances[b].First), int(p.Stances[c].First)
	forB, forC := p.byFirst[int(b)*p.Stride+theirs], p.byFirst[int(c)*p.Stride+mine]
	if mine == theirs || forB == nil || forC == nil {
		return nil
	}
	return append(shifts, to(b, forB), to(c, forC))
}

// try makes a random move if it gains more than the threshold, and reports whether it did.
func (p *packer) try(threshold float64) bool {
	var room [2]shift
	shifts := p.drawMove(room[:0])
	if shifts == nil {
		return false
	}
	crowding := p.scales.crowding(p.Violations)
	hope := crowding // as if it ended every violation
	p.change.Clear()
	for _, s := range shifts {
		b := int(s.block)
		p.change.Swap(b, s.from, s.to)
		hope += p.Value(b, s.to) - p.Value(b, s.from) - p.RoadChange(b, int(s.to.First)) + p.OwnUpkeep(b)
	}
	p.change.Carry()
	if threshold += p.scales.cost(p.Figures, p.change); hope < threshold {
		return false
	}
	before := p.Net() - crowding
	for _, s := range shifts {
		p.Move(int(s.block), s.to)
	}
	if p.Net()-p.scales.crowding(p.Violations)-before >= threshold && !p.opensTooMuch(shifts) {
		return true
	}
	for _, s := range shifts {
		p.Move(int(s.block), s.from)
	}
	return false
}
