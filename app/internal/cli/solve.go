package cli

import (
	"time"

	"github.com/spf13/cobra"

	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve"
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
  greenup solve stands.shp --yields yields.csv --field curve=AU --price 50 --logging-cost 25 --min-age 80 --json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := out.open(cmd, &in, files)
			if err != nil {
				return err
			}
			var start solve.Schedule
			if resume {
				saved, err := savedPlan(cmd, p)
				if err != nil {
					return err
				}
				start = saved.Schedule
			}
			began := time.Now()
			plan, err := search(cmd, p, start)
			if err != nil {
				return err
			}
			result := resultOf(plan)
			result.Method, result.Seconds, result.Outputs = p.Settings.Text(settings.Method), time.Since(began).Seconds(), out.paths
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

func search(cmd *cobra.Command, p *project.Project, start solve.Schedule) (*project.Plan, error) {
	report, finish := progressBar(cmd, "Solving")
	defer finish()
	return p.Solve(cmd.Context(), start, report)
}

// exports are the flags that say where a plan goes.
type exports struct {
	paths   []string
	options project.ExportOptions
}

func (e *exports) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&e.paths, "output", "o", nil, "`file` to write: "+project.Formats+", or a .greenup project; repeatable")
	cmd.Flags().BoolVar(&e.options.KeepCRS, "keep-crs", false, "export GeoJSON in the blocks' CRS, not WGS 84")
	cmd.Flags().BoolVar(&e.options.ByPeriod, "by-period", false, "give a CSV a row for each period, not each block")
}

// open reads the input once the outputs are known to be good.
func (e *exports) open(cmd *cobra.Command, in *input, files []string) (*project.Project, error) {
	for _, path := range e.paths {
		if !project.IsDocument(path) {
			if err := project.CheckFormat(path); err != nil {
				return nil, usage(err)
			}
		}
	}
	p, err := in.open(cmd, files)
	for i := 0; i < len(e.paths) && err == nil; i++ {
		err = p.CheckOutput(e.paths[i])
	}
	return p, err
}

func (e *exports) write(plan *project.Plan) (err error) {
	for _, path := range e.paths {
		if project.IsDocument(path) {
			err = plan.Document(plan.Sources.Schedules()).Write(path)
		} else {
			err = plan.Export(path, e.options)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
