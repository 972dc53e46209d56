package project

import (
	"encoding/binary"
	"fmt"
	"hash"
	"hash/fnv"
	"math"
	"slices"

	"greenup/app/internal/settings"
	"greenup/solve"
	"greenup/solve/estate"
)

// fingerprint changes with anything in the problem.
func (p *Project) fingerprint() string { return p.prints(p.Roads.AlongLines(), 0)[0] }

// hadPrint reports whether a saved fingerprint is of this problem, which may since have been through an export.
func (p *Project) hadPrint(saved string) bool {
	const moved = 5e-7 // of a total, by the rounding of an export's coordinates
	order := p.Roads.AlongLines()
	if slices.Contains(p.prints(order, moved), saved) {
		return true
	}
	// Earlier releases took the legs as they are numbered.
	return !slices.IsSorted(order) && slices.Contains(p.prints(slices.Sorted(slices.Values(order)), moved), saved)
}

// prints returns the problem's fingerprints, with its legs in some order. Sums of money, volumes and areas enter as
// weighted totals to six figures, and there is a print for each way that those round when moved by a share of slack.
// What a one-cut problem puts in must stay as it is, or the proofs in saved files would be lost.
func (p *Project) prints(legs []int, slack float64) []string {
	problem, h := p.Problem, &hashes{all: []hash.Hash64{fnv.New64a()}, slack: slack}
	var volume, margin, area, cost, upkeep total
	weight := 0.0
	add := func(t *total, v float64) {
		_, weight = math.Modf(weight + math.Phi)
		t.add((1 + weight) * v)
	}
	places := map[int]int{}
	for place, leg := range legs {
		places[leg] = place
	}
	places[solve.NoLeg] = solve.NoLeg
	var discounts []float64
	for period := 1; period <= problem.Periods; period++ {
		discounts = append(discounts, problem.Discount(period))
	}
	var whole []byte
	step := problem.NewStep()
	for i, b := range problem.Blocks {
		for t, discount := range discounts {
			var size float64
			if b.Growth.Step(b.Start, t+1, 0, step) {
				size = b.Size * (1 - b.Kept)
			}
			add(&volume, size*step.Cut[estate.Volume])
			add(&margin, size*(step.Margin+step.Cut[estate.Volume]*b.Price*discount))
		}
		add(&area, b.Area)
		for _, v := range []int{places[b.Leg], b.Lock, b.First, b.Last, int(p.Stands[i].Age * 100)} {
			whole = binary.AppendVarint(whole, int64(v))
		}
		whole = append(fmt.Append(whole, b.Reserved), problem.FormatRegime(b.Fixed)...)
	}
	for _, leg := range legs {
		add(&cost, problem.Legs[leg].Cost)
		whole = binary.AppendVarint(whole, int64(places[problem.Legs[leg].Parent]))
	}
	for _, pair := range problem.Pairs {
		whole = binary.AppendVarint(binary.AppendVarint(whole, int64(pair.A)), int64(pair.B))
	}
	fmt.Fprintf(h, "%s%v ", whole, []float64{float64(problem.Periods), problem.PeriodYears, problem.DiscountRate})
	h.round("[%.6g ", volume)
	h.round("%.6g ", margin)
	h.round("%.6g ", area)
	h.round("%.6g]", cost)
	r := rulesOf(p.Settings) // field by field, so that a new one loses no saved proof
	fmt.Fprintf(h, "{%d %d %v %v %v %v %v %v %v %v}", r.Greenup, r.MaxViolations, r.MaxOpening,
		r.FlowBand, r.FlowTolerance, r.FlowTarget, r.UnevenWeight, r.MinAge, r.OldShare, r.OldAge)
	if problem.Upkeep != nil {
		for _, leg := range legs {
			add(&upkeep, problem.Upkeep[leg])
		}
		h.round("upkeep %.6g", upkeep)
	}
	if p.IsEstate() {
		p.printEstate(h)
	}
	return h.sums()
}

// printEstate writes all that sets an estate apart from its one-cut problem.
func (p *Project) printEstate(w *hashes) {
	fmt.Fprintf(w, "%q %v %v %v",
		p.Treatments.Grid(), p.Settings.On(settings.Rotations), p.Settings.OutputPrices(), p.Problem.Maximise)
	var targets []string
	// Field by field, so that a new one loses no saved proof; stated rows follow from the model.
	for _, t := range p.Problem.Targets {
		targets = append(targets, fmt.Sprintf("{%s %v %v %v %d %d %v %v %s %v %v %v}",
			t.Name, t.Measure, t.Groups, t.Member, t.First, t.Last, t.Min, t.Max, t.Of, t.Wish, t.Penalty, t.Spread))
	}
	fmt.Fprint(w, targets)
	if p.Model != nil {
		fmt.Fprint(w, p.Model.Digest(), p.Settings[settings.Maximise], p.Settings.Columns()["yield"], p.Divides())
		for _, b := range p.Problem.Blocks {
			fmt.Fprintf(w, "%v %.6g", b.Start, b.Kept)
		}
	}
	if p.Yields == nil {
		return
	}
	fmt.Fprint(w, p.Yields.Volume, p.Yields.Others)
	growths, prices := map[estate.Growth]int{}, total{}
	for i, b := range p.Problem.Blocks {
		if _, known := growths[b.Growth]; !known {
			growths[b.Growth] = i
			fmt.Fprint(w, b.Growth)
		}
		fmt.Fprint(w, growths[b.Growth], b.Start.Kind, b.Kept)
		prices.add(b.Price * float64(1+i%7))
	}
	w.round("%.6g", prices)
}

// A total is a sum, and the size of its terms.
type total struct{ sum, size float64 }

func (t *total) add(v float64) { t.sum, t.size = t.sum+v, t.size+math.Abs(v) }

// hashes are those of one text, for each way that the totals in it may round.
type hashes struct {
	all   []hash.Hash64
	slack float64
}

func (h *hashes) Write(text []byte) (int, error) {
	for _, one := range h.all {
		one.Write(text)
	}
	return len(text), nil
}

// round writes a total, and forks if it is within the slack of rounding another way.
func (h *hashes) round(format string, t total) {
	var texts []string
	for _, v := range []float64{t.sum - h.slack*t.size, t.sum, t.sum + h.slack*t.size} {
		texts = append(texts, fmt.Sprintf(format, v))
	}
	var forks []hash.Hash64
	for _, text := range slices.Compact(texts) {
		for _, one := range h.all {
			clone, _ := one.(hash.Cloner).Clone() // FNV's never fails
			clone.Write([]byte(text))
			forks = append(forks, clone.(hash.Hash64))
		}
	}
	h.all = forks
}

func (h *hashes) sums() (texts []string) {
	for _, one := range h.all {
		texts = append(texts, fmt.Sprintf("%016x", one.Sum64()))
	}
	return texts
}
