package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"greenup/internal/words"
)

func estateRow(data string, blocks, periods int, kind string, lp, best float64) row {
	file := func(name string) string { return filepath.Join(data, "bench", "estate", name) }
	r := row{fmt.Sprintf("%d × %d %s", blocks, periods, kind), []string{"--periods", strconv.Itoa(periods)}, lp, best}
	forest := []string{
		file(fmt.Sprintf("estate-%d.geojson", blocks)),
		"--yields", file("curves.csv"), "--price", "38", "--output-price", "sawlog=22",
	}
	treatments, targets := "clearcut.csv", kind
	switch kind {
	case "thinning":
		treatments = "treatments.csv"
	case "volume":
		r.args = append(r.args, "--maximise", "volume", "--period-years", "5")
		r.args = append(r.args, "--greenup", "3", "--flow-tolerance", "off")
	case "tsa24":
		treatments, targets, forest = "tsa24-treatments.csv", "rotations", []string{
			filepath.Join(data, "data", "tsa24", "stands.geojson"), "--yields", file("tsa24-curves.csv"),
			"--field", "curve=curve1", "--field", "harvestable=theme1", "--price", "50", "--logging-cost", "25",
		}
	}
	rules := []string{"--treatments", file(treatments), "--targets", file("targets-" + targets + ".csv")}
	r.args = slices.Concat(r.args, forest, rules)
	return r
}

func estateRows(data string) []row {
	return []row{
		estateRow(data, 40, 10, "thinning", 1_526_305, 1_367_035),
		estateRow(data, 219, 15, "rotations", 7_545_858, 7_411_817),
		estateRow(data, 219, 10, "thinning", 7_306_182, 7_218_851),
		estateRow(data, 491, 15, "thinning", 14_748_911, 0),
		estateRow(data, 219, 20, "volume", 1_282_926, 0),
		estateRow(data, 491, 20, "volume", 2_629_690, 0),
		estateRow(data, 190, 15, "tsa24", 1_231_810, 1_150_287),
	}
}

func share(value, of float64) string {
	if of == 0 {
		return ""
	}
	return fmt.Sprintf("%.4f", value/of)
}

func printEstates(data, _ string) {
	fmt.Println("| Problem | Bound | ÷ LP | Tuned | Gap | Tuned ÷ Best |")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for _, r := range estateRows(data) {
		tuned := solved(r, *limit)
		fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", r.name, words.Number(tuned.Bound, 0), share(tuned.Bound, r.lp),
			words.Number(tuned.Objective, 0), words.Percent(tuned.Gap, 2), share(tuned.Objective, r.best))
	}
}

// printScale gives two forests the same work for each block, and then a minute to the larger.
func printScale(data, _ string) {
	fmt.Println("| Problem | Budget | Seconds | Peak MB | Gap |")
	fmt.Println("|---|---|--:|--:|--:|")
	small, large := estateRow(data, 491, 20, "thinning", 0, 0), estateRow(data, 5000, 20, "thinning", 0, 0)
	for _, run := range []struct {
		row
		flag, value string
	}{{small, "--iterations", "400"}, {large, "--iterations", "400"}, {large, "--time", (6 * *limit).String()}} {
		out := greenup("solve", run.row, run.flag, run.value)
		fmt.Printf("| %s | `%s %s` | %.1f | %d | %s |\n",
			run.name, run.flag, run.value, out.took.Seconds(), out.peak, words.Percent(out.Gap, 2))
	}
}
