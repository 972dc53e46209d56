package woodstock

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/internal/faults"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// An entry is one line of a schedule.
type entry struct {
	area           // its lock is -1 where none is given
	action, period int
	at             line
}

// lastPeriod returns that of a schedule, which may be nil; or 0.
func lastPeriod(schedule *imported.File) (last int) {
	if schedule == nil {
		return 0
	}
	lines, _ := splitLines(schedule) // a fault is reported when it is replayed
	for _, l := range lines {
		fields := slices.DeleteFunc(strings.Fields(l.text), func(field string) bool { return field[0] == '_' })
		if len(fields) > 0 {
			period, _ := strconv.Atoi(fields[len(fields)-1])
			last = max(last, period)
		}
	}
	return last
}

func (m *model) readSchedule(file *imported.File) (entries []entry, err error) {
	lines, err := splitLines(file)
	if err != nil {
		return nil, err
	}
	for _, l := range lines {
		if strings.EqualFold(l.text, "SCHEDULE") {
			continue
		}
		if l.keyword() != "" {
			return nil, l.unknown()
		}
		s, e := m.scan(l), entry{area: area{lock: -1}, at: l}
		for theme := range m.themes {
			e.codes = append(e.codes, strings.ToLower(s.word(fmt.Sprintf("the code of theme %d of %d",
				theme+1, len(m.themes)))))
		}
		e.age, e.size = s.whole("the age", 0, mostAge), s.number("the area")
		if s.take("_LOCK") || s.startsNumber() && m.actionsNamed(s.peek(isSpace)) == nil {
			e.lock = s.whole("the lock", 0, mostAge)
		}
		actions := s.actionNames()
		if e.period = s.whole("the period", 1, mostAge); !s.take("_EXISTING") {
			s.take("_FUTURE")
		}
		if len(actions) > 1 || e.size < 0 {
			s.fail("a line of a schedule takes one action, on an area of 0 or more")
		}
		if s.end() != nil {
			return nil, s.err
		}
		if e.action = actions[0]; e.action != m.death() && e.size > 0 { // death comes of itself
			entries = append(entries, e)
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Or(a.period-b.period, a.action-b.action) })
	return entries, nil
}

// A holding is some of one block's land.
type holding struct {
	block int
	state estate.State
	size  float64
}

// A stock is all the treatable land in one period, by type and age.
type stock struct {
	keys     []estate.State
	holdings map[estate.State][]*holding
}

func (s *stock) add(block int, state estate.State, size float64) {
	key := estate.State{Kind: state.Kind, Age: state.Age}
	if s.holdings[key] == nil {
		s.keys = append(s.keys, key)
	}
	i := slices.IndexFunc(s.holdings[key], func(h *holding) bool { return h.block == block && h.state == state })
	if i >= 0 {
		s.holdings[key][i].size += size
	} else {
		s.holdings[key] = append(s.holdings[key], &holding{block, state, size})
	}
}

// Replay implements imported.Planting.
// A line names no stand, so it takes the blocks of its type and age in their order.
func (t *planting) Replay(file *imported.File) (plan imported.Plan, warnings []string, err error) {
	entries, err := t.readSchedule(file)
	if err != nil {
		return plan, nil, err
	}
	plan.Division = make(estate.Division, len(t.problem.Blocks))
	land, step := &stock{holdings: map[estate.State][]*holding{}}, t.problem.NewStep()
	for b := range t.problem.Blocks {
		if block := &t.problem.Blocks[b]; !block.Reserved {
			land.add(b, block.Start, block.Treatable().Size)
		}
	}
	var wrong faults.List
	for period := 1; period <= t.about.Periods && wrong.Err() == nil; period++ {
		for ; len(entries) > 0 && entries[0].period == period; entries = entries[1:] {
			wrong.Add(t.take(entries[0], land, plan.Division))
		}
		next := &stock{holdings: map[estate.State][]*holding{}}
		for _, key := range land.keys {
			for _, h := range land.holdings[key] {
				after, _ := t.Divide(h.state, period, estate.None, step, nil)
				for i := 0; i < len(after) && h.size > 0; i++ {
					next.add(h.block, after[i].State, after[i].Share*h.size)
				}
			}
		}
		land = next
	}
	if len(entries) > 0 && wrong.Err() == nil {
		warnings = []string{t.about.PastHorizon(file, entries[len(entries)-1].period)}
	}
	plan.Schedule = plan.Division.Schedule()
	return plan, warnings, wrong.Err()
}

// take carries out one line.
func (t *planting) take(e entry, land *stock, division estate.Division) error {
	holdings := slices.Clone(land.holdings[estate.State{Kind: t.kindOf(e.codes), Age: float64(e.age)}])
	// Locked land goes first, as fewer of the later actions could take it.
	slices.SortStableFunc(holdings, func(a, b *holding) int { return b.state.Ready - a.state.Ready })
	left, there := e.size, 0.0
	for _, h := range holdings {
		otherLock := e.lock >= 0 && h.state.Ready != e.lock
		if there += h.size; left <= 0 || h.size <= 0 || otherLock || !t.allows(h.state, e.period, e.action) {
			continue
		}
		size := min(left, h.size)
		if h.size-size <= 1e-9*h.size { // the file's last digit leaves no sliver
			size = h.size
		}
		left, h.size = left-size, h.size-size
		division[h.block] = append(division[h.block], estate.Dose{
			Action: estate.Action{Period: e.period, Treatment: e.action},
			From:   h.state,
			Size:   size,
		})
		for _, p := range t.transit(nil, h.state, e.period, e.action) {
			land.add(h.block, p.State, p.Share*size)
		}
	}
	const rounding = 0.011 // schedules are written to as few as two decimals
	switch name := t.actions[e.action].name; {
	case left <= rounding+1e-6*e.size:
		return nil
	case there < e.size-rounding:
		return e.at.faultf("%s: period %d has an area of only %s of that type and age, not %s",
			name, e.period, words.Number(there, 3), words.Number(e.size, 3))
	default:
		return e.at.faultf("%s is not operable on that land in period %d, or it is locked or excluded", name, e.period)
	}
}

// Write implements imported.Planting.
func (t *planting) Write(w io.Writer, plan imported.Plan) error {
	sizes := map[estate.Dose]float64{}
	var doses []estate.Dose
	add := func(d estate.Dose) {
		key := estate.Dose{Action: d.Action, From: estate.State{Kind: d.From.Kind, Age: d.From.Age}}
		if _, known := sizes[key]; !known {
			doses = append(doses, key)
		}
		sizes[key] += d.Size
	}
	for _, own := range plan.Division {
		for _, d := range own {
			add(d)
		}
	}
	step := t.problem.NewStep()
	for b := 0; b < len(plan.Schedule) && plan.Division == nil; b++ {
		for _, s := range t.problem.History(b, plan.Schedule[b]) {
			t.step(s.From, s.Period, s.Treatment, step, func(on estate.Portion, action int) {
				add(estate.Dose{
					Action: estate.Action{Period: s.Period, Treatment: action},
					From:   on.State,
					Size:   on.Share * t.problem.Blocks[b].Treatable().Size,
				})
			})
		}
	}
	slices.SortFunc(doses, func(a, b estate.Dose) int {
		return cmp.Or(a.Period-b.Period, a.Treatment-b.Treatment, compareStates(a.From, b.From))
	})
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "; Written by Greenup: themes, age, area, action, period")
	for _, d := range doses {
		fmt.Fprintf(out, "%s %g %.9f %s %d\n",
			strings.Join(t.stand(d.From, 0).codes, " "), d.From.Age, sizes[d], t.actions[d.Treatment].name, d.Period)
	}
	return out.Flush()
}
