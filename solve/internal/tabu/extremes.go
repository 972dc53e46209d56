package tabu

import (
	"math"

	"greenup/solve/internal/graph"
)

// extremes describes the period volumes once a block is taken out, so that the
// exact unevenness of cutting it once anywhere else takes constant time.
type extremes struct {
	volumes             []float64
	most, least, second float64
	leastAt             int
	anchor              float64 // see Walk.anchor
}

// takeOut sets the extremes to those without some cuts by a block of a size.
func (e *extremes) takeOut(volumes []float64, cuts []graph.Term, size float64) {
	e.volumes = append(e.volumes[:0], volumes...)
	for _, cut := range cuts {
		e.volumes[cut.Period] -= size * cut.Amount
	}
	e.most, e.least, e.second, e.leastAt = e.anchor, math.Inf(1), math.Inf(1), -1
	if e.anchor > 0 {
		e.least = e.anchor
	}
	for t, v := range e.volumes {
		if v > e.most {
			e.most = v
		}
		if v < e.least {
			e.least, e.second, e.leastAt = v, e.least, t
		} else if v < e.second {
			e.second = v
		}
	}
}

// spreadWith returns the unevenness after adding cuts.
func (e *extremes) spreadWith(cuts []graph.Term, size float64) float64 {
	most, least := e.most, e.least
	for _, cut := range cuts {
		v := e.volumes[cut.Period] + size*cut.Amount
		if v > most {
			most = v
		}
		if int(cut.Period) == e.leastAt {
			if least = min(e.second, v); len(cuts) > 1 {
				least = e.leastWith(cuts, size)
			}
		}
	}
	return most - least
}

func (e *extremes) leastWith(cuts []graph.Term, size float64) float64 {
	least := math.Inf(1)
	if e.anchor > 0 {
		least = e.anchor
	}
	for t, v := range e.volumes {
		if len(cuts) > 0 && int(cuts[0].Period) == t {
			v, cuts = v+size*cuts[0].Amount, cuts[1:]
		}
		least = min(least, v)
	}
	return least
}
