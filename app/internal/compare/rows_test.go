package compare

import (
	"fmt"
	"strings"
	"testing"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
	"greenup/solve/optimize"
)

type row = projecttest.Row

func named(plans ...*project.Plan) *Comparison {
	var all []project.NamedPlan
	for i, p := range plans {
		all = append(all, project.NamedPlan{Name: fmt.Sprint("P", i+1), Plan: p})
	}
	return Of(all)
}

func TestEveryFigureIsSetAgainstTheFirst(t *testing.T) {
	r := row{Blocks: projecttest.Plain(3), Grows: true, Roads: true, Flags: "greenup=1",
		Targets: "name,measure,max,penalty\ncap,cut:area,1,10\nwide,cut:area,9,"}
	first, second := r.Plan(t, "1"), r.Plan(t, "1", "1", "3")
	first.Bounds, second.Bounds = &optimize.EstateBounds{Tight: 1000}, &optimize.EstateBounds{Tight: 1000}
	r.Flags = "upkeep=100"
	third := r.Plan(t)
	c := named(first, second, third)
	testenv.Prints(t, strings.Join(lines(c.Figures), "\n"), `Legal | yes | no | yes
Objective | 700 | 2,290 +1,590 (+227.1%) | 0 −700 (−100.0%)
Bound | 1,000 | 1,000 for legal plans | –
Gap | 30.00% | – | –
Net income | 700 | 2,300 +1,600 (+228.6%) | 0 −700 (−100.0%)
Road cost | 300 | 900 +600 (+200.0%) | 0 −300 (−100.0%)
Road upkeep | – | – | 0
New road (km) | 0.1 | 0.3 +0.2 (+200.0%) | 0.0 −0.1 (−100.0%)
Volume (m³) | 100 | 320 +220 (+220.0%) | 0 −100 (−100.0%)
Unevenness (m³) | 100 | 200 +100 (+100.0%) | 0 −100 (−100.0%)
Ending stock (m³) | 260 | 40 −220 (−84.6%) | 360 +100 (+38.5%)
Left to harvest (ha) | 3.0 | 3.0 | 3.0
Area treated (ha) | 1.0 | 3.0 +2.0 (+200.0%) | 0.0 −1.0 (−100.0%)
Blocks treated | 1 | 3 +2 (+200.0%) | 0 −1 (−100.0%)
Violations | 0 | 1 +1 | –
Target: Cap | met | 1 miss | met`)
	testenv.Prints(t, c.Overview()[:3], "[[Scenario Legal Objective Difference Gap Volume (m³)] [P1 yes 700  30.00% "+
		"100] [P2 no 2,290 +1,590 (+227.1%) – 320]]")
	testenv.Prints(t, []string{c.Figures[1].Cells[1].Data, c.Figures[7].Cells[1].Data, change(-5, 5, 0),
		change(5, -5, 0)}, "[2290 0.3 +10 −10]")
	var charts []string
	for _, chart := range c.Charts() {
		charts = append(charts, fmt.Sprintf("%s %d %.0f", chart.Title, chart.Series[1].Kind, chart.Series[1].Y))
	}
	testenv.Prints(t, strings.Join(charts, "; "), "Volume cut (m³) 0 [200 0 120]; Growing stock (m³) 5 [100 130 40]; "+
		"Net income, present value 0 [1400 0 900]; Road cost, present value 0 [600 0 300]; Area treated (ha) 0 [2 0 1]")
	bare := row{Blocks: projecttest.Plain(1)}.Plan(t)
	many := named(bare, row{Blocks: projecttest.Plain(1), Grows: true, Flags: "periods=21"}.Plan(t))
	if len(named(bare).Charts()) != 3 || many.Charts()[0].Series[0].Kind == 0 {
		t.Error("a forest with no roads or yields has charts of them, or 42 values are drawn as bars")
	}
}

func TestTablesDifferByTheirRowsAndColumns(t *testing.T) {
	under := func(targets string) *project.Plan {
		return row{Blocks: projecttest.Plain(1), Targets: "name,measure,min,max\n" + targets}.Plan(t)
	}
	c := named(under("a,cut:area,0,1\nb,cut:area,,1\nb,cut:area,,2"),
		under("a,cut:area,,\nb,cut:area,,1\nc,cut:area,,"))
	testenv.Prints(t, strings.Join(lines(c.Rules), "\n"), `Target: a | At least: 0; At most: 1 | left blank
Target: b (2) | Measure: cut:area; At most: 2 | –
Target: c | – | Measure: cut:area`)
}

func TestLongListsOfDifferencesAreCounted(t *testing.T) {
	p := row{Blocks: projecttest.Plain(17), Grows: true, Flags: "periods=15"}.Plan(t)
	locks := saved.Locks{"P": "1", "Q": "1"}
	for b := range 15 {
		locks[p.Keys[b]] = saved.LockTo(b + 1)
	}
	other := p.WithLocks(locks)
	other.Settings = other.Settings.WithList(settings.Reserve, strings.Fields("a b c d e f g h"))
	got := lines(named(p, other.Plan(nil)).Rules)
	testenv.Prints(t, fmt.Sprintf("%d %q %q", len(got), got[:2], got[len(got)-1]),
		`14 ["Reserve where | – | a; b; c; d; e; and 3 more" "Locks on blocks A, P and Q | – |`+
			` period 1"] "Other locks that differ | – | 3 blocks"`)
}

func TestFilesAreNamedByWhatTellsThemApart(t *testing.T) {
	root := t.TempDir()
	cells := []Cell{plain(root + "/old/ab.csv"), plain(root + "/older/ab.csv; " + root + "/c.csv"), plain("")}
	shortenPaths(cells, settings.Reserves)
	testenv.Prints(t, lines([]Row{{Cells: cells}}), "[ | old/ab.csv | older/ab.csv; c.csv | –]")
}
