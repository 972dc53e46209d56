package layer

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"greenup/internal/textfile"
)

// Read returns the layers of features in a file, if all of them can be read.
func Read(ctx context.Context, path string) ([]*Layer, error) {
	layers, err := Open(ctx, path)
	layers = slices.DeleteFunc(layers, func(l *Layer) bool { return l.Table })
	for _, l := range layers {
		err = cmp.Or(err, l.Err)
	}
	if err == nil && len(layers) == 0 {
		err = fmt.Errorf("%s: it has no layer of features", path)
	}
	if err != nil {
		return nil, err
	}
	return layers, nil
}

// Open returns every layer and plain table of a GeoJSON, Esri JSON, KML or FlatGeobuf file, a shapefile, a GeoPackage,
// a file geodatabase, or a zip archive of any of those. Where there are several, one that cannot be read has an Err.
func Open(ctx context.Context, path string) ([]*Layer, error) {
	layers, err := open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, l := range layers {
		if l.File = path; l.Err != nil {
			l.Features, l.Err = nil, fmt.Errorf("%s: %w", l.Source(), l.Err)
		}
	}
	return layers, nil
}

// Parse reads GeoJSON that is already in memory.
func Parse(ctx context.Context, name string, data []byte) (*Layer, error) {
	l, err := parseJSON(ctx, bytes.Clone(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l.File = name
	return l, nil
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

func one(l *Layer, err error) ([]*Layer, error) { return []*Layer{l}, err }

const databaseMark = "SQLite format 3"

func open(ctx context.Context, name string) ([]*Layer, error) {
	info, err := os.Stat(name)
	switch folder := filepath.Dir(name); {
	case err == nil && info.IsDir():
		return folderBundle(name).geodatabase(ctx, "")
	case err == nil && (extension(name) == ".gdbtable" || filepath.Base(name) == "gdb"):
		return folderBundle(folder).geodatabase(ctx, "")
	case slices.Contains([]string{".shp", ".dbf", ".shx", ".prj", ".cpg"}, extension(name)):
		b := folderBundle(folder)
		if err == nil && extension(name) == ".dbf" || b.find(stem(filepath.Base(name))+".shp") != "" {
			return one(b.shapefile(ctx, filepath.Base(name)))
		} else if err == nil {
			return nil, errors.New("its .shp file, which holds the shapes, is missing")
		}
	case err == nil && info.Mode().IsRegular() && beginsWith(name, databaseMark):
		return readGeoPackage(ctx, name)
	}
	data, err := textfile.Read(name)
	if err != nil {
		return nil, err
	}
	return parse(ctx, data, 0)
}

func beginsWith(path, mark string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, int64(len(mark))))
	return string(head) == mark
}

// parse tells a file's format by how it begins. depth is the number of archives round it.
func parse(ctx context.Context, data []byte, depth int) ([]*Layer, error) {
	switch {
	case bytes.HasPrefix(data, []byte(databaseMark)):
		return parseGeoPackage(ctx, data, nil)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return parseZip(ctx, data, depth)
	case bytes.HasPrefix(data, []byte(flatMark)):
		return one(parseFlatGeobuf(ctx, data))
	case bytes.HasPrefix(bytes.TrimLeft(data, "\xef\xbb\xbf\xfe\xff\x00 \t\r\n"), []byte("<")):
		return parseKML(ctx, data)
	}
	return one(parseJSON(ctx, data))
}
