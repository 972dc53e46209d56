package mapview

import (
	"image"
	"image/draw"
	"testing"
	"time"

	"greenup/canvas"
)

// A late picture is clear the first time, and white from then on.
type late struct{ begun bool }

func (p *late) Paint(img *image.RGBA, _ canvas.Viewport, later func()) bool {
	if !p.begun {
		p.begun = true
		go later()
		return false
	}
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	return true
}

func TestAMapIsPaintedAgainWhenItsPictureComes(t *testing.T) {
	work, white := make(chan func(), 10), false
	p := &painter{deliver: func(f func()) { work <- f }, wake: make(chan struct{}, 1), slow: slowFrame}
	p.show = func(f frame) *image.RGBA {
		white = f.image.RGBAAt(5, 5) == canvas.RGB(0xffffff)
		return nil
	}
	style := &canvas.Style{Layers: []canvas.Layer{{Kind: canvas.PictureLayer, Picture: &late{}, Opacity: 1}}}
	p.request(scene{m: canvas.NewMap(nil, nil, nil), viewport: canvas.Viewport{Resolution: 1, Width: 9, Height: 9}, style: style})
	for !white {
		select {
		case f := <-work:
			f()
		case <-time.After(time.Minute):
			t.Fatal("the picture never showed")
		}
	}
}
