package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/export"
	"greenup/app/internal/project"
	"greenup/app/internal/units"
	"greenup/internal/safefile"
	"greenup/internal/words"
)

type sweepResult struct {
	Note        string              `json:"note"`
	Steps       []project.SweepStep `json:"steps"`
	Breakpoints []float64           `json:"breakpoints"`

	units  units.System
	output string
}

func (r sweepResult) rows(heading []string, number func(float64, int) string) [][]string {
	rows := [][]string{heading}
	for _, s := range r.Steps {
		rows = append(rows, []string{
			fmt.Sprint(s.Value),
			fmt.Sprint(s.Blocks),
			fmt.Sprint(s.Legs),
			number(s.Volume, 0),
			number(s.RoadCost, 0),
			number(s.NetIncome, 0),
		})
	}
	return rows
}

func (r sweepResult) print(w io.Writer) {
	fmt.Fprintf(w, "%s It changes at %s.\n\n", r.Note, words.Count(len(r.Breakpoints), "value"))
	heading := []string{
		"Timber value", "Blocks cut", "Legs built", r.units.Label("Volume m³"), "Road cost", "Net income",
	}
	printTable(w, r.rows(heading, words.Number))
	if r.output != "" {
		written{r.output}.print(w)
	}
}

func sweepCommand() *cobra.Command {
	var in input
	var output string
	var values []float64
	var steps int
	var asJSON, keepCRS bool
	cmd := &cobra.Command{
		Use:   "sweep [FILE...]",
		Short: "Show the relaxed plan as the value of timber rises",
		Long: `Multiplies every margin by a value, where 1 is today's, and finds the relaxed plan
at every value by parametric minimum cut. That plan ignores adjacency and flow.
A GeoJSON export gives each block and leg pays_from, the value at which it first
pays; a PNG or SVG maps that; a CSV holds the table.`,
		Example: `  greenup sweep forest.geojson -o pays.geojson
  greenup sweep forest.geojson --values 0.25,0.5,1,2 --json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			outOfRange := func(v float64) bool { return !(v >= 0 && v <= 1e12) }
			if steps < 1 || steps > 10_000 || slices.ContainsFunc(values, outOfRange) {
				return usage(errors.New("--steps must be from 1 to 10,000, and --values numbers of 0 or more"))
			}
			if err := checkExtension(output, ".geojson", ".json", ".csv", ".png", ".svg"); output != "" && err != nil {
				return err
			}
			p, err := in.open(cmd, files)
			if err == nil && output != "" {
				err = export.CheckOutput(p.Forest, p.Settings, output)
			}
			if err != nil {
				return err
			}
			sweep, err := p.Sweep(cmd.Context())
			if err != nil {
				return err
			}
			if values == nil {
				values = sweep.Steps(steps)
			}
			result := sweepResult{
				"The relaxed plan " + sweep.Caveat() + ".",
				[]project.SweepStep{},
				append([]float64{}, sweep.Breakpoints()...),
				p.Units,
				output,
			}
			for _, value := range values {
				result.Steps = append(result.Steps, sweep.At(value))
			}
			switch strings.ToLower(filepath.Ext(output)) {
			case ".geojson", ".json":
				err = export.WriteSweep(sweep, output, keepCRS)
			case ".csv":
				heading := []string{"value", "blocks_cut", "legs_built", "volume", "road_cost", "net_income"}
				rows := result.rows(heading, export.Cell)
				err = safefile.Write(output, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
			case ".png", ".svg":
				var o export.Options
				o.View.Theme, o.View.HideViolations = sweep.Theme(), true
				err = export.Write(p.Plan(nil), output, o)
			}
			if err != nil {
				return err
			}
			return show(cmd, asJSON, result)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "`file` to write: .geojson, .csv, .png or .svg")
	cmd.Flags().Float64SliceVar(&values, "values", nil, "the `values` to list, joined by commas")
	cmd.Flags().IntVar(&steps, "steps", 15, "without --values, list at most this `number`")
	cmd.Flags().BoolVar(&keepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
