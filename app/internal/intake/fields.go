package intake

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
)

// An item is a feature that is a block or a road line.
type item struct {
	layer      *use
	index      int // in the layer
	parts      layer.Parts
	properties layer.Properties // the feature's, and those joined to it
	id         string

	ground, area float64          // of a polygon: as measured, and as planned
	stand        *item            // that it is a piece of; nil if it is whole
	record       *imported.Record // of a model, that it is the block of; or nil
	leftOut      string           // why a polygon is not forest
}

// set gives the item a value, without changing the feature that it came from.
func (it *item) set(name string, value layer.Value) {
	it.properties = slices.Clone(it.properties)
	if i := slices.IndexFunc(it.properties, func(p layer.Property) bool { return p.Name == name }); i >= 0 {
		it.properties[i].Value = value
	} else {
		it.properties = append(it.properties, layer.Property{Name: name, Value: value})
	}
}

func (it *item) unset(name string) {
	if it.properties.Get(name) != "" {
		it.properties = slices.DeleteFunc(slices.Clone(it.properties), func(p layer.Property) bool {
			return p.Name == name
		})
	}
}

// A group is all the blocks, or all the road lines, with their columns.
type group struct {
	noun    string
	items   []item
	columns []string
	folded  map[string][]string // the columns under each folded name
	chosen  map[string]string   // the user's column for a field
	us      bool
}

// aliases are other common names for a field's column.
var aliases = map[string][]string{
	"block id": {"block_id", "stand_id", "polygon_id", "poly_id"},
	"leg id":   {"leg_id", "road_id"},
	"age":      {"proj_age_1", "proj_age", "stand_age", "age_years"},
	"curve":    {"curve_id", "yield_curve", "analysis_unit", "au"},
	"area_ha":  {"hectares"},
	"road":     {"road_id", "leg_id"},
	"parent":   {"parent_id"},
	"volume":   {"vol"},
	"established": {
		"year_established", "est_year", "estab_year", "establishment_year", "planted", "plant_year", "planting_year",
		"year_planted", "origin_year", "year_of_origin",
	},
}

// acreNames are the other names of area_ha in US units.
var acreNames = []string{"area_acres", "area_ac", "acres"}

// derived are the columns in which Greenup writes a field that it has worked out.
// They come before the user's own, which stay as they are.
var derived = map[string]string{"curve": "assigned_curve", "age": "age_in_base_year"}

func newGroup(noun string, set settings.Settings) group {
	return group{noun: noun, chosen: set.Columns(), us: set.Units().US}
}

// index lists the columns, once the items have theirs.
func (g *group) index() {
	g.columns, g.folded = nil, map[string][]string{}
	seen := map[string]bool{}
	var before layer.Properties
	for _, it := range g.items {
		for i, p := range it.properties {
			if (i >= len(before) || before[i].Name != p.Name) && !seen[p.Name] {
				seen[p.Name], g.columns = true, append(g.columns, p.Name)
				g.folded[table.Fold(p.Name)] = append(g.folded[table.Fold(p.Name)], p.Name)
			}
		}
		before = it.properties
	}
}

// A field is the columns that hold one thing: none, one, or one in several spellings.
type field struct {
	name    string
	columns []string
}

func (f field) present() bool { return len(f.columns) > 0 }

// field is given, with any column that Greenup has worked out for it before that.
func (g *group) field(name string) field {
	f := g.given(name)
	if column := derived[name]; column != "" && slices.Contains(g.folded[table.Fold(column)], column) {
		f.columns = slices.Insert(f.columns, 0, column)
	}
	return f
}

// given finds the user's column, or else the one with the field's name, that name cut
// to a shapefile's ten letters, or a common other name.
func (g *group) given(name string) field {
	base := strings.TrimRight(name, "_0123456789")
	suffix := name[len(base):]
	names := []string{name, name[:min(len(name), 10)]}
	for _, alias := range slices.Concat(aliases[base], aliases[g.noun+" "+base]) {
		names = append(names, alias+suffix, (alias + suffix)[:min(len(alias+suffix), 10)])
	}
	if name == "area_ha" && g.us {
		names = slices.Concat(acreNames, names)
	}
	for _, key := range []string{base, name} {
		if column, ok := g.chosen[key]; ok && column == "" {
			names = nil
		} else if ok { // the id may be chosen for blocks alone, or legs alone
			names = append([]string{column + name[len(key):]}, names...)
		}
	}
	for _, n := range names {
		if columns := slices.Clone(g.folded[table.Fold(n)]); len(columns) > 0 {
			if i := slices.Index(columns, n); i > 0 {
				columns[0], columns[i] = columns[i], columns[0]
			}
			return field{name, columns}
		}
	}
	return field{name: name}
}

func (f field) value(it *item) layer.Value {
	for _, column := range f.columns {
		if v := it.properties.Get(column); v != "" {
			return v
		}
	}
	return layer.Null
}

// text returns an item's value, and false if it is missing.
func (f field) text(it *item) (string, bool) {
	text := f.value(it).Text()
	return text, !table.Missing(text)
}

// amount returns an item's value, or NaN unless it is a number of 0 or more. A reader says what is wrong with it.
func (f field) amount(it *item) float64 {
	if text, present := f.text(it); present {
		if v, err := table.Number(text); err == nil && v >= 0 && v <= limit {
			return v
		}
	}
	return math.NaN()
}

// name gives each item its id: the field, else the feature's id, else its position from 1.
func (g *group) name() {
	id := g.field("id")
	for i := range g.items {
		it := &g.items[i]
		var ok bool
		if it.id, ok = id.text(it); !ok {
			it.id = it.feature().ID.Text()
		}
		if it.id == "" {
			it.id = strconv.Itoa(i + 1)
		}
	}
}

// ids returns a way to find the items by their ids.
func (g *group) ids() *matcher {
	ids := make([]string, len(g.items))
	for i := range g.items {
		ids[i] = g.items[i].id
	}
	return newMatcher(ids)
}

// find returns the item with an id, given the matcher from ids.
func (g *group) find(ids *matcher, id string) (int, error) {
	switch i := ids.find(id); i {
	case unknown:
		return -1, fmt.Errorf("there is no %s with the id %q", g.noun, id)
	case repeated:
		return -1, fmt.Errorf("several %ss have the id %q; give each its own", g.noun, id)
	default:
		return i, nil
	}
}

func (it *item) feature() *layer.Feature { return &it.layer.Features[it.index] }
