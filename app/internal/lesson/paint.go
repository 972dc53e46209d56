package lesson

import (
	"fmt"
	"slices"

	"greenup/app/internal/rulebook"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// An Offer is what a treatment of a block in a period would come to.
type Offer struct {
	Fits   bool
	Opens  bool    // green-up applies to it
	Value  float64 // in what the lesson maximises
	Volume float64
	Age    float64 // before it

	regime estate.Regime
	stage  estate.Stage
}

// Offer returns what an action would come to in a block's regime. Where blocks are treated once, it takes the
// place of any other.
func (l *Lesson) Offer(block int, r estate.Regime, a estate.Action) Offer {
	if !l.regrows {
		r = nil
	}
	o := Offer{regime: r.With(a.Period, a.Treatment)}
	o.stage = l.Problem.History(block, o.regime)[a.Period-1]
	o.Fits, o.Opens, o.Volume, o.Age = !o.stage.Misfit, o.stage.Opening, o.stage.Cut[estate.Volume], o.stage.Age
	if o.Value = o.stage.Margin; l.Maximise != "" {
		o.Value = o.Volume
	}
	return o
}

// Regrows reports whether a block can be treated more than once.
func (l *Lesson) Regrows() bool { return l.regrows }

func (l *Lesson) treatedTwice(block int) bool {
	p, step := l.Problem, l.Problem.NewStep()
	for period := 1; period < p.Periods; period++ {
		for first := range p.Treatments {
			stages := p.History(block, estate.Regime{{Period: period, Treatment: first}})
			for _, later := range stages[period:] {
				for second := range p.Treatments {
					if !stages[period-1].Misfit && p.Blocks[block].Growth.Step(later.From, later.Period, second, step) {
						return true
					}
				}
			}
		}
	}
	return false
}

// Paint returns the work with a block given an action, or without it if the block has it already. The note says why
// that cannot be, or what else has had to go.
func (l *Lesson) Paint(w Work, block int, a estate.Action) (next Work, note string) {
	p, id, regime := l.Problem, l.IDs[block], w.Plan[block]
	switch offer := l.Offer(block, regime, a); {
	case block == l.SubjectBlock():
		return w, fmt.Sprintf("%s is not its own neighbour.", id)
	case p.Blocks[block].Locked():
		return w, fmt.Sprintf("%s is locked to period %d.", id, p.Blocks[block].Lock)
	case regime.At(a.Period) == a.Treatment:
		regime = regime.With(a.Period, estate.None)
	case offer.Fits:
		regime = offer.regime
	default:
		return w, words.Capital(l.misfit(block, offer.stage, a.Treatment)) + "."
	}
	for _, stage := range p.History(block, regime) {
		if stage.Misfit {
			note = fmt.Sprintf("%s's %s in period %d no longer fits, and is dropped.",
				id, p.Treatments[regime.At(stage.Period)], stage.Period)
			regime = regime.With(stage.Period, estate.None)
		}
	}
	w.Plan = slices.Clone(w.Plan)
	w.Plan[block] = regime
	return w, note
}

// misfit says why a block cannot take a treatment at the start of a stage.
func (l *Lesson) misfit(block int, s estate.Stage, treatment int) string {
	text := fmt.Sprintf("no %s fits %s in period %d", l.Problem.Treatments[treatment], l.IDs[block], s.Period)
	if l.Curves != nil {
		return text + ": it is " + rulebook.Misfit(&l.Problem.Blocks[block], s, treatment)
	}
	return text
}

// Barred lists the periods that its neighbours' openings close to a block.
func (l *Lesson) Barred(e *estate.Evaluation, block int) (periods []int) {
	rule := l.judged().Adjacency
	if !rule.Pairwise() {
		return nil
	}
	var openings []int
	for _, neighbour := range l.Problem.Neighbours()[block] {
		openings = append(openings, e.Fates[neighbour].Openings...)
	}
	for period := 1; period <= l.Periods; period++ {
		if slices.ContainsFunc(openings, func(other int) bool { return rule.TooClose(period, other) }) {
			periods = append(periods, period)
		}
	}
	return periods
}
