package intake

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/geo/adjacency"
	"greenup/geo/table"
	"greenup/internal/faults"
)

func (f *Forest) findNeighbours(ctx context.Context) error {
	s := f.Settings
	if f.hasTopology() {
		f.Neighbours = f.topologyPairs()
		return nil
	}
	found, err := adjacency.Find(ctx, f.shapes, adjacency.Options{
		Snap:      max(s.Metres(settings.Snap), f.cutGap()),
		Corners:   s.On(settings.Corners),
		MinBorder: s.Metres(settings.MinBorder),
		Within:    s.Metres(settings.Within),
	})
	if err != nil {
		return err
	}
	f.Neighbours = found.Pairs
	const named = 20
	for i, fault := range found.Faults {
		w := Warning{
			Text:   "The boundary of " + f.Name(fault.A) + " crosses itself, so its area may be wrong.",
			Blocks: []int{fault.A},
			At:     []orb.Point{fault.At},
		}
		if fault.Kind == adjacency.Overlap {
			w.Text = "There is an overlap between " + f.Name(fault.A, fault.B) + "; they count as neighbours."
			w.Blocks = []int{fault.A, fault.B}
		}
		if i <= named {
			f.warn(w)
		}
		if last := &f.Warnings[len(f.Warnings)-1]; i > named {
			last.Blocks, last.At = append(last.Blocks, w.Blocks...), append(last.At, fault.At)
			last.Text = fmt.Sprintf("%d more blocks or pairs cross themselves or overlap.", i-named+1)
		}
	}
	if !f.Decreed() {
		return nil
	}
	stands := f.standsOfBlocks()
	pairs, err := f.decreedPairs(stands)
	f.bordering, f.Neighbours = len(found.Pairs), f.amongPieces(stands, pairs, found.Pairs)
	return err
}

// standBlocks are the ids that a table of neighbours may use, each with its blocks: several for a stand that was split,
// and none for one that is not forest.
type standBlocks struct {
	ids    []string
	blocks [][]int
}

func (f *Forest) standsOfBlocks() (s standBlocks) {
	for b := range f.blocks.items {
		switch it := &f.blocks.items[b]; {
		case it.stand == nil:
			s.ids, s.blocks = append(s.ids, it.id), append(s.blocks, []int{b})
		case b > 0 && f.blocks.items[b-1].stand == it.stand:
			s.blocks[len(s.blocks)-1] = append(s.blocks[len(s.blocks)-1], b)
		default:
			s.ids, s.blocks = append(s.ids, it.stand.id), append(s.blocks, []int{b})
		}
	}
	for _, it := range f.outside {
		s.ids, s.blocks = append(s.ids, it.id), append(s.blocks, nil)
	}
	return s
}

// amongPieces turns pairs of stands into pairs of blocks: the pieces that border each
// other or, if none do, all of them.
// The pieces of one stand are neighbours by their borders.
func (f *Forest) amongPieces(
	stands standBlocks, pairs [][2]int, bordering []adjacency.Pair,
) (neighbours []adjacency.Pair) {
	for _, pair := range bordering {
		if stand := f.blocks.items[pair.A].stand; stand != nil && stand == f.blocks.items[pair.B].stand {
			neighbours = append(neighbours, pair)
		}
	}
	for _, pair := range pairs {
		var all []adjacency.Pair
		for _, a := range stands.blocks[pair[0]] {
			for _, b := range stands.blocks[pair[1]] {
				all = append(all, adjacency.Between(f.shapes, a, b, f.Settings.Metres(settings.Snap)))
			}
		}
		if slices.ContainsFunc(all, func(p adjacency.Pair) bool { return p.Length > 0 }) {
			all = slices.DeleteFunc(all, func(p adjacency.Pair) bool { return p.Length == 0 })
		}
		neighbours = append(neighbours, all...)
	}
	slices.SortFunc(neighbours, func(a, b adjacency.Pair) int { return cmp.Or(a.A-b.A, a.B-b.B) })
	return neighbours
}

// decreedPairs returns the user's own neighbours among the stands, from a table or an export.
func (f *Forest) decreedPairs(stands standBlocks) ([][2]int, error) {
	t, ids := &table.Table{}, newMatcher(stands.ids)
	if f.Settings.Has(settings.Neighbours) {
		var err error
		if t, err = table.ReadRows(f.Settings[settings.Neighbours]); err != nil {
			return nil, err
		}
		f.hear(t.Remarks)
		if t.Rows, err = f.neighbourLists(t, ids); err != nil {
			return nil, err
		}
	} else {
		t.File = f.Source() + ", its saved neighbours"
		for i, pair := range *f.Sources.Member.Neighbours {
			t.Rows = append(t.Rows, table.Row{Line: i + 1, Cells: pair[:]})
		}
	}
	var pairs [][2]int
	var wrong faults.List
	for _, row := range t.Rows {
		var first int
		for i, id := range row.Cells {
			stand, err := f.blocks.find(ids, id)
			if id == "0" && err != nil {
				err = fmt.Errorf("%w; the table must hold ids, not positions counted from 0", err)
			}
			switch {
			case err != nil:
				wrong.Addf("%s, line %d: %w", t.File, row.Line, err)
			case i == 0:
				first = stand
			case stand != first:
				pairs = append(pairs, [2]int{min(first, stand), max(first, stand)})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs), wrong.Err()
}

// Decreed reports whether the neighbours are the user's own, and not those of the geometry.
func (f *Forest) Decreed() bool {
	exported := f.Sources.Member != nil && f.Sources.Member.Neighbours != nil
	return f.Settings.Has(settings.Neighbours) || f.hasTopology() || exported
}
