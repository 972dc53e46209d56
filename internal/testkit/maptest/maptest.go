// Package maptest gives drawing tests their geometry and reads their SVG.
package maptest

import (
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
)

// Side is the width of a block of Grid, in metres.
const Side = 300

// Grid returns blocks that tile a rectangle, row by row from the south-west,
// with wavy borders of twelve vertices. Each block's leg runs west from its
// middle, and the one mill stands at the end of the first leg.
func Grid(columns, rows int) (blocks []orb.MultiPolygon, legs []orb.MultiLineString, mills []orb.Point) {
	vertex := func(x, y int) orb.Point {
		random := rand.New(rand.NewPCG(uint64(x), uint64(y)))
		return orb.Point{
			(float64(x) + 0.5*random.Float64() - 0.25) * Side / 3,
			(float64(y) + 0.5*random.Float64() - 0.25) * Side / 3,
		}
	}
	for b := range columns * rows {
		x, y := 3*(b%columns), 3*(b/columns)
		ring := orb.Ring{vertex(x, y)}
		for _, step := range [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			for range 3 {
				x, y = x+step[0], y+step[1]
				ring = append(ring, vertex(x, y))
			}
		}
		middle := Middle(b%columns, b/columns)
		blocks = append(blocks, orb.MultiPolygon{{ring}})
		legs = append(legs, orb.MultiLineString{{middle, {max(middle[0]-Side, 0), middle[1]}}})
	}
	return blocks, legs, []orb.Point{{0, Side / 2}}
}

// Middle returns the middle of a block of Grid.
func Middle(column, row int) orb.Point {
	return orb.Point{(float64(column) + 0.5) * Side, (float64(row) + 0.5) * Side}
}

// ReadSVG fails the test unless r holds well-formed XML. It counts the elements
// by name and the runs of text by content.
func ReadSVG(tb testing.TB, r io.Reader) (elements, texts map[string]int) {
	tb.Helper()
	elements, texts = map[string]int{}, map[string]int{}
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements, texts
		}
		if err != nil {
			tb.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			texts[string(token)]++
		}
	}
}
