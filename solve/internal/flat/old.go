package flat

import (
	"sort"

	"greenup/solve"
)

// OldForest states the old-forest floor as an area that cuts may take away in each period.
type OldForest struct {
	Spare  []float64 // hectares above the floor in each period if nothing is cut
	oldAt  []uint8   // the first period in which each block is old if uncut
	regrow int       // periods after which a cut block is old again
}

func newOldForest(f *Forest) *OldForest {
	p := f.Problem
	if p.Rules.OldShare == 0 || f.N == 0 {
		return nil
	}
	o := &OldForest{Spare: make([]float64, f.T), oldAt: make([]uint8, f.N)}
	o.regrow = sort.Search(f.T, func(t int) bool { return p.Old(0, 1, t+1) })
	for b, source := range f.Source {
		at := sort.Search(f.T, func(t int) bool { return p.Old(int(source), solve.Never, t+1) })
		o.oldAt[b] = uint8(at)
		for t := range f.T {
			o.Spare[t] -= p.Rules.OldShare * f.Area[b]
			if t >= at {
				o.Spare[t] += f.Area[b]
			}
		}
	}
	return o
}

// Lost returns the periods, from first up to but not including end, in which
// block b would have been old but for its cut in period t.
func (o *OldForest) Lost(b, t int) (first, end int) {
	end = min(t+o.regrow, len(o.Spare))
	return min(max(t, int(o.oldAt[b])), end), end
}
