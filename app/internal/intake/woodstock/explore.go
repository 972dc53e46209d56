package woodstock

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"greenup/internal/words"
	"greenup/solve/estate"
)

// The limits on what land can become.
const (
	mostStates = 5_000_000 // in all periods
	mostTypes  = 200_000
)

// An explorer follows all that can happen to some land, so that any fault of the model's shows before a search.
type explorer struct {
	*forest
	chains map[string][]int
	period int
	seen   map[estate.State]bool
	next   map[estate.State]bool
}

// explore returns the treatments: each action and then, for whole blocks, each chain of them that
// some land can take in one period.
func (f *forest) explore(starts []estate.State, whole bool) (chains [][]int, err error) {
	e := &explorer{forest: f, chains: map[string][]int{}, next: map[estate.State]bool{}}
	for _, s := range starts {
		e.next[s] = true
	}
	states := 0
	for e.period = 1; e.period <= f.about.Periods && f.err == nil; e.period++ {
		now := slices.SortedFunc(maps.Keys(e.next), compareStates)
		e.seen, e.next = map[estate.State]bool{}, map[estate.State]bool{}
		for _, s := range now {
			if e.follow(s, states); whole {
				e.chain([]estate.Portion{{State: s, Share: 1}}, nil)
			}
		}
		if states += len(e.seen); states > mostStates || len(f.kinds) > mostTypes {
			return nil, fmt.Errorf("%s: by period %d its land can be in more than the limit of %s states or %s "+
				"types; use fewer periods",
				f.about.Name, e.period, words.Number(mostStates, 0), words.Number(mostTypes, 0))
		}
	}
	for action := range f.death() {
		chains = append(chains, []int{action})
	}
	chains = append(chains, slices.SortedFunc(maps.Values(e.chains), slices.Compare)...)
	if len(chains) > estate.MaxTreatments {
		return nil, fmt.Errorf("%s: its actions can follow each other within a period "+
			"in more than the limit of %d ways on a map; "+
			"narrow their *OPERABLE lines, or solve it without the map", f.about.Name, estate.MaxTreatments)
	}
	return chains, f.err
}

func compareStates(a, b estate.State) int {
	return slices.Compare([]int{a.Kind, int(a.Age), a.Ready}, []int{b.Kind, int(b.Age), b.Ready})
}

func (e *explorer) follow(s estate.State, before int) {
	if e.seen[s] || before+len(e.seen) > mostStates || len(e.kinds) > mostTypes {
		return
	}
	e.seen[s] = true
	for action := s.Since; action < e.death(); action++ {
		if e.allows(s, e.period, action) {
			for _, p := range e.transit(nil, s, e.period, action) {
				e.follow(p.State, before)
			}
		}
	}
	left := []estate.Portion{{State: s}}
	if e.dies(s) {
		left = e.transit(nil, s, e.period, e.death())
	}
	for _, p := range left {
		e.next[aged(p.State)] = true
	}
}

// chain lists the chains that go on from one, which has left some land in these states.
func (e *explorer) chain(land []estate.Portion, taken []int) {
	if len(taken) > 1 {
		e.chains[fmt.Sprint(taken)] = taken
	}
	inLimits := func() bool { return len(e.chains) <= estate.MaxTreatments && len(e.kinds) <= mostTypes }
	for action := 0; action < e.death() && inLimits(); action++ {
		var after []estate.Portion
		for _, p := range land {
			if e.allows(p.State, e.period, action) {
				after = e.transit(after, p.State, e.period, action)
			}
		}
		if after != nil {
			e.chain(merged(after), append(slices.Clip(taken), action))
		}
	}
}

func (m *model) nameOf(chain []int) string {
	names := make([]string, len(chain))
	for i, action := range chain {
		names[i] = m.actions[action].name
	}
	return strings.Join(names, "+")
}
