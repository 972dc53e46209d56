package picture

import (
	"testing"

	"greenup/canvas"
)

func TestSelectingBlocksHidesNoneOfWhatTheyBreak(t *testing.T) {
	for _, maxOpening := range []float64{0, 15} {
		p, colours := row(), tonesFor(false)
		p.Problem.Adjacency.MaxOpening = maxOpening
		count := func(selected ...int) (red, pink int) {
			style, v := p.Style(View{Selected: selected, Bare: true}), canvas.Viewport{Width: 600, Height: 200}
			img := new(canvas.Renderer).Render(nil, p.Map, v.Fit(p.Map.Bound()), &style)
			for i := range len(img.Pix) / 4 {
				switch img.RGBAAt(i%v.Width, i/v.Width) {
				case colours.broken:
					red++
				case colours.selected:
					pink++
				}
			}
			return red, pink
		}
		before, _ := count()
		if red, pink := count(1, 2); before < 100 || red < before*98/100 || pink < 100 {
			t.Errorf("opening %g: %d red pixels become %d, beside %d of the selection", maxOpening, before, red, pink)
		}
	}
}
