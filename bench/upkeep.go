package main

import (
	"fmt"
	"path/filepath"
	"strconv"

	"greenup/internal/words"
)

func printUpkeep(data, _ string) {
	fmt.Println("| Problem | Upkeep a km and year | Tuned | Upkeep paid | Bound | Gap |")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	watershed := func(blocks, periods int) row {
		file := filepath.Join(data, "bench", fmt.Sprintf("watershed-%d.geojson", blocks))
		name := fmt.Sprintf("%d × %d band", blocks, periods)
		return row{name: name, args: []string{file, "--periods", strconv.Itoa(periods)}}
	}
	for _, run := range []struct {
		row
		upkeep int
	}{
		{watershed(491, 6), 300}, {watershed(491, 12), 300}, {watershed(491, 6), 2000}, {watershed(219, 6), 300},
		{watershed(219, 12), 2000}, {watershed(5000, 12), 300}, {estateRow(data, 491, 15, "thinning", 0, 0), 300},
	} {
		out := greenup("solve", run.row, "--time", limit.String(), "--upkeep", strconv.Itoa(run.upkeep))
		fmt.Printf("| %s | %d | %s | %s | %s | %s |\n", run.name, run.upkeep, words.Number(out.Objective, 0),
			words.Number(out.Upkeep, 0), words.Number(out.Bound, 0), words.Percent(out.Gap, 2))
	}
}
