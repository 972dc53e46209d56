package layer

import (
	"cmp"
	"database/sql"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paulmach/orb"
)

// A Styled layer is one to write, with the look that a GIS should give it. Both documents are "" if it has none.
type Styled struct {
	*Layer
	QML, SLD string
}

//go:embed package.sql
var packageTables string

// WriteGeoPackage writes layers and plain tables under their names, with a spatial index for each layer.
// Open reads them as they were, each with these members, but for values whose column has several types: those become
// text.
func WriteGeoPackage(w io.Writer, members Properties, layers []Styled) error {
	folder, err := os.MkdirTemp("", "greenup")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "new.gpkg")
	db, err := openDatabase(path, "_pragma=journal_mode(off)&_pragma=synchronous(off)&_pragma=cache_size(-65536)")
	if err != nil {
		return err
	}
	if err := errors.Join(fillPackage(db, members, layers), db.Close()); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// A packageWriter keeps its first error, and does nothing after one.
type packageWriter struct {
	*sql.Tx
	systems []system
	err     error
}

func fillPackage(db *sql.DB, members Properties, layers []Styled) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	w := &packageWriter{Tx: tx}
	w.run(packageTables)
	w.system("EPSG:4326")
	shared := w.metadata(packing{Members: appendProperties(nil, members)})
	for _, l := range layers {
		if w.layer(l, shared); w.err != nil {
			return errors.Join(fmt.Errorf("its table %s: %w", l.Name, w.err), tx.Rollback())
		}
	}
	return errors.Join(w.err, tx.Commit())
}

// run returns the key of the row that a statement adds.
func (w *packageWriter) run(statement string, values ...any) (key int64) {
	var result sql.Result
	if w.err == nil {
		result, w.err = w.Exec(statement, values...)
	}
	if w.err == nil {
		key, w.err = result.LastInsertId()
	}
	return key
}

func (w *packageWriter) metadata(p packing) int64 {
	text, err := json.Marshal(p)
	w.err = cmp.Or(w.err, err)
	return w.run(`INSERT INTO gpkg_metadata VALUES (NULL, 'dataset', ?, 'application/json', ?)`,
		packingStandard, string(text))
}

// mostColumns is SQLite's limit, less the key and the geometry.
const mostColumns = 1998

func (w *packageWriter) layer(l Styled, shared int64) {
	columns, packed := pack(l.Layer)
	if len(columns) > mostColumns {
		w.err = fmt.Errorf("it has %d columns, and a GeoPackage holds %d at most", len(columns), mostColumns)
	}
	t := packedTable{Layer: l.Layer, columns: columns, ids: packed.IDs, shape: shapeTypeOf(l.Features)}
	definitions := []string{keyColumn + " INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL"}
	if l.Table {
		w.run(`INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES (?1, 'attributes', ?1)`, l.Name)
	} else {
		t.system, definitions = w.system(l.CRS), append(definitions, shapeColumn+" "+t.shape.String())
		w.run(`INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (?1, 'features', ?1, ?2)`,
			l.Name, t.system)
		w.run(`INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, 0)`,
			l.Name, shapeColumn, t.shape.String(), t.system, t.shape.heights)
	}
	for _, c := range columns {
		definitions = append(definitions, identifier(c.name)+" "+string(c.kind))
	}
	w.run(fmt.Sprintf("CREATE TABLE %s (%s)", identifier(l.Name), strings.Join(definitions, ", ")))
	if boxes := w.rows(t, len(definitions)); !l.Table {
		w.index(l.Name, boxes)
	}
	for _, document := range []int64{shared, w.metadata(packed)} {
		w.run(`INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) VALUES ('table', ?, ?)`,
			l.Name, document)
	}
	if l.QML != "" {
		w.run(`INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column,
			styleName, styleQML, styleSLD, useAsDefault) VALUES ('', '', ?1, ?2, ?1, ?3, ?4, 1)`,
			l.Name, shapeColumn, l.QML, l.SLD)
	}
}

func identifier(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// A packedTable is a layer with the form that it has in a GeoPackage.
type packedTable struct {
	*Layer
	columns []packedColumn
	ids     string
	shape   shapeType
	system  int
}

// A keyedBox is the box round the geometry of the row with a key.
type keyedBox struct {
	key int64
	orb.Bound
}

// insert adds so many rows of one width to a table.
func (w *packageWriter) insert(table string, width, count int, fill func(i int, row []any)) {
	if w.err != nil {
		return
	}
	statement, err := w.Prepare(fmt.Sprintf("INSERT INTO %s VALUES (?%s)",
		identifier(table), strings.Repeat(",?", width-1)))
	if w.err = err; err != nil {
		return
	}
	defer statement.Close()
	row := make([]any, width)
	for i := 0; i < count && w.err == nil; i++ {
		clear(row)
		fill(i, row)
		_, w.err = statement.Exec(row...)
	}
}

func (w *packageWriter) rows(t packedTable, width int) (boxes []keyedBox) {
	places, first := map[string]int{}, width-len(t.columns)
	for i, c := range t.columns {
		if c.name != t.ids {
			places[c.property] = i
		}
	}
	w.insert(t.Name, width, len(t.Features), func(i int, row []any) {
		f, key := t.Features[i], int64(i+1)
		if t.ids == keyColumn {
			key, _ = strconv.ParseInt(string(f.ID), 10, 64) // pack has seen to that
		} else if t.ids != "" {
			row[first] = t.columns[0].kind.stored(f.ID)
		}
		row[0] = key
		if bound, filled := boundOf(f.Geometry); filled && !t.Table {
			row[1], boxes = t.shape.blob(f, t.system, bound), append(boxes, keyedBox{key, bound})
		}
		for _, p := range slices.Backward(f.Properties) { // of two with one name, the first counts
			row[first+places[p.Name]] = t.columns[places[p.Name]].kind.stored(p.Value)
		}
	})
	return boxes
}

// stored returns a value as the database takes it for a column whose type holds it.
func (t Type) stored(v Value) any {
	switch {
	case v == "" || v == Null:
		return nil
	case t == Integer:
		whole, _ := strconv.ParseInt(string(v), 10, 64)
		return whole
	case t == Real:
		number, _ := strconv.ParseFloat(string(v), 64)
		return number
	case t == boolean:
		return v == "true"
	case t == dateTime:
		moment, _ := time.Parse(time.RFC3339Nano, v.Text())
		return moment.Format(dateTimeLayout)
	}
	return v.Text()
}
