package layer

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"greenup/internal/textfile"
)

// shapefile reads the shapefile that has a name's stem. A .dbf file with no shapes is a table.
func (b bundle) shapefile(ctx context.Context, name string) (*Layer, error) {
	parts := map[string][]byte{}
	for _, extension := range []string{".shp", ".shx", ".dbf", ".prj", ".cpg"} {
		var err error
		if parts[extension], err = b.read(stem(name) + extension); err != nil {
			return nil, err
		}
	}
	return assemble(ctx, parts)
}

// assemble takes the parts by their extensions.
func assemble(ctx context.Context, parts map[string][]byte) (*Layer, error) {
	if len(parts[".dbf"]) == 0 {
		return nil, errors.New("its .dbf file, which holds the attributes, is missing; keep it beside the .shp")
	}
	l := &Layer{CRS: strings.TrimSpace(string(textfile.Decode(parts[".prj"]))), Table: parts[".shp"] == nil}
	var shapes []Feature
	var err error
	if !l.Table {
		if shapes, err = parseShapes(ctx, parts[".shp"], parts[".shx"]); err != nil {
			return nil, err
		}
	}
	l.Types = map[string]Type{}
	records, err := parseDBF(parts[".dbf"], string(textfile.Decode(parts[".cpg"])), l.Types)
	switch {
	case err != nil:
		return nil, fmt.Errorf("its .dbf file: %w", err)
	case l.Table:
		shapes = make([]Feature, len(records))
	case len(records) != len(shapes):
		return nil, fmt.Errorf("it has %d shapes but its .dbf file has %d rows; they do not belong together",
			len(shapes), len(records))
	}
	for i, record := range records {
		if !record.deleted {
			shapes[i].Properties = record.properties
			l.Features = append(l.Features, shapes[i])
		}
	}
	return l, nil
}
