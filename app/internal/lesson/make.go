package lesson

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/estate"
)

// A Draft is what a teacher chooses of a lesson that is made from a forest.
type Draft struct {
	Words
	Rules
	Periods int
	NoRoads bool
}

// NewDraft returns the choices that suit a project. Its flow rule is not among them: few blocks can seldom keep one.
func NewDraft(p *project.Project) Draft {
	a, periods := p.Problem.Adjacency, 8
	if p.Regrows() { // a second crop takes long
		periods = MostPeriods
	}
	return Draft{
		Words: Words{Title: p.Sources.Title()}, Rules: Rules{Greenup: a.Greenup, MaxOpening: a.MaxOpening},
		Periods: min(p.Problem.Periods, periods),
	}
}

// CheckBlocks says why no lesson can be made of some of a project's blocks, if that is so.
func CheckBlocks(p *project.Project, blocks []int) error {
	if err := p.NeedsMap("a lesson"); err != nil {
		return err
	}
	if len(blocks) == 0 || len(blocks) > MostBlocks {
		return fmt.Errorf("a lesson takes 1 to %d blocks, and the selection has %s",
			MostBlocks, words.Number(float64(len(blocks)), 0))
	}
	if i := slices.IndexFunc(blocks, func(b int) bool { return len(p.Shape(b)) == 0 }); i >= 0 {
		return fmt.Errorf("%s has no shape to draw", p.Name(blocks[i]))
	}
	return nil
}

// Make returns a lesson on some of a project's blocks, which needs none of its files. The notes say what the lesson
// leaves out of the project. It refuses one in which there is nothing to find.
func Make(ctx context.Context, p *project.Project, blocks []int, d Draft) (l *Lesson, notes []string, err error) {
	most := float64(min(p.Problem.Periods, MostPeriods))
	if err := cmp.Or(CheckBlocks(p, blocks), within("the number of periods", float64(d.Periods), 1, most)); err != nil {
		return nil, nil, err
	}
	if d.MaxOpening > 0 && d.Greenup == 0 {
		return nil, nil, errors.New("a maximum opening needs a green-up of at least 1 period")
	}
	m := maker{Project: p, blocks: readingOrder(p, blocks), file: File{
		Format: format, Words: d.Words, Rules: d.Rules, Periods: d.Periods, PeriodYears: p.Problem.PeriodYears,
		DiscountRate: p.Problem.DiscountRate, VolumeUnit: p.Units.VolumeName, Blocks: map[string]fileBlock{},
	}}
	m.origin = p.Map.BlockBound(m.blocks[0]).Min
	if p.Units.US {
		m.file.Units = "us"
	}
	if !p.Problem.ForMoney() || p.Model != nil { // a model has no margins
		m.file.Maximise = "volume"
	}
	if err := m.takeBlocks(); err != nil {
		return nil, nil, err
	}
	if !d.NoRoads && m.file.Maximise == "" {
		m.takeRoads()
	}
	m.describe()
	if l, err = build(m.file); err != nil {
		return nil, nil, err
	}
	a, err := l.Solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	if a.Value <= 0 {
		return nil, nil, errors.New("the best plan for these blocks is to harvest nothing; " +
			"choose others, leave out the roads, or ease the rules")
	}
	return l, m.leftOut(a), nil
}

// A maker copies part of a project into a lesson file.
type maker struct {
	*project.Project
	blocks []int
	origin orb.Point // of the lesson's coordinates, which do not say where the forest is
	file   File
	trunk  bool // some road that every block needs is taken as built
}

// readingOrder returns blocks from north to south, in bands that each go from west to east.
func readingOrder(p *project.Project, blocks []int) []int {
	var height float64
	for _, b := range blocks {
		box := p.Map.BlockBound(b)
		height += (box.Top() - box.Bottom()) / float64(len(blocks))
	}
	band := func(b int) float64 { return rounded(-p.Map.Anchor(b)[1]/height, 0) }
	return slices.SortedFunc(slices.Values(blocks), func(a, b int) int {
		return cmp.Or(cmp.Compare(band(a), band(b)), cmp.Compare(p.Map.Anchor(a)[0], p.Map.Anchor(b)[0]), a-b)
	})
}

// letters names the blocks from A to Z, and then from AA.
func letters(i int) string { return strings.Repeat("A", i/26) + string(rune('A'+i%26)) }

// local returns a line in the lesson's coordinates, to a tenth of a metre.
func (m *maker) local(line []orb.Point) []orb.Point {
	moved := make([]orb.Point, len(line))
	for i, p := range line {
		moved[i] = orb.Point{rounded(p[0]-m.origin[0], 1), rounded(p[1]-m.origin[1], 1)}
	}
	return moved
}

func (m *maker) takeBlocks() error {
	names := m.Problem.Treatments
	if len(names) == 1 {
		names = []string{harvest}
	}
	for i, b := range m.blocks {
		states, err := tabulate(m.Problem, b, m.file.Periods, names)
		if err != nil {
			return fmt.Errorf("%s: %w", m.Name(b), err)
		}
		shape := m.Shape(b).Clone()
		for _, polygon := range shape {
			for r, ring := range polygon {
				polygon[r] = m.local(ring)
			}
		}
		area := rounded(m.Problem.Blocks[b].Opened(), 2)
		m.file.Blocks[letters(i)] = fileBlock{From: m.Label(b), Area: area, Shape: shape, States: states}
	}
	for _, pair := range m.Problem.Pairs {
		if a, b := slices.Index(m.blocks, pair.A), slices.Index(m.blocks, pair.B); a >= 0 && b >= 0 {
			m.file.Pairs = append(m.file.Pairs, [2]string{letters(a), letters(b)})
		}
	}
	return nil
}

// takeRoads copies the roads to the blocks. Legs that serve the same blocks become one, and
// those that serve them all are taken as built: the rest of the forest would share their cost.
func (m *maker) takeRoads() {
	served, all := map[int]uint32{}, uint32(0) // sets of the lesson's blocks
	for i, b := range m.blocks {
		for leg := m.Problem.Blocks[b].Leg; leg != solve.NoLeg; leg = m.Problem.Legs[leg].Parent {
			served[leg], all = served[leg]|1<<i, all|1<<i
		}
	}
	places, taken := map[uint32]int{}, map[int]bool{} // among the lesson's legs, by the blocks served
	for i, b := range m.blocks {
		block, parent := m.file.Blocks[letters(i)], ""
		var way []int
		for leg := m.Problem.Blocks[b].Leg; leg != solve.NoLeg; leg = m.Problem.Legs[leg].Parent {
			way = append(way, leg)
		}
		for _, leg := range slices.Backward(way) {
			cost := m.Problem.Legs[leg].Cost
			if cost == 0 || served[leg] == all {
				m.trunk = m.trunk || cost > 0
				continue
			}
			if _, known := places[served[leg]]; !known {
				places[served[leg]] = len(m.file.Legs)
				m.file.Legs = append(m.file.Legs, fileLeg{ID: fmt.Sprint("r", len(m.file.Legs)+1), Parent: parent})
			}
			merged := &m.file.Legs[places[served[leg]]]
			if parent = merged.ID; !taken[leg] {
				taken[leg], merged.Cost = true, rounded(merged.Cost+cost, 2)
				for _, line := range m.Road(leg).Path {
					merged.Lines = append(merged.Lines, m.local(line))
				}
			}
		}
		block.Road = parent
		m.file.Blocks[letters(i)] = block
	}
}

// describe gives the lesson a task if it has none, and puts its rules after its text.
func (m *maker) describe() {
	f := &m.file
	task, figures := "Find the legal plan with the most net income.", "The table shows margins in today's money."
	if f.Maximise != "" {
		task, figures = "Find the legal plan that harvests the most.", m.Units.Label("The table shows volumes in m³.")
	}
	figures += " A dash marks a block that is too young or may not be treated."
	said := []string{fmt.Sprintf("A period is %g years.", f.PeriodYears), figures}
	switch {
	case f.MaxOpening > 0:
		said = append(said, fmt.Sprintf("A harvested block is open for %s. "+
			"Neighbours that are open together may cover %s.",
			words.Count(f.Greenup, "period"), m.Units.Area(f.MaxOpening, -1)))
	case f.Greenup > 0:
		said = append(said, "Neighbours must be harvested at least "+words.Count(f.Greenup, "period")+" apart, "+
			"so the table strikes out what they bar.")
	}
	if f.FlowTolerance != nil {
		said = append(said, "Each period's volume must lie within "+Number(100**f.FlowTolerance)+"% of the mean.")
	}
	if f.EndingInventory > 0 {
		said = append(said, "At least "+Number(100*f.EndingInventory)+"% of today's volume must stand at the end.")
	}
	if f.Legs != nil {
		said = append(said, "A road is paid for once, when it is first needed.")
	}
	f.Task, f.Text = cmp.Or(strings.TrimSpace(f.Task), task), strings.TrimSpace(f.Text+"\n\n"+strings.Join(said, " "))
}

// leftOut says how the lesson differs from the project.
func (m *maker) leftOut(a *Answer) (notes []string) {
	p := m.Problem
	var targets []string
	for i := range p.Targets {
		ownBand := i == 0 && m.Settings.On(settings.FlowTolerance) && m.file.FlowTolerance != nil
		if t := &p.Targets[i]; t.Limits() && !ownBand {
			targets = append(targets, t.Name)
		}
	}
	locked := slices.ContainsFunc(m.blocks, func(b int) bool { return p.Blocks[b].Locked() })
	for _, note := range []struct {
		holds bool
		text  string
	}{
		{targets != nil, "The targets for the whole forest are left out: " + words.List(targets, 4) + "."},
		{locked, "The blocks' locks are left out."},
		{p.Adjacency.MaxViolations > 0, "No violation of green-up is allowed."},
		{m.trunk, "The road that all of the blocks need is taken as built."},
		{p.Upkeep != nil, "The roads' upkeep is left out."},
		{m.file.Maximise != "" && p.Maximise != p.Outputs[estate.Volume], "The aim is the most volume."},
		{!a.Proved, "The solver's best plan is not proved optimal, so work is marked against that plan."},
	} {
		if note.holds {
			notes = append(notes, note.text)
		}
	}
	return notes
}
