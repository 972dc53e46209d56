package estate

import (
	"math"
	"slices"

	"greenup/solve"
)

// An Evaluation holds everything that follows from a schedule. Money is in
// present value, and in lists by period index 0 is period 1.
type Evaluation struct {
	// Objective is NetIncome, or what Problem.Objective adds up to, less what missed wishes cost.
	Objective  float64
	NetIncome  float64 // Margin less RoadCost and UpkeepCost
	Margin     float64
	RoadCost   float64 // of building
	UpkeepCost float64
	Unevenness float64 // largest less smallest period volume

	Margins, RoadCosts []float64
	UpkeepCosts        []float64
	Cut, Standing      [][]float64 // by output and period
	Treated            [][]float64 // hectares, by treatment and period
	// AgeClasses holds hectares by class and period. The classes are AgeClassYears wide, and the last has no end.
	AgeClasses [][]float64

	Fates        []Fate // by block
	BuildPeriods []int  // for each leg, the first period that needs it, or solve.Never
	Violations   []Violation
	Accounts     [][]Account // by target and group
	Breaches     []Breach
}

// The age classes of an Evaluation.
const (
	AgeClassYears = 20
	ageClasses    = 8
)

// AgeClass returns the class of an age.
func AgeClass(age float64) int { return int(min(max(age+1e-9, 0)/AgeClassYears, ageClasses-1)) }

// A Fate is what a regime comes to for one block.
type Fate struct {
	First    int    // the period of its first treatment, or solve.Never
	Openings []int  // their periods
	Loads    []Load // one for each treatment that removes any volume
	// Volume and Margin are those of the whole regime, and OpeningVolume and OpeningMargin those of the first opening.
	Volume, Margin               float64
	OpeningVolume, OpeningMargin float64

	breach *Breach
}

// Opening returns the period of the first opening, or solve.Never.
func (f *Fate) Opening() int {
	if len(f.Openings) == 0 {
		return solve.Never
	}
	return f.Openings[0]
}

// LastOpening returns the period of the last opening that is no later than the one given, or solve.Never.
func (f *Fate) LastOpening(by int) int {
	if n, _ := slices.BinarySearch(f.Openings, by+1); n > 0 {
		return f.Openings[n-1]
	}
	return solve.Never
}

// A Violation is two neighbours' openings that are too close together, under the pairwise rule.
type Violation struct {
	Pair             int // in Problem.Pairs
	PeriodA, PeriodB int
}

// An Account is one group's standing against one target, by period.
type Account struct {
	Values   []float64
	Min, Max []float64 // NaN where there is no limit
	Misses   []float64 // by how much each value is outside its limits
	Cost     float64   // of the misses, for a wish
}

// Met reports whether every value is within its limits.
func (a *Account) Met() bool { return slices.Max(a.Misses) == 0 }

// A Breach is one place where a schedule breaks a rule. A missed wish is none.
type Breach struct {
	solve.Breach
	Target, Group int // for solve.RuleTarget
}

// Feasible reports whether the schedule keeps every rule.
func (e *Evaluation) Feasible() bool { return len(e.Breaches) == 0 }

// NetIncomes returns NetIncome by period.
func (e *Evaluation) NetIncomes() []float64 {
	incomes := make([]float64, len(e.Margins))
	for t, margin := range e.Margins {
		incomes[t] = margin - e.RoadCosts[t] - e.UpkeepCosts[t]
	}
	return incomes
}

// Evaluate judges a schedule from scratch, by taking each block through the periods. It is
// the definition of the model: every solver's result is what Evaluate says it is. The
// schedule must hold a regime for each block.
func Evaluate(p *Problem, s Schedule) *Evaluation {
	e, w := newEvaluation(p), p.newWalker()
	for b, regime := range s {
		e.Fates[b] = e.add(p, w, b, regime, 1)
		e.addUntreatable(p, w, b)
	}
	e.judge(p, sumRounding)
	return e
}

// Amend returns the evaluation that follows from changing one block's regime, but for
// rounding. It is quicker than Evaluate, as it takes no other block through the periods.
func (e *Evaluation) Amend(p *Problem, block int, from, to Regime) *Evaluation {
	next, w := newEvaluation(p), p.newWalker()
	sums := e.sums()
	for i, into := range next.sums() {
		copy(into, sums[i])
	}
	copy(next.Fates, e.Fates)
	next.add(p, w, block, from, -1)
	next.Fates[block] = next.add(p, w, block, to, 1)
	next.judge(p, sumRounding)
	return next
}

func newEvaluation(p *Problem) *Evaluation {
	byPeriod := func(n int) (lists [][]float64) {
		for range n {
			lists = append(lists, make([]float64, p.Periods))
		}
		return lists
	}
	e := &Evaluation{
		Margins: make([]float64, p.Periods), Cut: byPeriod(len(p.Outputs)), Standing: byPeriod(len(p.Outputs)),
		Treated: byPeriod(len(p.Treatments)), AgeClasses: byPeriod(ageClasses), Fates: make([]Fate, len(p.Blocks)),
	}
	none := slices.Repeat([]float64{math.NaN()}, p.Periods)
	for _, t := range p.Targets {
		var accounts []Account
		for _, values := range byPeriod(max(len(t.Groups), 1)) {
			accounts = append(accounts, Account{
				Values: values,
				Min:    slices.Clone(none),
				Max:    slices.Clone(none),
				Misses: slices.Clone(values),
			})
		}
		e.Accounts = append(e.Accounts, accounts)
	}
	return e
}

// sums returns every list that add adds to.
func (e *Evaluation) sums() [][]float64 {
	sums := slices.Concat([][]float64{e.Margins}, e.Cut, e.Standing, e.Treated, e.AgeClasses)
	for _, accounts := range e.Accounts {
		for _, a := range accounts {
			sums = append(sums, a.Values)
		}
	}
	return sums
}

// count adds a stage of some of a block's land to the sums.
func (e *Evaluation) count(p *Problem, w *walker, b int, s *Stage) {
	t := s.Period - 1
	e.Margins[t] += s.Margin
	for output, amount := range s.Cut {
		e.Cut[output][t] += amount
		e.Standing[output][t] += s.Standing[output]
	}
	if s.Treatment != None {
		e.Treated[s.Treatment][t] += s.Cut[Area]
	}
	e.AgeClasses[AgeClass(s.AgeAfter)][t] += s.Standing[Area]
	for i := range p.Targets {
		if group := p.Targets[i].Group(b); group >= 0 {
			e.Accounts[i][group].Values[t] += w.amount(p.Targets[i].Measure, s)
		}
	}
}

func (e *Evaluation) addUntreatable(p *Problem, w *walker, b int) {
	for _, stand := range p.Blocks[b].Untreatable() {
		w.walk(stand, 0, nil, func(s *Stage) { e.count(p, w, b, s) })
	}
}

// add counts (sign 1) or removes (sign -1) the treatable part of a block under a regime.
func (e *Evaluation) add(p *Problem, w *walker, b int, r Regime, sign float64) (fate Fate) {
	block := &p.Blocks[b]
	stand := block.Treatable()
	stand.Size *= sign
	w.walk(stand, block.Price, r, func(s *Stage) {
		e.count(p, w, b, s)
		if s.Treatment != None || s.Misfit {
			fate.record(p, b, s)
		}
	})
	if block.Lock != 0 && fate.Opening() != block.Lock || len(block.Fixed) > 0 && !slices.Equal(r, block.Fixed) {
		fate.breach = &Breach{Breach: solve.Breach{Rule: solve.RuleLock, Period: fate.Opening(), Blocks: []int{b}}}
	}
	return fate
}

// record takes note of a stage that has a treatment, and of the first restriction that any breaks.
func (f *Fate) record(p *Problem, b int, s *Stage) {
	rule, barred := solve.RuleTreatment, true
	if !s.Misfit {
		rule, barred = p.Barred(b, s.Period, &s.Step)
		if f.Volume, f.Margin = f.Volume+s.Cut[Volume], f.Margin+s.Margin; f.First == solve.Never {
			f.First = s.Period
		}
		if s.Cut[Volume] > 0 {
			f.Loads = append(f.Loads, Load{s.Period, s.Cut[Volume]})
		}
	}
	if s.Opening {
		if f.Openings = append(f.Openings, s.Period); len(f.Openings) == 1 {
			f.OpeningVolume, f.OpeningMargin = s.Cut[Volume], s.Margin
		}
	}
	if barred && f.breach == nil {
		f.breach = &Breach{Breach: solve.Breach{Rule: rule, Period: s.Period, Blocks: []int{b}}}
		if rule == solve.RuleMinAge {
			f.breach.Actual, f.breach.Limit = s.Age, p.MinAge
		}
	}
}
