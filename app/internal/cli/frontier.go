package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/spf13/cobra"

	"greenup/app/internal/export"
	"greenup/app/internal/picture"
	"greenup/app/internal/units"
	"greenup/internal/safefile"
	"greenup/internal/words"
	"greenup/solve/estate"
)

type frontierResult struct {
	Schedules []frontierRow `json:"schedules"`

	aim   string // the objective's name, where that is not net income
	units units.System
}

type frontierRow struct {
	Row        int     `json:"row"`
	Violations int     `json:"violations"`
	NetIncome  float64 `json:"net_income"`
	Volume     float64 `json:"total_volume"`
	Unevenness float64 `json:"unevenness"`
	RoadCost   float64 `json:"road_cost"`
	UpkeepCost float64 `json:"upkeep_cost"`
	Seconds    float64 `json:"seconds"`
	Export     string  `json:"export,omitempty"`
	Objective  float64 `json:"objective"` // before any charge on unevenness
}

func (r frontierResult) rows(heading []string, aim string, number func(float64, int) string) [][]string {
	if r.aim != "" {
		heading = append(heading, aim)
	}
	rows := [][]string{heading}
	for _, s := range r.Schedules {
		row := []string{
			fmt.Sprint(s.Row), fmt.Sprint(s.Violations), number(s.NetIncome, 0), number(s.Volume, 0),
			number(s.Unevenness, 0), number(s.RoadCost, 0), number(s.Seconds, 1), number(s.Objective, 0),
		}
		rows = append(rows, row[:len(heading)])
	}
	return rows
}

func (r frontierResult) print(w io.Writer) {
	heading := []string{
		"Row",
		"Violations",
		"Net income",
		r.units.Label("Total volume m³"),
		r.units.Label("Unevenness m³"),
		"Road cost",
		"Found at s",
	}
	printTable(w, r.rows(heading, r.aim, words.Number))
	for _, s := range r.Schedules {
		if s.Export != "" {
			written{s.Export}.print(w)
		}
	}
}

func (r frontierResult) writeCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(r.rows([]string{
		"row", "violations", "net_income", "total_volume", "unevenness", "road_cost", "seconds",
	},
		"objective", func(v float64, _ int) string { return export.Cell(v, 2) }))
}

func frontierCommand() *cobra.Command {
	var in input
	var output, pattern string
	var chosen []int
	var asJSON, keepCRS bool
	cmd := &cobra.Command{
		Use:   "frontier [FILE...]",
		Short: "List the schedules undominated in net income, unevenness and violations",
		Long: `Lists the schedules that no other found beats in net income, unevenness and
green-up violations at once. Violations range up to --max-violations, or to 10 if
that is not given. Every other rule is kept.

--export writes each row's schedule, with the row's number in place of {} in the
name. Timed runs differ, so export in the same run, or repeat it with --iterations.`,
		Example: `  greenup frontier forest.geojson -o frontier.csv
  greenup frontier forest.geojson --export 'plan-{}.geojson'
  greenup frontier forest.geojson --iterations 40000 --row 3 --export plan.geojson`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkFrontierFlags(output, pattern, chosen); err != nil {
				return usage(err)
			}
			p, err := in.open(cmd, files)
			for _, path := range []string{output, pattern} {
				if err == nil && path != "" {
					err = export.CheckOutput(p.Forest, p.Settings, path)
				}
			}
			if err != nil {
				return err
			}
			report, finish := progressBar(cmd, "Tracing the frontier")
			p, points, err := p.Frontier(cmd.Context(), !cmd.Flags().Changed("max-violations"), report)
			if finish(); err != nil {
				return err
			}
			if len(points) == 0 {
				return exit{
					exitIllegal,
					errors.New("no legal schedule was found; greenup solve shows which rules fail"),
				}
			}
			if i := slices.IndexFunc(chosen, func(row int) bool { return row < 1 || row > len(points) }); i >= 0 {
				return fmt.Errorf("there is no row %d: the frontier has %s", chosen[i], words.Count(len(points), "row"))
			}
			result := frontierResult{units: p.Units}
			if aim := picture.Aim(p.Problem); aim != picture.Aim(nil) {
				result.aim = aim
			}
			for i, point := range points {
				e := point.Evaluation
				row := frontierRow{
					Row:        i + 1,
					Violations: len(e.Violations),
					NetIncome:  e.NetIncome,
					Volume:     floats.Sum(e.Cut[estate.Volume]),
					Unevenness: e.Unevenness,
					RoadCost:   e.RoadCost,
					UpkeepCost: e.UpkeepCost,
					Seconds:    point.Found.Seconds(),
					Objective:  picture.Earned(p.Problem, e),
				}
				if pattern != "" && (chosen == nil || slices.Contains(chosen, row.Row)) {
					row.Export = strings.ReplaceAll(pattern, "{}", fmt.Sprint(row.Row))
					options := export.Options{KeepCRS: keepCRS}
					if err := export.Write(p.Plan(point.Schedule), row.Export, options); err != nil {
						return err
					}
				}
				result.Schedules = append(result.Schedules, row)
			}
			if output != "" {
				if err := safefile.Write(output, result.writeCSV); err != nil {
					return err
				}
			}
			return show(cmd, asJSON, result)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", ".csv `file` for the table")
	cmd.Flags().StringVar(&pattern, "export", "", "`file` for each row's schedule; {} stands for the row")
	cmd.Flags().IntSliceVar(&chosen, "row", nil, "export only these `rows`")
	cmd.Flags().BoolVar(&keepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}

func checkFrontierFlags(output, pattern string, rows []int) error {
	switch {
	case pattern == "" && rows != nil:
		return errors.New("--row needs --export FILE")
	case pattern != "" && len(rows) != 1 && !strings.Contains(pattern, "{}"):
		return errors.New("put {} in the --export name for the row's number, or choose one --row")
	case output != "" && checkExtension(output, ".csv") != nil:
		return errors.New("-o writes the table, so end its name in .csv; --export writes schedules")
	case pattern != "":
		return export.CheckFormat(pattern)
	}
	return nil
}
