package patchworks

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"greenup/solve/estate"
)

// A place is where a stand is in one year, which is counted from the start.
type place struct {
	track  int
	offset float64
	year   int
	ready  int // the first year in which it may be treated
}

// placeOf returns a stand's place when a period begins. In its state, Kind is its track, Age its
// offset, Ready as in a place, and Since names the products that it has yet to book.
func (m *model) placeOf(s estate.State, period int) place {
	return place{s.Kind, s.Age, (period - 1) * m.years, s.Ready}
}

func (p place) in(year int) place {
	return place{p.track, p.offset + float64(year-p.year), year, p.ready}
}

// An event is a treatment in a year.
type event struct {
	year, treatment int
	line            int // in a schedule
}

func (w *window) holds(p place) bool {
	return p.year >= p.ready && w.begin-1e-9 <= p.offset && p.offset <= w.end+1e-9
}

func (w *window) after(p place) place {
	next := place{w.next, w.offset, p.year, p.year + w.retain}
	if w.relative {
		next.offset += p.offset
	}
	return next
}

// windowFor returns the one under which a stand takes a treatment in its year, or nil.
func (m *model) windowFor(p place, treatment int, byHand bool) *window {
	windows := m.tracks[p.track].windows
	for i := range windows {
		if w := &windows[i]; w.treatment == treatment && (byHand || !w.manual) && w.holds(p) {
			return w
		}
	}
	return nil
}

// usualYear returns the middle year of the period that begins at a place or, if a treatment is not eligible then,
// the nearest in which it is; or 0.
func (m *model) usualYear(p place, treatment int) (year int) {
	middle := p.year + (m.years+1)/2
	for _, w := range m.tracks[p.track].windows {
		if w.treatment != treatment || w.manual {
			continue
		}
		first := max(float64(max(p.year+1, p.ready)), float64(p.year)+math.Ceil(w.begin-p.offset-1e-9))
		last := min(float64(p.year+m.years), float64(p.year)+math.Floor(w.end-p.offset+1e-9))
		if first > last {
			continue
		}
		near := min(max(middle, int(first)), int(last))
		by, before := max(near-middle, middle-near), max(year-middle, middle-year)
		if year == 0 || by < before || by == before && near < year {
			year = near
		}
	}
	return year
}

// pass takes a stand through a period under a treatment, or none, and returns where it ends.
// It tells of each treatment made.
// If the stand's timetable begins the period with that treatment, it takes all that the timetable
// has in the period, in those years.
func (m *model) pass(p place, treatment int, timetable []event, made func(at place, w *window)) (end place, fits bool) {
	last := p.year + m.years
	if treatment == estate.None {
		return p.in(last), true
	}
	var events []event
	for _, e := range timetable {
		if e.year > p.year && e.year <= last {
			events = append(events, e)
		}
	}
	byHand, at := len(events) > 0 && events[0].treatment == treatment, p
	for i := 0; i < len(events) && byHand; i++ {
		w := m.windowFor(at.in(events[i].year), events[i].treatment, true)
		if byHand = w != nil; byHand {
			at = w.after(at.in(events[i].year))
		}
	}
	if !byHand {
		year := m.usualYear(p, treatment)
		if year == 0 {
			return p, false
		}
		events = []event{{year: year, treatment: treatment}}
	}
	for _, e := range events {
		w := m.windowFor(p.in(e.year), e.treatment, byHand)
		made(p.in(e.year), w)
		p = w.after(p.in(e.year))
	}
	return p.in(last), true
}

// bookedIn returns the period in which a product that is made in a year counts.
func (m *model) bookedIn(a *attribute, year int) int {
	if year += a.future; a.absolute {
		year = a.future
	}
	return max(m.periodOf(year), 0)
}

// A reading is what one attribute adds to one output.
type reading struct {
	attribute
	output   int
	factor   float64
	group    int
	standing bool // the output counts among what stands, as it is not all products of their own periods
}

// readings are those of one track.
type readings struct {
	features []reading
	products map[int][]reading
}

// A booking is an amount that a later period is owed.
type booking struct {
	period, output int
	amount         float64
}

// nature is what all the growths of a planting share.
type nature struct {
	*model
	readings []readings // by track

	mu       sync.RWMutex
	bookings [][]booking // by a state's Since; the first is empty
	known    map[string]int
}

// A growth is the estate.Growth of the parts that count alike.
type growth struct {
	*nature
	block, part int // one of those parts
	timetable   []event
}

// scale returns what an attribute is multiplied by, for each unit of a part's area.
func (b *block) scale(part int, method byte) float64 {
	switch {
	case method == 'P' && b.area > 0:
		return 1 / b.area
	case method == 'N' && b.parts[part].area > 0:
		return 1 / b.parts[part].area
	}
	return 1
}

func (g *growth) read(r *reading, offset float64) float64 {
	if !g.counts(r.group, g.block, g.part) {
		return 0
	}
	return r.factor * r.curve.at(offset) * g.blocks[g.block].scale(g.part, r.method)
}

// Step implements estate.Growth.
func (g *growth) Step(from estate.State, period, treatment int, s *estate.Step) bool {
	start := g.placeOf(from, period)
	if treatment != estate.None && (g.part == unmanaged || g.timetable == nil && g.usualYear(start, treatment) == 0) {
		return false
	}
	*s = estate.Step{Age: start.offset + float64((g.years+1)/2), Cut: s.Cut, Standing: s.Standing}
	clear(s.Cut)
	clear(s.Standing)
	owed := g.owed(from.Since)
	end, fits := g.pass(start, treatment, g.timetable, func(at place, w *window) {
		if s.Opening = s.Opening || w.after(at).offset < at.offset/2; s.Cut[estate.Area] == 0 {
			s.Age, s.Cut[estate.Area] = at.offset, 1
		}
		products := g.readings[at.track].products[w.treatment]
		for i := range products {
			if r := &products[i]; r.standing {
				owed = append(slices.Clip(owed), booking{
					g.bookedIn(&r.attribute, at.year), r.output, g.read(r, at.offset),
				})
			} else {
				s.Cut[r.output] += g.read(r, at.offset)
			}
		}
	})
	features := g.readings[end.track].features
	for i := range features {
		s.Standing[features[i].output] += g.read(&features[i], end.offset)
	}
	s.Standing[estate.Area], s.AgeAfter = 1, end.offset
	s.Next = (estate.State{Kind: end.track, Age: end.offset, Since: g.settle(owed, period, s)})
	if end.ready > end.year+1 {
		s.Next.Ready = end.ready
	}
	return fits
}

func (n *nature) owed(since int) []booking {
	if since == 0 {
		return nil
	}
	n.mu.RLock()
	defer n.mu.RUnlock()
	return n.bookings[since]
}

// settle books what a period is owed, and returns the Since of what is left for later ones.
func (n *nature) settle(owed []booking, period int, s *estate.Step) int {
	var left []booking
	for _, b := range owed {
		if b.period == period {
			s.Standing[b.output] += b.amount
		} else if b.period > period && b.period <= n.about.Periods && b.amount != 0 {
			left = append(left, b)
		}
	}
	if left == nil {
		return 0
	}
	key := fmt.Sprint(left)
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.known[key] == 0 {
		n.known[key], n.bookings = len(n.bookings), append(n.bookings, left)
	}
	return n.known[key]
}
