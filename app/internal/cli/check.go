package cli

import (
	"errors"

	"greenup/app/internal/project"

	"github.com/spf13/cobra"
)

func checkCommand() *cobra.Command {
	var in input
	var out exports
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Score the schedule in the blocks' regime or harvest_period, and list each broken rule",
		Long: `Scores the schedule in the blocks' regime or harvest_period field, or in a project
file. An export is checked under its own settings, which flags override. For a
Woodstock or Patchworks model it replays --schedule or, with none, the untreated
forest. The exit status is 3 if a rule is broken.`,
		Example: `  greenup check plan.geojson
  greenup check plan.geojson --greenup 3 --json
  greenup check plan.geojson --by-period -o periods.csv
  greenup check model.pri --schedule model.seq --json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := out.open(cmd, &in, files)
			if err != nil {
				return err
			}
			plan, err := savedPlan(cmd, p)
			if errors.Is(err, project.ErrNoSchedule) && p.Model != nil {
				plan, err = p.Plan(nil), nil
			}
			if err != nil {
				return err
			}
			result := resultOf(plan)
			result.Outputs = out.written()
			if err := out.write(plan); err != nil {
				return err
			}
			if err := show(cmd, asJSON, result); err != nil || result.Feasible {
				return err
			}
			return exit{exitIllegal, errors.New("the schedule breaks the rules. " + result.BrokenRules[0])}
		},
	}
	out.addFlags(cmd)
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
