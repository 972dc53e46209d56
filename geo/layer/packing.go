package layer

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The columns that a GeoPackage's table has of its own.
const keyColumn, shapeColumn = "fid", "geom"

// packingStandard marks a packing among a GeoPackage's metadata.
const packingStandard = "urn:greenup:packing"

// A packing is what a layer has that a table cannot hold. It is kept as metadata, so that the layer is read as it was
// written.
type packing struct {
	Members  json.RawMessage   `json:"members,omitempty"`
	CRS      string            `json:"crs,omitempty"`
	IDs      string            `json:"ids,omitempty"`      // the column of the features' ids; "" if they have none
	Renamed  map[string]string `json:"renamed,omitempty"`  // the property of each column that has another name
	Optional []string          `json:"optional,omitempty"` // columns whose null is a property that the feature lacks
}

// The types that only values show.
const (
	boolean  Type = "BOOLEAN"
	date     Type = "DATE"
	dateTime Type = "DATETIME"
)

// dateTimeLayout is the only one that a GeoPackage allows.
const dateTimeLayout = "2006-01-02T15:04:05.000Z"

// typeOf returns the type that holds a value exactly, or "" for null.
func typeOf(v Value) Type {
	is := func(layout string) bool {
		t, err := time.Parse(layout, v.Text())
		return err == nil && t.Truncate(time.Millisecond).UTC().Format(layout) == v.Text()
	}
	switch {
	case v == "" || v == Null:
		return ""
	case v == "true" || v == "false":
		return boolean
	case v[0] == '"' && len(v) == len(`"2006-01-02"`) && is(time.DateOnly):
		return date
	case v[0] == '"' && strings.HasSuffix(string(v), `Z"`) && is(time.RFC3339Nano):
		return dateTime
	case strings.ContainsRune(`"[{`, rune(v[0])):
		return Text
	}
	if _, err := strconv.ParseInt(string(v), 10, 64); err == nil {
		return Integer
	}
	if _, err := strconv.ParseFloat(string(v), 64); err != nil {
		return Text
	} else if v.longerThanReal() && !strings.HasSuffix(string(v), "000") { // its last digits would be lost
		return Text
	}
	return Real
}

// longerThanReal reports whether a value is a whole number that a real one may not hold exactly.
func (v Value) longerThanReal() bool { return len(v) > 15 && !strings.ContainsAny(string(v), `.eE"`) }

// with returns the type that holds the values of both.
func (t Type) with(other Type) Type {
	switch {
	case other == "" || other == t:
		return t
	case t == "":
		return other
	case t == Integer && other == Real || t == Real && other == Integer:
		return Real
	}
	return Text
}

// A packedColumn holds one property of a layer's features.
type packedColumn struct {
	name, property string
	kind           Type
	filled         int // by so many features
}

// columnsOf lists a layer's properties in the order in which they first appear, with their types.
func columnsOf(l *Layer) (columns []packedColumn) {
	places := map[string]int{}
	for _, f := range l.Features {
		for _, p := range f.Properties {
			i, known := places[p.Name]
			if !known {
				i, places[p.Name] = len(columns), len(columns)
				columns = append(columns, packedColumn{property: p.Name})
			}
			if columns[i].filled++; columns[i].kind != Text {
				columns[i].kind = columns[i].kind.with(typeOf(p.Value))
			}
		}
	}
	for i, c := range columns {
		if declared := l.Types[c.property]; c.kind == "" || c.kind == Integer && declared == Real || declared == Text {
			columns[i].kind = declared
		}
		if columns[i].kind == "" {
			columns[i].kind = Text
		}
	}
	return columns
}

// pack returns a layer's columns, and what must be known to read it again. SQLite tells no names apart by case,
// so one that is taken gets a number; those in lower case choose first. Ids that can be the table's keys are.
func pack(l *Layer) (columns []packedColumn, p packing) {
	columns, p = columnsOf(l), packing{CRS: l.CRS, Renamed: map[string]string{}}
	taken := map[string]bool{keyColumn: true, shapeColumn: true, "": true}
	for _, lower := range []bool{true, false} {
		for i, c := range columns {
			folded := strings.ToLower(c.property)
			if (folded == c.property) == lower && !taken[folded] && printable(folded) == folded {
				columns[i].name, taken[folded] = c.property, true
			}
		}
	}
	unique := func(stem string) string {
		name := stem
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprint(stem, "_", n)
		}
		taken[strings.ToLower(name)] = true
		return name
	}
	for i, c := range columns {
		if c.name == "" {
			columns[i].name = unique(printable(c.property))
			p.Renamed[columns[i].name] = c.property
		}
		if c.filled < len(l.Features) {
			p.Optional = append(p.Optional, columns[i].name)
		}
	}
	ids, last, keys := packedColumn{}, int64(0), true
	for _, f := range l.Features {
		key, err := strconv.ParseInt(string(f.ID), 10, 64)
		ids.kind, keys, last = ids.kind.with(typeOf(f.ID)), keys && err == nil && key > last, key
	}
	switch {
	case ids.kind == "":
	case keys:
		p.IDs = keyColumn
	default:
		ids.name = unique("feature_id")
		columns, p.IDs = slices.Insert(columns, 0, ids), ids.name
	}
	return columns, p
}

// printable takes out of a name what SQL cannot hold.
func printable(name string) string { return strings.ReplaceAll(name, "\x00", "_") }

// unpack gives a layer that has been read what its packings hold, if it has any.
func (l *Layer) unpack(ctx context.Context, db *sql.DB) error {
	rows, err := db.QueryContext(ctx, `SELECT m.metadata FROM gpkg_metadata m
		JOIN gpkg_metadata_reference r ON r.md_file_id = m.id
		WHERE m.md_standard_uri = ? AND r.table_name = ?`, packingStandard, l.Name)
	if err != nil { // the tables of metadata are optional
		return ctx.Err()
	}
	defer rows.Close()
	var p *packing
	for rows.Next() {
		var text []byte
		if err := rows.Scan(&text); err != nil {
			return err
		}
		if err := json.Unmarshal(text, &p); err != nil {
			return fmt.Errorf("its metadata is damaged: %w", err)
		}
	}
	if p != nil {
		p.restore(l)
	}
	return rows.Err()
}

func (p *packing) restore(l *Layer) {
	if Value(p.Members).is('{') {
		l.Members = Value(p.Members).Members()
	}
	if p.CRS != "" && l.CRS == systemOf(p.CRS).declared() { // unless another has been assigned since
		l.CRS = p.CRS
	}
	for name, property := range p.Renamed {
		l.Types[property] = l.Types[name]
	}
	for i := range l.Features {
		f := &l.Features[i]
		if p.IDs != keyColumn {
			f.ID = ""
		}
		kept := f.Properties[:0]
		for _, property := range f.Properties {
			own, renamed := p.Renamed[property.Name]
			switch isID := property.Name == p.IDs; {
			case property.Value == Null && (isID || slices.Contains(p.Optional, property.Name)):
			case isID:
				f.ID = property.Value
			case renamed:
				kept = append(kept, Property{own, property.Value})
			default:
				kept = append(kept, property)
			}
		}
		f.Properties = kept
	}
}
