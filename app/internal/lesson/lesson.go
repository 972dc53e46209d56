package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"greenup/app/internal/picture"
	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/solve"
	"greenup/solve/estate"
)

// A Lesson is a file with the forest that it describes. It does not change once made.
type Lesson struct {
	File
	Problem *estate.Problem
	IDs     []string // by block
	// Picture holds the map, and the problem as it is drawn.
	Picture picture.Plan
	// LegLabels name the legs of a drawn map, with their costs. A real one has no room for them.
	LegLabels []canvas.Label
	// Student is the one whose variant this is; "" for the lesson as it was set.
	Student string

	set     File   // as the teacher set it
	digest  string // of that
	opening estate.Schedule
	regrows bool // a block can be treated more than once
}

func build(f File) (*Lesson, error) {
	l := &Lesson{File: f, set: f}
	if err := l.settle(); err != nil {
		return nil, err
	}
	l.Problem = &estate.Problem{
		Periods: l.Periods, PeriodYears: cmp.Or(l.PeriodYears, 10), DiscountRate: l.DiscountRate,
		Outputs: []string{estate.Volume: "volume", estate.Area: "area"}, Maximise: l.Maximise,
	}
	steps := []func() error{l.layOut, l.placeBlocks, l.growBlocks, l.imposeRules, l.readOpening, l.suitKind}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	l.Picture.Title, l.Picture.Problem, l.Picture.IDs, l.Picture.Regrows = l.Title, l.Problem, l.IDs, true
	l.Picture.Units = units.System{US: l.Units == "us", VolumeName: l.VolumeUnit}
	var err error
	l.digest, err = l.File.digest()
	return l, err
}

func (l *Lesson) placeBlocks() error {
	for b, id := range l.IDs {
		given, listed := l.Blocks[id]
		leg, err := l.leg(given.Road)
		switch {
		case !listed && l.Kind != Neighbours:
			return fmt.Errorf("block %s is on the map but not under blocks", id)
		case err != nil:
			return fmt.Errorf("block %s: %w", id, err)
		case min(given.Start, given.Lock) < 0 || max(given.Start, given.Lock) > l.Periods:
			return fmt.Errorf("block %s: its start and lock must be among the %d periods", id, l.Periods)
		}
		l.Problem.Blocks[b].Leg, l.Problem.Blocks[b].Lock = leg, given.Lock
	}
	return nil
}

func (l *Lesson) imposeRules() error {
	l.Problem = l.under(l.Rules)
	return l.Problem.Validate()
}

// under returns the lesson's problem under other rules.
func (l *Lesson) under(r Rules) *estate.Problem {
	p, rules := *l.Problem, solve.Rules{Greenup: r.Greenup, MaxOpening: r.MaxOpening}
	if p.Targets = nil; r.FlowTolerance != nil {
		rules.FlowBand, rules.FlowTolerance = true, *r.FlowTolerance
	}
	if p.Impose(rules); r.EndingInventory > 0 {
		stock := estate.Measure{Standing: true, Output: estate.Volume, Treatment: estate.None, Ages: estate.AnyAge()}
		p.Targets = append(p.Targets, estate.Target{
			Name: "Ending inventory", Measure: stock, First: p.Periods, Last: p.Periods,
			Min: r.EndingInventory, Max: math.Inf(1), Of: estate.OfToday,
		})
	}
	return &p
}

func (l *Lesson) readOpening() error {
	l.opening = make(estate.Schedule, len(l.IDs))
	for b, id := range l.IDs {
		given := l.Blocks[id]
		regime, err := l.regime(given.Regime)
		if period := cmp.Or(given.Lock, given.Start); period != solve.Never && regime == nil {
			regime = estate.Regime{{Period: period}}
		}
		if err != nil {
			return fmt.Errorf("block %s: %w", id, err)
		}
		l.opening[b], l.regrows = regime, l.regrows || l.treatedTwice(b)
	}
	return nil
}

// regime reads one that is written as 2:thin;5:harvest.
func (l *Lesson) regime(text string) (estate.Regime, error) {
	r, err := l.Problem.ParseRegime(text)
	if n := len(r); n > 0 && r[n-1].Period > l.Periods {
		return nil, fmt.Errorf("period %d is past the last, which is %d", r[n-1].Period, l.Periods)
	}
	return r, err
}

// suitKind refuses a forest on which the learner could not do what the lesson's kind asks.
func (l *Lesson) suitKind() error {
	switch {
	case l.Kind == Neighbours && l.SubjectBlock() < 0:
		return fmt.Errorf("the subject %q is not on the map", l.Subject)
	case l.Kind == Neighbours && l.Variation > 0:
		return errors.New("a lesson on neighbours has no figures to vary")
	case l.Kind != Plan && (l.Grows() || l.Maximise != ""):
		return fmt.Errorf("a lesson of the kind %s is for the most income, from blocks that have a margin", l.Kind)
	case l.Kind == Prices:
		return l.suitPrices()
	}
	return nil
}

// SubjectBlock returns the block whose neighbours are asked for, or -1.
func (l *Lesson) SubjectBlock() int {
	if l.Kind != Neighbours {
		return -1
	}
	return slices.Index(l.IDs, l.Subject)
}

// Grows reports whether the blocks' figures change with time by more than the discount.
func (l *Lesson) Grows() bool { return l.Curves != nil || l.Blocks[l.IDs[0]].States != nil }

// Key tells this lesson, and this student's variant of it, from every other. It can name a file.
func (l *Lesson) Key() string { return l.KeyFor(l.Student) }

// KeyFor returns the Key of a student's variant.
func (l *Lesson) KeyFor(student string) string {
	if !l.Varies() {
		student = ""
	}
	return fingerprint(l.digest, fold(student))
}
