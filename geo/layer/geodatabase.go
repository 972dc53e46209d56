package layer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
)

// catalogue is the table of a file geodatabase that lists the others, each of which is in a file named by its row.
const catalogue = "a00000001"

// geodatabase reads the one whose files' names begin with a prefix.
func (b bundle) geodatabase(ctx context.Context, prefix string) (layers []*Layer, err error) {
	if b.find(prefix+catalogue+".gdbtable") == "" {
		return nil, errors.New("it is a folder, and no file geodatabase; name the files in it")
	}
	var tables Layer
	if err := b.readGDBTable(ctx, prefix+catalogue, &tables); err != nil {
		return nil, fmt.Errorf("its list of tables: %w", err)
	}
	for _, row := range tables.Features {
		l, file := &Layer{Name: row.Properties.Get("Name").Text()}, fmt.Sprintf("%sa%08x", prefix, int(row.ID.number()))
		switch {
		case strings.HasPrefix(l.Name, "GDB_") || strings.HasPrefix(l.Name, "fras_"):
			// Its own books, and the parts of rasters.
			continue
		case b.find(file+".gdbtable.cdf") != "":
			l.Err = errors.New("it is compressed in a way that only ArcGIS reads; uncompress it there")
		default:
			l.Err = b.readGDBTable(ctx, file, l)
		}
		if !errors.Is(l.Err, errRaster) {
			layers = append(layers, l)
		}
	}
	return layers, ctx.Err()
}

func (b bundle) readGDBTable(ctx context.Context, file string, l *Layer) error {
	data, err := b.read(file + ".gdbtable")
	index, indexErr := b.read(file + ".gdbtablx")
	if err = cmp.Or(err, indexErr); err != nil {
		return err
	}
	if data == nil || index == nil {
		return fmt.Errorf("%s.gdbtable or its .gdbtablx is missing", file)
	}
	return l.parseGDBTable(ctx, data, index)
}

func (l *Layer) parseGDBTable(ctx context.Context, data, index []byte) error {
	t, err := parseGDBHeader(data)
	if err != nil {
		return err
	}
	l.CRS, l.Table = t.crs, t.scale[0] == 0
	rows, err := listGDBRows(index)
	if err != nil {
		return fmt.Errorf("its index: %w", err)
	}
	polygons, size := 0, 0
	if t.polygonal {
		polygons = len(rows)
	}
	if err := checkCounts(len(rows), polygons); err != nil {
		return err
	}
	for _, row := range rows {
		if size += 4 + countAt(data, row.at); size > len(data) { // rows that overlap would be read many times over
			return fmt.Errorf("row %d: %w", row.id, errDamaged)
		}
	}
	return l.fill(ctx, len(rows), func(i int) (Feature, error) {
		c := cursor{data: data}
		c.take(rows[i].at)
		c.data = c.take(c.whole(4))
		return t.feature(&c, rows[i].id)
	})
}

type gdbRow struct{ id, at int }

// listGDBRows reads a .gdbtablx file: the rows' places in pages of 1,024, with 0 for a deleted row,
// and then a bit for each page if some are left out.
func listGDBRows(index []byte) (rows []gdbRow, err error) {
	const page = 1024
	c := cursor{data: index}
	version, pages := c.whole(4), c.bits(4)
	c.take(4)
	width := c.whole(4)
	if version != 3 && version != 4 || width < 4 || width > 6 {
		return nil, errors.New("it is of an unknown version")
	}
	places := cursor{data: c.take(c.fits(pages, page*width) * page * width)}
	var present []byte
	switch {
	case pages == 0:
	case version == 3:
		words := c.whole(4)
		c.take(12)
		present = c.take(4 * words)
	case c.take(8) != nil && c.whole(4) != 0:
		return nil, errors.New("it has 64-bit object ids with gaps, which are not read; export the layer afresh")
	}
	for p := 0; len(places.data) > 0 && len(rows) <= maxFeatures; p++ {
		if p/8 < len(present) && present[p/8]>>(p%8)&1 == 0 {
			continue
		}
		for i := range page {
			if at := places.whole(width); at != 0 {
				rows = append(rows, gdbRow{p*page + i + 1, at})
			}
		}
	}
	return rows, c.err
}
