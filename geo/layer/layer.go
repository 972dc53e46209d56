// Package layer reads features from the usual GIS formats, and writes them as GeoJSON or GeoPackage.
// Ids and properties are kept exactly as they came.
package layer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"greenup/internal/faults"
	"greenup/internal/geo/plane"

	"github.com/paulmach/orb"
)

// A Layer is one collection of features.
type Layer struct {
	File     string
	Name     string // within a file that can hold several
	CRS      string // as the file declares it, for crs.Parse; "" if it does not
	Features []Feature
	Members  Properties // a JSON collection's other members
	// Types are those that a file declares for columns whose values do not show it, as a real number may be whole.
	Types map[string]Type
	// Open alone returns layers with these: a table has no geometry, and Err says why a layer could not be read.
	Table bool
	Err   error
}

// A Type is what a column holds, as a GeoPackage names it.
type Type string

// The types that a layer may declare.
const (
	Integer Type = "INTEGER"
	Real    Type = "REAL"
	Text    Type = "TEXT"
)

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
	Z          []float64    // one for each point of Geometry, in order; NaN where it is not known; nil if it has none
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

// fill reads so many features on all cores, and gathers what is wrong with them.
func (l *Layer) fill(ctx context.Context, count int, read func(i int) (Feature, error)) error {
	l.Features = make([]Feature, count)
	errs, err := plane.Map(ctx, count, func(i int) (err error) {
		if l.Features[i], err = read(i); err != nil {
			return fmt.Errorf("feature %d: %w", i+1, err)
		}
		return nil
	})
	var wrong faults.List
	for _, err := range errs {
		wrong.Add(err)
	}
	return cmp.Or(err, wrong.Err())
}
