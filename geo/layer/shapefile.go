package layer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"greenup/geo/internal/textfile"
)

// A sidecars function returns the shapefile's part with an extension, or nil if there is none.
type sidecars func(extension string) ([]byte, error)

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

func readShapefile(ctx context.Context, name string) (*Layer, error) {
	entries, _ := os.ReadDir(filepath.Dir(name)) // a folder that cannot be listed shows up as a missing part
	return assemble(ctx, func(extension string) ([]byte, error) {
		part := stem(name) + extension
		if _, err := os.Stat(part); err != nil {
			i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return strings.EqualFold(e.Name(), filepath.Base(part)) })
			if i >= 0 {
				part = filepath.Join(filepath.Dir(name), entries[i].Name())
			} else if extension != ".shp" {
				return nil, nil
			}
		}
		if info, err := os.Stat(part); err == nil && info.Size() == 0 && extension != ".shp" {
			return nil, nil
		}
		return textfile.Read(part)
	})
}

func readZip(ctx context.Context, data []byte) (layers []*Layer, err error) {
	archive, err := textfile.OpenZip(data)
	if err != nil {
		return nil, err
	}
	for _, member := range archive.File {
		var l *Layer
		switch extension := strings.ToLower(path.Ext(member.Name)); {
		case strings.HasPrefix(path.Base(member.Name), "._"): // left by macOS
			continue
		case extension == ".shp":
			l, err = assemble(ctx, func(extension string) ([]byte, error) {
				for _, part := range archive.File {
					if strings.EqualFold(part.Name, stem(member.Name)+extension) {
						return textfile.ReadMember(part)
					}
				}
				return nil, nil
			})
		case extension == ".geojson":
			if data, err = textfile.ReadMember(member); err == nil {
				l, err = parseGeoJSON(ctx, data)
			}
		default:
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", member.Name, err)
		}
		l.Name, layers = stem(path.Base(member.Name)), append(layers, l)
	}
	if len(layers) == 0 {
		return nil, errors.New("the zip archive holds no shapefile or .geojson file")
	}
	return layers, nil
}

func assemble(ctx context.Context, open sidecars) (*Layer, error) {
	parts := map[string][]byte{}
	for _, extension := range []string{".shp", ".dbf", ".prj", ".cpg"} {
		var err error
		if parts[extension], err = open(extension); err != nil {
			return nil, err
		}
	}
	if parts[".dbf"] == nil {
		return nil, errors.New("its .dbf file, which holds the attributes, is missing; keep it beside the .shp")
	}
	shapes, err := parseShapes(ctx, parts[".shp"])
	if err != nil {
		return nil, err
	}
	records, err := parseDBF(parts[".dbf"], string(textfile.Decode(parts[".cpg"])))
	if err != nil {
		return nil, fmt.Errorf("its .dbf file: %w", err)
	}
	if len(records) != len(shapes) {
		return nil, fmt.Errorf("it has %d shapes but its .dbf file has %d rows; they do not belong together", len(shapes), len(records))
	}
	l := &Layer{CRS: strings.TrimSpace(string(textfile.Decode(parts[".prj"])))}
	for i, record := range records {
		if !record.deleted {
			shapes[i].Properties = record.properties
			l.Features = append(l.Features, shapes[i])
		}
	}
	return l, nil
}
