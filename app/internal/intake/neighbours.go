package intake

import (
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/settings"
	"greenup/geo/adjacency"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
)

// joinAttributes adds the columns of the user's table to the blocks with its ids.
func (f *Forest) joinAttributes() error {
	if !f.Settings.Has(settings.Attributes) {
		return nil
	}
	t, err := table.Read(f.Settings[settings.Attributes])
	if err != nil {
		return err
	}
	key := t.Column(slices.Concat(f.blocks.field("id").columns, []string{"id"}, aliases["block id"])...)
	if key < 0 {
		return fmt.Errorf("%s: there is no id column to join by; the columns are %s", t.File, words.List(t.Columns, 40))
	}
	for c, name := range t.Columns {
		if c != key && f.blocks.folded[table.Fold(name)] != nil {
			return fmt.Errorf("%s: the blocks have a column %q too; rename one of them", t.File, name)
		}
	}
	positions, joinedAt := f.blocks.byKey(), make([]int, len(f.blocks.items))
	var wrong faults.List
	var strays []string
	for _, row := range t.Rows {
		if _, known := positions[table.Key(row.Cells[key])]; !known {
			strays = append(strays, row.Cells[key])
			continue
		}
		b, err := f.blocks.find(positions, row.Cells[key])
		if err == nil && joinedAt[b] > 0 {
			err = fmt.Errorf("the id %q is on line %d too", row.Cells[key], joinedAt[b])
		}
		if err != nil {
			wrong.Add(fmt.Errorf("%s, line %d: %w", t.File, row.Line, err))
			continue
		}
		it := &f.blocks.items[b]
		joinedAt[b], it.properties = row.Line, slices.Clip(it.properties)
		for c, cell := range row.Cells {
			if c != key && t.Columns[c] != "" {
				it.properties = append(it.properties, layer.Property{Name: t.Columns[c], Value: cellValue(cell)})
			}
		}
	}
	if len(strays) > 0 {
		f.warn(Warning{Text: fmt.Sprintf("%s: no block has the id %s.", t.File, words.List(strays, 20))})
	}
	var unjoined []string
	for b, line := range joinedAt {
		if line == 0 {
			unjoined = append(unjoined, f.blocks.items[b].id)
		}
	}
	if len(unjoined) > 0 {
		f.warn(Warning{Text: fmt.Sprintf("%s has no row for block %s.", t.File, words.List(unjoined, 20))})
	}
	f.blocks.index(f.blocks.chosen)
	return wrong.Err()
}

// cellValue makes a number of a cell that is written as JSON would write it, and text of any other.
func cellValue(cell string) layer.Value {
	if cell == "" {
		return layer.Null
	}
	if v, err := table.Number(cell); err == nil && string(layer.Number(v)) == cell {
		return layer.Value(cell)
	}
	return layer.String(cell)
}

func (f *Forest) findNeighbours(ctx context.Context) error {
	s := f.Settings
	found, err := adjacency.Find(ctx, f.shapes, adjacency.Options{
		Snap: s.Number(settings.Snap), Corners: s.On(settings.Corners), MinBorder: s.Number(settings.MinBorder), Within: s.Number(settings.Within),
	})
	if err != nil {
		return err
	}
	f.Neighbours = found.Pairs
	const named = 20
	for i, fault := range found.Faults {
		w := Warning{Text: "The boundary of " + f.Name(fault.A) + " crosses itself, so its area may be wrong.", Blocks: []int{fault.A}, At: []orb.Point{fault.At}}
		if fault.Kind == adjacency.Overlap {
			w.Text, w.Blocks = "There is an overlap between "+f.Name(fault.A, fault.B)+"; they count as neighbours.", []int{fault.A, fault.B}
		}
		if i <= named {
			f.warn(w)
		}
		if last := &f.Warnings[len(f.Warnings)-1]; i > named {
			last.Blocks, last.At = append(last.Blocks, w.Blocks...), append(last.At, fault.At)
			last.Text = fmt.Sprintf("%d more blocks or pairs cross themselves or overlap.", i-named+1)
		}
	}
	pairs, err := f.decreedPairs()
	if pairs != nil {
		if err == nil && len(pairs) == 0 && len(f.Neighbours) > 0 {
			f.warn(Warning{Text: fmt.Sprintf("The table of neighbours is empty, so no blocks count as neighbours; their borders give %s.", words.Count(len(f.Neighbours), "pair"))})
		}
		f.Neighbours = nil
		for _, pair := range pairs {
			f.Neighbours = append(f.Neighbours, adjacency.Between(f.shapes, pair[0], pair[1], s.Number(settings.Snap)))
		}
	}
	return err
}

// decreedPairs returns the user's own neighbours, from a table or an export, or nil.
func (f *Forest) decreedPairs() ([][2]int, error) {
	t := &table.Table{}
	positions := f.blocks.byKey()
	switch m := f.Sources.Member; {
	case f.Settings.Has(settings.Neighbours):
		var err error
		if t, err = table.Read(f.Settings[settings.Neighbours]); err != nil {
			return nil, err
		}
		_, first := positions[table.Key(t.Columns[0])]
		if _, second := positions[table.Key(t.Columns[1])]; first && second { // there is no heading
			t.Rows = append(t.Rows, table.Row{Line: 1, Cells: t.Columns})
		}
	case m != nil && m.Neighbours != nil:
		t.File = f.frame.main.Source() + ", its saved neighbours"
		for i, pair := range *m.Neighbours {
			t.Rows = append(t.Rows, table.Row{Line: i + 1, Cells: pair[:]})
		}
	default:
		return nil, nil
	}
	pairs := [][2]int{}
	var wrong faults.List
	for _, row := range t.Rows {
		var ends [2]int
		for i := range ends {
			var err error
			if ends[i], err = f.blocks.find(positions, row.Cells[i]); err != nil {
				wrong.Add(fmt.Errorf("%s, line %d: %w", t.File, row.Line, err))
			}
		}
		if slices.Sort(ends[:]); ends[0] >= 0 && ends[0] != ends[1] {
			pairs = append(pairs, ends)
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs), wrong.Err()
}
