// Package solve states the harvest and road scheduling problem and judges
// schedules. It holds numbers only: blocks and legs are known by their index,
// and periods count from 1.
package solve

import "math"

const (
	// Never is the period of a block that is not cut, or a leg that is not built.
	Never = 0
	// NoLeg stands where a block needs no road, or a leg starts at a mill.
	NoLeg = -1
	// MaxPeriods is the longest horizon.
	MaxPeriods = 100
)

// A Schedule gives each block its harvest period, or Never.
type Schedule []int

// A Problem is a forest, a horizon and the rules that a schedule must keep.
type Problem struct {
	Periods      int
	PeriodYears  float64
	DiscountRate float64 // a year
	Blocks       []Block
	Legs         []Leg
	Pairs        []Pair
	Rules        Rules
}

// A Block is cut whole, at most once.
type Block struct {
	Volume []float64 // m³ if cut in each period; index 0 is period 1
	Margin []float64 // present value if cut in each period; may be negative
	Leg    int       // the leg that reaches it, or NoLeg
	Area   float64   // hectares
	Age    float64   // years, in period 1

	Reserved    bool // never cut, whether by its data or by a lock on "never"
	Lock        int  // the period in which it must be cut; 0 leaves it free
	First, Last int  // the periods allowed; 0 leaves that end open
}

// A Leg is a stretch of road. Legs form one tree for each mill.
type Leg struct {
	Parent int     // the next leg toward the mill, or NoLeg
	Cost   float64 // if built in period 1; 0 for an existing road
}

// A Pair is two neighbouring blocks. A problem lists each pair once.
type Pair struct{ A, B int }

// Rules restrict schedules. The zero value restricts nothing.
type Rules struct {
	// Greenup is the least number of periods between the cuts of two neighbours.
	Greenup int
	// MaxViolations is the number of pairs that may break green-up.
	MaxViolations int
	// MaxOpening, in hectares, replaces the pairwise rule when above 0: neighbours
	// still greening up form one opening, which may be no larger unless it is
	// a single block.
	MaxOpening float64

	// FlowBand keeps each period's volume within FlowTolerance, a share, of
	// FlowTarget or, when that is 0, of the schedule's own mean.
	FlowBand      bool
	FlowTolerance float64
	FlowTarget    float64
	// UnevenWeight is charged for each m³ between the largest and smallest period.
	UnevenWeight float64

	// MinAge is the least age, in years, at which a block may be cut.
	MinAge float64
	// OldShare is the least share of all blocks' area that is OldAge years or
	// older in every period, after that period's harvest.
	OldShare, OldAge float64
}

// Pairwise reports whether green-up is counted pair by pair.
func (r Rules) Pairwise() bool { return r.Greenup > 0 && r.MaxOpening == 0 }

// LimitsOpenings reports whether the maximum opening is in force.
func (r Rules) LimitsOpenings() bool { return r.Greenup > 0 && r.MaxOpening > 0 }

// TooClose reports whether cuts in periods p and q fall within green-up of
// each other. Never is close to nothing.
func (r Rules) TooClose(p, q int) bool {
	return p != Never && q != Never && p-q < r.Greenup && q-p < r.Greenup
}

// Band returns the least and most volume a period may have in a schedule that
// cuts these volumes. With no band that is 0 to infinity.
func (r Rules) Band(volumes []float64) (low, high float64) {
	if !r.FlowBand {
		return 0, math.Inf(1)
	}
	centre := r.FlowTarget
	if centre == 0 {
		for _, v := range volumes {
			centre += v
		}
		centre /= float64(len(volumes))
	}
	return max(0, centre*(1-r.FlowTolerance)), centre * (1 + r.FlowTolerance)
}

// Discount returns today's value of one unit of money in the given period.
func (p *Problem) Discount(period int) float64 {
	return math.Pow(1+p.DiscountRate, -p.PeriodYears*float64(period-1))
}

// Age returns a block's age in a period, after that period's harvest, when
// the block is cut in period cut.
func (p *Problem) Age(block, cut, period int) float64 {
	if cut != Never && cut <= period {
		return float64(period-cut) * p.PeriodYears
	}
	return p.Blocks[block].Age + float64(period-1)*p.PeriodYears
}

// Old reports whether a block cut in period cut counts as old forest in a period.
func (p *Problem) Old(block, cut, period int) bool {
	return p.Age(block, cut, period) >= p.Rules.OldAge
}

// Allowed reports whether a block's own restrictions let it take a period,
// which may be Never.
func (p *Problem) Allowed(block, period int) bool {
	_, barred := p.Barred(block, period)
	return !barred
}

// Barred returns the restriction of its own that keeps a block from a period,
// if there is one.
func (p *Problem) Barred(block, period int) (rule Rule, barred bool) {
	b := &p.Blocks[block]
	switch {
	case b.Lock != 0 && period != b.Lock:
		return RuleLock, true
	case period == Never:
		return 0, false
	case b.Reserved:
		return RuleReserved, true
	case period < b.First || b.Last != 0 && period > b.Last:
		return RulePeriods, true
	case p.Age(block, Never, period) < p.Rules.MinAge:
		return RuleMinAge, true
	}
	return 0, false
}

// Neighbours lists each block's neighbours.
func (p *Problem) Neighbours() [][]int {
	neighbours := make([][]int, len(p.Blocks))
	for _, pair := range p.Pairs {
		neighbours[pair.A] = append(neighbours[pair.A], pair.B)
		neighbours[pair.B] = append(neighbours[pair.B], pair.A)
	}
	return neighbours
}
