package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/optimize"
)

type costsResult struct {
	Rules    []project.RuleCost `json:"rules"`
	Greenups []project.RuleCost `json:"greenups"`
}

func (r costsResult) print(w io.Writer) {
	for i, costs := range [][]project.RuleCost{r.Rules, r.Greenups} {
		rows := [][]string{{[]string{"Rules", "Green-up"}[i], "Net income", "Change", "Bound"}}
		for j, c := range costs {
			row := []string{c.Rules, words.Number(c.NetIncome, 0), "", words.Number(c.Bound, 0)}
			if !c.Feasible {
				row[1] = "none legal"
			} else if j > 0 && costs[j-1].Feasible {
				row[2] = words.Number(c.NetIncome-costs[j-1].NetIncome, 0)
			}
			rows = append(rows, row)
		}
		printTable(w, rows)
		fmt.Fprintln(w)
	}
}

func costsCommand() *cobra.Command {
	var in input
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "costs [FILE...]",
		Short: "Show what each rule costs",
		Long: `Solves with no rules, which is the minimum cut, then with each rule added in turn,
and then with a green-up of 0 to 4 periods. The runs share --time.`,
		Example: "  greenup costs forest.geojson --old-share 0.2 --time 30s",
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := in.open(cmd, files)
			if err != nil {
				return err
			}
			report, finish := progressBar(cmd, "Solving under each set of rules")
			rules, greenups, err := p.RuleCosts(cmd.Context(), func(done float64) { report(optimize.Progress{Done: done}) })
			if finish(); err != nil {
				return err
			}
			return show(cmd, asJSON, costsResult{rules, greenups})
		},
	}
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
