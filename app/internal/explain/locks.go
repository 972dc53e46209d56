package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A lockedPart is the part of a plan that its locks demand. It tells which breaches follow from that alone.
type lockedPart struct {
	*project.Plan
	blocks   []int
	demanded estate.Schedule
	// These are worked out for the first target that is missed.
	alone              *estate.Evaluation
	treated, untreated map[int][]estate.Stage
}

func newLockedPart(p *project.Plan) *lockedPart {
	l := &lockedPart{Plan: p, demanded: make(estate.Schedule, len(p.Schedule))}
	for b := 0; b < len(p.Schedule) && p.Division == nil; b++ {
		switch block, r := &p.Problem.Blocks[b], p.Schedule[b]; {
		case len(block.Fixed) > 0 && slices.Equal(r, block.Fixed):
			l.demanded[b] = r
		case block.Lock != 0 && r.At(block.Lock) != estate.None:
			l.demanded[b] = r[:1+slices.IndexFunc(r, func(a estate.Action) bool { return a.Period == block.Lock })]
		default:
			continue
		}
		l.blocks = append(l.blocks, b)
	}
	return l
}

// holds reports whether a block's lock demands its treatment in a period.
func (l *lockedPart) holds(b, period int) bool {
	lock := l.Problem.Blocks[b].Lock
	return l.demanded[b].At(period) != estate.None && (lock == 0 || lock == period)
}

func (l *lockedPart) clash(v estate.Violation) bool {
	pair := l.Problem.Pairs[v.Pair]
	return l.holds(pair.A, v.PeriodA) && l.holds(pair.B, v.PeriodB)
}

// causing names the locks that alone bring about a breach other than of green-up. It has no Blocks if none do.
func (l *lockedPart) causing(b estate.Breach) intake.Warning {
	switch {
	case b.Rule == solve.RuleTarget:
		return l.missing(b)
	case b.Rule == solve.RuleOpening:
		return l.opening(b)
	case b.Rule == solve.RuleLock && l.Division == nil:
		return l.unkept(b.Blocks[0])
	case b.Rule != solve.RuleLock && l.holds(b.Blocks[0], b.Period):
		return intake.Warning{Text: "Its lock demands that.", Blocks: b.Blocks}
	case b.Rule == solve.RuleReserved && l.Excluded(b.Blocks[0]):
		return intake.Warning{Text: "Only its lock reserves it.", Blocks: b.Blocks}
	}
	return intake.Warning{}
}

// unkept says why a block cannot simply be given what it is locked to.
func (l *lockedPart) unkept(b int) intake.Warning {
	block := &l.Problem.Blocks[b]
	r := block.Fixed
	if len(r) == 0 {
		r = estate.Regime{{Period: block.Lock, Treatment: l.Opening(b, nil, block.Lock)}}
	}
	history := l.Problem.History(b, r)
	for _, a := range r {
		stage := history[a.Period-1]
		rule, barred := l.Problem.Barred(b, a.Period, &stage.Step)
		if stage.Misfit {
			rule, barred = solve.RuleTreatment, true
		}
		if barred {
			breach := solve.Breach{Rule: rule, Period: a.Period, Blocks: []int{b}, Actual: stage.Age}
			why := restriction(l.Project, estate.Breach{Breach: breach}, r)
			return intake.Warning{Text: fmt.Sprintf("In %s it is %s.", PeriodName(a.Period), why), Blocks: []int{b}}
		}
	}
	return intake.Warning{}
}

// opening names the locked blocks of an opening that is too large, if they are so without the others.
func (l *lockedPart) opening(b estate.Breach) intake.Warning {
	if !slices.ContainsFunc(b.Blocks, func(block int) bool { return l.demanded[block] != nil }) {
		return intake.Warning{}
	}
	for _, o := range l.evaluation().Openings(l.Problem, b.Period) {
		if o.Oversized && slices.Contains(b.Blocks, o.Blocks[0]) {
			text := fmt.Sprintf("Locks alone open %s: %s.", l.Units.Area(o.Area, 1), lockList(l.Project, o.Blocks))
			return intake.Warning{Text: text, Blocks: o.Blocks}
		}
	}
	return intake.Warning{}
}

func (l *lockedPart) evaluation() *estate.Evaluation {
	if l.alone == nil {
		l.alone = estate.Evaluate(l.Problem, l.demanded)
		l.treated, l.untreated = map[int][]estate.Stage{}, map[int][]estate.Stage{}
		for _, b := range l.blocks {
			l.treated[b], l.untreated[b] = l.Problem.History(b, l.demanded[b]), l.Problem.History(b, nil)
		}
	}
	return l.alone
}

// missing names the locks that take a target's value past its limit when nothing else is treated, the weightiest first.
func (l *lockedPart) missing(b estate.Breach) intake.Warning {
	if l.blocks == nil {
		return intake.Warning{}
	}
	t, side := &l.Problem.Targets[b.Target], math.Copysign(1, b.Actual-b.Limit)
	value := l.evaluation().Accounts[b.Target][b.Group].Values[b.Period-1]
	var blocks []int
	harms, total := map[int]float64{}, 0.0
	for _, block := range l.blocks {
		treated := l.treated[block][b.Period-1]
		untreated := l.untreated[block][b.Period-1]
		harm := side * (l.amount(t.Measure, treated) - l.amount(t.Measure, untreated))
		if harm > 0 && t.Group(block) == b.Group {
			blocks, harms[block], total = append(blocks, block), harm, total+harm
		}
	}
	// It is kept with them, or missed without them too.
	if miss := side * (value - b.Limit); miss <= 0 || miss > total*(1+1e-9) {
		return intake.Warning{}
	}
	slices.SortStableFunc(blocks, func(x, y int) int { return cmp.Compare(harms[y], harms[x]) })
	amount := picture.Amount(l.Units, t.Measure, value, value-b.Limit)
	return intake.Warning{
		Text:   fmt.Sprintf("Locks alone bring it to %s: %s.", amount, lockList(l.Project, blocks)),
		Blocks: blocks,
	}
}

// amount returns what a stage adds to a measure.
func (l *lockedPart) amount(m estate.Measure, s estate.Stage) float64 {
	switch {
	case !m.Counts(s.Treatment, &s.Step):
		return 0
	case m.Standing:
		return s.Standing[m.Output]
	case m.Output == estate.Income:
		return s.Margin / l.Problem.Discount(s.Period)
	}
	return s.Cut[m.Output]
}

// lockList names blocks with their locks: "blocks 6 and 7 are locked to period 2, and block 9 to never".
func lockList(p *project.Project, blocks []int) string {
	const most = 6
	var locks, said []string
	holding := map[string][]int{}
	for _, b := range blocks {
		to := PeriodName(p.Problem.Blocks[b].Lock)
		if fixed := p.Problem.Blocks[b].Fixed; len(fixed) > 0 {
			to = p.Problem.FormatRegime(fixed)
		}
		if p.Locks[p.Keys[b]] == "" {
			to += " in the data"
		}
		if holding[to] == nil {
			locks = append(locks, to)
		}
		holding[to] = append(holding[to], b)
	}
	verb, left := map[bool]string{true: " is locked", false: " are locked"}[len(holding[locks[0]]) == 1], len(blocks)
	for _, to := range locks[:min(len(locks), most)] {
		said, verb, left = append(said, p.Name(holding[to]...)+verb+" to "+to), "", left-len(holding[to])
	}
	if left > 0 {
		said = append(said, words.Count(left, "other block")+" too")
	}
	if len(said) > 2 { // each may be a list itself
		return strings.Join(said, "; ")
	}
	return strings.Join(said, ", and ")
}
