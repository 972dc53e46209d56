package ui

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
)

// These say what each panel shows of a row of blocks, whose figures can be worked out by hand.

type blockRow = projecttest.Row

func showing(t *testing.T, r blockRow, regimes ...string) *bench {
	b, plan := newBench(t, t.TempDir()), r.Plan(t, regimes...)
	b.w.opened(plan, plan.Sources.Files, plan.Settings, false)
	b.settle()
	return b
}

func (b *bench) selecting(blocks ...int) {
	b.w.selectBlocks(blocks, instead)
	b.settle()
}

func (b *bench) schedules(want string) {
	b.Helper()
	b.settle()
	var regimes []string
	for _, r := range b.w.plan().Schedule {
		regimes = append(regimes, b.w.plan().Problem.FormatRegime(r))
	}
	testenv.Prints(b, strings.ReplaceAll(strings.Join(regimes, "|"), ":clearcut", ""), want)
}

// charted returns the title, the marks and the first series of each chart within an object, or what it says instead.
func charted(o fyne.CanvasObject) string {
	var texts []string
	for _, view := range kittest.Within[*kit.ChartView](o) {
		field := reflect.ValueOf(view).Elem().FieldByName("chart").FieldByName
		if series := field("Series"); series.Len() > 0 {
			var values []float64
			for _, y := range series.Index(0).FieldByName("Y").Seq2() {
				values = append(values, y.Float())
			}
			texts = append(texts, fmt.Sprintf("%v %v %.0f", field("Title"), field("Marked"), values))
		} else {
			texts = append(texts, field("Empty").String())
		}
	}
	return strings.Join(texts, "; ")
}

func coloured(rows *kit.Rows) (names []fyne.ThemeColorName) {
	for _, row := range rows.List {
		names = append(names, row.Colour)
	}
	return names
}

func TestTheInspectorTellsOfOneBlockOrSeveral(t *testing.T) {
	b := showing(t, blockRow{Blocks: []string{"", "", `"lock":3`, `"harvestable":0`, ""}, Roads: true,
		Flags: "greenup=1"}, "2", "2", "3")
	p := b.w.inspector
	b.selecting(1)
	testenv.Prints(t, []string{p.title.Text, p.period.Selected, listed(p.facts), listed(p.moves), listed(p.neighbours),
		p.road.Text, charted(p.content)},
		"[Block B: period 2 P 2 Area 1.0 ha; Volume cut 100 m³; Margin 800 P 1 +200; P 2 as now; "+
			"P 3: next to C -200; Never -800 "+
			"A (100 m) period 2, too close; C (100 m) period 3, locked 0.2 km, costing 600 if built now, "+
			"along 2 and 1. Volume (m³) [] [100 0 0]]")
	testenv.Prints(t, fmt.Sprint(coloured(p.moves), coloured(p.neighbours), p.subject.Visible(),
		p.regime.content.Visible()), "[success  disabled ] [error ] false false")
	b.selecting(4)
	testenv.Prints(t, []string{p.title.Text, p.period.Selected, listed(p.neighbours)},
		"[Block E: not cut Never D (100 m) reserved]")
	b.selecting(0, 2)
	testenv.Prints(t, fmt.Sprintf("%s %q %s %v", p.title.Text, p.period.Selected, listed(p.facts), p.single.Visible()),
		`2 blocks "" Area 2.0 ha; Volume cut 200 m³; Margin 1,400 false`)
	b.Tap("Lock")
	b.choose(p.period, "P 1")
	b.schedules("1|2|1||")
	testenv.Prints(t, fmt.Sprint(b.w.plan().Locks, p.lock.Text, p.period.Selected), "map[A:1 C:1]UnlockP 1")
	steps := len(b.w.undo)
	if b.w.setPeriod(1); len(b.w.undo) != steps {
		t.Error("an edit that changes nothing is a step to undo")
	}
	b.choose(p.period, "Never")
	b.schedules("|2|||")
	b.selecting()
	b.w.lock()
	b.sees("Click a block to inspect", "Select some blocks first")
}

func TestARegimeIsEditedARowAtATime(t *testing.T) {
	r := blockRow{Blocks: []string{"", `"age":5`}, Grows: true, Treatments: projecttest.Thinning,
		Flags: "periods=4 base-year=2030"}
	b := showing(t, r, "1:thin;3:clearcut")
	p := b.w.inspector
	// Each row has a treatment and a period.
	choices := func() []*widget.Select { return kittest.Within[*widget.Select](p.regime.content) }
	b.selecting(0)
	testenv.Prints(t, fmt.Sprint(p.title.Text, p.subject.Options, p.subject.Selected, choices()[1].Options,
		p.period.Visible()),
		"Block A[The thin in period 1 The clearcut in period 3]The clearcut in period 3[2030 2040 2050 2060] false")
	p.subject.SetSelectedIndex(0)
	b.settle()
	b.selecting(0)
	testenv.Prints(t, listed(p.moves), "2030 as now; 2040 +25; 2050: too old, at 120 years -1,450; "+
		"2060: too young, at 10 years -250; Never -250")
	choices()[3].SetSelected("2060")
	b.schedules("1:thin;4|")
	choices()[4].SetSelected("thin")
	b.schedules("1:thin;2:thin;4|")
	test.Tap(kittest.Within[*widget.Button](p.regime.content)[0])
	b.schedules("2:thin;4|")
	choices()[0].SetSelected("clearcut")
	b.schedules("2|")
	b.selecting(1)
	testenv.Prints(t, listed(p.neighbours), "A (100 m) opens in 2")
	choices()[0].SetSelected("clearcut")
	b.sees("In no period does clearcut fit block B")
}

func TestTheHeadlineAndTheNotesFollowThePlan(t *testing.T) {
	r := blockRow{Blocks: projecttest.Plain(3), Roads: true, Flags: "greenup=1 upkeep=100 max-opening=0.5",
		Targets: "name,measure,min,penalty\nSupply,cut:area,1,5"}
	b := showing(t, r, "1", "1", "2")
	p, notes := b.w.result, b.w.side.Items[2]
	testenv.Prints(t, []string{p.aim.Text, p.income.Text, listed(p.proof), p.verdict.Text, notes.Text},
		"[Net income 1,400 Less penalties 1,395; Bound –; Gap – Not legal: 1 rule broken. See Notes. Notes (3)]")
	b.w.side.Select(notes)
	links := kittest.Within[*kit.Link](notes.Content)
	for i, want := range []string{
		"Maximum opening true [0 1]", "Supply is misse false [0 1 2]", "Larger than the false [0 1 2]",
	} {
		b.selecting()
		test.Tap(links[i])
		testenv.Prints(t, fmt.Sprintf("%.15s %v %v", links[i].Label.Text,
			links[i].Label.Importance == widget.DangerImportance, b.w.view.Selected), want)
	}
	if last := links[len(links)-1]; last.OnTapped != nil || !strings.Contains(last.Label.Text, "BC Albers") ||
		p.greenup.Visible() || p.scenarios.Visible() {
		t.Errorf("the last note is %q, or a button that does not apply is on show", last.Label.Text)
	}
	b.Press(fyne.KeyF5)
	b.schedules("1|2|1")
	b.w.side.SelectIndex(0)
	p.against.choice.SetSelected(relaxedName)
	b.settle()
	testenv.Prints(t, oneLine(listed(p.against.differences)),
		"Net income 1,800 (+400); Road cost 900 (0); Road upkeep 300 (-200); Volume m³ 300 (0); "+
			"Uneven m³ 300 (+100); Violations 0 (0); Legal no")
	b.Tap("Use that one")
	if b.schedules("1|1|1"); p.against.adopt.Visible() || b.w.mapView().Compare != nil ||
		p.against.choice.Selected != noComparison {
		t.Error("the comparison goes on")
	}
}

func TestTheTableSortsBothWaysAndPicksRanges(t *testing.T) {
	b := showing(t, blockRow{Blocks: []string{`"site":"S10"`, `"site":"S2"`, `"site":"S9"`, `"site":"wet"`}}, "3", "",
		"1", "2")
	table := b.w.drawer.table
	b.key(fyne.KeyF)
	b.settle()
	sortBy := func(title, want string) {
		t.Helper()
		heading := &widget.Button{}
		id := widget.TableCellID{Col: slices.IndexFunc(table.columns, func(c column) bool { return c.title == title })}
		table.fillHeading(id, heading)
		test.Tap(heading)
		b.settle()
		table.fillHeading(id, heading)
		testenv.Prints(t, fmt.Sprint(heading.Text, table.rows), want)
	}
	sortBy("site", "site ↑[3 1 2 0]")
	sortBy("site", "site ↓[0 2 1 3]")
	sortBy("Margin", "Margin ↑[1 0 3 2]")
	sortBy("Harvest", "Harvest ↑[2 3 0 1]")
	table.pick(2, 0)
	table.pick(1, fyne.KeyModifierShift)
	b.selects(3, 0)
	table.pick(3, fyne.KeyModifierShortcutDefault)
	table.pick(4, 0)
	b.selects(3, 0, 1)
	table.pick(0, 0)
	b.selects(2)
	if at, size := b.at(2), b.w.area.view.Size(); at.X != size.Width/2 || b.at(3).X-at.X < size.Height/2.4 ||
		b.at(3).X-at.X > size.Height/2 {
		t.Errorf("the block is at %v, and the next at %v, in a view of %v", at, b.at(3), size)
	}
	b.Type(table.search, "not cut")
	b.settle()
	testenv.Prints(t, table.rows, "[1]")
}

func TestEachTabChartsItsOwnFiguresAndMakesRoom(t *testing.T) {
	r := blockRow{Blocks: []string{`"zone":"a"`, `"zone":"b"`}, Grows: true, Roads: true, Flags: "uneven-weight=1",
		Targets: "name,measure,per,periods,min\nSupply,cut:volume,zone,2,50\nSeen,cut:area,,,"}
	b := showing(t, r, "2")
	d, p := b.w.drawer, b.w.drawer.targets
	open := func(title, want string, split float64) {
		t.Helper()
		d.tabs.SelectIndex(slices.IndexFunc(d.tabs.Items,
			func(tab *container.TabItem) bool { return tab.Text == title }))
		b.settle()
		testenv.Prints(t, fmt.Sprint(charted(d.tabs.Selected().Content), " ", d.split.Offset),
			fmt.Sprint(want, " ", split))
	}
	open("Forest", "Growing stock (m³) [] [200 110 130]; Age classes (ha) [] [0 0 0]", highSplit)
	open("Money", "Present value [] [0 1100 0]", lowSplit)
	open("Products", "Area treated (ha) [] [0 1 0]; Volume cut (m³) [] [0 110 0]", highSplit)
	open("Timeline", "Volume cut (m³) [] [0 110 0]", lowSplit)
	timeline := kittest.Within[*kit.ChartView](d.timeline.tab.Content)[0]
	for _, click := range [][2]int{{1, 2}, {2, 3}, {2, 0}, {0, 1}} {
		if timeline.OnTapped(click[0]); b.w.view.Period != click[1] ||
			(b.w.area.colour.Selected == byTreatment) != (click[1] > 0) {
			t.Errorf("a click on bar %d shows period %d as %s", click[0], b.w.view.Period, b.w.area.colour.Selected)
		}
	}
	d.timeline.showPeriod(3)
	if d.timeline.advance(); b.w.view.Period != 0 || d.timeline.playing != nil {
		t.Error("playback does not end on the whole plan")
	}
	open("Targets", "Unevenness (m³) [-1] [0 110 0]; Solve to find its price", highSplit)
	limit := p.bar.Objects[1]
	hidden := !limit.Visible() && p.groups.Hidden
	p.list.Select(1)
	p.chart.OnTapped(1)
	b.sees("Supply in b: period 2 has 0 m³, which is 50 m³ below the limit of 50 m³. Counted in period 2: 1 block.")
	testenv.Prints(t, fmt.Sprintf("%v %v %q %s %s", hidden, !limit.Visible(), p.groups.Options, p.limits["min"].Text,
		charted(p.chart)),
		`true false ["a" "b (missed)"] 50 Supply in b (m³) [1] [0 0 0]`)
	p.groups.SetSelectedIndex(0)
	p.chart.OnTapped(0)
	testenv.Prints(t, []string{charted(p.chart), b.w.status.Text[:5], tail("a.b.0123456789abcdef"),
		tail("a b.c.0123456789abcdef"), tail("a.b.c")},
		"[Supply in a (m³) [0] [0 110 0] Count …0123456789abcdef a b.c.0123456789abcdef a.b.c]")

	p.list.Select(2)
	b.Tap("Add or edit targets…")
	e := b.w.editor
	for _, step := range []struct {
		tool int
		want string
	}{{2, "0 Seen Supply"}, {0, "1 Seen Seen Supply"}, {3, "2 Seen Supply Seen"}, {3, "2 Seen Supply Seen"},
		{1, "1 Seen Supply"}, {1, "0 Seen"}} {
		test.Tap(e.rowTools[step.tool])
		got := fmt.Sprint(e.row)
		for _, row := range e.sheet.Rows {
			got += " " + row.Cells["name"]
		}
		testenv.Prints(t, got, step.want)
	}
	if test.Tap(e.rowTools[1]); !e.rowTools[0].Disabled() || e.detail.Visible() {
		t.Error("an empty table has a row on show")
	}
	b.settle()
}

func TestTheMapTellsWhatIsUnderThePointer(t *testing.T) {
	b := showing(t, blockRow{Blocks: []string{`"k":1`, `"k":1`, `"k":2`}, Flags: "where=k=1"}, "2")
	p, view := b.w.area, b.w.area.view
	b.click(0)
	for at, want := range map[fyne.Position]string{
		b.at(0): "Block A, 1.0 ha, period 2 1100050, 1000050", b.at(2): "Not forest 1100250, 1000050",
		view.PositionOf(orb.Point{1100050, 1000120}): "1100050, 1000120",
	} {
		view.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at}})
		testenv.Prints(t, oneLine(p.coordinates.Text), want)
	}
	b.Click(view, b.at(1), fyne.KeyModifierShift)
	b.Click(view, b.at(0), fyne.KeyModifierShift)
	b.Click(view, b.at(2), fyne.KeyModifierShift)
	b.selects(1)
	items := b.w.selectionItems()
	items[1].ChildMenu.Items[2].Action()
	b.schedules("2|2")
	b.RightClick(view, b.at(1))
	b.pick("Select all of this period")
	b.RightClick(view, b.at(1))
	b.pick("Copy the ids")
	testenv.Prints(t, []string{items[0].Label, b.w.selectionItems()[0].Label, b.w.app.Clipboard().Content()},
		"[Block B 2 blocks A\nB]")
	for name, want := range map[string]string{
		byAgeClass: "1 true false", "Volume": "0 false true", byPeriod: "0 false false", "k": "0 false true",
	} {
		p.colour.SetSelected(name)
		shown := themed(b.w.plan(), b.w.mapView(), b.w.colourBy)
		testenv.Prints(t, fmt.Sprint(p.colour.Selected, " ", shown.Period, shown.Ages, shown.Theme != nil),
			name+" "+want)
	}
	before := view.Resolution()
	b.menu("Zoom out")
	testenv.Prints(t, fmt.Sprintf("%.2f %s", view.Resolution()/before,
		p.tools.length(orb.LineString{{0, 0}, {0, 1500}})), "1.50 Length 1,500 m (1.5 km)")

	b.Tap("Measure")
	b.Click(view, b.at(0), 0)
	view.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: b.at(1)}})
	b.sees("Length 100 m")
	for _, want := range []string{"Measure 0 2", "Select 0 2", "Select 0 0"} {
		b.Press(fyne.KeyEscape)
		testenv.Prints(t, fmt.Sprint(p.tools.current.name, " ", len(p.tools.path), len(b.w.view.Selected)), want)
	}
}

func TestALayersControlsSuitIt(t *testing.T) {
	b := showing(t, blockRow{Blocks: projecttest.Plain(2), Roads: true}, "1")
	p := b.w.layers
	b.w.left.SelectIndex(1)
	var got []string
	for _, row := range p.rows {
		test.Tap(b.link(row.Name))
		got = append(got, fmt.Sprint(row.Name, " ", p.opacity.Value, p.up.Disabled(), p.down.Disabled(),
			p.remove.Disabled(), p.use.Disabled()))
	}
	testenv.Prints(t, strings.Join(got, "; "), "Roads 100 true false true true; Blocks 100 false true true true")
	for _, check := range kittest.Within[*widget.Check](p.content)[len(p.rows):] {
		b.Click(check, fyne.NewPos(8, 8), 0)
	}
	if v := b.w.view; !v.Labels || !v.Graph || !v.HideViolations || !v.Traffic {
		t.Errorf("%+v", v)
	}
	for o, want := range map[*settings.Option]string{
		settings.Terrain: ".tif", settings.Background: ".tif", settings.Reserves: ".geojson", settings.Yields: ".csv",
	} {
		testenv.Prints(t, extensionsFor(o)[0], want)
	}
}

func TestScenariosStandSideBySide(t *testing.T) {
	b := showing(t, blockRow{Blocks: projecttest.Plain(2), Flags: "greenup=1"}, "1", "2")
	b.menu("Keep as a scenario…")
	b.Press(fyne.KeyReturn)
	b.selecting(1)
	b.w.setPeriod(1)
	b.menu("Compare scenarios…")
	b.settle()
	s := b.w.sideBySide
	columns := kittest.Within[*kit.Rows](s.figures)
	b.sees("None.", currentName)
	testenv.Prints(t, fmt.Sprint(len(columns), columns[0].List[1].Label, columns[2].List[:2], columns[1].Close,
		columns[0].Close, len(s.charts.Objects)),
		fmt.Sprint(3, "Objective", []kit.Row{{Value: "no", Colour: theme.ColorNameError},
			{Label: "+200 (+11.1%)", Value: "2,000"}}, true, false, 3))
	s.ticks.SetSelected(nil)
	b.settle()
	b.sees("Tick the scenarios")
	if s.changes.SetChecked(true); !s.report.Disabled() || len(s.maps.Objects) != 0 {
		t.Error("nothing is compared, yet there is a report or a map")
	}
	b.Press(fyne.KeyEscape)
	b.w.side.SelectIndex(0)
	against := b.w.result.against
	against.choice.SetSelected(scenarioPrefix + "Scenario 1")
	b.settle()
	b.Tap("Restore its rules and plan")
	b.schedules("1|2")
}

func TestTheRecentFilesAreTheLastFew(t *testing.T) {
	b := newBench(t, t.TempDir())
	empty := b.w.recentItem().Disabled
	for _, n := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 4} {
		b.w.remember([]string{fmt.Sprint("/a/", n)}, settings.Settings{settings.Seed: fmt.Sprint(n)})
	}
	testenv.Prints(t, b.w.recentFiles(), "[[/a/4] [/a/8] [/a/7] [/a/6] [/a/5] [/a/3] [/a/2] [/a/1]]")
	if !empty || b.w.recentItem().Disabled || b.w.answers([]string{"/a/0"}) != nil ||
		b.w.answers([]string{"/a/1"})[settings.Seed] != "1" {
		t.Error("the answers of a file must go with it, and the menu be usable just when it has files")
	}
	for name, want := range map[string]bool{
		fmt.Sprint(os.Getppid(), "-5.greenup"): false, "999999999-5.greenup": true, "999999999-5.txt": false,
		"x-5.greenup": false,
	} {
		if orphaned(name) != want {
			t.Errorf("%s is from a crash: %v", name, !want)
		}
	}
}

func TestTheImportStepAsksForOneThingAtATime(t *testing.T) {
	b := newBench(t, t.TempDir())
	file, set := blockRow{Blocks: []string{`"age":null,"old":50,"m1":7,"v1":9`}, Grows: true}.Write(t)
	m := b.w.showImport([]string{file}, nil, settings.Settings{settings.Periods: "1", settings.Field: "age="})
	says := func(want string) {
		t.Helper()
		if b.settle(); !strings.HasPrefix(m.prompt.Text, want) || m.confirm.Disabled() != (want != "Ready") {
			t.Errorf("it says %q, want %q", m.prompt.Text, want)
		}
	}
	choose := func(field, column string) {
		m.columns.selects[field].SetSelectedIndex(slices.Index(m.columns.listed[field], column))
	}
	says("Next: how do the stands grow?")
	b.Tap("Use yields.csv")
	says("Next: which column holds the stands' age?")
	choose("age", "old")
	says("Next: what does a m³ of wood fetch?")
	b.Write("x")
	says("Price per m³:")
	b.Type(m.form.entries[settings.Price], set[settings.Price])
	says("Ready")
	m.form.set(settings.Yields, "")
	b.settle()
	choose("volume", "v1")
	b.settle()
	choose("margin", "m1")
	says("Ready")
	b.sees("carry their own volumes")
	testenv.Prints(t, fmt.Sprint(m.form.values.Columns(), m.growth.money.Hidden, m.viewer.colour.Selected),
		"map[age:old margin:m volume:v] truem1")
}
