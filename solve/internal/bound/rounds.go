package bound

import (
	"context"
	"math"
)

const (
	// A round is the steps between looks for broken rows. The first are short, as most rows are
	// still to be found, and they grow by one in every so many steps.
	shortRound, longRound, roundGrowth = 4, 32, 16
	// minExcess is the least by which the average solution must break a row for it to be taken in.
	minExcess = 0.02
)

// endStep counts the last solution toward the round's average, and ends the round if that is due.
func (d *Dual) endStep(ctx context.Context) {
	d.eachRegion(d.tally)
	for _, v := range d.violated {
		d.count[v]++
	}
	if d.tallied++; d.tallied >= min(shortRound+d.steps/roundGrowth, longRound) {
		d.separate(ctx)
	}
}

// tally counts a region's part of the last solution.
func (d *Dual) tally(r *region) {
	add := func(e extent) {
		chosen := within(d.chosen, e)
		count := within(d.count, e)[:len(chosen)]
		for v, x := range chosen {
			count[v] += x
		}
	}
	for at := 0; at < d.legsAt; at += d.repeatsAt {
		add(r.blocks.cells(at, d.Stride))
	}
	for b := r.blocks.first; b < r.blocks.end; b++ {
		d.count[len(d.gain)+b*d.Stride+int(d.first[b])]++
	}
	for l := r.legs.first; l < r.legs.end; l++ {
		d.count[d.builtVar(int32(l), int(d.built[l]))]++
	}
	if d.Upkeep != nil {
		add(r.legs.cells(d.openAt, d.Stride))
	}
}

// separate ends a round: it renews the average solution and the rows being priced.
// That takes seconds on the largest forests, so it may be cut short.
func (d *Dual) separate(ctx context.Context) {
	d.renewAverage(float32(min(d.rounds, 1)) / 2)
	for t := range d.T {
		d.stakes[t] = d.stake(t)
	}
	if d.rounds++; d.Rules.LimitsOpenings() && d.rounds%4 == 2 {
		d.separateOpenings(ctx)
	}
	d.eachRegion(func(r *region) {
		if d.rounds == 1 {
			r.cliques = findCliques(d.Forest, r.blocks)
		}
		if d.separateCliques(ctx, r); d.Upkeep != nil {
			d.separateUpkeep(ctx, r)
		}
		r.inner.arrange()
		r.border.arrange()
	})
}

// renewAverage keeps a share of the average solution, and takes the rest from the steps tallied.
func (d *Dual) renewAverage(keep float32) {
	for v := d.legsAt; v < d.openAt; v += d.Stride {
		for t := range d.T { // from "built in t" to "built by t"
			d.count[v+t+1] += d.count[v+t]
		}
	}
	each := (1 - keep) / float32(d.tallied)
	for v, n := range d.count {
		if d.average[v] = keep*d.average[v] + each*float32(n); d.average[v] < minExcess/8 {
			d.average[v] = 0
		}
	}
	clear(d.count)
	d.tallied = 0
}

// addRow takes in a region's rule if the average solution breaks it.
// Its steps are sized by the money at stake in its periods.
func (d *Dual) addRow(r *region) {
	u := &r.rule
	excess := -float32(u.allowed)
	if u.tie != always {
		excess *= d.average[u.tie]
	}
	for _, v := range u.cuts {
		excess += d.average[v]
	}
	for _, v := range u.eases {
		excess -= d.average[v]
	}
	if excess < minExcess || len(u.cuts) == 0 {
		return
	}
	var stake float64
	for _, v := range u.cuts {
		stake += d.stakes[uint32(v)%uint32(d.Stride)]
	}
	rows := &r.border
	if d.owns(r, u) {
		rows = &r.inner
	}
	rows.add(u, stake/float64(len(u.cuts)))
}

// stake returns the money that turns on a typical cut in a period, drawn toward a typical block's margin.
func (d *Dual) stake(t int) float64 {
	own := 1.0
	if d.ForMoney {
		own = d.Discount[t]
	}
	return d.Money * math.Pow(max(own, math.Abs(d.rates[t])*d.Volume()/d.Money), 0.75)
}
