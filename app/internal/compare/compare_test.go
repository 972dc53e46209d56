package compare

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/project/projecttest"
	"greenup/app/internal/settings"
	"greenup/solve"
	"greenup/solve/estate"
)

// plan is of the three sample blocks, cut in these periods.
func plan(t *testing.T, set settings.Settings, locks saved.Locks, periods ...int) project.NamedPlan {
	t.Helper()
	set = set.Over(settings.Settings{
		settings.Yields: "../cli/testdata/yields.csv", settings.Price: "10", settings.Periods: "3",
		settings.DiscountRate: "0", settings.FlowTolerance: "off",
	})
	p, err := projecttest.Pose(t, set, "../cli/testdata/blocks.geojson")
	if err != nil {
		t.Fatal(err)
	}
	return project.NamedPlan{Name: fmt.Sprint(periods), Plan: p.WithLocks(locks).Plan(estate.ScheduleFrom(solve.Schedule(periods)))}
}

func lines(rows []Row) (said []string) {
	for _, row := range rows {
		line := row.Label
		for _, cell := range row.Cells {
			line += " | " + strings.TrimSpace(cell.Text+" "+cell.Change)
		}
		said = append(said, line)
	}
	return said
}

func TestOnlyTheRulesThatDifferAreListed(t *testing.T) {
	targets := func(rows ...[]string) settings.Settings {
		return settings.Settings{}.WithRows(settings.Targets, append([][]string{{"name", "measure", "max"}}, rows...))
	}
	same, limit := []string{"Same", "cut:area", "9"}, []string{"Cap", "cut:volume", "500"}
	c := Of([]project.NamedPlan{
		plan(t, targets(same, limit), saved.Locks{"A": "1", "C": "0"}, 1, 0, 0),
		plan(t, targets([]string{"Cap", "cut:volume", "600"}, same).Over(settings.Settings{
			settings.Corners: "true", settings.Snap: "0.50", settings.Threads: "1", settings.Yields: "../cli/../cli/testdata/yields.csv",
		}), saved.Locks{"A": "1", "B": "3"}, 1, 3, 0),
	})
	want := []string{
		"Corners count | no | yes", "Target: Cap | At most: 500 | At most: 600",
		"Lock on block B | – | period 3", "Lock on block C | never | –",
	}
	if got := lines(c.Rules); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestFiguresAreSetAgainstTheFirstWhereTheyAreAlike(t *testing.T) {
	got := lines(Of([]project.NamedPlan{
		plan(t, nil, nil, 0, 0, 1), plan(t, settings.Settings{settings.Price: "20"}, nil, 0, 0, 1),
		plan(t, settings.Settings{settings.Maximise: "volume"}, nil, 0, 1, 1),
	}).Figures)
	// Block C has 300 m³ on its hectare, and its road costs 2,000.
	for _, want := range []string{
		"Legal | yes | yes | no", "Objective | 1,000 | 4,000 +3,000 (+300.0%) | 510 in volume",
		"Blocks treated | 1 | 1 | 2 +1 (+100.0%)", "Gap | – | – | –",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not in %q", want, got)
		}
	}
}

func TestHorizonsAndPeriodsMayDiffer(t *testing.T) {
	first, longer := plan(t, nil, nil, 0, 0, 2), plan(t, settings.Settings{settings.Periods: "5"}, nil, 0, 0, 5)
	chart := Of([]project.NamedPlan{first, longer}).Charts()[0]
	if got := fmt.Sprintf("%v %.0f %.0f", chart.Labels, chart.Series[0].Y, chart.Series[1].Y); got != "[1 2 3 4 5] [0 300 0] [0 0 0 0 300]" {
		t.Error(got)
	}
	c := Of([]project.NamedPlan{first, plan(t, settings.Settings{settings.PeriodYears: "5", settings.Where: "id != A"}, nil, 0, 3)})
	if s := c.Charts()[0].Series[1]; fmt.Sprintf("%.0f %.0f", s.X, s.Y) != "[0 5 10 15] [0 0 60 60]" {
		t.Errorf("%+v", s)
	}
	if view, ok := c.Changes(1); !ok || !view.Compare.Equal(c.Plans[1].Schedule) {
		t.Errorf("block C is cut in the same year, but the first plan is taken for %v", view.Compare)
	}
}
