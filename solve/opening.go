package solve

// An Opening is a connected group of blocks that are all greening up.
type Opening struct {
	Blocks    []int   // ascending
	Area      float64 // hectares
	Oversized bool    // several blocks that together exceed Rules.MaxOpening
}

// Openings returns the openings in a period, ordered by their first block. A
// block is open from the period of its cut until Rules.Greenup periods have passed.
func Openings(p *Problem, s Schedule, period int) []Opening {
	open := func(b int) bool { return s[b] <= period && p.Rules.TooClose(s[b], period) }

	group := make([]int, len(s)) // leads, step by step, to the first block of the opening
	for b := range group {
		group[b] = b
	}
	first := func(b int) int {
		for group[b] != b {
			group[b] = group[group[b]]
			b = group[b]
		}
		return b
	}
	for _, pair := range p.Pairs {
		if open(pair.A) && open(pair.B) {
			a, b := first(pair.A), first(pair.B)
			group[max(a, b)] = min(a, b)
		}
	}

	var openings []Opening
	place := make([]int, len(s)) // of each first block's opening in the list
	for b := range s {
		if !open(b) {
			continue
		}
		if first(b) == b {
			place[b] = len(openings)
			openings = append(openings, Opening{})
		}
		o := &openings[place[first(b)]]
		o.Blocks = append(o.Blocks, b)
		o.Area += p.Blocks[b].Area
		o.Oversized = len(o.Blocks) > 1 && p.Rules.MaxOpening > 0 && exceeds(o.Area, p.Rules.MaxOpening)
	}
	return openings
}
