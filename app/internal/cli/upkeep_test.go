package cli

import (
	"path/filepath"
	"slices"
	"testing"
)

// loopedForest has two blocks that an old road reaches the long way round, 4 km longer than a new one that costs 1,000.
func loopedForest(t *testing.T) string {
	t.Helper()
	return forest(t, square(0, `"id":1,`+values), square(2, `"id":2,`+values), road(-1, 3, `"id":"spur","existing":true`),
		feature(`"id":"new","cost":1000`, "LineString", "[[1099000,1099990],[1099900,1099990]]"),
		feature(`"id":"old","existing":true`, "LineString", "[[1099000,1099990],[1099000,1097990],[1099900,1097990],[1099900,1099990]]"),
		feature(`"id":"mill"`, "Point", "[1099000,1099990]"))
}

func TestUpkeepIsPaidByTheFieldOrTheRateInPeriodsWithWood(t *testing.T) {
	file := forest(t, square(0, `"id":1,"road":"a",`+values), square(20, `"id":2,"road":"b","lock":2,`+values),
		road(0, 10, `"id":"a","parent":null,"existing":true,"upkeep":7`), road(10, 30, `"id":"b","parent":"a","cost":100,"upkeep":null`))
	export, table := filepath.Join(t.TempDir(), "plan.geojson"), filepath.Join(t.TempDir(), "plan.csv")
	// Leg a is open in both periods at 7 a year, and the 2 km of b in the second at 20 a km.
	got := summary(t, with(small, "solve", file, "--discount-rate", "0", "--upkeep", "20", "-o", export, "-o", table, "--by-period")...)
	if !near(got.UpkeepCost, 540, 0.005) || got.RoadCost != 100 || !near(got.NetIncome, 7900-got.UpkeepCost, 1e-9) || *got.Gap != 0 {
		t.Errorf("%+v", got)
	}
	contains(t, get(t, table), "road_cost,upkeep_cost,net_income", "5000.00,0.00,70.00,4930.00")
	contains(t, get(t, export), `"carried_volume":200,"upkeep_cost":140`)
	if again := summary(t, "check", export); !near(again.UpkeepCost, got.UpkeepCost, 1e-6) || again.Bound == nil {
		t.Errorf("opened again: %+v", again)
	}
	if other := summary(t, "check", export, "--upkeep", "30"); other.Bound != nil {
		t.Errorf("the proof outlived a change of upkeep: %+v", other)
	}
}

func TestReroutingCountsHaulAndUpkeepAndKeepsItsTree(t *testing.T) {
	file, dir := loopedForest(t), t.TempDir()
	for _, c := range []struct {
		flags          []string
		building, gain float64
	}{{nil, 0, 0}, {[]string{"--haul-cost", "1"}, 0, 0}, {[]string{"--haul-cost", "5"}, 1000, 3000}, {[]string{"--upkeep", "50"}, 1000, 1000}} {
		args := slices.Concat([]string{"solve", file, "--iterations", "100"}, small, c.flags)
		saved := []string{filepath.Join(dir, "plan.geojson"), filepath.Join(dir, "plan.greenup"), filepath.Join(dir, "plan.gpkg")}
		fixed, chosen := summary(t, args...), summary(t, append(args, "--reroute", "-o", saved[0], "-o", saved[1], "-o", saved[2])...)
		if !near(chosen.RoadCost, c.building, 1e-9) || !near(chosen.NetIncome-fixed.NetIncome, c.gain, 0.01) || fixed.BoundNote != "" {
			t.Errorf("%v: fixed %+v\nrerouted %+v", c.flags, fixed, chosen)
		}
		for _, path := range saved {
			again := summary(t, "check", path)
			if sameFigures(t, again, chosen); again.Bound == nil || *again.Bound != *chosen.Bound {
				t.Errorf("%v: %s lost its proof", c.flags, filepath.Base(path))
			}
			contains(t, again.BoundNote, "for the road tree shown")
		}
	}
	report := filepath.Join(dir, "plan.html")
	out := succeed(t, with(small, "solve", file, "--reroute", "--haul-cost", "5", "-o", report)...).out
	contains(t, out, "The bound is for the road tree shown")
	contains(t, succeed(t, with(small, "bound", file, "--reroute")...).out, "The bound is for the road tree shown")
	contains(t, get(t, report), "The bound is for the road tree shown")
}

func TestRoadOptionsThatCanDoNothingSaySo(t *testing.T) {
	o := succeed(t, with(small, "solve", forest(t, square(0, values)), "--reroute", "--upkeep", "5")...)
	contains(t, o.err, "no loops", "upkeep comes to nothing")
}
