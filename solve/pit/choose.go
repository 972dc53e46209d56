package pit

import "slices"

// The base of a block that has no nodes.
const unmet, outside = 0, -1

// choose gives nodes to the blocks in doubt: ore, which is worth digging in some
// period, and what lies above it. No other block is ever dug. It also leaves out
// air, which is worth nothing at any time and has only air above it.
//
// The search is depth first, so that each block is numbered after those above it,
// and near them. That is the order in which the cut is fastest.
func (g *graph) choose() {
	g.base, g.blocks = make([]int32, g.mine.blocks()), make([]int32, 0, g.mine.blocks())
	var stack []int32 // of blocks to meet, and the complements of those to place
	for ore := range int32(len(g.base)) {
		if g.base[ore] != unmet || g.appraise(ore) == 0 {
			continue
		}
		for stack = append(stack, ore); len(stack) > 0; {
			b := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; b < 0 {
				g.place(^b)
			} else if g.base[b] == unmet {
				stack = g.meet(stack, b)
			}
		}
	}
}

// meet stacks a block to be placed, once those above it have been.
func (g *graph) meet(stack []int32, block int32) []int32 {
	above := g.above(block)
	g.precedences += len(above)
	stack = append(stack, ^block)
	for _, a := range slices.Backward(above) {
		if g.base[a] == unmet {
			stack = append(stack, a)
		}
	}
	return stack
}

func (g *graph) place(block int32) {
	if g.isAir(block) {
		g.base[block], g.air = outside, append(g.air, block)
		return
	}
	g.base[block], g.blocks = int32(sink+len(g.blocks)*g.mine.Periods), append(g.blocks, block)
}

func (g *graph) isAir(block int32) bool {
	return g.appraise(block) == 0 && slices.Min(g.worth) == 0 &&
		!slices.ContainsFunc(g.above(block), func(a int32) bool { return g.base[a] != outside })
}

// clearAir digs each block of air as late as those under it allow.
func (g *graph) clearAir(dug []int) {
	if len(g.air) == 0 {
		return
	}
	for _, blocks := range [][]int32{g.blocks, g.air} {
		for _, b := range slices.Backward(blocks) {
			t := dug[b]
			if t == Never {
				continue
			}
			for _, a := range g.above(b) {
				if dug[a] == Never || dug[a] > t {
					dug[a] = t
				}
			}
		}
	}
}
