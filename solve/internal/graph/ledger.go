package graph

import (
	"slices"

	"greenup/solve/estate"
)

// A Ledger is a measure that some target limits, with one figure for each group and period.
// Targets that measure the same thing share one, if they count the same blocks or none in common.
// Ledger 0 is all the volume removed.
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
	targets := s.Problem.Targets
	s.Ledgers = []Ledger{{Measure: estate.Cut(estate.Volume), Groups: 1}}
	s.LedgerOf, s.firstGroup = make([]int, len(targets)), make([]int, len(targets))
	for i := range targets {
		t := &targets[i]
		twin := slices.IndexFunc(targets[:i], func(u estate.Target) bool {
			return u.Limits() && u.Measure == t.Measure &&
				len(u.Groups) == len(t.Groups) && slices.Equal(u.Member, t.Member)
		})
		if twin >= 0 {
			s.LedgerOf[i], s.firstGroup[i] = s.LedgerOf[twin], s.firstGroup[twin]
		} else if t.Limits() {
			s.LedgerOf[i], s.firstGroup[i] = s.enter(t.Measure, max(len(t.Groups), 1), t.Member)
		}
	}
	s.listRows()
	for _, r := range s.Given {
		ledger := &s.Ledgers[s.LedgerOf[r.Target]]
		ledger.periods = ledger.periods.Or(Span(r.From-1, r.To-1))
		ledger.periods.Add(r.Period - 1)
		for _, part := range r.Parts {
			at, _ := s.enter(part.Measure(), 1, nil)
			s.Ledgers[at].periods.Add(part.Period - 1)
		}
	}
	for at := range s.Ledgers {
		l := &s.Ledgers[at]
		l.At, s.Entries, s.Channels = s.Entries, s.Entries+l.Groups*s.T, append(s.Channels, Channel{Ledger: at})
		if l.Measure.Output == estate.Income {
			s.Channels = append(s.Channels, Channel{at, true})
		}
		if l.Measure.Standing {
			s.standing = s.standing.Or(l.periods)
		}
	}
}

func (s *Set) listRows() {
	s.Given = slices.DeleteFunc(s.Problem.Rows(), func(r estate.Row) bool {
		return !s.Problem.Targets[r.Target].Limits()
	})
}

// enter finds room for some groups of blocks in a ledger of a measure, and returns that ledger and
// the first of their places in it.
func (s *Set) enter(m estate.Measure, groups int, member []int32) (ledger, first int) {
	ledger = slices.IndexFunc(s.Ledgers, func(l Ledger) bool {
		if l.Measure != m || l.member == nil || member == nil {
			return l.Measure == m && l.member == nil && member == nil && l.Groups == groups
		}
		for b, group := range member {
			if group >= 0 && l.member[b] >= 0 {
				return false
			}
		}
		return true
	})
	if ledger < 0 {
		s.Ledgers = append(s.Ledgers, Ledger{Measure: m, Groups: groups, member: slices.Clone(member)})
		return len(s.Ledgers) - 1, 0
	}
	l := &s.Ledgers[ledger]
	if member != nil {
		first, l.Groups = l.Groups, l.Groups+groups
	}
	for b, group := range member {
		if group >= 0 {
			l.member[b] = group + int32(first)
		}
	}
	return ledger, first
}

// Under returns the set with other targets.
// They may only limit the volume removed, or what one of its own limits in the same place in the list.
func (s *Set) Under(targets []estate.Target) *Set {
	other, problem := *s, *s.Problem
	problem.Targets, other.Problem = targets, &problem
	resized := func(list []int) []int { return append(slices.Clone(list), make([]int, len(targets))...)[:len(targets)] }
	other.LedgerOf, other.firstGroup = resized(s.LedgerOf), resized(s.firstGroup)
	other.listRows()
	return &other
}

// Figure returns the one that holds the value of a row's group in a period, which counts from 1.
func (s *Set) Figure(r *estate.Row, period int) int32 {
	return int32(s.Ledgers[s.LedgerOf[r.Target]].At + (s.firstGroup[r.Target]+r.Group)*s.T + period - 1)
}

// A Multiple is a weight on one figure.
type Multiple struct {
	Figure int32
	Weight float64
}

// Difference returns the figures that add up to a row's value less its limit, but for the fixed part of that.
func (s *Set) Difference(r *estate.Row) []Multiple {
	sum := []Multiple{{s.Figure(r, r.Period), 1}}
	for period := r.From; period > 0 && period <= r.To; period++ {
		sum = append(sum, Multiple{s.Figure(r, period), -r.Share / float64(r.To-r.From+1)})
	}
	for _, part := range r.Parts {
		ledger, _ := s.enter(part.Measure(), 1, nil) // it is there already
		sum = append(sum, Multiple{int32(s.Ledgers[ledger].At + part.Period - 1), -part.Weight})
	}
	return sum
}

// AppendPosts appends, for each channel, where the amounts of some land in one of the problem's blocks go.
func (s *Set) AppendPosts(posts []Post, block int, size float64) []Post {
	for _, c := range s.Channels {
		ledger := &s.Ledgers[c.Ledger]
		post := Post{size, int32(ledger.At)}
		if c.Priced {
			post.Weight *= s.Problem.Blocks[block].Price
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

// Tally adds (sign 1) or removes (sign -1) a block's terms in a list of figures.
func Tally(figures []float64, posts []Post, terms []Term, sign float64) {
	for _, t := range terms {
		post := posts[t.Channel]
		figures[post.Figure+int32(t.Period)] += sign * post.Weight * t.Amount
	}
}

// Fixed returns what the land that no treatment reaches adds to each figure.
func (s *Set) Fixed() []float64 {
	figures, step := make([]float64, s.Entries), s.Problem.NewStep()
	var posts []Post
	var terms []Term
	for b := 0; b < len(s.Problem.Blocks) && s.standing != (PeriodSet{}); b++ {
		for _, stand := range s.Problem.Blocks[b].Untreatable() {
			posts, terms = s.AppendPosts(posts[:0], b, stand.Size), terms[:0]
			for t, state := 0, stand.Start; t < s.T; t, state = t+1, step.Next {
				stand.Growth.Step(state, t+1, estate.None, step)
				terms = s.AppendTerms(terms, t, estate.None, step)
			}
			Tally(figures, posts, terms, 1)
		}
	}
	return figures
}

// AppendTerms adds what a step brings to each channel but the first, which arcs hold as their volume.
func (s *Set) AppendTerms(terms []Term, t, treatment int, step *estate.Step) []Term {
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
