package layer

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"greenup/internal/codepage"
	"greenup/internal/textfile"
)

// A bundle is the files of a folder or of a zip archive, for the formats that are made of several.
type bundle struct {
	names []string
	open  func(name string) ([]byte, error)
}

func folderBundle(folder string) (b bundle) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed shows up as a missing part
	for _, e := range entries {
		b.names = append(b.names, e.Name())
	}
	b.open = func(name string) ([]byte, error) {
		if info, err := os.Stat(filepath.Join(folder, name)); err == nil && info.Size() == 0 {
			return []byte{}, nil
		}
		return textfile.Read(filepath.Join(folder, name))
	}
	return b
}

// find returns a file's own name, which may be in another letter case, or "".
func (b bundle) find(name string) string {
	i := slices.Index(b.names, name)
	if i < 0 {
		i = slices.IndexFunc(b.names, func(own string) bool { return strings.EqualFold(own, name) })
	}
	if i < 0 {
		return ""
	}
	return b.names[i]
}

// read returns nil for a file that is not there.
func (b bundle) read(name string) ([]byte, error) {
	if name = b.find(name); name == "" {
		return nil, nil
	}
	return b.open(name)
}

func zipBundle(archive *zip.Reader) (b bundle) {
	members := map[string]*zip.File{}
	for _, member := range archive.File {
		name := member.Name
		if !utf8.ValidString(name) { // the format's own default
			name = codepage.ByNumber(437)([]byte(name))
		}
		if name = strings.ReplaceAll(name, `\`, "/"); !strings.HasPrefix(path.Base(name), "._") { // left by macOS
			b.names, members[name] = append(b.names, name), member
		}
	}
	b.open = func(name string) ([]byte, error) { return textfile.ReadMember(members[name]) }
	return b
}

// zipped lists what is read from an archive, in the order of preference where one layer comes in several formats.
var zipped = []string{
	".shp", ".geojson", ".gpkg", ".gdbtable", ".fgb", ".json", ".geojsonl", ".zip", ".kml", ".kmz", ".dbf",
}

func parseZip(ctx context.Context, data []byte, depth int) (layers []*Layer, err error) {
	if depth == maxArchives {
		return nil, errors.New("it is over the limit of one archive within another; unzip it first")
	}
	archive, err := textfile.OpenZip(data)
	if err != nil {
		return nil, err
	}
	b := zipBundle(archive)
	best := map[string]int{}
	for _, name := range b.names {
		if rank := slices.Index(zipped, extension(name)); rank >= 0 {
			best[stem(name)] = min(rank+1, cmp.Or(best[stem(name)], rank+1))
		}
	}
	for _, name := range b.names {
		if best[stem(name)] == 0 || zipped[best[stem(name)]-1] != extension(name) {
			continue
		}
		found, err := b.member(ctx, name, depth)
		if errors.Is(err, errOnlyLinks) && len(best) > 1 { // to the other members
			continue
		} else if err != nil {
			found = []*Layer{{Err: err, Table: extension(name) == ".dbf"}}
		}
		for _, l := range found {
			l.Name, layers = cmp.Or(l.Name, stem(path.Base(name))), append(layers, l)
		}
	}
	if len(layers) == 0 {
		return nil, errors.New("the zip archive holds no shapefile, GeoPackage, geodatabase, JSON, " +
			"KML or FlatGeobuf file")
	}
	return layers, ctx.Err()
}

// member returns the layers of one file of an archive, which are none if it turns out to be something else.
func (b bundle) member(ctx context.Context, name string, depth int) ([]*Layer, error) {
	switch folder, file := path.Split(name); {
	case extension(name) == ".shp" || extension(name) == ".dbf":
		return one(b.shapefile(ctx, name))
	case strings.EqualFold(file, catalogue+".gdbtable"):
		return b.geodatabase(ctx, folder)
	case extension(name) == ".gdbtable":
		return nil, nil
	}
	data, err := b.open(name)
	if err != nil {
		return nil, err
	}
	if log, err := b.read(name + "-wal"); err != nil {
		return nil, err
	} else if log != nil {
		return parseGeoPackage(ctx, data, log)
	}
	if extension(name) == ".json" &&
		!bytes.Contains(textfile.Decode(data), []byte(`"Feature`)) &&
		!bytes.Contains(data, []byte(`"features"`)) {
		return nil, nil
	}
	return parse(ctx, data, depth+1)
}
