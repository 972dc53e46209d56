package flat

import (
	"math"
	"slices"

	"greenup/solve/estate"
)

// Limits are the rows that the targets come to, over numbered figures. The ledgers' figures come
// first. After them are Zero, which stays 0, and sums of the others: means, and differences between two periods.
type Limits struct {
	Rows []Row
	// Spreads are sets of rows that share one penalty, charged on the worst of them.
	Spreads [][]int32
	Zero    int32
	// Feeds lists, for each figure, the sums that it is part of.
	Feeds [][]Feed
	// Own and Based list, for each figure, the rows that have it as their Figure and as their Base.
	Own, Based [][]int32

	fixed  []float64 // what the shares of blocks that no treatment reaches add to the ledgers
	scales []scale   // by ledger and group
}

// A Feed is one figure's part in a sum.
type Feed struct {
	Sum    int32
	Weight float64
}

// A Row asks that its excess, Sign × (Figure − Share × Base − Fixed), be at most 0.
// Only a mean of several periods is a Base; otherwise that is Zero.
type Row struct {
	Figure, Base       int32
	Sign, Share, Fixed float64
	Penalty            float64 // for each unit of excess; infinite if it must hold
	Unit               float64 // what a typical block adds to its figure
	Crowd              float64 // about how many blocks answer to a change in its price
	Value              int32   // the ledger's figure that it limits
	InSpread           bool

	swing float64 // no two plans' excesses differ by more
}

// Hard reports whether the row must hold.
func (r *Row) Hard() bool { return r.Penalty > math.MaxFloat64 }

// Excess returns by how much the row is broken, or minus the room that it has left.
func (r *Row) Excess(figures []float64) float64 {
	return r.Sign * (figures[r.Figure] - r.Share*figures[r.Base] - r.Fixed)
}

// Period returns the period of the figure that a row limits.
func (f *Forest) Period(r *Row) int { return int(r.Value) % f.T }

// layRows makes a row of each that is given, in their order.
func (f *Forest) layRows() {
	f.Rows, f.Spreads, f.Zero, f.Feeds = nil, nil, int32(f.Entries), make([][]Feed, f.Entries+1)
	sums, spreads := map[sum]int32{}, map[estate.Row]int{}
	for i, given := range f.Given {
		t, ledger := &f.Problem.Targets[given.Target], &f.Ledgers[f.LedgerOf[given.Target]]
		at := int32(ledger.At+given.Group*f.T) - 1 // periods count from 1 there
		scale := f.scales[(at+1)/int32(f.T)]
		r := Row{
			Figure: at + int32(given.Period), Base: f.Zero, Sign: -1, Fixed: given.Fixed, Penalty: math.Inf(1),
			Unit: scale.unit(), Crowd: max(1, scale.blocks/float64(f.T)), Value: at + int32(given.Period), InSpread: t.Spread,
			swing: 2 * scale.total * (1 + math.Abs(given.Share)),
		}
		if given.Upper {
			r.Sign = 1
		}
		if t.Wish {
			r.Penalty = t.Penalty
		}
		switch base := (sum{at + int32(given.From), at + int32(given.To), -1, 1}); given.From {
		case 0:
		case given.To:
			base.plus, base.share = r.Value, -given.Share
			r.Figure = f.sumOf(sums, base)
		default:
			r.Base, r.Share = f.sumOf(sums, base), given.Share
		}
		if key := (estate.Row{Target: given.Target, Group: given.Group, Upper: given.Upper}); t.Spread {
			if _, known := spreads[key]; !known {
				spreads[key], f.Spreads = len(f.Spreads), append(f.Spreads, nil)
			}
			f.Spreads[spreads[key]] = append(f.Spreads[spreads[key]], int32(i))
		}
		f.Rows = append(f.Rows, r)
	}
	f.Own, f.Based = make([][]int32, len(f.Feeds)), make([][]int32, len(f.Feeds))
	for i, r := range f.Rows {
		if f.Own[r.Figure] = append(f.Own[r.Figure], int32(i)); r.Base != f.Zero {
			f.Based[r.Base] = append(f.Based[r.Base], int32(i))
		}
	}
}

// A sum is a share of the mean of the figures from first to last, plus another figure unless that is -1.
type sum struct {
	first, last, plus int32
	share             float64
}

// sumOf returns the figure that holds a sum, and makes it if it is new.
func (f *Forest) sumOf(known map[sum]int32, s sum) int32 {
	if figure, ok := known[s]; ok {
		return figure
	}
	figure := int32(len(f.Feeds))
	known[s], f.Feeds = figure, append(f.Feeds, nil)
	for part := s.first; part <= s.last; part++ {
		f.Feeds[part] = append(f.Feeds[part], Feed{figure, s.share / float64(s.last-s.first+1)})
	}
	if s.plus >= 0 {
		f.Feeds[s.plus] = append(f.Feeds[s.plus], Feed{figure, 1})
	}
	return figure
}

// StartFigures sets a list of figures to what they are before any block is counted.
func (l *Limits) StartFigures(figures []float64) { clear(figures[copy(figures, l.fixed):]) }

// Sum works out the sums from the ledgers' figures.
func (l *Limits) Sum(figures []float64) {
	clear(figures[l.Zero:])
	for figure, feeds := range l.Feeds[:l.Zero] {
		for _, feed := range feeds {
			figures[feed.Sum] += feed.Weight * figures[figure]
		}
	}
}

// Rates fills in what one unit of each ledger's figure earns under prices on the
// rows, and returns the part of the priced objective that no plan changes.
func (l *Limits) Rates(prices, rates []float64) (constant float64) {
	clear(rates)
	for i, price := range prices {
		r := &l.Rows[i]
		rates[r.Figure] -= price * r.Sign
		rates[r.Base] += price * r.Sign * r.Share
		constant += price * r.Sign * r.Fixed
	}
	for figure, feeds := range l.Feeds[:l.Zero] {
		for _, feed := range feeds {
			rates[figure] += feed.Weight * rates[feed.Sum]
		}
		constant += rates[figure] * l.fixed[figure]
	}
	return constant
}

// Under returns the forest with other targets. They may only limit the volume removed, or
// what one of its own limits in the same place in the list.
func (f *Forest) Under(targets []estate.Target) *Forest {
	other, problem, set := *f, *f.Problem, *f.Set
	problem.Targets, set.Problem, other.Set = targets, &problem, &set
	set.LedgerOf = append(slices.Clone(f.LedgerOf), make([]int, len(targets))...)[:len(targets)]
	set.Given = slices.DeleteFunc(problem.Rows(), func(r estate.Row) bool { return !targets[r.Target].Limits() })
	other.layRows()
	return &other
}
