package lesson

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/picture"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A Standing is what some work comes to, as far as can be told without the answer.
type Standing struct {
	Plan       estate.Schedule    // the one on the map
	Evaluation *estate.Evaluation // of that, under all of the lesson's rules
	// Value is the figure that the task is about: what the plan earns, the best that a search has
	// met, the bound that the prices prove, or the right picks less the wrong ones.
	Value float64
	// Fault says why the work cannot count; "" if it can.
	Fault string
}

// Stand returns what some work comes to.
func (l *Lesson) Stand(w Work) Standing {
	s := Standing{Plan: w.Plan}
	var walk Walk
	switch l.Kind {
	case Tabu:
		walk = l.Walk(w)
		s.Plan = walk.Plan
	case Prices:
		s.Plan = l.pricedPlan(w.Prices)
	}
	s.Evaluation = estate.Evaluate(l.Problem, s.Plan)
	switch l.Kind {
	case Tabu:
		if s.Value = walk.Best[len(w.Moves)]; math.IsNaN(s.Value) {
			s.Value, s.Fault = s.Evaluation.Objective, l.fault(s.Plan, s.Evaluation)
		}
	case Prices:
		s.Value = l.pricedBound(w.Prices, s.Plan, s.Evaluation)
	case Neighbours:
		right, wrong := l.sortPicks(w.Plan)
		s.Value = float64(len(right) - len(wrong))
	default:
		s.Value, s.Fault = s.Evaluation.Objective, l.fault(s.Plan, estate.Evaluate(l.judged(), s.Plan))
	}
	return s
}

// sortPicks returns the ids of the blocks picked that are the subject's neighbours, and of those that are not.
func (l *Lesson) sortPicks(plan estate.Schedule) (right, wrong []string) {
	neighbours := l.Problem.Neighbours()[l.SubjectBlock()]
	for b, regime := range plan {
		if len(regime) > 0 && slices.Contains(neighbours, b) {
			right = append(right, l.IDs[b])
		} else if len(regime) > 0 {
			wrong = append(wrong, l.IDs[b])
		}
	}
	return right, wrong
}

// fault names the first rule that a plan breaks; "" if none.
func (l *Lesson) fault(plan estate.Schedule, e *estate.Evaluation) string {
	if e.Feasible() {
		return ""
	}
	p, u := l.Problem, l.Picture.Units
	switch b := e.Breaches[0]; b.Rule {
	case solve.RuleGreenup:
		pair := p.Pairs[e.Violations[0].Pair]
		how := "together"
		if v := e.Violations[0]; v.PeriodA != v.PeriodB {
			how = "less than " + words.Count(l.Greenup, "period") + " apart"
		}
		return fmt.Sprintf("the neighbours %s and %s are harvested %s", l.IDs[pair.A], l.IDs[pair.B], how)
	case solve.RuleOpening:
		return fmt.Sprintf("an opening covers %s %s, and the limit is %s",
			Number(b.Actual), u.AreaUnit(), Number(b.Limit))
	case solve.RuleTarget:
		measure := p.Targets[b.Target].Measure
		amount := func(v float64) string { return picture.Amount(u, measure, v, 10*(b.Actual-b.Limit)) }
		if measure.Standing {
			return fmt.Sprintf("only %s stands at the end, where at least %s must", amount(b.Actual), amount(b.Limit))
		}
		side := map[bool]string{true: "above", false: "below"}[b.Actual > b.Limit]
		return fmt.Sprintf("period %d yields %s, which is %s the flow band", b.Period, amount(b.Actual), side)
	case solve.RuleLock:
		return fmt.Sprintf("%s is locked to period %d", l.IDs[b.Blocks[0]], p.Blocks[b.Blocks[0]].Lock)
	default:
		block := b.Blocks[0]
		return l.misfit(block, p.History(block, plan[block])[b.Period-1], plan[block].At(b.Period))
	}
}

// A Result is what an attempt comes to, in a word or two.
type Result string

// The results.
const (
	Solved      Result = "solved"
	NotSolved   Result = "not solved"
	NotLegal    Result = "not legal"
	AnswerShown Result = "answer shown"
	Refused     Result = "refused" // a hand-in that cannot be marked
)

// A Verdict is the one judgement of an attempt. The screen, the hand-in and the marks all repeat it.
type Verdict struct {
	Standing
	Right  bool // the work completes the task
	Result Result
	// Mark is the percentage of the way from the lesson's start to its answer. Only work that is Solved gets 100,
	// and none counts that has a Fault or follows the showing of the answer.
	Mark int
	// Lack says what keeps the work from being right; "" if it is.
	Lack string
	Text string
}

// Judge says whether an attempt completes the task, and why.
func (l *Lesson) Judge(t Attempt, a *Answer) Verdict {
	v := Verdict{Standing: l.Stand(t.Work)}
	short := a.Value - v.Value
	if l.Kind == Prices {
		short = -short
	}
	v.Right = v.Fault == "" && short <= slack(a.Value)
	switch {
	case t.Shown:
		v.Result = AnswerShown
	case v.Right:
		v.Result, v.Mark = Solved, 100
	case v.Fault != "":
		v.Result = NotLegal
	default:
		v.Result, v.Mark = NotSolved, l.progress(short, a)
	}
	switch {
	case !v.Right:
		v.Lack = l.lack(v.Standing, short)
		v.Text = "Not yet: " + v.Lack + "."
	case t.Shown:
		v.Text = strings.TrimSpace("The answer was shown, so this does not count as solved. " + l.Explanation)
	default:
		v.Text = strings.TrimSpace("Right. " + l.Explanation)
	}
	return v
}

// Summary tells a student what the teacher will see.
func (v Verdict) Summary() string {
	return fmt.Sprintf("It will be marked “%s”, with %d out of 100.", v.Result, v.Mark)
}

// Remark returns what is to be said of some work before it is checked: that it is
// not legal, or that its search goes round in a circle. Otherwise it is "".
func (l *Lesson) Remark(w Work, s Standing) string {
	if s.Fault != "" {
		return "Not legal: " + s.Fault + "."
	}
	if l.Kind != Tabu {
		return ""
	}
	if steps := l.Cycle(w); steps > 0 {
		return fmt.Sprintf("A cycle: the plan and the tabu blocks are as they were %s ago. "+
			"With a tenure of %d the search will go round like this for ever.", words.Count(steps, "step"), w.Tenure)
	}
	return ""
}

// slack is the rounding that is forgiven in a sum of about that size.
func slack(sum float64) float64 { return 1e-9 * max(math.Abs(sum), 1) }

func (l *Lesson) lack(s Standing, short float64) string {
	switch {
	case s.Fault != "":
		return s.Fault
	case l.Kind == Neighbours:
		if _, wrong := l.sortPicks(s.Plan); wrong != nil {
			return wrong[0] + " shares no border with " + l.Subject
		}
		return "a neighbour is missing"
	case l.Kind == Prices:
		return "the bound can come down by another " + Number(short)
	case l.Kind == Tabu:
		return "there is a plan that earns " + Number(short) + " more than the best so far"
	case l.Kind == Cut:
		return "there is a cut that is smaller by " + Number(short)
	case l.Maximise != "":
		return Number(short) + " " + l.Picture.Units.VolumeUnit() + " more can be harvested"
	}
	return Number(short) + " more can be earned"
}

// progress returns the mark of work that falls short of the answer by so much.
func (l *Lesson) progress(short float64, a *Answer) int {
	start := l.Stand(l.Start())
	if start.Fault != "" {
		start.Value = 0
	}
	return int(min(max(100*(1-short/math.Abs(a.Value-start.Value))+1e-9, 0), 99))
}

// Number writes a figure as lessons show it: whole from 1,000 up, and otherwise finely enough not to pass for 0.
func Number(v float64) string {
	decimals := 1
	for size := math.Abs(v); size > 1e-9 && size < 0.1; size *= 10 {
		decimals++
	}
	if math.Abs(v) >= 1000 {
		decimals = 0
	}
	return strings.TrimSuffix(words.Number(rounded(v, decimals), decimals), ".0")
}
