package scenery

import (
	"fmt"
	"image"
	"maps"
	"slices"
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
	// The rest serves paintings that cannot wait.
	held    map[address]tile // those of the last one, which no cache may drop
	wanted  []address
	loading map[address]bool
	running int
	waiting []func()
	timer   *time.Timer
}

func newPicture(t tie, s source) *Picture {
	return &Picture{tie: t, source: s, held: map[address]tile{}, loading: map[address]bool{}}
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
	panels := p.panels(v)
	if later == nil {
		inParallel(panels, p.workers, func(pn panel, m *mosaic) {
			for _, a := range pn.tiles() {
				m.copy(p.load(a).RGBA, a)
			}
			pn.warp(img, m)
		})
		return true
	}
	have, final := p.order(panels, later)
	inParallel(panels, cores(), func(pn panel, m *mosaic) {
		for _, a := range pn.tiles() {
			if t, ok := have[a]; ok {
				m.copy(t.RGBA, a)
			} else {
				p.standIn(m, a)
			}
		}
		pn.warp(img, m)
	})
	return final
}

// standIn draws the nearest coarser tile that is at hand in the place of one that is not, and then any finer ones.
func (p *Picture) standIn(m *mosaic, a address) {
	for coarser := a.parent(); coarser.level <= p.coarsest(); coarser = coarser.parent() {
		if t, ok := kept.Get(tileKey{p, coarser}); ok {
			m.stretch(t.RGBA, coarser, a.area())
			break
		}
	}
	for i := 0; i < 4 && a.level > 0; i++ {
		finer := address{a.level - 1, 2*a.x + i%2, 2*a.y + i/2}
		if t, ok := kept.Get(tileKey{p, finer}); ok {
			m.stretch(t.RGBA, finer, image.Rectangle{finer.area().Min.Div(2), finer.area().Max.Div(2)})
		}
	}
}

// order returns the panels' tiles that are at hand, and sends for the rest in the place of any still awaited.
func (p *Picture) order(panels []panel, later func()) (have map[address]tile, all bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	have, all = map[address]tile{}, true
	var rough, fine []address
	for _, pn := range panels {
		for _, a := range pn.tiles() {
			t, ok := p.held[a]
			if cached, known := kept.Get(tileKey{p, a}); known {
				t, ok = cached, true
			}
			if ok {
				have[a] = t
			}
			if ok && !t.stale() || slices.Contains(fine, a) {
				continue
			}
			fine, all = append(fine, a), false
			coarse := a.parent().parent()
			if _, known := kept.Get(tileKey{p, coarse}); !known && coarse.level <= p.coarsest() && p.quick(coarse.level) {
				rough = append(rough, coarse)
			}
		}
	}
	p.held, p.wanted = maps.Clone(have), slices.Concat(rough, fine)
	if !all {
		p.waiting = append(p.waiting, later)
	}
	for ; p.running < min(p.workers, len(p.wanted)); p.running++ {
		go p.work()
	}
	return have, all
}

// work loads the wanted tiles. Those who wait hear of them a few at a time.
func (p *Picture) work() {
	const gathering = 60 * time.Millisecond
	p.mu.Lock()
	defer p.mu.Unlock()
	for len(p.wanted) > 0 {
		a := p.wanted[0]
		if p.wanted = p.wanted[1:]; p.loading[a] {
			continue
		}
		p.loading[a] = true
		p.mu.Unlock()
		t := p.load(a)
		p.mu.Lock()
		delete(p.loading, a)
		if p.held[a] = t; p.timer == nil {
			p.timer = time.AfterFunc(gathering, p.announce)
		}
	}
	if p.running--; p.running == 0 {
		go p.announce()
	}
}

func (p *Picture) announce() {
	p.mu.Lock()
	waiting := p.waiting
	p.waiting, p.timer = nil, nil
	p.mu.Unlock()
	for _, later := range waiting {
		later()
	}
}
