package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/app/internal/explain"
	"greenup/app/internal/picture"
	"greenup/internal/words"
	"greenup/solve/optimize"
)

type costsResult struct {
	Rules    []explain.RuleCost `json:"rules"`
	Greenups []explain.RuleCost `json:"greenups"`

	aim string
}

func (r costsResult) print(w io.Writer) {
	for i, costs := range [][]explain.RuleCost{r.Rules, r.Greenups} {
		rows := [][]string{{[]string{"Rules", "Green-up"}[i], r.aim, "Change", "Bound"}}
		for j, c := range costs {
			row := []string{c.Rules, words.Number(c.Objective, 0), "", words.Number(c.Bound, 0)}
			if !c.Feasible {
				row[1], row[3] = "none legal", ""
			} else if j > 0 && costs[j-1].Feasible {
				row[2] = words.Number(c.Objective-costs[j-1].Objective, 0)
			}
			rows = append(rows, row)
		}
		if len(costs) > 0 {
			printTable(w, rows)
			fmt.Fprintln(w)
		}
	}
}

func costsCommand() *cobra.Command {
	var in input
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "costs [FILE...]",
		Short: "Show what each rule costs",
		Long: `Solves with no rules, which is the minimum cut, then with each rule and target added in
turn, and then with a green-up of 0 to 4 periods. The runs share --time.`,
		Example: "  greenup costs forest.geojson --old-share 0.2 --time 30s",
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := in.open(cmd, files)
			if err != nil {
				return err
			}
			report, finish := progressBar(cmd, "Solving under each set of rules")
			rules, greenups, err := explain.RuleCosts(cmd.Context(), p, func(done float64) {
				report(optimize.Progress{Done: done})
			})
			if finish(); err != nil {
				return err
			}
			return show(cmd, asJSON, costsResult{rules, greenups, picture.Aim(p.Problem)})
		},
	}
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
