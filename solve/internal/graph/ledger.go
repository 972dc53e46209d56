package graph

import (
	"slices"

	"greenup/solve/estate"
)

// A Ledger is a measure that some target limits, with one figure for each group and period.
// Targets that measure the same thing share one. Ledger 0 is all the volume removed.
type Ledger struct {
	Measure estate.Measure
	Groups  int
	At      int // its first figure; group g's in period t is At + g×T + t

	member  []int32
	periods PeriodSet // those that rows look at
}

// A Channel carries amounts from the graphs to a ledger. Income needs two, as the
// part that comes from a block's own price is not shared with other blocks.
type Channel struct {
	Ledger int
	Priced bool // its amounts are volumes, to be multiplied by the block's price
}

// A Post says where one block's amounts in one channel go.
type Post struct {
	Weight float64 // 0 if the block does not count
	Figure int32   // that of the first period
}

// openLedgers lists the ledgers and channels that the problem's targets need.
func (s *Set) openLedgers() {
	s.Ledgers = []Ledger{{Measure: estate.Cut(estate.Volume), Groups: 1}}
	s.Channels, s.Entries, s.LedgerOf = []Channel{{}}, s.T, make([]int, len(s.Problem.Targets))
	for i := range s.Problem.Targets {
		t := &s.Problem.Targets[i]
		if !t.Limits() {
			continue
		}
		groups := max(len(t.Groups), 1)
		at := slices.IndexFunc(s.Ledgers, func(l Ledger) bool {
			return l.Measure == t.Measure && l.Groups == groups && slices.Equal(l.member, t.Member)
		})
		if at < 0 {
			at = len(s.Ledgers)
			s.Ledgers = append(s.Ledgers, Ledger{Measure: t.Measure, Groups: groups, At: s.Entries, member: t.Member})
			s.Channels, s.Entries = append(s.Channels, Channel{Ledger: at}), s.Entries+groups*s.T
			if t.Measure.Output == estate.Income {
				s.Channels = append(s.Channels, Channel{at, true})
			}
		}
		s.LedgerOf[i] = at
	}
	for _, r := range s.Problem.Rows() {
		if s.Problem.Targets[r.Target].Limits() {
			ledger := &s.Ledgers[s.LedgerOf[r.Target]]
			ledger.periods = ledger.periods.Or(Span(r.From-1, r.To-1))
			ledger.periods.Add(r.Period - 1)
			s.Given = append(s.Given, r)
		}
	}
	for _, l := range s.Ledgers {
		if l.Measure.Standing {
			s.standing = s.standing.Or(l.periods)
		}
	}
}

// AppendPosts appends, for each channel, where the amounts of a share of one of the problem's blocks go.
func (s *Set) AppendPosts(posts []Post, block int, share float64) []Post {
	b := &s.Problem.Blocks[block]
	for _, c := range s.Channels {
		ledger := &s.Ledgers[c.Ledger]
		post := Post{b.Size * share, int32(ledger.At)}
		if c.Priced {
			post.Weight *= b.Price
		}
		if ledger.member != nil {
			if post.Figure += max(ledger.member[block], 0) * int32(s.T); ledger.member[block] < 0 {
				post.Weight = 0
			}
		}
		posts = append(posts, post)
	}
	return posts
}

// appendTerms adds what a step brings to each channel but the first, which arcs hold as their volume.
func (s *Set) appendTerms(terms []Term, t, treatment int, step *estate.Step) []Term {
	for c := 1; c < len(s.Channels); c++ {
		ledger := &s.Ledgers[s.Channels[c].Ledger]
		var amount float64
		switch m := &ledger.Measure; {
		case !ledger.periods.Has(t) || !m.Counts(treatment, step):
		case m.Standing:
			amount = step.Standing[m.Output]
		case m.Output != estate.Income:
			amount = step.Cut[m.Output]
		case s.Channels[c].Priced:
			amount = step.Cut[estate.Volume]
		case step.Margin != 0:
			amount = step.Margin / s.Discount[t]
		}
		if amount != 0 {
			terms = append(terms, Term{amount, int32(c*s.T + t), uint16(c), uint8(t)})
		}
	}
	return terms
}
