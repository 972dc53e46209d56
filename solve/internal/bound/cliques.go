package bound

import (
	"context"
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/graph"
)

// A clique is a set of blocks of which no two may be cut close together, with
// the last leg common to their roads.
type clique struct {
	blocks []int32
	leg    int32
}

// exclusive reports whether two neighbours may not be cut close together, violations aside.
func exclusive(f *flat.Forest, a, b int32) bool {
	return f.Rules.Pairwise() || f.Blocks[a].Area+f.Blocks[b].Area > f.Rules.MaxOpening*(1+openingSlack)
}

// openingSlack keeps rows clear of areas that Evaluate's rounding would forgive.
const openingSlack = 1e-8

// findCliques grows a maximal clique from each pair of neighbours, keeps those that start among some blocks, and
// adds the parts of it that share a later leg than the whole does: their rows are tied to more road, so the
// whole's row does not imply them.
func findCliques(f *flat.Forest, among extent) []clique {
	var cliques []clique
	seen := map[uint64]bool{}
	var add func(blocks []int32)
	add = func(blocks []int32) {
		var key uint64
		for _, b := range blocks {
			key = graph.Mix(key, uint64(b)+1)
		}
		if len(blocks) < 2 || seen[key] {
			return
		}
		seen[key] = true
		// Blocks are in the order of the road tree, so the ends settle the common leg.
		leg := f.Common(f.Leg[blocks[0]], f.Leg[blocks[len(blocks)-1]])
		cliques = append(cliques, clique{blocks, leg})
		for len(blocks) > 0 {
			branch, n := f.Leg[blocks[0]], 1
			for branch != leg && f.Parent[branch] != leg {
				branch = f.Parent[branch]
			}
			for branch != leg && n < len(blocks) && f.Beyond(f.Leg[blocks[n]], branch) {
				n++
			}
			add(blocks[:n])
			blocks = blocks[n:]
		}
	}
	for a := int32(among.first); int(a) < among.end; a++ {
		for _, b := range f.Neighbours(int(a)) {
			if a < b && exclusive(f, a, b) {
				growCliques(f, a, b, func(blocks []int32) {
					if among.has(int(blocks[0])) {
						add(blocks)
					}
				})
			}
		}
	}
	return cliques
}

// growCliques yields maximal cliques that hold a and b: on a map, where a border
// has two ends, all of them.
func growCliques(f *flat.Forest, a, b int32, yield func([]int32)) {
	joins := func(c int32, blocks []int32) bool {
		return !slices.ContainsFunc(blocks, func(member int32) bool {
			_, neighbours := f.Link(int(c), int(member))
			return !neighbours || !exclusive(f, c, member)
		})
	}
	pair := []int32{a, b}
	var common []int32
	for _, c := range f.Neighbours(int(a)) {
		if joins(c, pair) {
			common = append(common, c)
		}
	}
	if len(common) == 0 || f.Rules.MaxViolations > 0 {
		yield(pair)
	}
	for _, third := range common[:min(len(common), 3)] {
		blocks := []int32{a, b, third}
		for _, c := range common {
			if joins(c, blocks[2:]) {
				blocks = append(blocks, c)
			}
		}
		slices.Sort(blocks)
		yield(blocks)
	}
}

// A span is the periods from first to last.
type span struct{ first, last int }

// cutWithin returns how much of a block the average solution opens in a span. A repeated opening counts
// only at the span's start, so that in one no longer than green-up no regime counts more than once.
func (d *Dual) cutWithin(b int32, s span) (sum float32) {
	if d.repeats() {
		sum = d.repeated(b, s.first)
	}
	for _, x := range d.average[int(b)*d.Stride+s.first : int(b)*d.Stride+s.last+1] {
		sum += x
	}
	return sum
}

// separateCliques adds the clique rows that the average solution breaks.
//
// At most one block of a clique is cut in a green-up window, and none unless
// their common leg is built by its end. The same holds when one block's window
// is longer by some periods, unless it could open twice in that, and the others' are shorter at both ends.
func (d *Dual) separateCliques(ctx context.Context, r *region) {
	for i, k := range r.cliques {
		if i%256 == 0 && ctx.Err() != nil {
			return
		}
		r.sums = d.runningSums(r.sums, k.blocks)
		for last, built := range d.average[d.builtVar(k.leg, 0):][:d.T] {
			if built < minExcess {
				continue
			}
			if long, stretch := d.mostBroken(k, r.sums, last, built+minExcess); long >= 0 {
				d.writeClique(&r.rule, k, last, long, stretch)
				d.addRow(r)
			}
		}
	}
}

// runningSums lists how much the average solution opens afresh before each period: of
// all some blocks, and then of each.
func (d *Dual) runningSums(sums []float32, blocks []int32) []float32 {
	sums = slices.Grow(sums[:0], (len(blocks)+1)*d.Stride)[:(len(blocks)+1)*d.Stride]
	all := sums[:d.Stride]
	clear(all)
	for i, b := range blocks {
		own, sum := sums[(i+1)*d.Stride:][:len(all)], float32(0)
		for t, x := range d.average[int(b)*d.Stride:][:len(all)] {
			own[t], all[t], sum = sum, all[t]+sum, sum+x
		}
	}
	return sums
}

// mostBroken looks among a clique's rows that end in a period for the one whose cuts come to most above a limit.
// It returns the place of the block whose window is longer, or -1 if there is no such row, and by how many periods.
func (d *Dual) mostBroken(k clique, sums []float32, last int, limit float32) (long, stretch int) {
	const rounding = 1e-5
	first, long := max(0, last-d.Rules.Greenup+1), -1
	var repeats float32
	for i := 0; d.repeats() && i < len(k.blocks); i++ {
		repeats += d.repeated(k.blocks[i], first)
	}
	if sum := sums[last+1] - sums[first] + repeats; sum > limit {
		limit, long = sum, 0
	}
	for by := 1; by < d.Rules.Greenup && by <= first; by++ {
		others := sums[last-by+1] - sums[first] + repeats
		for i, b := range k.blocks {
			own := sums[(i+1)*d.Stride:]
			sum := others + own[last+1] - own[last-by+1] + own[first] - own[first-by]
			if d.repeats() {
				sum += d.repeated(b, first-by) - d.repeated(b, first)
			}
			if sum > limit+rounding && d.Graphs[b].Gap > last-first+by {
				limit, long, stretch = sum, i, by
			}
		}
	}
	return long, stretch
}

func (d *Dual) repeated(b int32, t int) float32 {
	return d.average[d.repeatsAt+int(d.cutVar(int(b), t))]
}

func (d *Dual) writeClique(u *rule, k clique, last, long, stretch int) {
	first := max(0, last-d.Rules.Greenup+1)
	d.tie(u, k.leg, last, 1)
	for i, b := range k.blocks {
		if i == long {
			d.countCuts(u, b, span{first - stretch, last})
		} else {
			d.countCuts(u, b, span{first, last - stretch})
		}
	}
	d.easeByViolations(u, k.blocks)
}

// easeByViolations eases a clique's rule by any violations allowed: each block cut beyond
// the first makes at least one more.
func (d *Dual) easeByViolations(u *rule, blocks []int32) {
	for i := 0; i < len(blocks) && d.violable(); i++ {
		for _, c := range blocks[:i] {
			link, _ := d.Link(int(blocks[i]), int(c))
			u.eases = append(u.eases, int32(d.pairsAt+link))
		}
	}
}

// tie starts a rule that allows so many cuts if a leg is built by a period, and none if not.
func (d *Dual) tie(u *rule, leg int32, period, cuts int) {
	if u.start(d.builtVar(leg, period), cuts); leg == 0 {
		u.tie = always
	}
}

// countCuts adds a block's openings in a span to a rule.
func (d *Dual) countCuts(u *rule, b int32, s span) {
	g := d.Graphs[b]
	if g.Gap < d.Rules.Greenup {
		u.cuts = append(u.cuts, int32(d.repeatsAt)+d.cutVar(int(b), s.first))
	}
	for t := s.first; t <= s.last; t++ {
		if g.Opens.Has(t) {
			u.cuts = append(u.cuts, d.cutVar(int(b), t))
		}
	}
}
