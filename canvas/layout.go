package canvas

import (
	"image"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// NoBlock is the answer where a pixel shows no block.
const NoBlock = -1

// A layout is a map's geometry turned into pixels for one viewport. It has no
// colours, so it serves any style.
type layout struct {
	m       *Map
	view    Viewport
	size    image.Point
	blocks  []int32 // by pixel
	runs    []run   // the same, compressed, in order
	borders []borderPixel
	roads   []roadPixel
	strokes []Stroke // those whose widths the roads have
	roadAt  []int32  // by pixel, 1 + its place in roads; all 0 between uses
	mask    mask
}

// A run is a stretch of one row that shows one block.
type run struct{ from, to, block int32 }

type borderPixel struct {
	offset int32
	cover  uint8
}

type roadPixel struct {
	offset, leg        int32
	casing, core, dash uint8 // coverage
}

// widths are the sizes of a map's lines, in pixels. They thin out as blocks
// shrink, so that they never drown the colours.
type widths struct{ border, casing, core, dashed, dash, outline float64 }

func (m *Map) widths(v Viewport) widths {
	s, block := v.scale(), math.Inf(1)
	if m.blockSize > 0 {
		block = m.blockSize / v.Resolution / s
	}
	road := min(max(block/5-0.5, 0.3), 2.4+block/40, 4.4)
	w := widths{
		border: s * min(block/24, 1), casing: s * road, core: s * road * 0.52,
		dashed: s * min(road/2, 1.3), dash: s * 4, outline: s * min(max(block/10, 1.2), 2.8),
	}
	if block < 3 {
		w.border = 0
	}
	return w
}

// ofRoad returns the widths for one leg.
func (w widths) ofRoad(s Stroke) widths {
	edges := w.casing - w.core
	w.core, w.dashed = w.core*s.width(), w.dashed*s.width()
	w.casing = w.core + edges*min(s.width(), 1)
	return w
}

func (l *layout) build(m *Map, v Viewport) {
	l.m, l.view, l.size = m, v, image.Pt(max(v.Width, 1), max(v.Height, 1))
	if pixels := l.size.X * l.size.Y; len(l.blocks) != pixels {
		l.blocks, l.roadAt = make([]int32, pixels), make([]int32, pixels)
		l.mask.resize(pixels)
	}
	l.placeBlocks(m.widths(v).border)
	l.findRuns()
	l.strokes, l.roads = nil, l.roads[:0]
}

func (l *layout) placeBlocks(borderWidth float64) {
	for i := range l.blocks {
		l.blocks[i] = NoBlock
	}
	const opacity = 170
	border := func(offset int, across, _ float64) {
		l.mask.mark(offset, uint8(int(coverage(borderWidth, across))*opacity>>8))
	}
	reach, scan := l.view.reach(), scanner{size: l.size}
	var points []orb.Point
	for b, block := range l.m.blocks {
		if !reach.Intersects(l.m.blockBounds[b]) {
			continue
		}
		for _, polygon := range block {
			for _, ring := range polygon {
				points = l.view.project(points[:0], ring)
				scan.add(points)
				if borderWidth > 0 {
					trace(points, borderWidth/2+0.5, l.size, border)
				}
			}
			scan.flush(func(y, from, to int) {
				row := l.blocks[y*l.size.X:][from:to]
				for x := range row {
					row[x] = int32(b)
				}
			})
		}
	}
	l.borders = l.borders[:0]
	l.mask.flush(func(offset int, cover uint8) { l.borders = append(l.borders, borderPixel{int32(offset), cover}) })
}

func (l *layout) findRuns() {
	l.runs = l.runs[:0]
	for start := 0; start < len(l.blocks); start += l.size.X {
		row, from := l.blocks[start:start+l.size.X], 0
		current := row[0]
		for x, block := range row {
			if block != current {
				l.runs = append(l.runs, run{int32(start + from), int32(start + x), current})
				from, current = x, block
			}
		}
		l.runs = append(l.runs, run{int32(start + from), int32(start + len(row)), current})
	}
}

// placeRoads gives each pixel near a road to the leg that covers most of it, unless that is done already.
func (l *layout) placeRoads(strokes []Stroke) {
	if slices.EqualFunc(strokes, l.strokes, func(a, b Stroke) bool { return a.Width == b.Width }) {
		return
	}
	l.roads, l.strokes = l.roads[:0], slices.Clone(strokes)
	reach, usual := l.view.reach(), l.m.widths(l.view)
	var points []orb.Point
	for leg, lines := range l.m.legs[:min(len(strokes), len(l.m.legs))] {
		if !reach.Intersects(l.m.legBounds[leg]) {
			continue
		}
		w := usual.ofRoad(strokes[leg])
		for _, line := range lines {
			points = l.view.project(points[:0], line)
			trace(points, w.casing/2+0.5, l.size, func(offset int, across, along float64) {
				p := roadPixel{
					offset: int32(offset),
					leg:    int32(leg),
					casing: coverage(w.casing, across),
					core:   coverage(w.core, across),
				}
				if inDash(along, w.dash) {
					p.dash = coverage(w.dashed, across)
				}
				if slot := l.roadAt[offset]; slot == 0 {
					l.roads = append(l.roads, p)
					l.roadAt[offset] = int32(len(l.roads))
				} else if old := &l.roads[slot-1]; int(p.casing)+int(p.core) > int(old.casing)+int(old.core) {
					*old = p
				}
			})
		}
	}
	for _, p := range l.roads {
		l.roadAt[p.offset] = 0
	}
}

func (l *layout) blockAt(x, y float64) int {
	if !(x >= 0 && y >= 0 && x < float64(l.size.X) && y < float64(l.size.Y)) {
		return NoBlock
	}
	return int(l.blocks[int(y)*l.size.X+int(x)])
}

// outerEdge returns, in pixels, the borders of a group's blocks that do not
// have the group on both sides.
func (l *layout) outerEdge(group []int) orb.MultiLineString {
	members := make(map[int]bool, len(group))
	reach := l.view.reach()
	for _, b := range group {
		members[b] = b >= 0 && b < len(l.m.blocks) && reach.Intersects(l.m.blockBounds[b])
	}
	var edge orb.MultiLineString
	for _, b := range group {
		if !members[b] {
			continue
		}
		for _, polygon := range l.m.blocks[b] {
			for _, ring := range polygon {
				points := l.view.project(nil, ring)
				if len(group) == 1 {
					edge = append(edge, points)
					continue
				}
				for i := 1; i < len(points); i++ {
					edge = l.appendOuter(edge, points[i-1], points[i], members)
				}
			}
		}
	}
	return edge
}

// appendOuter appends the pieces of a segment that have members on one side only.
func (l *layout) appendOuter(edge orb.MultiLineString, a, b orb.Point, members map[int]bool) orb.MultiLineString {
	dx, dy := b[0]-a[0], b[1]-a[1]
	length := math.Hypot(dx, dy)
	pieces := math.Ceil(min(length/4, 2000))
	at := func(piece float64) orb.Point { return orb.Point{a[0] + dx*piece/pieces, a[1] + dy*piece/pieces} }
	member := func(p orb.Point, side float64) bool {
		x, y := p[0]-side*dy/length, p[1]+side*dx/length
		return members[l.blockAt(min(max(x, 0), float64(l.size.X-1)), min(max(y, 0), float64(l.size.Y-1)))]
	}
	joined := false
	for piece := 0.0; piece < pieces; piece++ {
		middle := at(piece + 0.5)
		switch {
		case member(middle, 1) && member(middle, -1):
			joined = false
		case joined:
			edge[len(edge)-1][1] = at(piece + 1)
		default:
			edge, joined = append(edge, orb.LineString{at(piece), at(piece + 1)}), true
		}
	}
	return edge
}
