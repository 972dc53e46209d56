package branch

import (
	"math"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
	"greenup/solve/internal/linear"
)

// mostTerms is the most terms in all the blocks' regimes together. A larger programme would take too much memory.
const mostTerms = 2_000_000

type (
	row   = linear.Row
	entry = linear.Entry
)

// A programme is a forest's linear programme, with gains in typical blocks' margins.
// Every legal plan is one of its solutions.
//
// Its columns are: each block's regimes; "leg l is built by t"; with upkeep, "leg l is open in t"; where violations
// are allowed, "this pair has one"; and then the figures that rows look at, and the misses of wishes.
type programme struct {
	*flat.Forest
	regimes []*graph.Regime
	start   []int32 // block b's are the columns from start[b] to start[b+1]-1
	owner   []int32

	builtAt, openAt, pairsAt, figuresAt int32
	gain, low, high                     []float64

	// always are the rows that are never dropped. The first N give each block one regime.
	always  []*row
	cliques []clique
	figures []figure
	mean    int32 // the figure on which the most that a period may yield depends, or Zero
}

type clique struct {
	blocks []int32
	leg    int32
}

// A figure is a column's value times a unit.
type figure struct {
	column int32
	unit   float64
}

// RootSteps returns about how many of Grow's steps a forest's first node takes: infinitely many if it can have no tree.
func RootSteps(f *flat.Forest) float64 {
	// Gradient steps settle slowly where regimes have several treatments.
	const stepsPerTerm, stepsPerTangledTerm = 4, 16
	terms, tangled := 0.0, false
	for _, g := range f.Graphs {
		terms += g.Paths*float64(2+max(2, f.Rules.Greenup)+g.Depth+len(g.Idle)) + float64(4*f.T)
		if g.Illegal || terms > mostTerms {
			return math.Inf(1)
		}
		tangled = tangled || g.Depth > 1
	}
	if tangled && (len(f.Parent)+f.N/blockChoices)*f.T > exactRoot {
		return stepsPerTangledTerm * terms
	}
	return stepsPerTerm * terms
}

func newProgramme(f *flat.Forest) *programme {
	p := &programme{Forest: f, start: []int32{0}, mean: f.Zero}
	for b, g := range f.Graphs {
		var one []entry
		for _, r := range g.All() {
			if r.Largest <= f.Headroom(b, f.Ceiling) {
				one = append(one, entry{At: p.addColumn(f.Value(b, r), 0, 1), Value: 1})
				p.regimes, p.owner = append(p.regimes, r), append(p.owner, int32(b))
			}
		}
		p.start, p.always = append(p.start, int32(len(p.regimes))), append(p.always, &row{Entries: one, Limit: 1})
	}
	p.addRoads()
	p.addViolations()
	p.figuresAt = int32(len(p.gain))
	p.addFigures()
	p.addLimits()
	for blocks, leg := range bound.Cliques(f) {
		p.cliques = append(p.cliques, clique{blocks, leg})
	}
	return p
}

func (p *programme) addColumn(money, low, high float64) int32 {
	p.gain, p.low, p.high = append(p.gain, money/p.Money), append(p.low, low), append(p.high, high)
	return int32(len(p.gain) - 1)
}

// addRoads adds the legs' columns. Leg 0 is always built and open.
func (p *programme) addRoads() {
	p.builtAt = int32(len(p.gain))
	for l, cost := range p.Cost {
		for t := range p.T {
			p.addColumn(-cost*(p.Discount[t]-p.Discount[t+1]), float64(1-min(l, 1)), 1)
		}
	}
	p.openAt = int32(len(p.gain))
	for l, upkeep := range p.Upkeep {
		for t := range p.T {
			p.addColumn(-upkeep*p.Discount[t], float64(1-min(l, 1)), 1)
		}
	}
	p.pairsAt = int32(len(p.gain))
}

func (p *programme) built(l int32, t int) int32 { return p.builtAt + l*int32(p.T) + int32(t) }
func (p *programme) open(l int32, t int) int32  { return p.openAt + l*int32(p.T) + int32(t) }

func (p *programme) violable() bool { return p.Rules.Pairwise() && p.Rules.MaxViolations > 0 }

func (p *programme) addViolations() {
	if !p.violable() {
		return
	}
	var all []entry
	for range p.Links() {
		all = append(all, entry{At: p.addColumn(0, 0, 1), Value: 1})
	}
	p.always = append(p.always, p.atMost(all, float64(p.Rules.MaxViolations)))
}

// atMost returns a row that holds some entries to a limit.
func (p *programme) atMost(entries []entry, limit float64) *row {
	least, _ := p.reach(entries)
	r := &row{Entries: entries, Limit: limit, Span: max(limit-least, 0) + 1}
	for _, e := range entries {
		r.Key = graph.Mix(r.Key, uint64(e.At)^math.Float64bits(e.Value))
	}
	return r
}

// reach returns two figures between which some entries' sum lies. Those of one block must be together.
func (p *programme) reach(entries []entry) (least, most float64) {
	var block int32 = -1
	var down, up float64
	for _, e := range entries {
		if e.At >= p.builtAt || p.owner[e.At] != block {
			least, most, down, up, block = least+down, most+up, 0, 0, -1
		}
		if e.At < p.builtAt {
			block, down, up = p.owner[e.At], min(down, e.Value), max(up, e.Value)
			continue
		}
		a, b := e.Value*p.low[e.At], e.Value*p.high[e.At]
		least, most = least+min(a, b), most+max(a, b)
	}
	return least + down, most + up
}

// volume returns what a column's regime removes in a period.
func (p *programme) volume(j int32, t int) float64 {
	for _, cut := range p.regimes[j].Cuts() {
		if int(cut.Period) == t {
			return cut.Amount * p.Blocks[p.owner[j]].Size
		}
	}
	return 0
}
