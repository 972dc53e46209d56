package mapview

import (
	"image"
	"sync"
	"time"

	"greenup/canvas"
)

const (
	// slowFrame is the time beyond which full redraws cannot follow the pointer.
	slowFrame = 25 * time.Millisecond
	// settle is how long a moving map must rest before a slow redraw starts.
	settle = 70 * time.Millisecond
)

// A scene is everything that decides a picture. Nothing it points to changes.
type scene struct {
	m        *canvas.Map
	viewport canvas.Viewport
	style    *canvas.Style
}

// A frame is a finished picture.
type frame struct {
	m     *canvas.Map
	image *image.RGBA
	index *canvas.Index
}

// A painter draws the latest scene asked of it, and skips any that were overtaken.
type painter struct {
	deliver func(func())
	show    func(frame) *image.RGBA
	wake    chan struct{}
	slow    time.Duration

	mu      sync.Mutex
	asked   scene // the last
	next    *scene
	ready   *frame
	spare   *image.RGBA
	working bool

	// The rest belongs to whichever goroutine is drawing.
	renderer canvas.Renderer
	laidOut  scene
	index    *canvas.Index
	took     time.Duration // the last full redraw
}

func (p *painter) request(s scene) {
	if p.deliver == nil {
		p.show(p.render(nil, s))
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.asked = s
	p.queue(s)
}

// again draws the last scene once more, as a picture in it has more to show.
func (p *painter) again() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.queue(p.asked)
}

// queue needs the lock held.
func (p *painter) queue(s scene) {
	p.next = &s
	if !p.working {
		p.working = true
		go p.work()
	}
	select {
	case p.wake <- struct{}{}:
	default:
	}
}

func (p *painter) work() {
	p.renderer.Later = p.again
	for s := p.take(); s != nil; s = p.take() {
		if p.took >= p.slow && s.m == p.laidOut.m && s.viewport != p.laidOut.viewport {
			p.publish(frame{s.m, p.renderer.Preview(p.takeSpare(), s.m, s.viewport, s.style), p.index})
			if p.movesAgain(s) {
				continue
			}
		}
		p.publish(p.render(p.takeSpare(), *s))
	}
}

// movesAgain waits for a request with another viewport. Requests that only
// restyle the scene update it and do not prolong the wait.
func (p *painter) movesAgain(s *scene) bool {
	rested := time.After(settle)
	for {
		select {
		case <-rested:
			return false
		case <-p.wake:
		}
		p.mu.Lock()
		moved := p.next != nil && p.next.viewport != s.viewport
		if p.next != nil && !moved {
			*s, p.next = *p.next, nil
		}
		p.mu.Unlock()
		if moved {
			return true
		}
	}
}

// take returns the next scene or, when there is none, nil and ends the work.
func (p *painter) take() *scene {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.next
	p.next, p.working = nil, s != nil
	return s
}

func (p *painter) takeSpare() *image.RGBA {
	p.mu.Lock()
	defer p.mu.Unlock()
	spare := p.spare
	p.spare = nil
	return spare
}

func (p *painter) render(reuse *image.RGBA, s scene) frame {
	start := time.Now()
	img := p.renderer.Render(reuse, s.m, s.viewport, s.style)
	if s.m != p.laidOut.m || s.viewport != p.laidOut.viewport {
		p.laidOut, p.index = s, p.renderer.Index()
		p.took = time.Since(start)
	}
	return frame{s.m, img, p.index}
}

func (p *painter) publish(f frame) {
	p.mu.Lock()
	unseen := p.ready
	if unseen != nil {
		p.spare = unseen.image
	}
	p.ready = &f
	p.mu.Unlock()
	if unseen == nil {
		p.deliver(p.collect)
	}
}

// collect runs on the UI goroutine.
func (p *painter) collect() {
	p.mu.Lock()
	f := *p.ready
	p.ready = nil
	p.mu.Unlock()

	old := p.show(f)

	p.mu.Lock()
	p.spare = old
	p.mu.Unlock()
}
