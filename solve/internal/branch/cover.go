package branch

import "math"

// leastCoverExcess is in lumps. These rows are long, so one that is barely broken does not pay.
const leastCoverExcess = 0.03

// A cut is some of a block's yield in a period, beyond the least that it can be.
type cut struct {
	volume, share float64
}

// separateCover adds a row that sees that a period's cuts are lumpy. Counted in lumps of some size and rounded down,
// they add up to no more than the period's room does (mixed-integer rounding).
// Each cut's own size is tried as the lump.
func (s *separator) separateCover(d *domain, t int) {
	room := d.room[t] - d.taken[t]
	if room <= 0 || math.IsInf(room, 1) {
		return
	}
	var cuts []cut
	for b, chosen := range s.chosen {
		for _, j := range chosen {
			if v := s.volume(j, t) - d.least[b*s.T+t]; v > 0 {
				cuts = append(cuts, cut{v, s.x[j]})
			}
		}
	}
	best, most := 0.0, leastCoverExcess
	for _, c := range cuts {
		if c.share > 1-whole || c.volume < room/8 {
			continue
		}
		excess := -math.Floor(room / c.volume)
		for _, other := range cuts {
			excess += other.share * lumps(other.volume/c.volume, room/c.volume)
		}
		if excess > most {
			best, most = c.volume, excess
		}
	}
	if best == 0 {
		return
	}
	var entries []entry
	for j, b := range s.owner {
		if v := s.volume(int32(j), t) - d.least[int(b)*s.T+t]; v > 0 && d.high[j] != 0 {
			if n := lumps(v/best, room/best); n > minExcess {
				entries = append(entries, entry{At: int32(j), Value: n})
			}
		}
	}
	s.found = append(s.found, s.atMost(entries, math.Floor(room/best)))
}

// lumps rounds a size down, but for the part of its fraction that is beyond the room's.
// Sizes that fit the room together still do so.
func lumps(size, room float64) float64 {
	spare := room - math.Floor(room)
	if spare > 0.99 { // where rounding would be magnified
		return math.Floor(size)
	}
	return math.Floor(size) + max(0, size-math.Floor(size)-spare)/(1-spare)
}
