package scenery

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"html"
	"image"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"

	"golang.org/x/image/draw"
	_ "modernc.org/sqlite" // the database/sql driver

	"greenup/internal/safefile"
)

const (
	maxZoom = 24
	// queryTime is the limit on a query. A file's tables may be views that never end.
	queryTime = 20 * time.Second
)

// An mbtiles is an open MBTiles file. Its rows of tiles count from the south.
type mbtiles struct {
	db               *sql.DB
	finest, coarsest int // zooms
}

func openMBTiles(path string, plane Plane) (*Imagery, error) {
	imagery, err := readMBTiles(path, plane)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, safefile.Cause(err))
	}
	return imagery, nil
}

func readMBTiles(path string, plane Plane) (*Imagery, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a file")
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: "mode=ro&immutable=1"}
	m := &mbtiles{}
	if m.db, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, err
	}
	runtime.AddCleanup(m, func(db *sql.DB) { _ = db.Close() }, m.db)
	covered, err := m.survey()
	if err != nil {
		return nil, err
	}
	t, err := plane.webTie(m.finest)
	if err != nil {
		return nil, err
	}
	t.bounds = t.bounds.Intersect(covered)
	stored := m.finest - m.coarsest
	imagery := &Imagery{Credit: m.credit(), Picture: newPicture(t, source{
		fetch: func(a address) (*image.RGBA, error) {
			img, err := m.tile(m.finest-a.level, a.x, a.y)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			return img, nil
		},
		quick: func(level int) bool { return level <= stored }, patched: stored, workers: 2,
	})}
	if t.Window(plane.Forest).Empty() {
		imagery.Warnings = []string{path + farAway}
	}
	return imagery, nil
}

// survey finds the zooms, tries one tile, and returns the pixels of the finest zoom that the tiles may cover.
func (m *mbtiles) survey() (covered image.Rectangle, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), queryTime)
	defer cancel()
	const zooms = `SELECT ifnull((SELECT min(zoom_level) FROM tiles), -1),
		ifnull((SELECT max(zoom_level) FROM tiles), -1)`
	if err := m.db.QueryRowContext(ctx, zooms).Scan(&m.coarsest, &m.finest); err != nil {
		return covered, fmt.Errorf("it is not a whole MBTiles file: %w", err)
	}
	if m.coarsest < 0 || m.finest > maxZoom {
		return covered, fmt.Errorf("it has no tiles, or some outside the zooms from 0 to %d", maxZoom)
	}
	var west, east, south, north int
	var data []byte
	const extent = `SELECT min(tile_column), max(tile_column), min(tile_row), max(tile_row),
		(SELECT substr(tile_data, 1, ?2) FROM tiles WHERE zoom_level = ?1 LIMIT 1) FROM tiles WHERE zoom_level = ?1`
	if err := m.db.QueryRowContext(ctx, extent, m.coarsest, maxTileBytes).Scan(&west, &east, &south, &north,
		&data); err != nil {
		return covered, fmt.Errorf("it is damaged: %w", err)
	}
	rows, scale := 1<<m.coarsest, side<<(m.finest-m.coarsest)
	_, err = decodeTile(data)
	return image.Rect(west*scale, (rows-1-north)*scale, (east+1)*scale, (rows-south)*scale), err
}

var markup = regexp.MustCompile(`<[^>]*>`)

// credit returns the file's attribution, which is HTML, as plain text.
func (m *mbtiles) credit() string {
	ctx, cancel := context.WithTimeout(context.Background(), queryTime)
	defer cancel()
	var text string
	const query = `SELECT substr(value, 1, 4000) FROM metadata WHERE name = 'attribution'`
	_ = m.db.QueryRowContext(ctx, query).Scan(&text) // many have none
	return strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(text, ""))), " ")
}

// tile returns one of the file's or, for a zoom coarser than any that it has, one made of many.
func (m *mbtiles) tile(zoom, x, y int) (img *image.RGBA, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), queryTime)
	defer cancel()
	stored := max(zoom, m.coarsest)
	many, top := 1<<(stored-zoom), 1<<stored-1
	const query = `SELECT tile_column, tile_row, substr(tile_data, 1, ?) FROM tiles
		WHERE zoom_level = ? AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ? LIMIT 1024`
	rows, err := m.db.QueryContext(ctx, query, maxTileBytes, stored, x*many, (x+1)*many-1, top-(y+1)*many+1, top-y*many)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var column, row int
		var data []byte
		if err := rows.Scan(&column, &row, &data); err != nil {
			return nil, err
		}
		piece, err := decodeTile(data)
		if err != nil || many == 1 {
			return piece, err
		}
		for piece.Rect.Dx() > max(side/many, 1) {
			piece = halve(piece)
		}
		if img == nil {
			img = image.NewRGBA(image.Rect(0, 0, side, side))
		}
		draw.Copy(img, image.Pt(column-x*many, top-row-y*many).Mul(side).Div(many), piece, piece.Rect, draw.Src, nil)
	}
	return img, rows.Err()
}
