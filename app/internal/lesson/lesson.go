package lesson

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/geo/adjacency"
	"greenup/solve"
	"greenup/solve/estate"
)

const (
	mostBlocks  = 30
	periodYears = 10
)

// A Lesson is a file with the forest that it draws.
type Lesson struct {
	File
	Problem *solve.Problem
	Opening solve.Schedule // the one that the learner starts from
	// Picture holds the map, and the problem as it is drawn.
	Picture picture.Plan
	// LegLabels name the legs, with their costs.
	LegLabels []canvas.Label
}

// ground converts from the map's columns and rows, counted from its top left corner.
func (l *Lesson) ground(p [2]float64) orb.Point {
	side := math.Sqrt(l.CellHectares * 1e4)
	return orb.Point{p[0] * side, -p[1] * side}
}

func (l *Lesson) build() error {
	p := &solve.Problem{Periods: l.Periods, PeriodYears: periodYears, DiscountRate: l.DiscountRate, Rules: solve.Rules{Greenup: l.Greenup, MaxOpening: l.MaxOpening}}
	if l.FlowTolerance != nil {
		p.Rules.FlowBand, p.Rules.FlowTolerance = true, *l.FlowTolerance
	}
	l.Problem, l.Picture = p, picture.Plan{Title: l.Title}
	paths, err := l.addLegs()
	if err != nil {
		return err
	}
	shapes, err := l.addBlocks()
	if err != nil {
		return err
	}
	found, err := adjacency.Find(context.Background(), shapes, adjacency.Options{})
	if err != nil {
		return err
	}
	for _, pair := range found.Pairs {
		p.Pairs, l.Picture.Borders = append(p.Pairs, solve.Pair{A: pair.A, B: pair.B}), append(l.Picture.Borders, pair.Border)
	}
	var mills []orb.Point
	if l.Mill != nil {
		mills = append(mills, l.ground(*l.Mill))
	}
	l.Picture.Map = canvas.NewMap(shapes, paths, mills)
	if l.Kind == Neighbours && l.SubjectBlock() < 0 {
		return fmt.Errorf("the subject %q is not on the map", l.Subject)
	}
	l.Picture.Problem = estate.From(p)
	return p.Validate()
}

// SubjectBlock returns the block whose neighbours are asked for.
func (l *Lesson) SubjectBlock() int { return slices.Index(l.Picture.IDs, l.Subject) }

func (l *Lesson) leg(id string) (int, error) {
	i := slices.IndexFunc(l.Legs, func(leg fileLeg) bool { return leg.ID == id })
	if id == "" {
		return solve.NoLeg, nil
	}
	if i < 0 {
		return 0, fmt.Errorf("there is no leg %q", id)
	}
	return i, nil
}

func (l *Lesson) addLegs() (paths []orb.MultiLineString, err error) {
	for _, leg := range l.Legs {
		parent, err := l.leg(leg.Parent)
		if err != nil {
			return nil, fmt.Errorf("leg %s: %w", leg.ID, err)
		}
		if len(leg.Path) < 2 || slices.ContainsFunc(leg.Path, func(p [2]float64) bool { return math.Abs(p[0])+math.Abs(p[1]) > 1e4 }) {
			return nil, fmt.Errorf("leg %s: its path needs two or more points on the map", leg.ID)
		}
		var line orb.LineString
		for _, point := range leg.Path {
			line = append(line, l.ground(point))
		}
		paths, l.Problem.Legs = append(paths, orb.MultiLineString{line}), append(l.Problem.Legs, solve.Leg{Parent: parent, Cost: leg.Cost})
		// The empty second line lifts the text clear of the road.
		l.LegLabels = append(l.LegLabels, canvas.Label{At: line[len(line)-2:].Bound().Center(), Text: fmt.Sprintf("%s: %g\n", leg.ID, leg.Cost)})
	}
	return paths, nil
}

// addBlocks reads the map, on which each letter fills one rectangle.
func (l *Lesson) addBlocks() (shapes []orb.MultiPolygon, err error) {
	cells := map[string]orb.MultiPoint{}
	for row, text := range l.Map {
		for column, letter := range []rune(text) {
			if letter != '.' && letter != ' ' {
				cells[string(letter)] = append(cells[string(letter)], orb.Point{float64(column), float64(row)})
			}
		}
	}
	if len(cells) == 0 || len(cells) > mostBlocks {
		return nil, fmt.Errorf("the map has %d blocks; it must have 1 to %d", len(cells), mostBlocks)
	}
	for id := range l.Blocks {
		if cells[id] == nil {
			return nil, fmt.Errorf("block %s is not on the map", id)
		}
	}
	p := l.Problem
	for _, id := range slices.Sorted(maps.Keys(cells)) {
		box := cells[id].Bound()
		box.Max = orb.Point{box.Max[0] + 1, box.Max[1] + 1}
		given, listed := l.Blocks[id]
		leg, err := l.leg(given.Road)
		switch {
		case float64(len(cells[id])) != (box.Right()-box.Left())*(box.Top()-box.Bottom()):
			return nil, fmt.Errorf("block %s is not one rectangle on the map", id)
		case !listed && l.Kind != Neighbours:
			return nil, fmt.Errorf("block %s is on the map but not under blocks", id)
		case err != nil:
			return nil, fmt.Errorf("block %s: %w", id, err)
		case min(given.Start, given.Lock) < 0 || max(given.Start, given.Lock) > p.Periods:
			return nil, fmt.Errorf("block %s: its start and lock must be among the %d periods", id, p.Periods)
		}
		b := solve.Block{Leg: leg, Lock: given.Lock, Age: 100, Area: float64(len(cells[id])) * l.CellHectares}
		for t := range p.Periods {
			b.Volume, b.Margin = append(b.Volume, given.Volume), append(b.Margin, given.Margin*p.Discount(t+1))
		}
		p.Blocks, l.Picture.IDs, l.Opening = append(p.Blocks, b), append(l.Picture.IDs, id), append(l.Opening, max(given.Lock, given.Start))
		shapes = append(shapes, orb.MultiPolygon{orb.MultiPoint{l.ground(box.Min), l.ground(box.Max)}.Bound().ToPolygon()})
	}
	return shapes, nil
}
