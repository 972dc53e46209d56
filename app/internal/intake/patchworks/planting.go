package patchworks

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/intake/imported"
	"greenup/solve/estate"
)

// A planting is the model on its blocks.
type planting struct {
	*model
	problem *estate.Problem
	land    imported.Land
	outputs []output // after volume and area
}

// An output is the entries of an account that the search must follow.
type output struct {
	entries  []entry
	standing bool
}

// Plant implements imported.Model.
func (m *model) Plant(p *estate.Problem, land imported.Land) (imported.Planting, error) {
	p.Treatments = m.treatments.list
	return &planting{model: m, problem: p, land: land}, nil
}

// traits says what kinds of attribute some entries count.
func (m *model) traits(entries []entry) (standing, backdated bool) {
	counted := make([]bool, len(m.labels.list))
	for _, e := range entries {
		counted[e.label] = true
	}
	for _, t := range m.tracks {
		standing = standing || slices.ContainsFunc(t.features, func(a attribute) bool { return counted[a.label] })
		for _, products := range t.products {
			for _, a := range products {
				standing = standing || counted[a.label] && a.future != 0
				backdated = backdated || counted[a.label] && (a.future < 0 || a.absolute)
			}
		}
	}
	return standing, backdated
}

// output returns a part that counts some entries, and makes them an output of the problem if they are not.
func (t *planting) output(name string, entries []entry) (estate.Part, error) {
	const first = estate.Area + 1
	i := slices.IndexFunc(t.outputs, func(o output) bool { return slices.Equal(o.entries, entries) })
	if i < 0 {
		standing, backdated := t.traits(entries)
		if backdated {
			return estate.Part{}, fmt.Errorf("the account %s has products whose FUTURE may book them before their "+
				"treatment; it is reported, but cannot be a target", name)
		}
		i = len(t.outputs)
		t.outputs = append(t.outputs, output{entries, standing})
		t.problem.Outputs = append(t.problem.Outputs, name)
	}
	return estate.Part{Output: first + i, Standing: t.outputs[i].standing, Weight: 1}, nil
}

// Measure implements imported.Planting.
// The accounts that count the same labels, each in its own group, share one output.
func (t *planting) Measure(account string) (estate.Measure, []int32, error) {
	i, err := t.account(account)
	if err != nil {
		return estate.Measure{}, nil, err
	}
	entries, member := slices.Clone(t.accounts[i]), []int32(nil)
	group := entries[0].group
	if group >= 0 && !slices.ContainsFunc(entries, func(e entry) bool { return e.group != group }) {
		for j := range entries {
			entries[j].group = allBlocks
		}
		for _, b := range t.land.Records {
			member = append(member, map[bool]int32{true: 0, false: -1}[t.groups[group][b]])
		}
	}
	name := t.about.Accounts[i]
	if member != nil && len(entries) == 1 {
		name = t.labels.list[entries[0].label]
	}
	part, err := t.output(name, entries)
	return part.Measure(), member, err
}

// Aim implements imported.Planting.
func (t *planting) Aim(maximise string) error {
	p := t.problem
	for _, w := range t.wishes {
		target := estate.Target{
			Name:    t.about.Accounts[w.account],
			First:   1,
			Last:    p.Periods,
			Min:     math.Inf(-1),
			Max:     math.Inf(1),
			Wish:    true,
			Penalty: 1,
		}
		var err error
		if target.Measure, target.Member, err = t.Measure(target.Name); err != nil {
			return err
		}
		target.Stated = slices.DeleteFunc(slices.Clone(w.rows), func(r estate.Row) bool { return r.Period > p.Periods })
		p.Targets = append(p.Targets, target)
	}
	i, err := t.account(maximise)
	switch {
	case maximise == "" && t.wishes != nil:
		p.Aim = &estate.Aim{Name: "Objective"}
	case maximise == "":
		t.land.Note("The model has no active targets, so the volume cut is maximised; --maximise names an account.")
		fallthrough
	case err != nil && strings.EqualFold(maximise, "volume"):
		p.Maximise = p.Outputs[estate.Volume]
	case err != nil:
		return fmt.Errorf("--maximise: %w", err)
	default:
		part, err := t.output(t.about.Accounts[i], t.accounts[i])
		if err != nil {
			return fmt.Errorf("--maximise: %w", err)
		}
		p.Aim = &estate.Aim{Name: t.about.Accounts[i]}
		for part.Period = 1; part.Period <= p.Periods; part.Period++ {
			p.Aim.Parts = append(p.Aim.Parts, part)
		}
	}
	return nil
}

// newNature lists what each track adds to the outputs.
// It returns the groups that those tell apart, and whether any depends on a block's size.
func (t *planting) newNature() (n *nature, groups []int, sized bool) {
	n = &nature{
		model:    t.model,
		readings: make([]readings, len(t.tracks)),
		bookings: make([][]booking, 1),
		known:    map[string]int{},
	}
	byLabel := make([][]reading, len(t.labels.list))
	for i, o := range slices.Concat([]output{{entries: t.volume}, {}}, t.outputs) {
		for _, e := range o.entries {
			read := reading{output: i, factor: e.factor, group: e.group, standing: o.standing}
			if byLabel[e.label] = append(byLabel[e.label], read); e.group >= 0 {
				groups = append(groups, e.group)
			}
		}
	}
	readingsOf := func(attributes []attribute) (all []reading) {
		for _, a := range attributes {
			for _, r := range byLabel[a.label] {
				r.attribute = a
				all, sized = append(all, r), sized || a.method != 'A'
			}
		}
		return all
	}
	for i, track := range t.tracks {
		n.readings[i] = readings{readingsOf(track.features), map[int][]reading{}}
		for treatment, products := range track.products {
			n.readings[i].products[treatment] = readingsOf(products)
		}
	}
	return n, slices.Compact(slices.Sorted(slices.Values(groups))), sized
}

// Grow implements imported.Planting.
func (t *planting) Grow() {
	n, groups, sized := t.newNature()
	type likeness struct {
		part, own int // own is the block, where it is like no other
		groups    string
	}
	growths := map[likeness]*growth{}
	standOf := func(b, part int) estate.Stand {
		key, in := likeness{part: part, own: -1}, make([]byte, len(groups))
		for i, group := range groups {
			if t.groups[group][b] {
				in[i] = 1
			}
		}
		timetable := t.timetables[b]
		if part == unmanaged {
			timetable = nil
		}
		if key.groups = string(in); sized || timetable != nil {
			key.own = b
		}
		if growths[key] == nil {
			growths[key] = &growth{n, b, part, timetable}
		}
		p := t.blocks[b].parts[part]
		return estate.Stand{
			Growth: growths[key],
			Start:  estate.State{Kind: p.track, Age: p.offset},
			Size:   p.area,
			Area:   p.area,
		}
	}
	for i, b := range t.land.Records {
		block, main := &t.problem.Blocks[i], t.blocks[b].main()
		stand := standOf(b, main)
		block.Growth, block.Start, block.Size = stand.Growth, stand.Start, stand.Size
		if main == managed && t.blocks[b].parts[unmanaged].area > 0 {
			rest := standOf(b, unmanaged)
			block.Rest = &rest
		}
	}
}

// live takes one part of a block through the periods under a regime.
// It tells of each treatment made, and of where each period ends.
func (m *model) live(b, part int, r estate.Regime, made func(place, *window), ended func(place)) {
	p := place{track: m.blocks[b].parts[part].track, offset: m.blocks[b].parts[part].offset}
	for period := 1; period <= m.about.Periods; period++ {
		end, fits := m.pass(p, r.At(period), m.timetables[b], made)
		if p = p.in(period * m.years); fits {
			p = end
		}
		ended(p)
	}
}

// Accounts implements imported.Planting. It follows the labels themselves, and owes nothing to the growths.
func (t *planting) Accounts(p *estate.Problem, plan imported.Plan) [][]float64 {
	type use struct {
		entry
		values []float64
	}
	accounts, uses := make([][]float64, len(t.accounts)), make([][]use, len(t.labels.list))
	for i, entries := range t.accounts {
		accounts[i] = make([]float64, p.Periods)
		for _, e := range entries {
			uses[e.label] = append(uses[e.label], use{e, accounts[i]})
		}
	}
	sums := make([][]float64, len(t.labels.list)) // of one stand, by label and period
	var touched []int
	count := func(b, part int, r estate.Regime, share float64) {
		block := &t.blocks[b]
		book := func(a *attribute, offset float64, period int) {
			if uses[a.label] == nil || period < 1 || period > p.Periods {
				return
			}
			if len(sums[a.label]) == 0 {
				sums[a.label], touched = append(sums[a.label], make([]float64, p.Periods)...), append(touched, a.label)
			}
			sums[a.label][period-1] += a.curve.at(offset) * block.scale(part, a.method) * block.parts[part].area * share
		}
		t.live(b, part, r, func(at place, w *window) {
			for _, a := range t.tracks[at.track].products[w.treatment] {
				book(&a, at.offset, t.bookedIn(&a, at.year))
			}
		}, func(at place) {
			for _, a := range t.tracks[at.track].features {
				book(&a, at.offset, t.periodOf(at.year))
			}
		})
		for _, label := range touched {
			for _, u := range uses[label] {
				if t.counts(u.group, b, part) {
					floats.AddScaled(u.values, u.factor, sums[label])
				}
			}
			sums[label] = sums[label][:0]
		}
		touched = touched[:0]
	}
	for i, b := range t.land.Records {
		if kept := p.Blocks[i].Kept; t.blocks[b].parts[managed].present {
			if count(b, managed, plan.Schedule[i], 1-kept); kept > 0 {
				count(b, managed, nil, kept)
			}
		}
		if t.blocks[b].parts[unmanaged].present {
			count(b, unmanaged, nil, 1)
		}
	}
	return accounts
}
