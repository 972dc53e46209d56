package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"greenup/app/internal/explain"
	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

func solveCommand() *cobra.Command {
	var in input
	var out exports
	var asJSON, resume bool
	cmd := &cobra.Command{
		Use:   "solve [FILE...] -o OUT.geojson",
		Short: "Find a schedule, with its bound and gap",
		Long: `Searches for the legal schedule with the most net income, and proves a bound that
no schedule can beat. Ctrl-C writes the best schedule so far. If no legal schedule
is found, the nearest is written and the exit status is 3.`,
		Example: `  greenup solve -o demo.geojson
  greenup solve blocks.geojson roads.geojson --periods 12 -o plan.geojson -o plan.png
  greenup solve stands.shp --yields yields.csv --field curve=AU --price 50 --logging-cost 25 --min-age 80 --json
  greenup solve stands.shp --yields yields.csv --price 50 --treatments treatments.csv ` +
			`--targets targets.csv --periods 15 -o plan.html
  greenup solve model.pri stands.shp --scenario LP --greenup 2 -o plan.geojson --write-schedule plan.seq`,
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := out.open(cmd, &in, files)
			if err != nil {
				return err
			}
			var start estate.Schedule
			if resume || p.Settings.Has(settings.Schedule) {
				given, err := savedPlan(cmd, p)
				if err != nil {
					return err
				}
				start = given.Schedule
			}
			began := time.Now()
			plan, err := search(cmd, p, start)
			if err != nil {
				return err
			}
			result := resultOf(plan)
			result.Method = p.Settings.Text(settings.Method)
			result.Seconds = time.Since(began).Seconds()
			result.Outputs = out.written()
			if err := out.write(plan); err != nil {
				return err
			}
			if err := show(cmd, asJSON, result); err != nil {
				return err
			}
			return verdict(cmd, plan)
		},
	}
	out.addFlags(cmd)
	cmd.Flags().BoolVar(&resume, "start", false, "begin from the schedule in the files")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}

func search(cmd *cobra.Command, p *project.Project, start estate.Schedule) (*project.Plan, error) {
	report, finish := progressBar(cmd, "Solving")
	defer finish()
	o := solverOptions(cmd, p)
	o.StartRegimes, o.Progress = start, report
	plan, err := p.Solve(cmd.Context(), o)
	if err != nil {
		return nil, err
	}
	return explain.Diagnose(cmd.Context(), plan), nil
}

// solverOptions returns the project's, and has any target that is out of reach named as soon as that is known.
func solverOptions(cmd *cobra.Command, p *project.Project) optimize.Options {
	o := p.SolverOptions()
	o.Unreachable = func(shortfalls []optimize.Shortfall) {
		for _, text := range explain.Shortfalls(p, shortfalls) {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", text)
		}
	}
	return o
}

// exports are the flags that say where a plan goes.
type exports struct {
	paths    []string
	schedule string
	options  export.Options
}

func (e *exports) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&e.paths, "output", "o", nil,
		"`file` to write: "+export.Formats+", or a .greenup project; repeatable")
	cmd.Flags().StringVar(&e.schedule, "write-schedule", "",
		"`file` to write the plan to in its model's own format: a Woodstock .seq, or a Patchworks schedule.csv")
	cmd.Flags().BoolVar(&e.options.KeepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	cmd.Flags().BoolVar(&e.options.ByPeriod, "by-period", false,
		"give a CSV a row for each period, not each block, and a PDF a sheet for each")
	sheetFlags(cmd, &e.options)
}

func sheetFlags(cmd *cobra.Command, o *export.Options) {
	sizes := strings.Join(export.Papers(), ", ")
	cmd.Flags().StringVar(&o.Paper, "paper", "", "`size` of a PDF sheet: "+sizes+" (default A4, or Letter in US units)")
	cmd.Flags().StringVar(&o.Orientation, "orientation", "auto",
		"`way` that a PDF sheet lies: "+strings.Join(export.Orientations(), ", "))
	cmd.Flags().StringVar(&o.Title, "title", "", "`text` at the head of a PDF sheet (default the forest's name)")
	cmd.Flags().StringVar(&o.Credit, "credit", "",
		"`text` at the foot of a PDF sheet, such as where the data came from")
}

// open reads the input once the outputs are known to be good.
func (e *exports) open(cmd *cobra.Command, in *input, files []string) (*project.Project, error) {
	if err := e.options.Check(); err != nil {
		return nil, usage(err)
	}
	for _, path := range e.paths {
		if !saved.IsDocument(path) {
			if err := export.CheckFormat(path); err != nil {
				return nil, usage(err)
			}
		}
	}
	p, err := in.open(cmd, files)
	for i := 0; i < len(e.paths) && err == nil; i++ {
		err = cmp.Or(export.CheckMap(p.Forest, e.paths[i]), export.CheckOutput(p.Forest, p.Settings, e.paths[i]))
	}
	switch {
	case err != nil || e.schedule == "":
		return p, err
	case p.Model == nil:
		return nil, usage(errors.New("--write-schedule needs a Woodstock or Patchworks model among the files; " +
			"-o FILE.csv writes any plan's treatments"))
	}
	return p, export.CheckOutput(p.Forest, p.Settings, e.schedule)
}

// written lists the files that write makes.
func (e *exports) written() []string {
	return slices.DeleteFunc(append(slices.Clone(e.paths), e.schedule), func(path string) bool { return path == "" })
}

func (e *exports) write(plan *project.Plan) (err error) {
	for _, path := range e.paths {
		if saved.IsDocument(path) {
			err = export.ProjectFile{Plan: plan, Scenarios: plan.SavedScenarios()}.Write(path)
		} else {
			err = export.Write(plan, path, e.options)
		}
		if err != nil {
			return err
		}
	}
	if e.schedule != "" {
		return export.WriteSchedule(plan, e.schedule)
	}
	return nil
}
