package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"greenup/internal/words"
)

// These tables show results beside their targets.

func verdict(met bool) string { return map[bool]string{true: "met", false: "MISSED"}[met] }

// printTabu compares tabu search alone with Best on one cut, and with the default method on an estate.
func printTabu(data, _ string) {
	fmt.Println("| Problem | Tabu alone | Against | Share | Target | |")
	fmt.Println("|---|--:|--:|--:|--:|---|")
	show := func(r row, whose string, reference, target float64) {
		got := greenup("solve", r, "--time", limit.String(), "--method", "tabu").Objective
		fmt.Printf("| %s | %s | %s, %s | %s | %.3f | %s |\n",
			r.name, words.Number(got, 0), whose, words.Number(reference, 0), share(got, reference), target,
			verdict(got >= target*reference))
	}
	for _, r := range rows(data) {
		show(r, "Best", r.best, 0.995)
	}
	for _, r := range estateRows(data) {
		show(r, "the default", solved(r, *limit).Objective, 0.99)
	}
}

// printQuick gives the default method a second.
// Where Best is the empty schedule, any legal plan that earns something meets the target.
func printQuick(data, _ string) {
	const target = 0.999
	fmt.Println("| Problem | In 1 s | Gap | Best | Share | Target | |")
	fmt.Println("|---|--:|--:|--:|--:|--:|---|")
	for _, r := range slices.Concat(rows(data), estateRows(data)) {
		out := solved(r, time.Second)
		fmt.Printf("| %s | %s | %s | %s | %s | %.3f | %s |\n",
			r.name, words.Number(out.Objective, 0), words.Percent(out.Gap, 2), words.Number(r.best, 0),
			share(out.Objective, r.best), target, verdict(out.Objective > target*r.best))
	}
}

func printGapHeading() {
	fmt.Println("| Problem | Plan | Bound | Bound ÷ Best | Seconds | Peak MB | Gap | Target | |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|---|")
}

func printGap(r row, in time.Duration, target float64) {
	out := solved(r, in)
	said := verdict(out.Gap <= target)
	if out.Bound < r.best-1 { // Best is rounded
		said = "FALSE BOUND"
	}
	fmt.Printf("| %s | %s | %s | %s | %.1f | %d | %s | %s | %s |\n",
		r.name, words.Number(out.Objective, 0), words.Number(out.Bound, 0), share(out.Bound, r.best),
		out.took.Seconds(), out.peak, words.Percent(out.Gap, 2), words.Percent(target, 1), said)
}

func printGaps(data, _ string) {
	printGapHeading()
	for _, r := range rows(data) {
		printGap(r, *limit, 0.005)
	}
	estates := estateRows(data)
	for i, r := range estates {
		lumpy := i == 0 || i == len(estates)-1
		printGap(r, *limit, map[bool]float64{false: 0.01, true: 0.03}[lumpy])
	}
}

// printForests solves twenty generated forests, whose sizes rise by equal factors, under the default rules.
func printForests(_, dir string) {
	const count, smallest, largest = 20, 30.0, 1500.0
	printGapHeading()
	for i := range count {
		blocks := math.Round(smallest * math.Pow(largest/smallest, float64(i)/(count-1)))
		args := []string{"--blocks", fmt.Sprint(blocks), "--seed", strconv.Itoa(i + 1)}
		name := fmt.Sprintf("%s blocks, seed %d", words.Number(blocks, 0), i+1)
		printGap(row{name: name, args: []string{generate(dir, fmt.Sprint("forest-", i), args...)}}, *limit, 0.01)
	}
}

// printStands solves tsa24 with every stand harvestable, where a period holds few of them.
func printStands(data, _ string) {
	printGapHeading()
	printGap(row{
		name: "tsa24 × 12, band 5%, minimum age 80",
		args: tsa24(data, "--periods", "12", "--flow-tolerance", "5%", "--min-age", "80"),
	}, *limit, 0.02)
	printGap(row{
		name: "tsa24 × 100 years, band 50%, green-up 15",
		args: tsa24(data, "--periods", "100", "--period-years", "1", "--flow-tolerance", "50%", "--greenup", "15"),
	}, *limit, 0.05)
}

// printHuge solves 100,000 generated blocks. The estate must also stay within 8 GB.
func printHuge(_, dir string) {
	printGapHeading()
	cut := generate(dir, "huge", "--blocks", "100000", "--vertices", "48")
	printGap(row{name: "100,000 × 12", args: []string{cut, "--periods", "12"}}, 6**limit, 0.005)
	estate := generate(dir, "estate", "--estate", "--blocks", "100000")
	targets := filepath.Join(dir, "estate-targets.csv")
	args := []string{estate, "--periods", "20", "--targets", targets}
	printGap(row{name: "100,000 × 20 thinning, in 8,000 MB", args: args}, 30**limit, 0.02)
}
