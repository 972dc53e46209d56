// Package estate states the problem of planning a forest over several rotations,
// with any treatments and targets, and judges its schedules. Like package solve it
// holds numbers only: blocks, legs, treatments and outputs are known by their
// index, and periods count from 1.
package estate

import (
	"math"

	"greenup/solve"
)

// The first two outputs of every problem, and the one that is in no list.
const (
	Volume = 0  // in m³
	Area   = 1  // in hectares
	Income = -1 // margins, not discounted; only a Measure of what is cut may name it
)

// A Problem is a forest, the treatments open to it, and what a schedule must achieve.
type Problem struct {
	Periods      int
	PeriodYears  float64
	DiscountRate float64 // a year

	Treatments []string
	Outputs    []string // Volume, Area, then any others
	// Maximise names the output whose total removed is the objective; "" is net income.
	Maximise string
	Aim      *Aim // an objective in the place of either; or nil

	Blocks []Block
	Legs   []solve.Leg
	Pairs  []solve.Pair
	// Upkeep is each leg's cost for a year, paid through each period in which wood goes over it; nil for none.
	Upkeep []float64

	Adjacency Adjacency
	MinAge    float64 // the least age, in years, at which a block may be opened
	Targets   []Target
}

// A Block takes one treatment or none in each period.
type Block struct {
	Growth Growth
	Start  State
	Size   float64 // multiplies every figure of its Growth
	Area   float64 // hectares, with those of its Rest
	Kept   float64 // the share that no treatment reaches, which stands and grows
	Price  float64 // money for each m³ removed, not discounted, on top of Step.Margin
	Leg    int     // the leg that reaches it, or solve.NoLeg
	Rest   *Stand  // land in it that is never treated, and grows in its own way; or nil

	Reserved    bool   // it takes no treatment
	Lock        int    // the period of its first opening; 0 leaves it free
	Fixed       Regime // its whole regime; nil leaves it free
	First, Last int    // the periods allowed; 0 leaves that end open
}

// A Stand is land that grows as one. Its fields are those of a Block.
type Stand struct {
	Growth     Growth
	Start      State
	Size, Area float64
}

// Opened returns the hectares that an opening of the block covers.
func (b *Block) Opened() float64 {
	if b.Rest != nil {
		return (b.Area - b.Rest.Area) * (1 - b.Kept)
	}
	return b.Area * (1 - b.Kept)
}

// Treatable returns the part of the block that takes its regime.
func (b *Block) Treatable() Stand { return Stand{b.Growth, b.Start, b.Size * (1 - b.Kept), b.Opened()} }

// Untreatable returns the other parts: the share kept, and the Rest.
func (b *Block) Untreatable() (stands []Stand) {
	area := b.Area - b.Opened()
	if b.Rest != nil {
		stands, area = append(stands, *b.Rest), area-b.Rest.Area
	}
	if b.Kept > 0 {
		stands = append(stands, Stand{b.Growth, b.Start, b.Size * b.Kept, area})
	}
	return stands
}

// Locked reports whether the block must be treated.
func (b *Block) Locked() bool { return b.Lock != 0 || len(b.Fixed) > 0 }

// Adjacency restricts the openings of neighbours, as the same fields of solve.Rules
// do. Each two openings that are too close together count as one violation.
type Adjacency struct {
	Greenup       int
	MaxViolations int
	MaxOpening    float64
}

func (a Adjacency) rules() solve.Rules {
	return solve.Rules{Greenup: a.Greenup, MaxViolations: a.MaxViolations, MaxOpening: a.MaxOpening}
}

// Pairwise reports whether green-up is counted pair by pair.
func (a Adjacency) Pairwise() bool { return a.rules().Pairwise() }

// LimitsOpenings reports whether the maximum opening is in force.
func (a Adjacency) LimitsOpenings() bool { return a.rules().LimitsOpenings() }

// TooClose reports whether openings in periods p and q fall within green-up of each other.
func (a Adjacency) TooClose(p, q int) bool { return a.rules().TooClose(p, q) }

// Discount returns today's value of one unit of money in the given period.
func (p *Problem) Discount(period int) float64 {
	return math.Pow(1+p.DiscountRate, -p.PeriodYears*float64(period-1))
}

// Barred returns the restriction that keeps a block from taking a step in which it is treated,
// if there is one. Locks are not among these, as they concern the whole regime.
func (p *Problem) Barred(block, period int, s *Step) (rule solve.Rule, barred bool) {
	switch b := &p.Blocks[block]; {
	case b.Reserved:
		return solve.RuleReserved, true
	case period < b.First || b.Last != 0 && period > b.Last:
		return solve.RulePeriods, true
	case s.Opening && p.MinAge > 0 && !(Ages{p.MinAge, math.Inf(1)}).Hold(s.Age):
		return solve.RuleMinAge, true
	}
	return 0, false
}

// Neighbours lists each block's neighbours.
func (p *Problem) Neighbours() [][]int {
	return (&solve.Problem{Blocks: make([]solve.Block, len(p.Blocks)), Pairs: p.Pairs}).Neighbours()
}

// ground returns the problem's blocks, roads and adjacency with no timber, for what package solve already defines.
func (p *Problem) ground() *solve.Problem {
	ground := &solve.Problem{
		Periods: p.Periods, PeriodYears: p.PeriodYears, DiscountRate: p.DiscountRate,
		Blocks: make([]solve.Block, len(p.Blocks)), Legs: p.Legs, Pairs: p.Pairs, Rules: p.Adjacency.rules(),
	}
	nothing := make([]float64, max(p.Periods, 0))
	for b := range p.Blocks {
		block := &p.Blocks[b]
		ground.Blocks[b] = solve.Block{Volume: nothing, Margin: nothing, Leg: block.Leg, Area: block.Opened()}
	}
	return ground
}
