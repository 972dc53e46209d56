package branch

import (
	"cmp"
	"math"
	"slices"

	"greenup/solve/internal/graph"
)

// A split does more than its own falls show where it settles what is lumpy. So a block's
// score is weighed by the root of its size in typical blocks, and the other kinds' by these.
const roadWeight, meanWeight = 0.1, 4

// A candidate is a split that a solution answers neither way.
type candidate struct {
	split
	moves  [2]float64 // about how much of the solution each answer would move
	falls  [2]float64 // how far the bound is expected to fall
	weight float64    // of its score
	score  float64
	known  bool // its falls have been seen often enough
}

// candidates lists the splits that the last solution leaves open.
func (w *worker) candidates() []candidate {
	w.list = w.list[:0]
	w.listRoads()
	for b, chosen := range w.chosen {
		if len(chosen) > 1 {
			w.listBlock(int32(b))
		}
	}
	w.listMean()
	return w.list
}

// listRoads takes what a road's answer moves to be the cost of the roads that go with it.
func (w *worker) listRoads() {
	T, x := int32(w.T), w.x
	w.sums = append(w.sums[:0], make([]float64, 2*w.pairsAt)...)
	lost, added := w.sums[:w.pairsAt], w.sums[w.pairsAt:]
	toParent := func(j int32) int32 {
		l, _, _ := w.leg(j)
		return j + (w.Parent[l]-l)*T
	}
	for j := w.pairsAt - 1; j >= w.builtAt; j-- {
		if lost[j] -= w.gain[j] * x[j]; w.low[j] == 0 {
			lost[toParent(j)] += lost[j]
		}
	}
	for j := w.builtAt; j < w.pairsAt; j++ {
		if w.low[j] == 0 {
			added[j] = added[toParent(j)] - w.gain[j]*(1-x[j])
		}
	}
	for j := w.builtAt; j < w.pairsAt; j++ {
		if x[j] < whole || x[j] > 1-whole || w.here.low[j] == w.here.high[j] {
			continue
		}
		moves := [2]float64{lost[j], added[j]}
		if _, t, open := w.leg(j); !open {
			for i := j - int32(t); i < j-int32(t)+T; i++ {
				if i < j {
					moves[0] += lost[i]
				} else if i > j {
					moves[1] += added[i]
				}
			}
		}
		w.list = append(w.list, candidate{split: split{kind: roadSplit, of: j}, moves: moves, weight: roadWeight})
	}
}

func (w *worker) listBlock(b int32) {
	var acts, firsts graph.PeriodSet
	size, bulk := 0.0, 0.1
	for _, j := range w.chosen[b] {
		acts, size = acts.Or(w.regimes[j].Acts), max(size, math.Abs(w.gain[j]))
		bulk = max(bulk, w.regimes[j].Largest*w.Blocks[b].Size/w.Volume())
		firsts.Add(int(w.regimes[j].First))
	}
	listed := len(w.list)
	try := func(s split, share float64) {
		if w.divides(s, share) {
			moves := [2]float64{size * share, size * (1 - share)}
			w.list = append(w.list, candidate{split: s, moves: moves, weight: math.Sqrt(bulk)})
		}
	}
	earliest := true // in which the two questions have the same answers
	for t := range acts.All() {
		by, in := split{kind: firstSplit, of: b, t: int32(t)}, split{kind: actSplit, of: b, t: int32(t)}
		if firsts.Has(t) {
			try(by, w.share(b, by.holds))
		}
		if !earliest {
			try(in, w.share(b, in.holds))
		}
		earliest = false
	}
	if j := w.chosen[b][0]; len(w.list) == listed {
		try(split{kind: regimeSplit, of: j}, w.x[j])
	}
}

// divides reports whether a share is neither nothing nor all, and each answer to a split of a
// block would rule out some regime.
func (w *worker) divides(s split, share float64) bool {
	if share < whole || share > 1-whole {
		return false
	}
	b, seen := s.of, [2]bool{}
	if s.kind == regimeSplit {
		b = w.owner[s.of]
	}
	for j := w.start[b]; j < w.start[b+1]; j++ {
		yes := s.kind == regimeSplit && j == s.of || s.kind != regimeSplit && s.holds(w.regimes[j])
		if w.here.high[j] != 0 {
			seen[0], seen[1] = seen[0] || !yes, seen[1] || yes
		}
	}
	return seen[0] && seen[1]
}

// listMean offers the mean below which half of the solution's cuts that overfill their periods, at
// its own mean, would be ruled out.
func (w *worker) listMean() {
	d, mean := w.here, w.figures[w.mean]
	if w.mean == w.Zero {
		return
	}
	d.measureRoom()
	d.measureTaken()
	now, top := w.x[mean.column], d.high[mean.column]
	var cuts []cut // with the mean that each needs for its volume
	var all float64
	for b, chosen := range w.chosen {
		for _, j := range chosen {
			for _, c := range w.regimes[j].Cuts() {
				t, volume := int(c.Period), c.Amount*w.Blocks[b].Size
				if needs := w.meanFor(t, volume+d.taken[t]-d.least[b*w.T+t]); needs > now*1.001 && needs < top*1.0001 {
					cuts, all = append(cuts, cut{needs, volume * w.x[j]}), all+volume*w.x[j]
				}
			}
		}
	}
	slices.SortFunc(cuts, func(a, b cut) int { return cmp.Compare(b.volume, a.volume) })
	barred := 0.0
	for _, c := range cuts {
		if barred += c.share; barred >= all/2 {
			at := c.volume * 0.9995
			moves := [2]float64{barred / w.Volume(), (at - now) * mean.unit / w.Volume() * float64(w.T)}
			s := split{kind: meanSplit, of: mean.column, at: at}
			w.list = append(w.list, candidate{split: s, moves: moves, weight: meanWeight})
			return
		}
	}
}

// meanFor returns the least value of the mean's column under which a period may yield a volume.
func (p *programme) meanFor(t int, volume float64) (least float64) {
	for _, i := range p.Own[t] {
		if r := &p.Rows[i]; r.Hard() && r.Sign > 0 && r.Base == p.mean && r.Share > 0 {
			least = max(least, (volume-r.Fixed)/r.Share/p.figures[p.mean].unit)
		}
	}
	return least
}
