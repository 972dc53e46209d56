package intake

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/app/internal/settings"
	"greenup/geo/adjacency"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

// This file makes blocks of a model's own records of its land.

// Mapped reports whether the blocks have shapes. Only a model's may not.
func (f *Forest) Mapped() bool { return f.Sources.model == nil || len(f.Sources.Layers) > 0 }

// Divides reports whether the blocks are only areas, which a plan may divide.
func (f *Forest) Divides() bool { return !f.Mapped() && !f.Model.ByID }

// Shapeless reports whether some block has no polygon, and so no place in a GeoJSON export.
func (f *Forest) Shapeless() bool {
	return slices.ContainsFunc(f.blocks.items, func(it item) bool { return it.parts.Polygons == nil })
}

// NeedsMap returns the error for something that is asked of a forest with none, or nil.
func (f *Forest) NeedsMap(what string) error {
	if f.Mapped() {
		return nil
	}
	return fmt.Errorf("%s needs a map; give the model's stands as a further file", what)
}

// shapeless returns items for some of the model's records.
func (f *Forest) shapeless(records []int) (items []item) {
	file := f.Model.folder.Shown(f.Model.source.Main)
	u := &use{Layer: &layer.Layer{File: file, Features: make([]layer.Feature, len(records))}, role: asBlocks}
	for i, record := range records {
		it := item{layer: u, index: i}
		it.set("id", cellValue(f.Model.Records[record].ID))
		f.takeRecord(&it, record)
		items = append(items, it)
	}
	return items
}

// takeRecord makes an item the block of a record. The item's own properties stay as they are.
func (f *Forest) takeRecord(it *item, record int) {
	r := &f.Model.Records[record]
	it.record, it.id, it.area, it.ground, it.properties = r, r.ID, r.Area, r.Area, slices.Clip(it.properties)
	for _, p := range r.Properties {
		sameName := func(own layer.Property) bool { return strings.EqualFold(own.Name, p[0]) }
		if !slices.ContainsFunc(it.properties, sameName) {
			it.properties = append(it.properties, layer.Property{Name: p[0], Value: cellValue(p[1])})
		}
	}
}

// takeRecords stands in for all the steps that read a map.
func (f *Forest) takeRecords(context.Context) error {
	needMap := []*settings.Option{
		settings.Reserves, settings.Context, settings.MaxBlock, settings.Propose, settings.Mill,
		settings.Avoid, settings.Streams, settings.MoveMill, settings.RoadEdits, settings.RoadTree,
	}
	if f.Divides() {
		needMap = append(needMap, settings.Neighbours)
	}
	for _, o := range needMap {
		if f.Settings.Uses(o) {
			return f.NeedsMap("--" + o.Name)
		}
	}
	all := make([]int, len(f.Model.Records))
	for i := range all {
		all[i] = i
	}
	if len(all) == 0 {
		return fmt.Errorf("%s: the model has no AREAS; give its stands as a further file",
			f.Model.folder.Shown(f.Model.source.Main))
	}
	f.blocks.items, f.frame.metres = f.shapeless(all), 1
	f.main = f.blocks.items[0].layer
	f.blocks.index()
	return cmp.Or(f.checkCount(len(all)), f.joinAttributes())
}

// keyColumn returns the map's column of the model's ids: the user's, or the model's, or
// else the one that has most of them.
func (f *Forest) keyColumn(ids *matcher) (field, error) {
	for _, name := range []string{f.blocks.chosen["id"], f.Model.Key} {
		if columns := f.blocks.folded[table.Fold(name)]; columns != nil {
			return field{"id", columns}, nil
		}
	}
	best, most := field{}, 0
	for _, column := range f.blocks.columns {
		own, found := field{"id", []string{column}}, map[int]bool{}
		for i := range f.blocks.items {
			text, _ := own.text(&f.blocks.items[i])
			if record := ids.find(text); record >= 0 {
				found[record] = true
			}
		}
		// Row numbers match ids that run from 1 as well as the ids do, so a likely name wins a tie.
		score := 3*len(found) + map[string]int{"block": 2, "blockid": 2, "id": 1}[table.Fold(column)]
		if score > most && len(found) > 0 {
			best, most = own, score
		}
	}
	if !best.present() {
		return best, fmt.Errorf("%s: no column holds the ids of the model's blocks, such as %s; "+
			"name it with --field id=COLUMN (its columns are %s)",
			f.Source(), f.Model.Records[0].ID, words.List(f.blocks.columns, 40))
	}
	f.note("The blocks are joined to the map by " + best.columns[0] + "; --field id=COLUMN chooses otherwise.")
	return best, nil
}

// joinRecords finds each of a model's own blocks on the map.
func (f *Forest) joinRecords(context.Context) error {
	if f.Model == nil || !f.Model.ByID {
		return nil
	}
	if f.Settings.Uses(settings.MaxBlock) {
		return fmt.Errorf("--max-block cannot split the blocks of a %s model, whose schedule must name them",
			f.Model.Program)
	}
	names := make([]string, len(f.Model.Records))
	for i, r := range f.Model.Records {
		names[i] = r.ID
	}
	ids, found := newMatcher(names), make([]bool, len(names))
	key, err := f.keyColumn(ids)
	if err != nil {
		return err
	}
	r := reader{group: &f.blocks}
	var strangers, lost []string
	for i := range r.items {
		it := &r.items[i]
		text, _ := key.text(it)
		switch record := ids.find(text); {
		case record < 0:
			it.leftOut, strangers = "Not in the model", append(strangers, cmp.Or(text, it.id))
		case found[record]:
			r.fail(it, key, fmt.Errorf("block %s has a second feature; "+
				"give the map of blocks, and not that of their fragments", text))
		default:
			found[record] = true
			f.takeRecord(it, record)
		}
	}
	var missing []int
	for record, there := range found {
		if !there {
			missing, lost = append(missing, record), append(lost, names[record])
		}
	}
	if len(strangers) == len(r.items) {
		return fmt.Errorf("%s: %s holds none of the ids of the model's blocks, such as %s; "+
			"name another with --field id=COLUMN", f.Source(), key.columns[0], names[0])
	}
	if strangers != nil && f.Sources.Member == nil {
		f.warnf("%s: only drawn, as the model has no such blocks: %s.", f.Source(), words.List(strangers, 20))
	}
	if missing != nil {
		f.warnf("%s has no polygon for these blocks, which are planned but not drawn: %s.",
			f.Source(), words.List(lost, 20))
	}
	f.blocks.items = append(f.blocks.items, f.shapeless(missing)...)
	f.blocks.index()
	return r.Err()
}

// records returns each block's place among the model's records; nil if a map's polygons stand in for those.
func (f *Forest) records() (records []int) {
	if f.blocks.items[0].record == nil {
		return nil
	}
	places := make(map[*imported.Record]int, len(f.Model.Records))
	for i := range f.Model.Records {
		places[&f.Model.Records[i]] = i
	}
	for _, it := range f.blocks.items {
		records = append(records, places[it.record])
	}
	return records
}

// hasTopology reports whether the neighbours are those that the model lists.
func (f *Forest) hasTopology() bool {
	return f.Model != nil && f.Model.Borders != nil && (!f.Settings.Has(settings.Neighbours) || f.Model.topology != nil)
}

// topologyPairs returns the model's borders that count under the settings, as pairs of blocks.
func (f *Forest) topologyPairs() (pairs []adjacency.Pair) {
	s, blocks := f.Settings, map[int]int{}
	for b, record := range f.records() {
		blocks[record] = b
	}
	for _, border := range f.Model.Borders {
		a, hasA := blocks[border.A]
		b, hasB := blocks[border.B]
		touches := border.Length > 0 && border.Length >= s.Metres(settings.MinBorder) ||
			border.Distance == 0 && border.Length == 0 && s.On(settings.Corners)
		if within := s.Metres(settings.Within); hasA && hasB && (touches || within > 0 && border.Distance <= within) {
			pair := adjacency.Pair{A: min(a, b), B: max(a, b)}
			if f.shapes[a] != nil && f.shapes[b] != nil {
				pair = adjacency.Between(f.shapes, pair.A, pair.B, s.Metres(settings.Snap))
			}
			pair.Length = border.Length
			pairs = append(pairs, pair)
		}
	}
	slices.SortFunc(pairs, func(p, q adjacency.Pair) int { return cmp.Or(p.A-q.A, p.B-q.B) })
	return slices.CompactFunc(pairs, func(p, q adjacency.Pair) bool { return p.A == q.A && p.B == q.B })
}

// Land returns the blocks as a model is planted on them. It tells what the model has to say of them.
func (f *Forest) Land(note func(string), warn func(Warning)) imported.Land {
	return imported.Land{
		Records: f.records(),
		Columns: f.ThemeColumns(),
		Chosen:  f.blocks.chosen,
		Source:  f.Source(),
		IDs:     f.IDs,
		Note:    note,
		Warn: func(text string, blocks ...int) {
			if blocks == nil {
				warn(Warning{Text: text})
			} else {
				warn(f.About(blocks, text)[0])
			}
		},
		Values: func(name string) (values []string) {
			column, err := f.Find(name)
			for b := 0; b < len(f.IDs) && err == nil && name != ""; b++ {
				values = append(values, column.Value(b).Text())
			}
			return values
		},
	}
}

// unmanaged returns the share of a block that its model never treats.
func (f *Forest) unmanaged(b int) float64 {
	if r := f.blocks.items[b].record; r != nil && r.Area > 0 {
		return r.Unmanaged / r.Area
	}
	return 0
}
