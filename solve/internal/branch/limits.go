package branch

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// addFigures gives a column to each figure that a row depends on, and a row that defines it.
func (p *programme) addFigures() {
	entries, constants := p.ledgerEntries()
	p.figures = make([]figure, len(p.Feeds))
	for k, feeds := range p.Feeds {
		if len(feeds)+len(p.Own[k])+len(p.Based[k]) == 0 {
			continue
		}
		var sum float64
		for _, e := range entries[k] {
			sum += math.Abs(e.Value)
		}
		unit := cmp.Or(sum/float64(max(len(entries[k]), 1)), math.Abs(constants[k]), 1)
		if k > int(p.Zero) {
			unit = cmp.Or(sum, 1)
		}
		for i := range entries[k] {
			entries[k][i].Value /= unit
		}
		least, most := p.reach(entries[k])
		constant := constants[k] / unit
		column := p.addColumn(0, constant+least-1, constant+most+1)
		p.figures[k] = figure{column, unit}
		p.always = append(p.always, &row{Entries: append(entries[k], entry{At: column, Value: -1}), Limit: -constant})
		for _, feed := range feeds {
			entries[feed.Sum] = merge(entries[feed.Sum], column, feed.Weight*unit)
		}
	}
}

// merge adds to a column's entry, which is the last if there is one.
func merge(entries []entry, column int32, value float64) []entry {
	if n := len(entries); n > 0 && entries[n-1].At == column {
		entries[n-1].Value += value
		return entries
	}
	return append(entries, entry{At: column, Value: value})
}

// ledgerEntries returns each figure under the least plan, and what each regime changes in that.
func (p *programme) ledgerEntries() (entries [][]entry, constants []float64) {
	entries, constants = make([][]entry, len(p.Feeds)), make([]float64, len(p.Feeds))
	p.StartFigures(constants)
	for b, g := range p.Graphs {
		posts := p.Posts(b)
		graph.Tally(constants, posts, g.Least.Terms, 1)
		post := func(j int32, terms []graph.Term, sign float64) {
			for _, t := range terms {
				k := posts[t.Channel].Figure + int32(t.Period)
				entries[k] = merge(entries[k], j, sign*posts[t.Channel].Weight*t.Amount)
			}
		}
		for j := p.start[b]; j < p.start[b+1]; j++ {
			post(j, p.regimes[j].Terms, 1)
			post(j, g.Least.Terms, -1)
		}
	}
	for k := range entries {
		entries[k] = slices.DeleteFunc(entries[k], func(e entry) bool { return e.Value == 0 })
	}
	return entries, constants
}

// forgiven is more than the share of a figure by which Evaluate lets a limit be missed.
const forgiven = 1.1e-9

// addLimits adds the targets' rows, and a column for the miss of each wish or spread.
func (p *programme) addLimits() {
	rows := make([]*row, len(p.Rows))
	for i := range p.Rows {
		r := &p.Rows[i]
		own := p.figures[r.Figure]
		entries, limit := []entry{{At: own.column, Value: r.Sign * own.unit / r.Unit}}, r.Sign*r.Fixed
		if base := p.figures[r.Base]; r.Base != p.Zero {
			entries = merge(entries, base.column, -r.Sign*r.Share*base.unit/r.Unit)
		}
		if r.Hard() {
			limit += p.forgiveness(r)
		}
		if r.Hard() && r.Sign > 0 && int(r.Figure) < p.T && r.Share > 0 && p.mean == p.Zero {
			p.mean = r.Base
		}
		rows[i] = &row{Entries: entries, Limit: limit / r.Unit}
		if !r.Hard() && !r.InSpread {
			p.addMiss(rows, []int32{int32(i)})
		}
	}
	for _, spread := range p.Spreads {
		p.addMiss(rows, spread)
	}
	for _, r := range rows {
		p.always = append(p.always, p.atMost(r.Entries, r.Limit))
	}
}

// forgiveness returns the most by which a legal plan can miss a row.
func (p *programme) forgiveness(r *flat.Row) float64 {
	if r.Base == p.Zero && r.Figure == r.Value {
		return forgiven * math.Abs(r.Fixed)
	}
	value := p.figures[r.Value]
	return forgiven * value.unit * max(-p.low[value.column], p.high[value.column])
}

// addMiss eases some rows by a column that costs their penalty.
func (p *programme) addMiss(rows []*row, which []int32) {
	first := &p.Rows[which[0]]
	miss := p.addColumn(-first.Penalty*first.Unit, 0, 1)
	for _, i := range which {
		_, most := p.reach(rows[i].Entries)
		eases := first.Unit / p.Rows[i].Unit
		p.high[miss] = max(p.high[miss], (most-rows[i].Limit)/eases+1)
		rows[i].Entries = append(rows[i].Entries, entry{At: miss, Value: -eases})
	}
}
