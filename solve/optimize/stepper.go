package optimize

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"greenup/solve"
	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
	"greenup/solve/internal/menu"
	"greenup/solve/internal/tabu"
)

// A Move gives one block another period, which may be solve.Never.
type Move struct {
	Block, Period int
	Change        float64 // in the objective
	Score         float64 // Change times a random factor from 0.8 to 1.2
}

// A Stepper shows the thesis's tabu search one iteration at a time, under the
// problem's own unevenness weight and allowance of violations.
type Stepper struct {
	walk  *tabu.Walk
	moves []tabu.Move
}

// NewStepper begins at start, which may be nil for the uncut forest. A block that
// has moved stays tabu for tenure iterations.
func NewStepper(p *solve.Problem, start solve.Schedule, tenure int, seed uint64) (*Stepper, error) {
	q, o, err := translate(p, Options{Start: start})
	if err != nil {
		return nil, err
	}
	if tenure < 0 {
		return nil, errors.New("the tabu tenure cannot be negative")
	}
	f, err := flat.New(context.Background(), q)
	if err != nil {
		return nil, err
	}
	m := menu.New(f, bound.New(f).Guide(), menu.Short, 1)
	s := &Stepper{walk: tabu.NewWalk(f, m, f.Adopt(f.Plan(o.StartRegimes)), tenure, seed)}
	s.score()
	return s, nil
}

func (s *Stepper) score() {
	s.moves = s.moves[:0]
	s.walk.Moves(s.walk.Own(), func(m tabu.Move) { s.moves = append(s.moves, m) })
	slices.SortStableFunc(s.moves, func(a, b tabu.Move) int { return cmp.Compare(b.Score, a.Score) })
}

func (s *Stepper) export(m tabu.Move) Move {
	return Move{int(s.walk.Source[m.Block]), (int(m.Regime.First) + 1) % s.walk.Stride, m.Change, m.Score}
}

// Candidates returns the moves open now, best score first.
func (s *Stepper) Candidates() []Move {
	moves := make([]Move, len(s.moves))
	for i, m := range s.moves {
		moves[i] = s.export(m)
	}
	return moves
}

// Step takes the first candidate, even if it loses money. With none it returns
// false, and only the tabu counts run down.
func (s *Stepper) Step() (Move, bool) {
	defer s.score()
	if len(s.moves) == 0 {
		s.walk.Wait()
		return Move{}, false
	}
	s.walk.Take(s.moves[0])
	return s.export(s.moves[0]), true
}

// Schedule returns the present schedule.
func (s *Stepper) Schedule() solve.Schedule { return s.walk.Schedule(s.walk.Plan).FirstPeriods() }

// Tabu returns the number of iterations for which a block cannot move.
func (s *Stepper) Tabu(block int) int {
	return s.walk.Tabu(slices.Index(s.walk.Source, int32(block)))
}
