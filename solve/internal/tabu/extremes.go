package tabu

import "math"

// extremes describes the period volumes once a block is taken out, so that the
// exact unevenness of putting it anywhere else takes constant time.
type extremes struct {
	volumes             []float64
	most, least, second float64
	leastAt             int
}

// extremes takes a volume out of one period. A licensed target, which the thesis
// does not have, counts as one more period, so that evenness pulls toward it.
func (w *Walk) extremes(from int, volume float64) extremes {
	e := extremes{volumes: w.Volumes[:w.T], least: math.Inf(1), second: math.Inf(1), leastAt: -1}
	if w.Rules.FlowBand && w.Rules.FlowTarget > 0 {
		e.most, e.least = w.Rules.FlowTarget, w.Rules.FlowTarget
	}
	for t, v := range e.volumes {
		if t == from {
			v -= volume
		}
		if v > e.most {
			e.most = v
		}
		if v < e.least {
			e.least, e.second, e.leastAt = v, e.least, t
		} else if v < e.second {
			e.second = v
		}
	}
	return e
}

// spreadWith returns the unevenness after adding a volume to period t, which
// is not the period it was taken from.
func (e extremes) spreadWith(t int, volume float64) float64 {
	if t == len(e.volumes) {
		return e.most - e.least
	}
	v := e.volumes[t] + volume
	if t == e.leastAt {
		return max(e.most, v) - min(e.second, v)
	}
	return max(e.most, v) - e.least
}
