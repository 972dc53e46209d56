package branch

import (
	"math"

	"greenup/solve/internal/graph"
)

// A domain is the plans that a node has left, as bounds on the columns.
// Whatever is ruled out takes with it what then cannot be legal.
type domain struct {
	*programme
	low, high []float64
	empty     bool
	changed   []int32 // the blocks whose loss of regimes has yet to be followed up
	waiting   []bool
	// room is the most that each period may yield, and taken what it yields at least, of
	// which least is each block's part.
	room, taken, least []float64
}

// A packed domain has a bit for each column that is fixed at 0, and one for each at 1.
type packed struct {
	bits              []uint64
	meanLow, meanHigh float64
}

func (p *programme) newDomain() *domain {
	d := &domain{programme: p, waiting: make([]bool, p.N), room: make([]float64, p.T), taken: make([]float64, p.T)}
	d.low, d.high, d.least = append(d.low, p.low...), append(d.high, p.high...), make([]float64, p.N*p.T)
	return d
}

func (d *domain) copy(from *domain) {
	copy(d.low, from.low)
	copy(d.high, from.high)
	d.empty = from.empty
}

func (d *domain) pack() packed {
	k := packed{bits: make([]uint64, d.pairsAt/32+1)}
	for j := range d.pairsAt {
		k.bits[j/32] |= (uint64(1-d.high[j]) | uint64(d.low[j])<<1) << (j % 32 * 2)
	}
	if j := d.figures[d.mean].column; d.mean != d.Zero {
		k.meanLow, k.meanHigh = d.low[j], d.high[j]
	}
	return k
}

func (d *domain) unpack(k packed) {
	for j := range d.pairsAt {
		bits := k.bits[j/32] >> (j % 32 * 2)
		d.high[j], d.low[j] = float64(1-bits&1), float64(bits>>1&1)
	}
	if j := d.figures[d.mean].column; d.mean != d.Zero {
		d.low[j], d.high[j] = k.meanLow, k.meanHigh
	}
	d.empty = false
}

func (d *domain) bar(j int32) {
	if b := d.owner[j]; d.high[j] != 0 {
		d.high[j] = 0
		d.note(b)
	}
}

func (d *domain) note(b int32) {
	if !d.waiting[b] {
		d.waiting[b], d.changed = true, append(d.changed, b)
	}
}

// barAll rules out those of a block's regimes that pass a test.
func (d *domain) barAll(b int32, barred func(*graph.Regime) bool) {
	for j := d.start[b]; j < d.start[b+1]; j++ {
		if d.high[j] != 0 && barred(d.regimes[j]) {
			d.bar(j)
		}
	}
}

// leg returns the leg and period of a road's column, and whether it says "open" and not "built".
func (p *programme) leg(j int32) (l int32, t int, open bool) {
	if open = j >= p.openAt; open {
		j += p.builtAt - p.openAt
	}
	return (j - p.builtAt) / int32(p.T), int(j-p.builtAt) % p.T, open
}

// need fixes a road's column at 1, with those on the way to the mill; and a leg that is built stays so.
func (d *domain) need(j int32) {
	if d.low[j] == 1 {
		return
	}
	if d.high[j] == 0 {
		d.empty = true
		return
	}
	l, t, open := d.leg(j)
	d.low[j] = 1
	if d.need(j + (d.Parent[l]-l)*int32(d.T)); !open && t+1 < d.T {
		d.need(j + 1)
	}
}

// forgo fixes a road's column at 0, with all that needs it.
func (d *domain) forgo(j int32) {
	if d.high[j] == 0 {
		return
	}
	if d.low[j] == 1 {
		d.empty = true
		return
	}
	l, t, open := d.leg(j)
	if d.high[j] = 0; !open && t > 0 {
		d.forgo(j - 1)
	}
	for child := l + 1; child < d.End[l]; child = d.End[child] {
		d.forgo(j + (child-l)*int32(d.T))
	}
	for b := d.First[l]; b < d.First[l+1]; b++ {
		d.barAll(b, func(r *graph.Regime) bool {
			return open && d.Loads(int(b), r).Has(t) || !open && int(r.First) <= t
		})
	}
}

// settle follows up every change, and reports whether any plan is left.
func (d *domain) settle() bool {
	for again := true; again; again = len(d.changed) > 0 {
		for len(d.changed) > 0 {
			b := d.changed[len(d.changed)-1]
			d.changed, d.waiting[b] = d.changed[:len(d.changed)-1], false
			d.follow(b)
		}
		if !d.empty {
			d.barOverfilling()
		}
	}
	return !d.empty
}

// follow takes what all a block's regimes have in common: the road that they need, and the periods
// that they keep its neighbours from.
func (d *domain) follow(b int32) {
	var near graph.PeriodSet
	latest := -1
	for j := d.start[b]; j < d.start[b+1]; j++ {
		if d.high[j] == 0 {
			continue
		}
		r := d.regimes[j]
		if latest < 0 {
			near = r.Near
		}
		near, latest = near.Without(near.Without(r.Near)), max(latest, int(r.First))
	}
	if d.empty = d.empty || latest < 0; d.empty || latest == d.T {
		return
	}
	d.need(d.built(d.Leg[b], latest))
	if near != (graph.PeriodSet{}) && d.Rules.Pairwise() && !d.violable() {
		for _, c := range d.Neighbours(int(b)) {
			d.barAll(c, func(r *graph.Regime) bool { return r.Opens.Meets(near) })
		}
	}
}

// measureRoom works out the most that each period may yield, and reports whether that is limited.
func (d *domain) measureRoom() (limited bool) {
	for t := range d.room {
		d.room[t] = d.Ceiling
		for _, i := range d.Own[t] {
			if r, mean := &d.Rows[i], d.figures[d.mean]; r.Hard() && r.Sign > 0 && r.Base == d.mean && r.Share >= 0 {
				most := r.Share*d.high[mean.column]*mean.unit + r.Fixed
				d.room[t] = min(d.room[t], most+10*forgiven*(math.Abs(most)+r.Unit))
			}
		}
		limited = limited || !math.IsInf(d.room[t], 1)
	}
	return limited
}

// measureTaken works out the least that each block yields in each period.
func (d *domain) measureTaken() {
	clear(d.taken)
	clear(d.least)
	for b := range d.N {
		last := d.start[b+1] - 1 // which most often yields nothing
		for last > d.start[b] && d.high[last] == 0 {
			last--
		}
		for _, cut := range d.regimes[last].Cuts() {
			t, least := int(cut.Period), cut.Amount*d.Blocks[b].Size
			for j := d.start[b]; j < last && least > 0; j++ {
				if d.high[j] != 0 {
					least = min(least, d.volume(j, t))
				}
			}
			d.least[b*d.T+t], d.taken[t] = least, d.taken[t]+least
		}
	}
}

// barOverfilling rules out each regime for which a period has no room beside what it must yield.
func (d *domain) barOverfilling() {
	if !d.measureRoom() {
		return
	}
	d.measureTaken()
	for j, r := range d.regimes {
		if d.high[j] == 0 {
			continue
		}
		b := int(d.owner[j])
		for _, cut := range r.Cuts() {
			if t := int(cut.Period); cut.Amount*d.Blocks[b].Size+d.taken[t]-d.least[b*d.T+t] > d.room[t] {
				d.bar(int32(j))
			}
		}
	}
}
