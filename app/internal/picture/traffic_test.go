package picture

import (
	"slices"
	"strings"
	"testing"

	"greenup/canvas"
)

func TestLegsAreDrawnByTheWoodThatTheyCarry(t *testing.T) {
	p := row() // the legs carry 400, 300, 200 and 100 m³; in period 1, 200 and then 100
	for period, want := range map[int]string{
		0: "Carries over 300 m³|100 to 300 m³|100 to 300 m³|30 to 100 m³|Carries no wood|Carries no wood",
		1: "Carries over 100 m³|30 to 100 m³|30 to 100 m³|30 to 100 m³|Carries no wood|Carries no wood",
		3: "Carries no wood|Carries no wood|Carries no wood|Carries no wood|Carries no wood|Carries no wood",
	} {
		style := p.Style(View{Traffic: true, Period: period})
		var read []string
		for _, stroke := range style.Strokes {
			for _, e := range style.Legend.Entries {
				if e.Colour == stroke.Colour && e.Width == stroke.Width && (e.Symbol == canvas.SymbolRoad || e.Symbol == canvas.SymbolDashed) {
					read = append(read, e.Text)
				}
			}
		}
		if got := strings.Join(read, "|"); got != want {
			t.Errorf("period %d reads %s", period, got)
		}
	}
	if got := p.LegChart(1).Series[0].Y; !slices.Equal(got, []float64{100, 100, 0, 100}) {
		t.Errorf("the second leg's chart shows %v", got)
	}
}
