package explain

import (
	"strings"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/optimize"
)

// A Verdict is what may be said of a plan beside its objective.
type Verdict struct {
	Proof []Figure // the bound and the gap, with a dash for either that is not known
	Text  string
	Tone  Tone
}

// A Tone is how good a verdict is.
type Tone int

// The tones.
const (
	Unproved Tone = iota
	Good
	Bad
)

const (
	// LabelLegalBound takes the place of LabelBound beside an illegal plan, which may well earn more.
	LabelLegalBound = "Bound for legal plans"
	// NoLegalPlan takes the place of the bound where it is proved that the rules cannot all hold.
	NoLegalPlan = "no legal plan exists"
)

// Judge returns the verdict on a plan. One that is still being solved for is not blamed for cutting nothing.
func Judge(p *project.Plan, solving bool) Verdict {
	v := Verdict{Proof: []Figure{{LabelBound, "–"}, {LabelGap, "–"}}}
	copy(v.Proof, proofFigures(p))
	gap, proved := p.Gap()
	switch {
	case !p.Evaluation.Feasible():
		v.Text, v.Tone = "Not legal: "+words.Count(len(p.Evaluation.Breaches), "rule")+" broken.", Bad
		if n := len(p.Obstacles); n > 0 {
			v.Text = "Not legal, because of " + words.Count(n, "lock") + "."
		}
		v.Text += " See Notes."
	case !proved:
		v.Text = "Legal. Solve to prove a bound."
	case !solving && Advice(p) != nil:
		v.Text, v.Tone = "Nothing is cut. See Notes.", Bad
	case p.Optimal():
		v.Text, v.Tone = "Legal, and proved optimal.", Good
	default:
		v.Text, v.Tone = "Legal, and within "+words.Percent(gap, 2)+" of the best.", Good
	}
	return v
}

// proofFigures returns as much of the bound and the gap as is known.
func proofFigures(p *project.Plan) []Figure {
	if p.Bounds == nil {
		return nil
	}
	bound := words.Number(picture.Shown(p.Problem, p.Bounds.Tight), Decimals(p))
	switch gap, legal := p.Gap(); {
	case legal:
		return []Figure{{LabelBound, bound}, {LabelGap, words.Percent(gap, 2)}}
	case p.Bounds.Infeasible:
		return []Figure{{LabelBound, NoLegalPlan}}
	}
	return []Figure{{LabelLegalBound, bound}}
}

// TreeNote is what a bound means where the road tree is a choice.
const TreeNote = "The bound is for the road tree shown. Another tree might earn more."

// Origin says what found a plan, and whether it is proved optimal. It is "" if there is nothing to say.
func Origin(p *project.Plan) string {
	found := map[optimize.Finder]string{
		optimize.ByStart:     "Nothing better than the starting schedule was found.",
		optimize.ByGreed:     "It was found by a quick greedy pass.",
		optimize.ByAnnealing: "It was found by annealing.",
		optimize.ByTabu:      "It was found by tabu search.",
		optimize.ByThesis:    "It was found by the thesis's tabu search.",
		optimize.ByProof:     "It was found by exact search.",
	}[p.FoundBy]
	if p.Optimal() {
		return strings.TrimSpace("It is proved optimal. " + found)
	}
	return found
}

// BoundNote says what the bound means for an illegal plan, or where the road tree is a choice. Otherwise it is "".
func BoundNote(p *project.Plan) string {
	switch {
	case p.Bounds != nil && p.Evaluation.Feasible() && p.ChoosesTree():
		return TreeNote
	case p.Bounds == nil || p.Evaluation.Feasible():
		return ""
	case p.Bounds.Infeasible:
		return "No legal plan exists under these rules and locks, so there is no bound."
	}
	return "The bound is for legal plans. This one is not legal, and may pass it."
}
