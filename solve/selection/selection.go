// Package selection chooses facilities to acquire and jobs to do, for the most
// λ × revenue − cost. A job can be done when the facilities acquired perform all
// of its tasks.
//
// The problem is NP-hard in general, but a minimum cut when it is nested: any
// two facilities' tasks are disjoint or one's include the other's (the NF
// model), and a parent job needs all the tasks of its children (the NFJ model).
// Other models are solved by trying every set of facilities, if there are few.
package selection

import (
	"fmt"
	"iter"
	"math"

	"greenup/solve/mincut"
)

// A Model lists what can be acquired and done.
type Model struct {
	Facilities []Facility
	Jobs       []Job
}

// A Facility performs its tasks for any number of jobs. In Rhys's selection
// problem, each has one task of its own.
type Facility struct {
	ID    string
	Cost  float64
	Tasks []string
}

// A Job earns its revenue, which may be negative, once. One that needs a task
// that no facility performs is never done.
type Job struct {
	ID      string
	Revenue float64
	Tasks   []string
	// Parent is the ID of a larger job, or empty. No job is done together with
	// one of its ancestors.
	Parent string
}

// A Plan lists the facilities acquired and the jobs done, by ascending index.
type Plan struct {
	Facilities, Jobs []int
	Revenue, Cost    float64
}

// Value returns the plan's net return.
func (p Plan) Value(lambda float64) float64 { return lambda*p.Revenue - p.Cost }

// Kind says how a model is solved.
type Kind string

// The kinds of model, each a special case of the next.
const (
	Rhys    Kind = "Rhys"    // no task has two facilities, and no job a parent
	NF      Kind = "NF"      // nested facilities
	NFJ     Kind = "NFJ"     // nested facilities and jobs
	General Kind = "general" // not nested
)

// Classify returns a model's kind and, for a general one, a sentence that names
// a pair that is not nested.
func Classify(m *Model) (kind Kind, why string, err error) {
	x, err := index(m)
	if err != nil {
		return "", "", err
	}
	return x.kind, x.tangle, nil
}

// Solve returns a best plan at λ. It refuses a model that is not nested and has
// too many facilities to try, and names the offending pair.
func Solve(m *Model, lambda float64) (Plan, error) {
	if !(lambda >= 0) || math.IsInf(lambda, 1) {
		return Plan{}, fmt.Errorf("lambda is %g: it must be 0 or more, and finite", lambda)
	}
	x, err := prepare(m, lambda)
	if err != nil {
		return Plan{}, err
	}
	if x.kind == General {
		sets, err := x.enumerate()
		if err != nil {
			return Plan{}, err
		}
		return sets.plan(sets.best()), nil
	}
	cut, err := mincut.MinCut(x.network(false))
	if err != nil {
		return Plan{}, err
	}
	return x.planOf(cut.SourceSide), nil
}

// Sweep yields the best plans as λ rises from 0, each with the λ from which it
// is best. In a nested model they only grow: a facility or job gives way only to
// one that includes it.
func Sweep(m *Model) (iter.Seq2[float64, Plan], error) {
	x, err := prepare(m, 1)
	if err != nil {
		return nil, err
	}
	if x.kind == General {
		sets, err := x.enumerate()
		if err != nil {
			return nil, err
		}
		return sets.sweep, nil
	}
	n := x.network(true)
	pieces, err := mincut.Parametric(n, mincut.Ratio{Den: 1}, mincut.Ratio{Num: 1})
	if err != nil {
		return nil, err
	}
	return func(yield func(float64, Plan) bool) {
		side := make([]bool, n.Nodes)
		for _, piece := range pieces {
			for _, node := range piece.Joins {
				side[node] = true
			}
			if !yield(piece.From.Float(), x.planOf(side)) {
				return
			}
		}
	}, nil
}
