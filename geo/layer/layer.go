// Package layer reads features from GeoJSON, shapefiles and GeoPackages, and writes
// them as GeoJSON. Ids and properties are kept exactly as they came.
package layer

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/internal/textfile"
)

// A Layer is one collection of features.
type Layer struct {
	File     string
	Name     string // within a GeoPackage or zip archive
	CRS      string // as the file declares it, for crs.Parse; "" if it does not
	Features []Feature
	Members  Properties // a GeoJSON collection's other members
}

// Source names the layer in messages.
func (l *Layer) Source() string {
	if l.Name == "" {
		return l.File
	}
	return fmt.Sprintf("%s (%s)", l.File, l.Name)
}

// A Feature is a geometry with its attributes.
type Feature struct {
	ID         Value // "" if it has none
	Properties Properties
	Geometry   orb.Geometry // nil if it has none; rings are closed
	Z          []float64    // one for each point of Geometry, in order; nil if it has none
}

// Properties are named values in their original order.
type Properties []Property

// A Property is one named value.
type Property struct {
	Name  string
	Value Value
}

// Get returns the value with exactly that name, or "".
func (p Properties) Get(name string) Value {
	for i := range p {
		if p[i].Name == name {
			return p[i].Value
		}
	}
	return ""
}

// A Value is JSON text.
type Value string

// Null is the JSON null.
const Null Value = "null"

// String returns text as a Value.
func String(text string) Value {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return Value(bytes.TrimSpace(out.Bytes()))
}

// Number returns a number as a Value, which is Null unless it is finite.
func Number(v float64) Value {
	if v-v != 0 {
		return Null
	}
	return Value(strconv.FormatFloat(v, 'f', -1, 64))
}

// Text returns a string's contents, "" for null, and any other value as it is written.
func (v Value) Text() string {
	switch {
	case v == Null:
		return ""
	case len(v) < 2 || v[0] != '"':
		return string(v)
	case !strings.Contains(string(v), `\`):
		return string(v[1 : len(v)-1])
	}
	var text string
	if json.Unmarshal([]byte(v), &text) != nil {
		return string(v)
	}
	return text
}

// Read returns the layers of a GeoJSON file, a shapefile, a zip archive of shapefiles, or a GeoPackage.
func Read(ctx context.Context, path string) ([]*Layer, error) {
	layers, err := read(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, l := range layers {
		l.File = path
	}
	return layers, nil
}

func read(ctx context.Context, path string) ([]*Layer, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".shp", ".dbf", ".shx", ".prj", ".cpg":
		l, err := readShapefile(ctx, path)
		return []*Layer{l}, err
	}
	if isDatabase(path) {
		return readGeoPackage(ctx, path)
	}
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readZip(ctx, data)
	}
	l, err := parseGeoJSON(ctx, data)
	return []*Layer{l}, err
}

func isDatabase(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 15))
	return string(head) == "SQLite format 3"
}

// Parse reads GeoJSON that is already in memory.
func Parse(ctx context.Context, name string, data []byte) (*Layer, error) {
	l, err := parseGeoJSON(ctx, bytes.Clone(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l.File = name
	return l, nil
}
