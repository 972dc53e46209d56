package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/project"
	"greenup/internal/safefile"
	"greenup/internal/words"
)

type frontierResult struct {
	Schedules []frontierRow `json:"schedules"`
}

type frontierRow struct {
	Row        int     `json:"row"`
	Violations int     `json:"violations"`
	NetIncome  float64 `json:"net_income"`
	Volume     float64 `json:"total_volume"`
	Unevenness float64 `json:"unevenness"`
	RoadCost   float64 `json:"road_cost"`
	Seconds    float64 `json:"seconds"`
	Export     string  `json:"export,omitempty"`
}

func (r frontierResult) rows(heading []string, number func(float64, int) string) [][]string {
	rows := [][]string{heading}
	for _, s := range r.Schedules {
		rows = append(rows, []string{
			fmt.Sprint(s.Row), fmt.Sprint(s.Violations), number(s.NetIncome, 0), number(s.Volume, 0),
			number(s.Unevenness, 0), number(s.RoadCost, 0), number(s.Seconds, 1),
		})
	}
	return rows
}

func (r frontierResult) print(w io.Writer) {
	printTable(w, r.rows([]string{"Row", "Violations", "Net income", "Total volume m³", "Unevenness m³", "Road cost", "Found at s"}, words.Number))
	for _, s := range r.Schedules {
		if s.Export != "" {
			written{s.Export}.print(w)
		}
	}
}

func (r frontierResult) writeCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(r.rows([]string{"row", "violations", "net_income", "total_volume", "unevenness", "road_cost", "seconds"},
		func(v float64, _ int) string { return project.Cell(v, 2) }))
}

func frontierCommand() *cobra.Command {
	var in input
	var output, export string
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
			if err := checkFrontierFlags(output, export, chosen); err != nil {
				return usage(err)
			}
			p, err := in.open(cmd, files)
			for _, path := range []string{output, export} {
				if err == nil && path != "" {
					err = p.CheckOutput(path)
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
				return exit{exitIllegal, errors.New("no legal schedule was found; greenup solve shows which rules fail")}
			}
			if i := slices.IndexFunc(chosen, func(row int) bool { return row < 1 || row > len(points) }); i >= 0 {
				return fmt.Errorf("there is no row %d: the frontier has %s", chosen[i], words.Count(len(points), "row"))
			}
			var result frontierResult
			for i, point := range points {
				e := point.Evaluation
				row := frontierRow{i + 1, len(e.Violations), e.NetIncome, project.Total(e.Volumes), e.Unevenness, e.RoadCost, point.Found.Seconds(), ""}
				if export != "" && (chosen == nil || slices.Contains(chosen, row.Row)) {
					row.Export = strings.ReplaceAll(export, "{}", fmt.Sprint(row.Row))
					if err := p.Plan(point.Schedule).Export(row.Export, project.ExportOptions{KeepCRS: keepCRS}); err != nil {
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
	cmd.Flags().StringVar(&export, "export", "", "`file` for each row's schedule; {} stands for the row")
	cmd.Flags().IntSliceVar(&chosen, "row", nil, "export only these `rows`")
	cmd.Flags().BoolVar(&keepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}

func checkFrontierFlags(output, export string, rows []int) error {
	switch {
	case export == "" && rows != nil:
		return errors.New("--row needs --export FILE")
	case export != "" && len(rows) != 1 && !strings.Contains(export, "{}"):
		return errors.New("put {} in the --export name for the row's number, or choose one --row")
	case output != "" && checkExtension(output, ".csv") != nil:
		return errors.New("-o writes the table, so end its name in .csv; --export writes schedules")
	case export != "":
		return project.CheckFormat(export)
	}
	return nil
}
