package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"greenup/app/internal/batch"
	"greenup/app/internal/compare"
	"greenup/app/internal/explain"
	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

func scenariosCommand() *cobra.Command {
	var in input
	var folder batch.Folder
	var tablePath string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "scenarios [FILE...] --table T.csv -o FOLDER",
		Short: "Solve a table of scenarios, and compare them",
		Long: `Solves once for each row of a table whose columns are name and any of the flags below,
from --periods on. An empty cell leaves the command line's value, and "none" takes it
away. The folder gets an export of each scenario, and comparison.html, .csv and .greenup.

Run it again after an interruption, and it solves only the rows that are not finished
or whose cells, flags or data have changed. The exit status is 3 if any plan is not legal.`,
		Example: `  greenup scenarios forest.geojson --table scenarios.csv -o results
  greenup scenarios stands.shp --yields yields.csv --price 50 ` +
			`--table scenarios.xlsx --time 1m --export gpkg -o results`,
		RunE: func(cmd *cobra.Command, files []string) error {
			jobs, err := poseTable(cmd, &in, files, tablePath, &folder)
			if err != nil {
				return err
			}
			result := runJobs(cmd, jobs, &folder)
			if len(result.plans) > 0 {
				if err := folder.Compare(result.plans, result.unsolved); err != nil {
					return err
				}
				result.Outputs = folder.Comparisons()
			}
			if cmd.Context().Err() != nil && len(result.unsolved) > 0 {
				return fmt.Errorf("interrupted with %d of %d finished; run the same command to go on",
					len(result.plans), len(jobs))
			}
			return cmp.Or(show(cmd, asJSON, result), result.verdict())
		},
	}
	cmd.Flags().StringVar(&tablePath, "table", "", "CSV or .xlsx `file` with a row for each scenario")
	_ = cmd.MarkFlagRequired("table") // fails only for a flag that does not exist
	requiredOutput(cmd, &folder.Path, "`folder` to write to")
	cmd.Flags().StringSliceVar(&folder.Formats, "export", nil,
		"`format` of each scenario's export: "+export.Formats+", or .greenup; "+
			"repeatable (default .geojson, or .csv with no map)")
	cmd.Flags().BoolVar(&folder.Options.KeepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	cmd.Flags().BoolVar(&folder.Options.ByPeriod, "by-period", false,
		"give a CSV export a row for each period, not each block")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}

// poseTable checks all that can be checked before the first solve.
func poseTable(cmd *cobra.Command, in *input, files []string, path string, folder *batch.Folder) ([]batch.Job, error) {
	for i, format := range folder.Formats {
		folder.Formats[i] = "." + strings.ToLower(strings.TrimLeft(strings.TrimSpace(format), "."))
		if name := "NAME" + folder.Formats[i]; !saved.IsDocument(name) && export.CheckFormat(name) != nil {
			return nil, usage(fmt.Errorf("--export %s: the formats are %s, and .greenup", format, export.Formats))
		}
	}
	if folder.Path == "" {
		return nil, usage(errors.New("-o needs the name of a folder"))
	}
	table, err := batch.Read(path)
	if err != nil {
		return nil, err
	}
	tell(cmd, table.Notes, intake.Plain(table.Warnings...))
	report, finish := progressBar(cmd, "Reading")
	sources, err := intake.Read(cmd.Context(), files, intake.WatershedDemo)
	var jobs []batch.Job
	if err == nil {
		set := in.overrides.Over(sources.Settings)
		jobs, err = table.Pose(cmd.Context(), sources, set, func(_ string, done float64) {
			report(optimize.Progress{Done: done})
		})
	}
	if finish(); err != nil {
		return nil, err
	}
	tellOnce(cmd, jobs)
	if len(folder.Formats) == 0 {
		folder.Formats = []string{map[bool]string{true: ".geojson", false: ".csv"}[jobs[0].Mapped()]}
	}
	return jobs, folder.Prepare(jobs, append(slices.Clone(files), path))
}

// tellOnce prints each note and warning once, with the names of its scenarios unless it is about them all.
func tellOnce(cmd *cobra.Command, jobs []batch.Job) {
	var lines [][2]string
	about := map[[2]string][]string{}
	for _, job := range jobs {
		for i, text := range slices.Concat(job.Notes, intake.Texts(job.Warnings)) {
			line := [2]string{map[bool]string{true: "note:", false: "warning:"}[i < len(job.Notes)], text}
			if about[line] == nil {
				lines = append(lines, line)
			}
			about[line] = append(about[line], job.Name)
		}
	}
	for _, line := range lines {
		if names := about[line]; len(names) < len(jobs) {
			line[0] += " in " + words.List(names, 5) + ":"
		}
		fmt.Fprintln(cmd.ErrOrStderr(), line[0], line[1])
	}
}

// runJobs goes on past any that fails.
// Those left when it is interrupted are not solved, but may have been finished before.
func runJobs(cmd *cobra.Command, jobs []batch.Job, folder *batch.Folder) (result scenariosResult) {
	for i, job := range jobs {
		say := func(text string) { fmt.Fprintf(cmd.ErrOrStderr(), "[%d/%d] %s: %s\n", i+1, len(jobs), job.Name, text) }
		row, began := scenarioResult{Name: job.Name}, time.Now()
		plan, err := folder.Finished(cmd.Context(), job)
		if row.Resumed = plan != nil; !row.Resumed {
			if err = cmd.Context().Err(); err == nil {
				say("solving")
				plan, err = solveJob(cmd, job, folder)
			}
		}
		if err != nil {
			if row.Error = err.Error(); errors.Is(err, context.Canceled) {
				row.Error = "the run was interrupted"
			} else {
				say("failed: " + row.Error)
			}
			result.unsolved = append(result.unsolved, export.Unsolved{Name: job.Name, Why: row.Error})
		} else {
			row.planResult = new(resultOf(plan))
			row.Method, row.Outputs = plan.Settings.Text(settings.Method), folder.Exports(job.Row)
			if !row.Resumed {
				row.Seconds = time.Since(began).Seconds()
			}
			say(map[bool]string{true: "finished before; "}[row.Resumed] + inALine(plan))
			result.plans = append(result.plans, project.NamedPlan{Name: job.Name, Plan: plan})
		}
		result.Scenarios = append(result.Scenarios, row)
	}
	return result
}

func solveJob(cmd *cobra.Command, job batch.Job, folder *batch.Folder) (*project.Plan, error) {
	var start estate.Schedule
	if job.Settings.Has(settings.Schedule) {
		given, err := savedPlan(cmd, job.Project)
		if err != nil {
			return nil, err
		}
		start = given.Schedule
	}
	plan, err := search(cmd, job.Project, start)
	if err = cmp.Or(cmd.Context().Err(), err); err != nil { // a search that is cut short still returns its best
		return nil, err
	}
	return plan, folder.Finish(job, plan)
}

// inALine says in a line how a solve came out.
func inALine(p *project.Plan) string {
	gap, proved := p.Gap()
	if !proved {
		return "not legal"
	}
	aim := explain.Figures(p)[0]
	line := fmt.Sprintf("%s %s, gap %s", aim.Label, aim.Value, words.Percent(gap, 2))
	return strings.Join(append([]string{line}, explain.Advice(p)...), ". ")
}

// A scenarioResult is what solve prints, or else why there is no plan.
type scenarioResult struct {
	Name    string `json:"name"`
	Resumed bool   `json:"resumed"` // an earlier run finished it
	Error   string `json:"error,omitempty"`
	*planResult
}

type scenariosResult struct {
	Scenarios []scenarioResult `json:"scenarios"`
	Outputs   []string         `json:"outputs,omitempty"`

	plans    []project.NamedPlan
	unsolved []export.Unsolved
}

func (r scenariosResult) print(w io.Writer) {
	if len(r.plans) == 0 {
		return
	}
	fmt.Fprintf(w, "%s: %s\n\n", r.plans[0].Sources.Title(), words.Count(len(r.plans), "scenario"))
	printTable(w, compare.Of(r.plans).Overview())
	fmt.Fprintln(w)
	for _, path := range r.Outputs {
		written{path}.print(w)
	}
}

// verdict returns the error for scenarios that failed or are not legal, or nil.
func (r scenariosResult) verdict() error {
	var lines []string
	for _, u := range r.unsolved {
		lines = append(lines, u.Name+": "+u.Why)
	}
	for _, p := range r.plans {
		if breaches := explain.Breaches(p.Plan); len(breaches) > 0 {
			lines = append(lines, p.Name+": "+breaches[0].Text)
		}
	}
	if lines == nil {
		return nil
	}
	all := words.Count(len(r.Scenarios), "scenario")
	err := fmt.Errorf("no legal schedule in %d of %s:\n  %s", len(lines), all, strings.Join(lines, "\n  "))
	if r.unsolved != nil {
		return err
	}
	return exit{exitIllegal, err}
}
