package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
)

// Four stands of a hectare and a lake, in a row, with no curves; and a stream along their south side.
func rawFiles(t *testing.T, dir string) (stands, stream, yields string) {
	var features []string
	for i, properties := range []string{`"sp":"FD","planted":1946`, `"sp":"FD","planted":1926`, `"sp":"PL","planted":1946`, `"sp":"PL","planted":1900`, `"sp":"lake"`} {
		x := 1_100_000 + 100*i
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon","coordinates":[[[%d,1e6],[%d,1e6],[%[3]d,1000100],[%[2]d,1000100]]]}}`,
			properties, x, x+100))
	}
	const collection = `{"type":"FeatureCollection","crs":"EPSG:3005","features":[%s]}`
	stands, stream, yields = filepath.Join(dir, "stands.geojson"), filepath.Join(dir, "stream.geojson"), filepath.Join(dir, "yields.csv")
	if err := errors.Join(
		os.WriteFile(stands, fmt.Appendf(nil, collection, strings.Join(features, ",")), 0o600),
		os.WriteFile(stream, fmt.Appendf(nil, collection, `{"type":"LineString","coordinates":[[1099000,1e6],[1101000,1e6]]}`), 0o600),
		os.WriteFile(yields, []byte("age,fir,pine\n80,300,200\n"), 0o600),
	); err != nil {
		t.Fatal(err)
	}
	return stands, stream, yields
}

func TestALayerIsViewedBeforeItHasYields(t *testing.T) {
	b := newBench(t, t.TempDir())
	stands, stream, _ := rawFiles(t, b.dir)
	m := b.w.showImport([]string{stream, stands}, nil, nil)
	b.settle()
	v := m.viewer
	b.sees("5 features", "planted", "lake")
	v.colour.SetSelected("sp")
	b.Until("the third is picked", func() bool {
		test.TapAt(v.view, v.view.PositionOf(v.sight.Map.Anchor(2)))
		return slices.Equal(v.selected, []int{2})
	})
	if got := fmt.Sprint(v.theme.Classes); got != "[FD FD PL PL lake]" || !m.confirm.Disabled() {
		t.Error(got)
	}
	v.layer.SetSelected("stream.geojson")
	b.settle()
	b.sees("1 feature")
}

func TestARawInventoryIsPreparedInTheWindow(t *testing.T) {
	b := newBench(t, t.TempDir())
	stands, stream, yields := rawFiles(t, b.dir)
	m := b.w.showImport([]string{stands, yields}, nil, settings.Settings{settings.Iterations: "50", settings.Periods: "2", settings.FlowTolerance: "off"})
	b.settle()
	b.sees("give “Base year” to work it out from planted")
	enter := func(o *settings.Option, text string) {
		b.Type(m.form.entries[o], text)
		b.settle()
	}
	enter(settings.BaseYear, "2026")
	enter(settings.Price, "10")
	m.more.Open(1)
	enter(settings.Where, "sp != lake")
	enter(settings.Reserve, "age > 120")
	for _, rule := range [][2]string{{"sp = FD", "fir"}, {"", "pine"}} {
		b.Tap("Add a rule")
		row := m.rules.list.Objects[len(m.rules.list.Objects)-1].(*fyne.Container)
		b.Type(row.Objects[0].(*widget.Entry), rule[0])
		b.Type(m.rules.choices[len(m.rules.choices)-1], rule[1])
	}
	m.more.Open(0)
	b.Tap("Add a file…")
	b.name(stream, "Open")
	b.sees("give the width on each side with “Buffer (m)”")
	enter(settings.Buffer, "20")
	enter(settings.MaxBlock, "0.6")
	const want = "Total area 5.0 ha; Outside: sp != lake −1.0 ha; Forest 4.0 ha; Reserved: age > 120 −1.0 ha; " +
		"In stream, 20 m a side −0.6 ha; Left to harvest 2.4 ha"
	if got := listed(m.land); got != want {
		t.Error(got)
	}
	b.Tap("Use this data")
	b.settle()
	plan := b.w.plan()
	if len(plan.IDs) != 8 || plan.Stands[0].Curve != "fir" || plan.Stands[4].Curve != "pine" || plan.Stands[2].Age != 100 || listed(b.w.result.land) != want {
		t.Errorf("%v: %+v", plan.IDs, plan.Stands)
	}
	b.click(slices.IndexFunc(plan.Stands, func(s intake.Stand) bool { return s.Kept > 0 }))
	if options := b.w.inspector.period.Options; options[1] != "2036" || b.w.inspector.facts.List[1].Label != "Kept standing" {
		t.Error(options)
	}
	view := b.w.area.view
	if test.TapAt(view, view.PositionOf(plan.Map.Anchor(8))); len(b.w.view.Selected) != 0 {
		t.Error("the lake was selected as a block")
	}

	b.menu("Data and columns…")
	b.settle()
	b.w.importer.more.Open(3)
	for _, choice := range kittest.All[*widget.Select](b.User) {
		if slices.Contains(choice.Options, "us") {
			choice.SetSelected("us")
		}
	}
	b.settle()
	b.w.importer.more.Open(6)
	b.sees("Road snap (ft)", "9.9 acres")
}
