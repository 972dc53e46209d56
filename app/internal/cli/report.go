package cli

import (
	"github.com/spf13/cobra"

	"greenup/app/internal/export"
	"greenup/app/internal/intake"
)

func reportCommand() *cobra.Command {
	var in input
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "report [FILE...] -o PLAN.html",
		Short: "Write a printable plan: map, charts, tables, rules and gap",
		Long: `Writes the schedule in the files as one self-contained HTML page. If they hold no
schedule it solves first, and if they hold no bound for these rules it proves one.
The scenarios in a project file are compared too.`,
		Example: "  greenup report plan.geojson -o plan.html",
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkExtension(output, ".html", ".htm"); err != nil {
				return err
			}
			plan, err := planToShow(cmd, &in, files, output, true)
			if err != nil {
				return err
			}
			if plan, err = proved(cmd, plan); err != nil {
				return err
			}
			scenarios, err := plan.SavedScenarios().Restore(cmd.Context(), plan.Project, intake.Unreported)
			if cmd.Context().Err() != nil && err != nil {
				return err
			} else if err != nil {
				tell(cmd, nil, intake.Plain("left out of the report: "+err.Error()))
			}
			if err := export.Write(plan, output, export.Options{Scenarios: scenarios}); err != nil {
				return err
			}
			return show(cmd, asJSON, written{output})
		},
	}
	requiredOutput(cmd, &output, ".html `file` to write")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
