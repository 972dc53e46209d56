package lesson

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/solve/estate"
)

// mostStates is the limit on those of one block.
const mostStates = 5000

// A state is one way in which a block can stand at the start of one period. A block's states, of which the first
// is today's, spell out all that can become of it. So a lesson needs none of the files that its forest came from.
type state struct {
	Age   float64 `json:"age,omitzero"`
	Steps []step  `json:"steps"` // the first leaves it to grow
}

// A step is what one treatment, or none, does to the whole block.
type step struct {
	Treatment string  `json:"treatment,omitzero"`
	Opening   bool    `json:"opening,omitzero"`
	Volume    float64 `json:"volume,omitzero"`
	Margin    float64 `json:"margin,omitzero"` // in present value
	Standing  float64 `json:"standing,omitzero"`
	AgeAfter  float64 `json:"age_after,omitzero"`
	Next      int     `json:"next,omitzero"`
}

// tabled is the estate.Growth of a block that has states. The Kind of an estate.State is its place among them.
type tabled struct {
	states     []state
	treatments []string
	area       float64
}

// Step implements estate.Growth.
func (t *tabled) Step(from estate.State, _, treatment int, s *estate.Step) bool {
	at, i := t.states[from.Kind], 0
	if treatment != estate.None {
		i = slices.IndexFunc(at.Steps, func(s step) bool { return s.Treatment == t.treatments[treatment] })
	}
	if i < 0 {
		return false
	}
	taken := at.Steps[i]
	s.Next, s.Opening, s.Final = estate.State{Kind: taken.Next}, taken.Opening, false
	s.Age, s.AgeAfter, s.Margin = at.Age, taken.AgeAfter, taken.Margin
	s.Cut[estate.Volume], s.Cut[estate.Area] = taken.Volume, float64(min(i, 1))*t.area
	s.Standing[estate.Volume], s.Standing[estate.Area] = taken.Standing, t.area
	return true
}

func (l *Lesson) growByStates() error {
	p := l.Problem
	for _, id := range l.IDs {
		states := l.Blocks[id].States
		if len(states) == 0 || len(states) > mostStates {
			return fmt.Errorf("block %s has %d states; it must have 1 to %d", id, len(states), mostStates)
		}
		for i, at := range states {
			if err := at.check(len(states)); err != nil {
				return fmt.Errorf("block %s, state %d: %w", id, i, err)
			}
			for _, s := range at.Steps[1:] {
				if !slices.Contains(p.Treatments, s.Treatment) {
					p.Treatments = append(p.Treatments, s.Treatment)
				}
			}
		}
	}
	if p.Treatments == nil {
		return errors.New("no block can be treated in any of the periods")
	}
	for b, id := range l.IDs {
		block, states := &p.Blocks[b], l.Blocks[id].States
		block.Growth, block.Size = &tabled{states, p.Treatments, block.Area}, 1
		block.Reserved = !slices.ContainsFunc(states, func(at state) bool { return len(at.Steps) > 1 })
	}
	return nil
}

func (at state) check(states int) error {
	if len(at.Steps) == 0 || at.Steps[0].Opening || at.Steps[0].Volume != 0 || at.Steps[0].Margin != 0 {
		return errors.New("its first step must leave it to grow")
	}
	for i, s := range at.Steps {
		switch {
		case (s.Treatment == "") != (i == 0) || strings.Contains(s.Treatment, ";"):
			return errors.New("each step but the first must name its treatment, without a semicolon")
		case s.Next < 0 || s.Next >= states:
			return fmt.Errorf("there is no state %d", s.Next)
		case min(s.Volume, s.Standing) < 0 || max(s.Volume, s.Standing, math.Abs(s.Margin)) > largest:
			return fmt.Errorf("its volumes cannot be negative, nor any figure beyond %g", largest)
		}
	}
	return nil
}

// tabulate spells out a block's life in a problem, over its first periods. It leaves out what the block's own
// restrictions bar. The names are those to give the treatments.
func tabulate(p *estate.Problem, block, periods int, names []string) ([]state, error) {
	type place struct {
		estate.State
		period int
	}
	type arrival struct {
		place
		by estate.Regime // one of those that lead there
	}
	start := place{p.Blocks[block].Start, 1}
	queue, known := []arrival{{start, nil}}, map[place]int{start: 0}
	var states []state
	for i := 0; i < len(queue); i++ {
		if len(queue) > mostStates {
			return nil, errors.New("it can be treated in too many ways; take fewer periods")
		}
		from, at := queue[i], state{}
		for treatment := estate.None; treatment < len(p.Treatments); treatment++ {
			regime := from.by.With(from.period, treatment)
			stage := p.History(block, regime)[from.period-1]
			s := step{Standing: rounded(max(stage.Standing[estate.Volume], 0), 2), AgeAfter: rounded(stage.AgeAfter, 2)}
			if _, barred := p.Barred(block, from.period, &stage.Step); treatment == estate.None {
				at.Age = rounded(stage.Age, 2)
			} else if barred || stage.Misfit {
				continue
			} else {
				s.Treatment, s.Opening = names[treatment], stage.Opening
				s.Volume, s.Margin = rounded(max(stage.Cut[estate.Volume], 0), 2), rounded(stage.Margin, 2)
			}
			next := place{stage.Next, from.period + 1}
			if _, seen := known[next]; !seen && next.period <= periods {
				known[next], queue = len(queue), append(queue, arrival{next, regime})
			}
			s.Next = known[next]
			at.Steps = append(at.Steps, s)
		}
		states = append(states, at)
	}
	return states, nil
}

func rounded(v float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	if v = math.Round(v*scale) / scale; v != 0 {
		return v
	}
	return 0 // and never minus 0, which a file would not give back
}
