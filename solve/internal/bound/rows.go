package bound

import (
	"cmp"
	"slices"

	"greenup/solve/internal/graph"
)

// mostIdle is the number of rounds for which a row is kept without a price.
const mostIdle = 4

// hair keeps a fading mean out of the tiny numbers at which processors are slow.
const hair = 1e-20

// always stands for a variable of leg 0, which is 1 in every solution.
const always = -1

// A rule says that in every legal schedule its cuts add up to at most so many times its tie, plus its eases.
// All are variables.
type rule struct {
	cuts, eases  []int32
	tie, allowed int32
}

func (u *rule) start(tie int32, allowed int) { *u = rule{u.cuts[:0], u.eases[:0], tie, int32(allowed)} }

// A row is a rule with its price. A step reads them all, so they are kept small.
type row struct {
	price, momentum float32
	scale           float32 // the money at stake, which sizes its steps
	tie             int32
	cuts, eases     uint16 // how many
	allowed         uint8
	idle            uint8 // rounds for which its price has been 0
}

// A label is what only the upkeep of the list needs to know of a row.
type label struct {
	key   uint64
	start int32 // in the variables
	place int32 // rows are kept in the order of this
}

// rows holds rows being priced. Only those that the relaxed solutions break
// are taken in, and those that stay unpriced are dropped again.
type rows struct {
	table
	known map[uint64]struct{}

	arranged int // the leading rows that are in order
	spare    table
	added    []int32
}

type table struct {
	list      []row
	labels    []label
	variables []int32 // each row's cuts and then its eases, end to end
}

// add takes in a row unless it is there already. A clash of keys only loses a row.
func (r *rows) add(u *rule, scale float64) {
	key := graph.Mix(uint64(u.allowed), uint64(u.tie)<<32)
	for _, v := range u.cuts {
		key += graph.Mix(0, graph.Mix(0, uint64(v)))
	}
	if _, known := r.known[key]; known || len(u.cuts)+len(u.eases) >= 1<<16 {
		return
	}
	if r.known == nil {
		r.known = map[uint64]struct{}{}
	}
	r.known[key] = struct{}{}
	// A step then passes once over the variables, and meets rows of one length together, which the processor foresees.
	place := u.cuts[0]&^(1<<12-1) | int32(min(len(u.cuts), 1<<12-1))
	r.labels = append(r.labels, label{key, int32(len(r.variables)), place})
	r.list = append(r.list, row{
		scale:   float32(scale),
		tie:     u.tie,
		cuts:    uint16(len(u.cuts)),
		eases:   uint16(len(u.eases)),
		allowed: uint8(u.allowed),
	})
	r.variables = append(append(r.variables, u.cuts...), u.eases...)
}

// arrange drops the rows that have had no price for several rounds, and merges those added since with the others.
func (r *rows) arrange() {
	added := r.added[:0]
	for i := r.arranged; i < len(r.list); i++ {
		added = append(added, int32(i))
	}
	slices.SortFunc(added, func(a, b int32) int { return cmp.Or(int(r.labels[a].place-r.labels[b].place), int(a-b)) })
	r.added = added
	next := table{
		slices.Grow(r.spare.list[:0], len(r.list)), slices.Grow(r.spare.labels[:0], len(r.list)),
		slices.Grow(r.spare.variables[:0], len(r.variables)),
	}
	for old := 0; old < r.arranged || len(added) > 0; {
		i := old
		if old == r.arranged || len(added) > 0 && r.labels[added[0]].place < r.labels[old].place {
			i, added = int(added[0]), added[1:]
		} else {
			old++
		}
		row, l := r.list[i], r.labels[i]
		if row.idle++; row.idle > mostIdle {
			delete(r.known, l.key)
			continue
		}
		next.list = append(next.list, row)
		next.labels = append(next.labels, label{l.key, int32(len(next.variables)), l.place})
		next.variables = append(next.variables, r.variables[l.start:][:row.cuts+row.eases]...)
	}
	r.table, r.spare, r.arranged = next, r.table, len(next.list)
}

// step moves each price along its row's excess in the last solution, and charges it to the gains.
// It returns what the rows that are tied to leg 0 add to the bound.
func (r *rows) step(chosen []uint8, gain []float64, size float32) (constant float64) {
	variables := r.variables
	for i := range r.list {
		row := &r.list[i]
		cuts, eases := variables[:row.cuts], variables[row.cuts:][:row.eases]
		variables = variables[len(cuts)+len(eases):]
		excess := -int(row.allowed)
		if row.tie != always {
			excess *= int(chosen[row.tie])
		}
		for _, v := range cuts {
			excess += int(chosen[v])
		}
		for _, v := range eases {
			excess -= int(chosen[v])
		}
		row.momentum = momentum*row.momentum + (1-momentum)*float32(excess) - hair
		if row.price += size * row.scale * row.momentum; row.price <= 0 {
			row.price = 0
			continue
		}
		price := float64(row.price)
		if row.idle = 0; row.tie != always {
			gain[row.tie] += price * float64(row.allowed)
		} else {
			constant += price * float64(row.allowed)
		}
		for _, v := range cuts {
			gain[v] -= price
		}
		for _, v := range eases {
			gain[v] += price
		}
	}
	return constant
}
