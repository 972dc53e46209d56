package branch

import (
	"slices"

	"greenup/solve/internal/graph"
)

// whole is how near a value must be to 0 or 1 to count as that.
const whole = 1e-6

// A split is a question whose two answers divide a node's plans.
type split struct {
	kind splitKind
	of   int32   // a column, or a block
	t    int32   // a period
	at   float64 // the mean's
}

type splitKind uint8

const (
	noSplit     splitKind = iota
	roadSplit             // is this leg built by, or open in, this period?
	firstSplit            // is this block first treated by this period?
	actSplit              // is it treated in this period?
	regimeSplit           // does it take this regime?
	meanSplit             // is the mean volume at least this?
	splitKinds
)

// holds reports how a regime answers a question about its block's periods.
func (s split) holds(r *graph.Regime) bool {
	if s.kind == firstSplit {
		return int32(r.First) <= s.t
	}
	return r.Acts.Has(int(s.t))
}

// answer narrows a domain to the plans that give one answer, 0 for no and 1 for yes, and reports whether any is left.
func (d *domain) answer(s split, side int) bool {
	yes := side == 1
	switch {
	case s.kind == roadSplit && yes:
		d.need(s.of)
	case s.kind == roadSplit:
		d.forgo(s.of)
	case s.kind == firstSplit || s.kind == actSplit:
		d.barAll(s.of, func(r *graph.Regime) bool { return s.holds(r) != yes })
	case s.kind == regimeSplit:
		d.barAll(d.owner[s.of], func(r *graph.Regime) bool { return (r == d.regimes[s.of]) != yes })
	case s.kind == meanSplit && yes:
		d.low[s.of] = max(d.low[s.of], s.at)
	case s.kind == meanSplit:
		d.high[s.of] = min(d.high[s.of], s.at)
	}
	return d.settle()
}

// anySplit returns a split of the first block that still has a choice, if there is one.
func (d *domain) anySplit() split {
	for b := range d.N {
		if own := d.high[d.start[b]:d.start[b+1]]; slices.Contains(own[slices.Index(own, 1)+1:], 1) {
			return split{kind: regimeSplit, of: d.start[b] + int32(slices.Index(own, 1))}
		}
	}
	return split{}
}
