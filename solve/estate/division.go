package estate

import (
	"slices"

	"greenup/solve"
)

// A Portion is a share of some land, in a state of its own.
type Portion struct {
	State State
	Share float64
}

// A Divisible is a Growth that also knows what becomes of land which need not stay in one state.
type Divisible interface {
	Growth
	// Divide is Step for such land. It appends the portions that the land turns into, in the place of setting Next.
	// After a treatment they are still in the same period, and may take another; only None ends it.
	// No treatments may go round in a circle.
	Divide(from State, period, treatment int, into *Step, portions []Portion) (after []Portion, fits bool)
}

// Divide takes one step with any Growth, on land that may be divided.
// It appends the portions that follow, and returns their period.
func Divide(
	g Growth, from State, period, treatment int, into *Step, portions []Portion,
) (after []Portion, next int, fits bool) {
	d, divisible := g.(Divisible)
	if !divisible {
		fits = g.Step(from, period, treatment, into)
		return append(portions, Portion{into.Next, 1}), period + 1, fits
	}
	if after, fits = d.Divide(from, period, treatment, into, portions); treatment == None {
		period++
	}
	return after, period, fits
}

// A Dose is one treatment of some of a block's land.
type Dose struct {
	Action
	From State
	Size float64 // as Block.Size
}

// A Division is a schedule under which blocks are divided. It gives each block its doses in
// the order in which they are taken. Land that takes none in a period is left to grow.
type Division [][]Dose

// Schedule returns the treatment of each block's largest dose in each period.
// It outlines the division, and may not be legal.
func (d Division) Schedule() Schedule {
	s := make(Schedule, len(d))
	for b, doses := range d {
		var largest Dose
		for _, dose := range doses {
			if dose.Period != largest.Period || dose.Size > largest.Size {
				largest, s[b] = dose, s[b].With(dose.Period, dose.Treatment)
			}
		}
	}
	return s
}

// doseRounding is that of sizes which a linear programme has found, or a file has cut short.
var doseRounding = rounding{1e-6, 1e-4}

// EvaluateDivision is Evaluate for a division.
// A part of a block has no place on the map, so adjacency and locks are not judged.
func EvaluateDivision(p *Problem, d Division) *Evaluation {
	e, w := newEvaluation(p), p.newWalker()
	for b, doses := range d {
		fate := &e.Fates[b]
		w.divide(&p.Blocks[b], doses, func(s *Stage) {
			if !s.Misfit {
				e.count(p, w, b, s)
			}
			if s.Treatment != None {
				fate.record(p, b, s)
			}
		})
		fate.Openings = slices.Compact(fate.Openings)
		e.addUntreatable(p, w, b)
	}
	placeless := *p
	placeless.Adjacency = Adjacency{}
	e.judge(&placeless, doseRounding)
	return e
}

// Dosing returns the stage of each of a block's doses.
// One that does not fit, or is for more land than there is, is a Misfit.
func (p *Problem) Dosing(block int, doses []Dose) (stages []Stage) {
	p.newWalker().divide(&p.Blocks[block], doses, func(s *Stage) {
		if stage := *s; s.Treatment != None {
			stage.Cut, stage.Standing = slices.Clone(s.Cut), slices.Clone(s.Standing)
			stages = append(stages, stage)
		}
	})
	return stages
}

// holdings are sizes of land by state, in the order in which the states came.
type holdings struct {
	states []State
	sizes  map[State]float64
}

func (h *holdings) add(s State, size float64) {
	if _, known := h.sizes[s]; !known {
		h.states = append(h.states, s)
	}
	h.sizes[s] += size
}

// divide visits the stages of the treatable part of a block: in each period its doses,
// and then all that is left to grow.
func (w *walker) divide(b *Block, doses []Dose, visit func(*Stage)) {
	s, stand := &w.stage, b.Treatable()
	var land [solve.MaxPeriods + 2]holdings
	var portions []Portion
	land[1] = holdings{[]State{stand.Start}, map[State]float64{stand.Start: stand.Size}}
	take := func(d Dose) {
		held := land[d.Period].sizes[d.From]
		after, next, fits := Divide(stand.Growth, d.From, d.Period, d.Treatment, &s.Step, portions[:0])
		s.Period, s.Treatment, s.From, portions = d.Period, d.Treatment, d.From, after
		if s.Misfit = !fits || d.Size > held+doseRounding.share*stand.Size; s.Misfit {
			s.Opening = false
		} else {
			size := min(d.Size, held)
			land[d.Period].sizes[d.From] -= size
			for _, portion := range after {
				land[next].add(portion.State, portion.Share*size)
			}
			w.scale(size, b.Price)
		}
		visit(s)
	}
	for period := 1; period <= len(w.discounts); period++ {
		land[period+1].sizes = map[State]float64{}
		for ; len(doses) > 0 && doses[0].Period == period; doses = doses[1:] {
			take(doses[0])
		}
		for _, state := range land[period].states {
			if size := land[period].sizes[state]; size > 0 {
				take(Dose{Action{period, None}, state, size})
			}
		}
	}
}
