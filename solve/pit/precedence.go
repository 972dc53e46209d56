package pit

import (
	"errors"
	"fmt"
)

var errTooLarge = fmt.Errorf("the network would pass the limit of %d arcs: use fewer periods or larger blocks", maxArcs)

func (m *Mine) onGrid() bool { return m.Grid != Grid{} }

func (m *Mine) blocks() int {
	if m.onGrid() {
		return m.Grid.blocks()
	}
	return len(m.Above)
}

func (m *Mine) validate() error {
	if m.Periods < 1 || m.Periods > maxArcs || m.Worth == nil {
		return errors.New("a mine needs one period or more, and its blocks' worth")
	}
	if m.onGrid() {
		return m.validateGrid()
	}
	var arcs int
	for b, above := range m.Above {
		for _, a := range above {
			if a < 0 || int(a) >= len(m.Above) {
				return fmt.Errorf("block %d lies under block %d, but the blocks are 0 to %d", b, a, len(m.Above)-1)
			}
		}
		if arcs += 1 + (1+len(above))*m.Periods; arcs > maxArcs {
			return errTooLarge
		}
	}
	return acyclic(m.Above)
}

func (m *Mine) validateGrid() error {
	if m.Above != nil {
		return errors.New("a mine has a grid or lists of the blocks above, not both")
	}
	if err := m.Grid.validate(); err != nil {
		return err
	}
	if m.blocks()+(m.blocks()+m.Grid.precedences())*m.Periods > maxArcs {
		return errTooLarge
	}
	return nil
}

// acyclic takes blocks off from the bottom up, and names one on a cycle if any remain.
func acyclic(above [][]int32) error {
	under := make([]int32, len(above)) // how many blocks remain directly under each
	for _, list := range above {
		for _, a := range list {
			under[a]++
		}
	}
	free := make([]int32, 0, len(above))
	for b, count := range under {
		if count == 0 {
			free = append(free, int32(b))
		}
	}
	for i := 0; i < len(free); i++ {
		for _, a := range above[free[i]] {
			if under[a]--; under[a] == 0 {
				free = append(free, a)
			}
		}
	}
	if len(free) == len(above) {
		return nil
	}
	// Every block that remains has another under it, so going down ends on a cycle.
	below, b := make([]int, len(above)), 0
	for lower, list := range above {
		for _, a := range list {
			if under[lower] > 0 {
				below[a], b = lower, lower
			}
		}
	}
	for range above {
		b = below[b]
	}
	return fmt.Errorf("block %d must follow block %d, which in turn must follow it: the precedences form a cycle",
		below[b], b)
}
