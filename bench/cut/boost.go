package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"greenup/solve/mincut"
)

//go:embed boost/driver.cpp
var driverSource string

// compileDriver builds the Boost driver in a folder and returns its path.
func compileDriver(dir string) (string, error) {
	driver := filepath.Join(dir, "driver")
	compile := exec.Command("g++", "-O3", "-DNDEBUG", "-x", "c++", "-o", driver, "-")
	compile.Stdin, compile.Stderr = strings.NewReader(driverSource), os.Stderr
	if err := compile.Run(); err != nil {
		return "", fmt.Errorf("building the Boost driver, which needs g++ and libboost-graph-dev: %w", err)
	}
	return driver, nil
}

// A timing is one of Boost's solvers on one kind of graph.
type timing struct {
	method            string
	flow              int64
	building, solving time.Duration
}

func runDriver(driver string, n *mincut.Network, runs int) ([]timing, error) {
	wide := int64(1) // stands in for an infinite capacity
	for _, a := range n.Arcs {
		if a.Capacity != mincut.Infinite {
			wide += a.Capacity
		}
	}
	input := fmt.Appendf(nil, "p max %d %d\nn %d s\nn %d t\n", n.Nodes, len(n.Arcs), n.Source+1, n.Sink+1)
	for _, a := range n.Arcs {
		input = fmt.Appendln(input, "a", a.From+1, a.To+1, min(a.Capacity, wide))
	}
	run := exec.Command(driver, strconv.Itoa(runs))
	run.Stdin, run.Stderr = bytes.NewReader(input), os.Stderr
	output, err := run.Output()
	if err != nil {
		return nil, fmt.Errorf("running the Boost driver: %w", err)
	}
	var timings []timing
	for line := range strings.Lines(string(output)) {
		var t timing
		if _, err := fmt.Sscanf(line, "%q %d %d %d", &t.method, &t.flow, &t.building, &t.solving); err != nil {
			return nil, fmt.Errorf("reading the Boost driver's %q: %w", line, err)
		}
		timings = append(timings, t)
	}
	return timings, nil
}
