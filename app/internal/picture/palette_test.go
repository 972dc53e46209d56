package picture

import (
	"image"
	"image/color"
	"testing"
)

func TestAGIFKeepsFlatFillsAndFollowsAPhotograph(t *testing.T) {
	img, flat := image.NewRGBA(image.Rect(0, 0, 256, 300)), color.RGBA{R: 11, G: 222, B: 33, A: 255}
	for i := range 256 * 300 {
		if img.SetRGBA(i%256, i/256, flat); i/256 < 256 {
			img.SetRGBA(i%256, i/256, color.RGBA{R: uint8(i % 256), G: uint8(i / 256), B: 90, A: 255})
		}
	}
	reduced := reduceColours(img)
	for i := range 256 * 300 {
		want, got := img.RGBAAt(i%256, i/256), reduced.At(i%256, i/256).(color.RGBA)
		if off := max(max(got.R, want.R)-min(got.R, want.R), max(got.G, want.G)-min(got.G, want.G)); off > 17 || want == flat && got != flat {
			t.Fatalf("%v becomes %v", want, got)
		}
	}
}
