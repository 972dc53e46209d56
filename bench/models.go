package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"greenup/internal/testkit/trackstest"
	"greenup/internal/words"
)

// printModels opens and solves a synthetic Patchworks model of 10,000 blocks, 240 tracks, 300 accounts and 30 periods.
func printModels(_, dir string) {
	const zones = 52
	pin, err := trackstest.New(1, 10_000, 60, zones, 30).Write(dir)
	flow := "measure,min,max,of,periods,penalty\n" +
		trackstest.Harvest + ",90%,110%,mean,,\n" +
		trackstest.Stock + ",50%,,today,last,\n"
	zoned := flow
	for zone := range zones {
		zoned += trackstest.Old(zone) + ",300,,,,150\n"
	}
	table := func(name, text string) string {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)
		}
		return filepath.Join(dir, name)
	}
	rows := []row{
		{
			name: "an even harvest and an ending stock",
			args: []string{pin, "--maximise", trackstest.Harvest, "--targets", table("flow.csv", flow)},
		},
		{
			name: "those, old forest in 52 zones, and green-up",
			args: []string{
				pin, "--maximise", trackstest.Harvest, "--targets", table("zoned.csv", zoned), "--greenup", "2",
			},
		},
		{name: "its 54 saved targets", args: []string{pin, "--scenario", "base"}},
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("| Patchworks model with | Opens in | Gap in 60 s | Peak MB |")
	fmt.Println("|---|--:|--:|--:|")
	for _, r := range rows {
		opened, solved := greenup("check", row{args: []string{pin}}), greenup("solve", r, "--time", "60s")
		fmt.Printf("| %s | %.1f s | %s | %d |\n",
			r.name, opened.took.Seconds(), words.Percent(solved.Gap, 2), solved.peak)
	}
}
