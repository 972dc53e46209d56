// Command cut times package mincut against Boost Graph on an open pit and a
// forest, and sweeps against a single cut. It needs g++, Boost's headers
// (libboost-graph-dev) and the reference data:
//
//	go run ./bench/cut
//
// Every solver starts from the same list of arcs in memory, and its time is the
// best of several runs. mincut's time always includes laying the network out.
package main

import (
	"fmt"
	"log"
	"os"
	"text/tabwriter"
	"time"

	"greenup/solve/mincut"
)

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	mine, err := bauxite()
	if err != nil {
		return err
	}
	watershed, err := forest(5000, 12)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "greenup-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	driver, err := compileDriver(dir)
	if err != nil {
		return err
	}
	if err := compare(mine, driver, 3); err != nil {
		return err
	}
	return compare(watershed, driver, 30)
}

func compare(c *closure, driver string, runs int) error {
	n, varying := c.network(), c.varying()
	var cut mincut.Cut
	ours, err := best(runs, func() (err error) { cut, err = mincut.MinCut(n); return err })
	if err != nil {
		return err
	}
	fmt.Printf("%s: %d nodes, %d arcs, minimum cut %d\n", c.name, n.Nodes, len(n.Arcs), cut.Value)
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\tms\t× our cut\tms without building the graph")
	row := func(name string, t time.Duration, rest string) {
		fmt.Fprintf(table, "%s\t%s\t%.1f\t%s\n", name, ms(t), float64(t)/float64(ours), rest)
	}
	row("mincut, one cut", ours, "")

	var values []mincut.Ratio
	for k := range int64(100) {
		values = append(values, mincut.Ratio{Num: k + 1, Den: 50})
	}
	t, err := best(runs, func() error { _, err := mincut.Sweep(varying, values); return err })
	if err != nil {
		return err
	}
	row("mincut, 100 values of λ up to 2", t, "")

	var pieces []mincut.Piece
	t, err = best(runs, func() (err error) {
		pieces, err = mincut.Parametric(varying, mincut.Ratio{Den: 1}, mincut.Limit(varying))
		return err
	})
	if err != nil {
		return err
	}
	row(fmt.Sprintf("mincut, all %d breakpoints", len(pieces)-1), t, "")

	timings, err := runDriver(driver, n, runs)
	if err != nil {
		return err
	}
	for _, t := range timings {
		if t.flow != cut.Value {
			return fmt.Errorf("%s: Boost's %s finds %d, and mincut %d", c.name, t.method, t.flow, cut.Value)
		}
		row("Boost "+t.method, t.building+t.solving, ms(t.solving))
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func best(runs int, do func() error) (time.Duration, error) {
	least := time.Hour
	for range runs {
		start := time.Now()
		if err := do(); err != nil {
			return 0, err
		}
		least = min(least, time.Since(start))
	}
	return least, nil
}

func ms(t time.Duration) string { return fmt.Sprintf("%.2f", 1000*t.Seconds()) }
