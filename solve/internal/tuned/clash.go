package tuned

import "greenup/solve/internal/graph"

// clashes says which two options cannot both be taken: they shift the same block,
// bring neighbours close together, or one needs a leg that the other delays.
type clashes struct {
	count int
	pairs []bool
	users [][]user // by block
}

// A user is an option that gives a block a regime.
type user struct {
	option int32
	to     *graph.Regime
}

// with returns, for each option, whether it clashes with option i.
func (c *clashes) with(i int) []bool { return c.pairs[i*c.count:][:c.count] }

func (l *lane) findClashes() {
	c, options := &l.clashes, l.pool.options
	if c.users == nil {
		c.users = make([][]user, l.N)
	}
	c.count = len(options)
	c.pairs = append(c.pairs[:0], make([]bool, c.count*c.count)...)
	for b := range c.users {
		c.users[b] = c.users[b][:0]
	}
	for i, o := range options {
		for _, s := range o.shifts {
			c.users[s.block] = append(c.users[s.block], user{int32(i), s.to})
		}
	}
	for i, o := range options {
		mark := func(b int32, clashes func(to *graph.Regime) bool) {
			for _, u := range c.users[b] {
				if clashes(u.to) {
					c.with(i)[u.option], c.with(int(u.option))[i] = true, true
				}
			}
		}
		for _, s := range o.shifts {
			mark(s.block, func(*graph.Regime) bool { return true })
			for _, b := range l.Neighbours(int(s.block)) {
				mark(b, func(to *graph.Regime) bool { return s.to.Near.Meets(to.Opens) })
			}
		}
		for _, d := range o.delays {
			for b := l.First[d.leg]; b < l.First[l.End[d.leg]]; b++ {
				mark(b, func(to *graph.Regime) bool { return to.First < d.to })
			}
		}
		c.with(i)[i] = false
	}
}
