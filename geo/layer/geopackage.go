package layer

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	_ "modernc.org/sqlite" // the database/sql driver

	"greenup/internal/textfile"
)

// readGeoPackage reads the file where it lies, unless edits wait in a log beside it. Reading those
// needs a folder that can be written, so then it reads a copy.
func readGeoPackage(ctx context.Context, path string) ([]*Layer, error) {
	path, err := filepath.EvalSymlinks(path)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && info.Size() > textfile.MaxBytes {
		return nil, textfile.ErrTooLarge
	}
	if info, err := os.Stat(path + "-wal"); err != nil || info.Size() == 0 {
		return queryGeoPackage(ctx, path, "mode=ro&immutable=1")
	}
	log, err := textfile.Read(path + "-wal")
	if err != nil {
		return nil, fmt.Errorf("its -wal file, which holds the latest edits: %w", err)
	}
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parseGeoPackage(ctx, data, log)
}

// parseGeoPackage reads a GeoPackage in memory, with its log of edits if it has one.
func parseGeoPackage(ctx context.Context, data, log []byte) ([]*Layer, error) {
	folder, err := os.MkdirTemp("", "greenup")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "copy.gpkg")
	if err := errors.Join(os.WriteFile(path, data, 0o600), os.WriteFile(path+"-wal", log, 0o600)); err != nil {
		return nil, err
	}
	return queryGeoPackage(ctx, path, "")
}

func openDatabase(path, options string) (*sql.DB, error) {
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options}
	return sql.Open("sqlite", address.String())
}

func queryGeoPackage(ctx context.Context, path, options string) ([]*Layer, error) {
	db, err := openDatabase(path, options)
	if err != nil {
		return nil, err
	}
	defer db.Close()

	layers, columns, err := listLayers(ctx, db)
	if err != nil {
		return nil, fmt.Errorf("it is not a whole GeoPackage: %w", err)
	}
	for i, l := range layers {
		if l.Err = l.readTable(ctx, db, columns[i]); l.Err == nil {
			l.Err = l.unpack(ctx, db)
		}
	}
	return layers, ctx.Err()
}

// listLayers returns the layers of features, and then the plain tables but for the one in which QGIS keeps styles.
func listLayers(ctx context.Context, db *sql.DB) (layers []*Layer, geometryColumns []string, err error) {
	rows, err := db.QueryContext(ctx, `SELECT * FROM (SELECT g.table_name, g.column_name, g.srs_id,
		COALESCE(s.organization, ''),
		COALESCE(s.organization_coordsys_id, 0), COALESCE(s.definition, '')
		FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id ORDER BY g.rowid)
		UNION ALL SELECT table_name, '', 0, '', 0, '' FROM gpkg_contents
		WHERE data_type IN ('attributes', 'aspatial') AND table_name <> 'layer_styles'`)
	if err != nil {
		return nil, nil, err
	}
	defer rows.Close()
	for rows.Next() {
		l := &Layer{}
		var column, organisation, definition string
		var id, code int
		if err := rows.Scan(&l.Name, &column, &id, &organisation, &code, &definition); err != nil {
			return nil, nil, err
		}
		switch l.Table = column == ""; {
		case id <= 0: // undefined
		case strings.Contains(definition, "["):
			l.CRS = definition
		case strings.EqualFold(organisation, "EPSG") || strings.EqualFold(organisation, "ESRI"):
			l.CRS = fmt.Sprint(organisation, ":", code)
		}
		layers, geometryColumns = append(layers, l), append(geometryColumns, column)
	}
	return layers, geometryColumns, rows.Err()
}

func (l *Layer) readTable(ctx context.Context, db *sql.DB, geometryColumn string) error {
	var key string
	err := db.QueryRowContext(ctx, `SELECT name FROM pragma_table_info(?) WHERE pk = 1`, l.Name).Scan(&key)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return err
	}
	table := identifier(l.Name)
	var features, polygonal int
	err = db.QueryRowContext(ctx, `SELECT (SELECT COUNT(*) FROM `+table+`), EXISTS (SELECT 1 FROM gpkg_geometry_columns
		WHERE table_name = ?
		AND (geometry_type_name LIKE '%POLYGON' OR geometry_type_name LIKE '%SURFACE'))`,
		l.Name).Scan(&features, &polygonal)
	if err = cmp.Or(err, checkCounts(features, features*polygonal)); err != nil {
		return err
	}
	rows, err := db.QueryContext(ctx, `SELECT * FROM `+table)
	if err != nil {
		return err
	}
	defer rows.Close()
	columns, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	cells, targets := make([]cell, len(columns)), make([]any, len(columns))
	l.Types = map[string]Type{}
	for i, c := range columns {
		cells[i] = cell{kind: c.DatabaseTypeName(), geometry: strings.EqualFold(c.Name(), geometryColumn)}
		targets[i] = &cells[i]
		if kind := cells[i].kind; strings.Contains(kind, "INT") && !cells[i].geometry {
			l.Types[c.Name()] = Integer
		} else if kind == "REAL" || kind == "DOUBLE" || kind == "FLOAT" {
			l.Types[c.Name()] = Real
		}
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		var f Feature
		for i, c := range cells {
			switch name := columns[i].Name(); {
			case c.geometry:
				if err := f.readBlob([]byte(c.value)); err != nil {
					return fmt.Errorf("feature %d: %w", len(l.Features)+1, err)
				}
			case name == key && strings.EqualFold(name, "fid"):
				f.ID = c.value
			default:
				f.Properties = append(f.Properties, Property{name, c.value})
			}
		}
		l.Features = append(l.Features, f)
	}
	return rows.Err()
}

// A cell turns a database value into JSON, or holds a geometry's bytes.
type cell struct {
	kind     string
	geometry bool
	value    Value
}

// Scan implements sql.Scanner.
func (c *cell) Scan(source any) error {
	if c.geometry {
		blob, _ := source.([]byte)
		c.value = Value(blob)
		return nil
	}
	switch v := source.(type) {
	case int64:
		if c.value = Value(strconv.FormatInt(v, 10)); c.kind == "BOOLEAN" {
			c.value = Value(strconv.FormatBool(v != 0))
		}
	case bool:
		c.value = Value(strconv.FormatBool(v))
	case float64:
		c.value = Number(v)
	case string:
		c.value = String(v)
	case []byte:
		c.value = String(base64.StdEncoding.EncodeToString(v))
	case time.Time:
		if c.value = String(v.Format(time.RFC3339Nano)); c.kind == "DATE" {
			c.value = String(v.Format(time.DateOnly))
		}
	default:
		c.value = Null
	}
	return nil
}
