package report

import (
	"html"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/explain"
	"greenup/app/internal/picture"
	"greenup/canvas"
	"greenup/internal/testkit/maptest"
	"greenup/solve"
	"greenup/solve/estate"
)

func plan() picture.Plan {
	block := solve.Block{Volume: []float64{1500, 1600}, Margin: []float64{9000, 7000}, Area: 9}
	reserved := block
	reserved.Reserved = true
	return picture.Plan{
		Problem:  estate.From(&solve.Problem{Periods: 2, Blocks: []solve.Block{reserved, block, block}, Legs: []solve.Leg{{Parent: solve.NoLeg, Cost: 2500}}}),
		Map:      canvas.NewMap(maptest.Grid(3, 1)),
		IDs:      []string{"a", "b", "c"},
		Schedule: estate.ScheduleFrom(solve.Schedule{0, 2, 1}),
	}.Evaluated()
}

func TestTables(t *testing.T) {
	periods := periodTable(plan())
	got := slices.Concat(periods.Rows, [][]string{periods.Foot}, blockTable(plan()).Rows)
	want := [][]string{
		{"1", "1", "9.0", "1,500", "9,000", "2,500", "6,500"},
		{"2", "1", "9.0", "1,600", "7,000", "0", "7,000"},
		{"Total", "2", "18.0", "3,100", "16,000", "2,500", "13,500"},
		{"c", "1", "9.0", "1,500", "9,000"},
		{"b", "2", "9.0", "1,600", "7,000"},
		{"a", "Reserved", "9.0", "", ""},
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestPageIsSelfContainedAndKeepsTextAsText(t *testing.T) {
	const text = `</svg><script>a&b</script>`
	d := Document{Plan: plan(), Figures: []explain.Figure{{Label: text, Value: text}}, Rules: []explain.Figure{{Label: text, Value: text}}, Breaches: []string{text}, Notes: []string{text}}
	d.Plan.Title, d.Plan.IDs[1] = text, text
	var out strings.Builder
	if err := Write(&out, d); err != nil {
		t.Fatal(err)
	}
	for _, banned := range []string{"<script", "src=", "href="} {
		if strings.Contains(out.String(), banned) {
			t.Errorf("the page holds %q", banned)
		}
	}
	if got := strings.Count(out.String(), html.EscapeString(text)); got < 10 {
		t.Errorf("the text appears %d times, want at least 10", got)
	}
	if got := strings.Count(out.String(), "<svg"); got != 3 {
		t.Errorf("%d drawings, want a map and two charts", got)
	}
}
