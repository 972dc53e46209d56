package tuned

import (
	"math"

	"greenup/solve/internal/bound"
	"greenup/solve/internal/flat"
)

// menuSize is the number of lots in each block's draw.
const menuSize = 32

// A menu draws periods for each block, favouring those with little regret.
type menu struct {
	lots    []uint8 // menuSize for each block
	movable []int32 // the blocks with more than one period to choose from
}

func newMenu(f *flat.Forest, g bound.Guide, reach float64) *menu {
	m := &menu{lots: make([]uint8, f.N*menuSize)}
	weights := make([]float64, f.Stride)
	for b := range f.N {
		var total float64
		choices := 0
		for t := range weights {
			weights[t] = 0
			if i := b*f.Stride + t; f.Allowed[i] {
				weights[t] = 1 / math.Pow(1+min(float64(g.Regret[i])/reach, 1e6), 2)
				total, choices = total+weights[t], choices+1
			}
		}
		if choices > 1 {
			m.movable = append(m.movable, int32(b))
		}
		t, passed := 0, weights[0]
		for lot := range menuSize {
			for passed < total*(float64(lot)+0.5)/menuSize {
				t++
				passed += weights[t]
			}
			m.lots[b*menuSize+lot] = uint8(t)
		}
	}
	return m
}

// draw returns a period for block b. One draw in sixteen ignores the regrets, so
// that every period stays in reach; that one may not be allowed.
func (m *menu) draw(b, stride int, r *random) int {
	n := r.next()
	if n>>60 == 0 {
		return r.below(stride)
	}
	return int(m.lots[b*menuSize+int(n%menuSize)])
}
