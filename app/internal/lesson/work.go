package lesson

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"greenup/solve"
	"greenup/solve/estate"
)

// Work is what a learner has done in a lesson. Its lists are shared, and so never changed in place.
type Work struct {
	Plan   estate.Schedule // among neighbours, a block that is picked has any regime
	Moves  []Move          // of a tabu search, from that plan on
	Tenure int
	Prices []float64 // by pair of neighbours
}

// Equal reports whether two pieces of work are the same.
func (w Work) Equal(other Work) bool {
	return w.Plan.Equal(other.Plan) && slices.Equal(w.Moves, other.Moves) && w.Tenure == other.Tenure &&
		slices.Equal(w.Prices, other.Prices)
}

// once returns the regime of one harvest in a period, which may be solve.Never.
func once(period int) estate.Regime {
	if period == solve.Never {
		return nil
	}
	return estate.Regime{{Period: period}}
}

var picked = once(1)

// Start returns the work that a learner begins with.
func (l *Lesson) Start() Work {
	w := Work{Plan: l.opening}
	switch l.Kind {
	case Tabu:
		w.Tenure = min(l.Tenure, l.MostTenure())
	case Prices:
		w.Prices = make([]float64, len(l.Problem.Pairs))
	}
	return w
}

// savedWork is Work as files hold it, with blocks known by their ids.
type savedWork struct {
	Plan       map[string]string  `json:"plan,omitempty"`
	Neighbours []string           `json:"neighbours,omitempty"`
	Tenure     int                `json:"tenure,omitzero"`
	Moves      []savedMove        `json:"moves,omitempty"`
	Prices     map[string]float64 `json:"prices,omitempty"`
}

type savedMove struct {
	Block  string `json:"block"` // "" for a wait
	Period int    `json:"period"`
}

func (l *Lesson) save(w Work) savedWork {
	s := savedWork{Tenure: w.Tenure, Plan: map[string]string{}, Prices: map[string]float64{}}
	for b, regime := range w.Plan {
		switch {
		case len(regime) == 0 || l.Kind == Tabu || l.Kind == Prices:
		case l.Kind == Neighbours:
			s.Neighbours = append(s.Neighbours, l.IDs[b])
		default:
			s.Plan[l.IDs[b]] = l.Problem.FormatRegime(regime)
		}
	}
	for _, m := range w.Moves {
		saved := savedMove{Period: m.Period}
		if m != Wait {
			saved.Block = l.IDs[m.Block]
		}
		s.Moves = append(s.Moves, saved)
	}
	for pair, price := range w.Prices {
		s.Prices[l.Border(pair)] = price
	}
	return s
}

// load reads the part of some saved work that the lesson's kind has.
func (l *Lesson) load(s savedWork) (w Work, err error) {
	switch w = l.Start(); l.Kind {
	case Tabu:
		w.Tenure = min(max(s.Tenure, 0), l.MostTenure())
		w.Moves, err = l.loadMoves(s.Moves)
	case Prices:
		err = l.loadPrices(s.Prices, w.Prices)
	case Neighbours:
		regimes := map[string]string{}
		for _, id := range s.Neighbours {
			regimes[id] = l.Problem.FormatRegime(picked)
		}
		w.Plan, err = l.loadPlan(regimes)
	default:
		w.Plan, err = l.loadPlan(s.Plan)
	}
	return w, err
}

func (l *Lesson) loadPlan(regimes map[string]string) (plan estate.Schedule, err error) {
	plan = make(estate.Schedule, len(l.IDs))
	for _, id := range slices.Sorted(maps.Keys(regimes)) {
		b := slices.Index(l.IDs, id)
		if b < 0 {
			return nil, fmt.Errorf("the lesson has no block %q", id)
		}
		if plan[b], err = l.regime(regimes[id]); err != nil {
			return nil, fmt.Errorf("block %s: %w", id, err)
		}
	}
	return plan, nil
}

func (l *Lesson) loadMoves(saved []savedMove) (moves []Move, err error) {
	if len(saved) > MostMoves {
		return nil, fmt.Errorf("it has more than %d moves", MostMoves)
	}
	for i, s := range saved {
		m := Move{slices.Index(l.IDs, s.Block), s.Period}
		if m.Block < 0 && s != (savedMove{}) || m.Period < 0 || m.Period > l.Periods {
			return nil, fmt.Errorf("move %d: the lesson has no block %q with a period %d", i+1, s.Block, s.Period)
		}
		moves = append(moves, m)
	}
	return moves, nil
}

func (l *Lesson) loadPrices(saved map[string]float64, into []float64) error {
	found := 0
	for pair := range into {
		price, given := saved[l.Border(pair)]
		if price < 0 || math.Abs(price) > largest { // a negative one would prove nothing
			return fmt.Errorf("the price on %s is %g; it must be from 0 to %g", l.Border(pair), price, largest)
		}
		if into[pair] = price; given {
			found++
		}
	}
	if found < len(saved) {
		return errors.New("it prices a border that the lesson lacks")
	}
	return nil
}
