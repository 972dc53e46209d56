package woodstock

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"greenup/solve/estate"
)

// A kind is a type: one code for each theme, with all that the masks say of it.
type kind struct {
	codes   []string
	numbers []float64 // those codes that are numbers

	yields     []*definition               // by yield; nil where it has none
	overridden map[*definition]*definition // what a definition that names itself means by that
	operable   [][]formula                 // by action
	sources    [][]*transition             // by action
	lifespan   float64
}

// A forest is the model's types and mixtures, which are made as land first reaches them.
//
// In a state, Kind is a type's place, Age is in periods, Ready is the lock, and Since is the first action that may
// still be taken in the period. A negative Kind is a mixture: a block that transitions have left in several states.
type forest struct {
	*model
	anywhere *kind // has only the yields that hold for every type

	mu       sync.RWMutex
	kinds    []*kind
	mixtures [][]estate.Portion
	ids      map[string]int
	err      error
	unmoved  map[int]*kind // by action, a type that it has no transition for
}

func newForest(m *model) *forest {
	f := &forest{model: m, ids: map[string]int{}, unmoved: map[int]*kind{}}
	f.anywhere = f.newKind(nil)
	return f
}

func (f *forest) stand(s estate.State, period int) stand {
	f.mu.RLock()
	defer f.mu.RUnlock()
	return stand{f.kinds[s.Kind], s.Age, period}
}

func (f *forest) kindOf(codes []string) int {
	key := strings.Join(codes, " ")
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, known := f.ids[key]; !known {
		f.ids[key], f.kinds = len(f.kinds), append(f.kinds, f.newKind(codes))
	}
	return f.ids[key]
}

// newKind makes the type with some codes or, with none, the one that only question marks select.
func (f *forest) newKind(codes []string) *kind {
	k := &kind{
		codes:      codes,
		yields:     make([]*definition, len(f.yieldNames)),
		overridden: map[*definition]*definition{},
		lifespan:   math.Inf(1),
	}
	selects := func(m mask) bool { return len(m) == 0 || codes != nil && m.holds(codes) }
	for _, code := range codes {
		v, _ := strconv.ParseFloat(code, 64)
		k.numbers = append(k.numbers, finite(v))
	}
	for _, block := range f.yieldBlocks {
		for i := 0; i < len(block.yields) && (i > 0 || selects(block.mask)); i++ {
			if d := block.yields[i]; k.yields[d.yield] == nil {
				k.yields[d.yield] = d
			} else if block.overrides {
				k.overridden[d], k.yields[d.yield] = k.yields[d.yield], d
			}
		}
	}
	if err := k.checkYields(f.yieldNames); err != nil {
		if clear(k.yields); f.err == nil {
			f.err = err
		}
	}
	for _, a := range f.actions {
		var conditions []formula
		for _, w := range a.operable {
			if selects(w.mask) {
				conditions = append(conditions, w.holds)
			}
		}
		k.operable = append(k.operable, conditions)
		k.sources = append(k.sources, slices.DeleteFunc(slices.Clone(a.transitions), func(t *transition) bool {
			return !selects(t.mask)
		}))
	}
	if i := slices.IndexFunc(f.lifespans, func(l lifespan) bool { return selects(l.mask) }); i >= 0 {
		k.lifespan = float64(f.lifespans[i].age)
	}
	return k
}

// checkYields refuses one that is worked out from itself, or by way of too many others.
func (k *kind) checkYields(names []string) (err error) {
	const mostWork = 10_000
	work := map[*definition]int{}
	var weigh func(d *definition) int
	weigh = func(d *definition) int {
		if d == nil || d.uses == nil || err != nil {
			return 1
		}
		if total, begun := work[d]; begun {
			if total == 0 {
				err = d.at.fault("the yield " + quote(names[d.yield]) + " is worked out from itself")
			}
			return total
		}
		total := 1
		work[d] = 0
		for _, used := range d.uses {
			if used == d.yield {
				total += weigh(cmp.Or(k.overridden[d], d))
			} else {
				total += weigh(k.yields[used])
			}
		}
		if work[d] = total; total > mostWork && err == nil {
			err = d.at.faultf("the yield %s takes more than the limit of %d others to work out",
				quote(names[d.yield]), mostWork)
		}
		return total
	}
	for _, d := range k.yields {
		weigh(d)
	}
	return err
}

// operable reports whether an action's conditions and a lock allow it, whatever OPTIMIZE excludes.
func (f *forest) operable(s stand, lock, action int) bool {
	free := lock == 0 || f.actions[action].exempt
	return free && slices.ContainsFunc(s.operable[action], func(holds formula) bool { return holds(s) != 0 })
}

func (f *forest) allows(from estate.State, period, action int) bool {
	return action >= from.Since && action < f.death() && !f.actions[action].excluded[period] &&
		f.operable(f.stand(from, period), from.Ready, action)
}

// transit appends what an action makes of land. With no transition, it keeps its type.
func (f *forest) transit(portions []estate.Portion, from estate.State, period, action int) []estate.Portion {
	s, to := f.stand(from, period), from
	if to.Since = action + 1; f.actions[action].resets {
		to.Age = 0
	}
	i := slices.IndexFunc(s.sources[action], func(t *transition) bool { return t.holds(s) != 0 })
	if i < 0 {
		f.mu.Lock()
		defer f.mu.Unlock()
		if f.unmoved[action] == nil {
			f.unmoved[action] = s.kind
		}
		return append(portions, estate.Portion{State: to, Share: 1})
	}
	for _, t := range s.sources[action][i].targets {
		next := to
		if t.recodings != nil {
			codes := slices.Clone(s.codes)
			for _, r := range t.recodings {
				codes[r.theme] = r.code(s, codes[r.theme])
			}
			next.Kind = f.kindOf(codes)
		}
		if t.age >= 0 {
			next.Age = float64(t.age)
		}
		if t.lock >= 0 {
			next.Ready = t.lock
		}
		portions = append(portions, estate.Portion{State: next, Share: t.share})
	}
	return portions
}

// dies reports whether land has reached its lifespan.
func (f *forest) dies(s estate.State) bool { return s.Age >= f.stand(s, 0).lifespan }

// aged returns a state a period later.
func aged(s estate.State) estate.State {
	return estate.State{Kind: s.Kind, Age: s.Age + 1, Ready: max(s.Ready-1, 0)}
}

// portionsOf returns the states that a block is in.
func (f *forest) portionsOf(s estate.State) []estate.Portion {
	if s.Kind >= 0 {
		return []estate.Portion{{State: s, Share: 1}}
	}
	f.mu.RLock()
	defer f.mu.RUnlock()
	return f.mixtures[-1-s.Kind]
}

// mix undoes portionsOf.
func (f *forest) mix(portions []estate.Portion) estate.State {
	if portions = merged(portions); len(portions) == 1 {
		return portions[0].State
	}
	key := fmt.Sprintf("\n%.9v", portions)
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, known := f.ids[key]; !known {
		f.ids[key], f.mixtures = -1-len(f.mixtures), append(f.mixtures, portions)
	}
	return estate.State{Kind: f.ids[key]}
}

// merged adds up the portions that are in one state.
func merged(portions []estate.Portion) (sums []estate.Portion) {
	for _, p := range portions {
		if i := slices.IndexFunc(sums, func(sum estate.Portion) bool { return sum.State == p.State }); i >= 0 {
			sums[i].Share += p.Share
		} else {
			sums = append(sums, p)
		}
	}
	return sums
}
