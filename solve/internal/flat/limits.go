package flat

import (
	"fmt"
	"math"

	"greenup/solve/estate"
	"greenup/solve/internal/graph"
)

// Limits are the rows that the targets come to, over numbered figures. The ledgers' figures come first.
// After them are Zero, which stays 0, and sums of the others: means, and differences between values and their limits.
type Limits struct {
	Rows []Row
	// Spreads are sets of rows that share one penalty, charged on the worst of them.
	Spreads [][]int32
	Zero    int32
	// Feeds lists, for each figure, the sums that it is part of.
	Feeds [][]Feed
	// Own and Based list, for each figure, the rows that have it as their Figure and as their Base.
	Own, Based [][]int32

	fixed  []float64 // what the land that no treatment reaches adds to the ledgers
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
	sums, spreads := map[string]int32{}, map[estate.Side]int{}
	for i := range f.Given {
		given := &f.Given[i]
		value, difference := f.Figure(given, given.Period), f.Difference(given)
		scale := f.scales[int(value)/f.T]
		r := Row{
			Figure:   value,
			Base:     f.Zero,
			Sign:     -1,
			Fixed:    given.Fixed,
			Penalty:  f.Problem.Penalty(given),
			Unit:     scale.unit(),
			Crowd:    max(1, scale.blocks/float64(f.T)),
			Value:    value,
			InSpread: f.Problem.Targets[given.Target].Spread,
		}
		for _, m := range difference {
			r.swing += 2 * f.scales[int(m.Figure)/f.T].total * math.Abs(m.Weight)
		}
		if given.Upper {
			r.Sign = 1
		}
		if given.From < given.To && given.Parts == nil {
			mean := difference[1:]
			for j := range mean {
				mean[j].Weight = 1 / float64(len(mean))
			}
			r.Base, r.Share = f.sumOf(sums, mean), given.Share
		} else if len(difference) > 1 {
			r.Figure = f.sumOf(sums, difference)
		}
		if side := given.Side(); r.InSpread {
			if _, known := spreads[side]; !known {
				spreads[side], f.Spreads = len(f.Spreads), append(f.Spreads, nil)
			}
			f.Spreads[spreads[side]] = append(f.Spreads[spreads[side]], int32(i))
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

// sumOf returns the figure that holds a sum, and makes it if it is new.
func (f *Forest) sumOf(known map[string]int32, sum []graph.Multiple) int32 {
	key := fmt.Sprint(sum)
	if figure, ok := known[key]; ok {
		return figure
	}
	figure := int32(len(f.Feeds))
	known[key], f.Feeds = figure, append(f.Feeds, nil)
	for _, m := range sum {
		f.Feeds[m.Figure] = append(f.Feeds[m.Figure], Feed{figure, m.Weight})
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

// Under returns the forest with other targets, as its Set does.
func (f *Forest) Under(targets []estate.Target) *Forest {
	other := *f
	other.Set = f.Set.Under(targets)
	other.layRows()
	return &other
}
