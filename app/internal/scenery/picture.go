package scenery

import (
	"fmt"
	"image"
	"sync"
	"time"

	"golang.org/x/sync/singleflight"

	"greenup/canvas"
	"greenup/internal/recent"
)

// side is that of a tile, in pixels.
const side = 256

// An address names a tile. Level 0 is the finest, and each further one is half as fine.
type address struct{ level, x, y int }

func (a address) parent() address { return address{a.level + 1, a.x / 2, a.y / 2} }

// area returns the tile's pixels among those of its level.
func (a address) area() image.Rectangle {
	return image.Rect(a.x*side, a.y*side, (a.x+1)*side, (a.y+1)*side)
}

// A tile is a square of a picture. One at the edge may be smaller.
type tile struct {
	*image.RGBA           // nil if it is clear
	retry       time.Time // when to fetch it again, if that failed
}

// patience is how long a failure is remembered.
const patience = 30 * time.Second

func (t tile) stale() bool { return !t.retry.IsZero() && time.Now().After(t.retry) }

type tileKey struct {
	picture *Picture
	address
}

// kept holds the tiles that were used last, of all pictures together.
var kept = recent.New[tileKey, tile](96 << 20)

// A source makes a picture's tiles.
type source struct {
	fetch func(address) (*image.RGBA, error) // nil if there is no such tile
	quick func(level int) bool               // its tiles take no longer than the finest
	// patched is the coarsest level whose tiles take the place of finer ones that are absent.
	patched int
	workers int
}

// A Picture is a pyramid of tiles on the plane. It implements canvas.Picture.
type Picture struct {
	tie // to the pixels of level 0
	source
	flights singleflight.Group

	mu      sync.Mutex
	trouble error
	errand
}

func newPicture(t tie, s source) *Picture {
	return &Picture{tie: t, source: s, errand: errand{loading: map[address]bool{}}}
}

// coarsest returns the level at which one tile holds the whole picture.
func (p *Picture) coarsest() (level int) {
	for max(p.bounds.Max.X, p.bounds.Max.Y) > side<<level {
		level++
	}
	return level
}

// Trouble returns why a tile could not be had, or nil.
func (p *Picture) Trouble() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.trouble
}

func (p *Picture) setTrouble(err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.trouble = err
}

// load returns a tile, however long that takes.
func (p *Picture) load(a address) tile {
	loaded, _, _ := p.flights.Do(fmt.Sprint(a), func() (any, error) {
		t, known := kept.Get(tileKey{p, a})
		if known && !t.stale() {
			return t, nil
		}
		img, err := p.fetch(a)
		if t = (tile{RGBA: img}); img == nil && a.level < p.patched {
			t = p.load(a.parent())
			t.RGBA = magnify(t.RGBA, a)
		}
		if err != nil {
			t.retry = time.Now().Add(patience)
		}
		if err != nil || known { // a known one had failed before
			p.setTrouble(err)
		}
		if t.RGBA == nil {
			kept.Put(tileKey{p, a}, t, 0)
		} else {
			kept.Put(tileKey{p, a}, t, len(t.Pix))
		}
		return t, nil
	})
	return loaded.(tile)
}

// Paint implements canvas.Picture.
func (p *Picture) Paint(img *image.RGBA, v canvas.Viewport, later func()) (final bool) {
	if later != nil {
		return p.hurry(img, v, later)
	}
	var panels []panel
	level := p.levelFor(v)
	for _, corner := range corners(img.Rect) {
		panels = append(panels, p.panel(v, corner, level))
	}
	inParallel(panels, max(p.workers, cores()), func(pn *panel, m *mosaic) {
		for _, a := range pn.tiles() {
			m.copy(p.load(a).RGBA, a)
		}
		pn.warp(img, m)
	})
	return true
}
