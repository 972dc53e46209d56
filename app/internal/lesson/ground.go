package lesson

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"greenup/canvas"
	"greenup/geo/adjacency"
	"greenup/solve"
	"greenup/solve/estate"
)

// farthest is the limit on a shape's coordinates, in metres.
const farthest = 1e7

// layOut reads the blocks' shapes, their neighbours and the roads.
func (l *Lesson) layOut() error {
	paths, err := l.addLegs()
	if err != nil {
		return err
	}
	read := l.readShapes
	if l.Map != nil {
		read = l.readMap
	}
	shapes, pairs, err := read()
	if err != nil {
		return err
	}
	for _, pair := range pairs {
		l.Problem.Pairs = append(l.Problem.Pairs, solve.Pair{A: pair.A, B: pair.B})
		l.Picture.Borders = append(l.Picture.Borders, pair.Border)
	}
	var mills []orb.Point
	if l.Mill != nil {
		mills = append(mills, l.ground(*l.Mill))
	}
	l.Picture.Map = canvas.NewMap(shapes, paths, mills)
	return nil
}

// ground converts from the map's columns and rows, counted from its top left corner.
func (l *Lesson) ground(p orb.Point) orb.Point {
	side := math.Sqrt(l.CellHectares * 1e4)
	return orb.Point{p[0] * side, -p[1] * side}
}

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

// drawable reports whether a line has so many points, none of them beyond a limit.
func drawable(line []orb.Point, points int, limit float64) bool {
	far := func(p orb.Point) bool { return math.Abs(p[0])+math.Abs(p[1]) > limit }
	return len(line) >= points && !slices.ContainsFunc(line, far)
}

func (l *Lesson) addLegs() (paths []orb.MultiLineString, err error) {
	for _, leg := range l.Legs {
		parent, err := l.leg(leg.Parent)
		if err != nil {
			return nil, fmt.Errorf("leg %s: %w", leg.ID, err)
		}
		lines := leg.Lines
		if drawable(leg.Path, 2, 1e4) {
			var line orb.LineString
			for _, point := range leg.Path {
				line = append(line, l.ground(point))
			}
			label := canvas.Label{At: line[len(line)-2:].Bound().Center(), Text: leg.ID + ": " + Number(leg.Cost)}
			lines, l.LegLabels = orb.MultiLineString{line}, append(l.LegLabels, label)
		}
		faulty := func(line orb.LineString) bool { return !drawable(line, 2, 2*farthest) }
		if len(lines) == 0 || slices.ContainsFunc(lines, faulty) {
			return nil, fmt.Errorf("leg %s: its path needs two or more points on the map", leg.ID)
		}
		paths, l.Problem.Legs = append(paths, lines), append(l.Problem.Legs, solve.Leg{Parent: parent, Cost: leg.Cost})
	}
	return paths, nil
}

// name gives the blocks their order, in which AA comes after Z.
func (l *Lesson) name(ids []string) error {
	if len(ids) == 0 || len(ids) > MostBlocks {
		return fmt.Errorf("the map has %d blocks; it must have 1 to %d", len(ids), MostBlocks)
	}
	slices.SortFunc(ids, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	l.IDs, l.Problem.Blocks = ids, make([]estate.Block, len(ids))
	return nil
}

// readMap reads the rows of text, on which each letter fills one rectangle.
func (l *Lesson) readMap() (shapes []orb.MultiPolygon, pairs []adjacency.Pair, err error) {
	cells := map[string]orb.MultiPoint{}
	for row, text := range l.Map {
		for column, letter := range []rune(text) {
			if letter != '.' && letter != ' ' {
				cells[string(letter)] = append(cells[string(letter)], orb.Point{float64(column), float64(row)})
			}
		}
	}
	if err := l.name(slices.Collect(maps.Keys(cells))); err != nil {
		return nil, nil, err
	}
	for _, id := range slices.Sorted(maps.Keys(l.Blocks)) {
		if cells[id] == nil {
			return nil, nil, fmt.Errorf("block %s is not on the map", id)
		}
		if given := l.Blocks[id]; given.Shape != nil || given.Area != 0 || l.Pairs != nil {
			return nil, nil, errors.New("a map gives the shapes, areas and pairs, so the lesson cannot give them too")
		}
	}
	for b, id := range l.IDs {
		box := cells[id].Bound()
		box.Max = orb.Point{box.Max[0] + 1, box.Max[1] + 1}
		if float64(len(cells[id])) != (box.Right()-box.Left())*(box.Top()-box.Bottom()) {
			return nil, nil, fmt.Errorf("block %s is not one rectangle on the map", id)
		}
		l.Problem.Blocks[b].Area = float64(len(cells[id])) * l.CellHectares
		corners := orb.MultiPoint{l.ground(box.Min), l.ground(box.Max)}
		shapes = append(shapes, orb.MultiPolygon{corners.Bound().ToPolygon()})
	}
	found, err := adjacency.Find(context.Background(), shapes, adjacency.Options{})
	if err != nil {
		return nil, nil, err
	}
	return shapes, found.Pairs, nil
}

// readShapes reads blocks that come from a real map, with the neighbours that they had there.
func (l *Lesson) readShapes() (shapes []orb.MultiPolygon, pairs []adjacency.Pair, err error) {
	if err := l.name(slices.Collect(maps.Keys(l.Blocks))); err != nil {
		return nil, nil, err
	}
	faulty := func(p orb.Polygon) bool {
		return len(p) == 0 || slices.ContainsFunc(p, func(r orb.Ring) bool { return !drawable(r, 4, farthest) })
	}
	for b, id := range l.IDs {
		given := l.Blocks[id]
		if id == "" || len(given.Shape) == 0 || slices.ContainsFunc(given.Shape, faulty) {
			return nil, nil, fmt.Errorf("block %q has no shape that can be drawn, and the lesson has no map", id)
		}
		l.Problem.Blocks[b].Area, shapes = given.Area, append(shapes, given.Shape)
	}
	const snap = 1 // metres; it only shapes the borders that are drawn
	for _, pair := range l.Pairs {
		a, b := slices.Index(l.IDs, pair[0]), slices.Index(l.IDs, pair[1])
		if a < 0 || b < 0 || a == b {
			return nil, nil, fmt.Errorf("the pair %q is not two of the blocks", pair)
		}
		pairs = append(pairs, adjacency.Between(shapes, a, b, snap))
	}
	return shapes, pairs, nil
}
