package scenery

import (
	"image"
	"image/draw"
	"maps"
	"math"
	"slices"
	"time"

	"greenup/canvas"
)

// An errand is what a picture keeps for paintings that cannot wait. The picture's lock guards it.
type errand struct {
	finished map[spot]*image.RGBA // the last painting's final panels; nil for a clear one
	held     map[address]tile     // the tiles of its others, which no cache may drop
	wanted   []address
	loading  map[address]bool
	running  int
	waiting  []func()
	timer    *time.Timer
}

// A spot is a panel's place on the ground.
type spot struct {
	corner     image.Point // in pixels from the plane's origin
	resolution float64
	level      int
}

// hurry paints what is at hand. Its panels are fixed to the ground, to the nearest pixel, so that
// a pan paints only those that come into view.
func (p *Picture) hurry(img *image.RGBA, v canvas.Viewport, later func()) (final bool) {
	topLeft, level := v.ToGround(0, 0), p.levelFor(v)
	area := img.Rect.Add(image.Pt(int(math.Round(topLeft[0]/v.Resolution)), int(math.Round(-topLeft[1]/v.Resolution))))
	fromOrigin := canvas.Viewport{Resolution: v.Resolution}
	p.mu.Lock()
	before, finished := p.finished, map[spot]*image.RGBA{}
	p.mu.Unlock()
	var panels []panel
	sheets := map[image.Point]*image.RGBA{}
	for _, corner := range corners(area) {
		at := spot{corner, v.Resolution, level}
		if sheet, ok := before[at]; ok {
			sheets[corner], finished[at] = sheet, sheet
			continue
		}
		if panels = append(panels, p.panel(fromOrigin, corner, level)); !panels[len(panels)-1].shown.Empty() {
			sheets[corner] = image.NewRGBA(image.Rect(0, 0, panelSide, panelSide).Add(corner))
		}
	}
	have, final := p.order(panels, later)
	inParallel(panels, cores(), func(pn *panel, m *mosaic) {
		for _, a := range pn.tiles() {
			if t, ok := have[a]; ok {
				m.copy(t.RGBA, a)
			} else {
				p.standIn(m, a)
			}
		}
		pn.warp(sheets[pn.corner], m)
	})
	for _, pn := range panels {
		if !slices.ContainsFunc(pn.tiles(), func(a address) bool {
			t, ok := have[a]
			return !ok || !t.retry.IsZero()
		}) {
			finished[spot{pn.corner, v.Resolution, level}] = sheets[pn.corner]
		}
	}
	for _, sheet := range sheets {
		if sheet != nil {
			draw.Draw(img, sheet.Rect.Sub(area.Min), sheet, sheet.Rect.Min, draw.Src)
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.finished = finished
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
			_, known := kept.Get(tileKey{p, coarse})
			if !known && coarse.level <= p.coarsest() && p.quick(coarse.level) {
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
