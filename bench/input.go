package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/paulmach/orb"

	"greenup/geo/layer"
)

var baseline = flag.String("baseline", "", "another build, to load the clean file beside the program")

// printInput times the loading and preparing of 100,000 synthetic stands, each as the least of three runs.
func printInput(_, dir string) {
	stands := generate(dir, "stands", "--blocks", "100000", "--vertices", "48")
	streams := filepath.Join(dir, "streams.geojson")
	if err := writeStreams(stands, streams, 10_000); err != nil {
		log.Fatal(err)
	}
	fmt.Println("| `bound --relaxed` with | Seconds | Peak MB |")
	fmt.Println("|---|--:|--:|")
	buffered := []string{stands, "--reserves", streams, "--buffer", "30"}
	type run struct {
		row
		program string
	}
	runs := []run{
		{row{name: "the clean file, by the baseline", args: []string{stands}}, *baseline},
		{row{name: "the clean file", args: []string{stands}}, *program},
		{row{name: "10,000 streams, buffered by 30 m", args: buffered}, *program},
		{row{name: "those, and `--max-block 10`", args: append(buffered, "--max-block", "10")}, *program},
	}
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.program == "" })
	results := make([][]result, len(runs))
	for range 3 {
		for i, r := range runs {
			results[i] = append(results[i], runProgram(r.program, "bound", r.row, "--relaxed"))
		}
	}
	for i, r := range runs {
		best := slices.MinFunc(results[i], func(a, b result) int { return cmp.Compare(a.took, b.took) })
		fmt.Printf("| %s | %.1f | %d |\n", r.name, best.took.Seconds(), best.peak)
	}
}

// writeStreams writes winding lines of 2 km, with a point every 20 m, that begin at the corners of random stands.
func writeStreams(stands, path string, count int) error {
	layers, err := layer.Read(context.Background(), stands)
	if err != nil {
		return err
	}
	blocks := slices.DeleteFunc(layers[0].Features, func(f layer.Feature) bool {
		return len(layer.Split(f.Geometry).Polygons) == 0
	})
	var text bytes.Buffer
	members := layer.Properties{{Name: "crs", Value: layer.String(layers[0].CRS)}}
	err = layer.WriteGeoJSON(&text, members, count, func(i int) layer.Placed {
		random := rand.New(rand.NewPCG(1, uint64(i)))
		block := blocks[random.IntN(len(blocks))]
		line, heading := orb.LineString{layer.Split(block.Geometry).Polygons[0][0][0]}, 2*math.Pi*random.Float64()
		for range 100 {
			heading += random.NormFloat64() / 4
			last := line[len(line)-1]
			line = append(line, orb.Point{last[0] + 20*math.Cos(heading), last[1] + 20*math.Sin(heading)})
		}
		return layer.Placed{Feature: layer.Feature{Geometry: line}}
	})
	return cmp.Or(err, os.WriteFile(path, text.Bytes(), 0o600))
}
