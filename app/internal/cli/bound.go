package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/app/internal/explain"
	"greenup/app/internal/picture"
	"greenup/internal/words"
	"greenup/solve/optimize"
	"greenup/solve/relaxed"
)

type boundResult struct {
	Blocks     int     `json:"blocks"`
	Pairs      int     `json:"pairs"`
	Relaxed    float64 `json:"relaxed_bound"`
	Bound      float64 `json:"bound"`
	Infeasible bool    `json:"infeasible"`
	Note       string  `json:"bound_note,omitempty"`

	heading     string
	relaxedOnly bool
}

func (r boundResult) print(w io.Writer) {
	fmt.Fprintf(w, "%s\nRelaxed bound\t%s\t%s\n", r.heading, words.Number(r.Relaxed, 0), relaxed.Caveat)
	if !r.relaxedOnly && !r.Infeasible {
		fmt.Fprintf(w, "Bound\t%s\tno legal schedule does better\n", words.Number(r.Bound, 0))
	}
	if r.Note != "" {
		fmt.Fprintln(w, r.Note)
	}
}

func boundCommand() *cobra.Command {
	var in input
	var out exports
	var asJSON, relaxedOnly bool
	cmd := &cobra.Command{
		Use:   "bound [FILE...]",
		Short: "Prove how much the best schedule can be worth",
		Long: `Computes the relaxed bound, a minimum cut that ignores adjacency and flow, and the
tight bound, which puts prices on those rules. -o writes the relaxed schedule.`,
		Example: `  greenup bound forest.geojson --periods 12
  greenup bound forest.geojson --relaxed -o relaxed.geojson`,
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := out.open(cmd, &in, files)
			if err != nil {
				return err
			}
			if len(out.written()) > 0 {
				if err := p.NeedsWholeBlocks("the relaxed plan"); err != nil {
					return err
				}
			}
			var bounds optimize.EstateBounds
			if relaxedOnly {
				bounds, err = p.Relaxed(cmd.Context())
			} else {
				o := solverOptions(cmd, p)
				var finish func()
				o.Progress, finish = progressBar(cmd, "Bounding")
				bounds, err = p.Bound(cmd.Context(), o)
				finish()
			}
			if err != nil {
				return err
			}
			if err := out.write(p.Plan(bounds.RelaxedSchedule)); err != nil {
				return err
			}
			result := boundResult{
				Blocks: len(p.IDs), Pairs: len(p.Neighbours), Infeasible: bounds.Infeasible,
				Relaxed: picture.Shown(p.Problem, bounds.Relaxed), Bound: picture.Shown(p.Problem, bounds.Tight),
				heading: p.Sources.Title() + ": " + p.Description(), relaxedOnly: relaxedOnly,
			}
			if p.ChoosesTree() {
				result.Note = explain.TreeNote
			}
			err = show(cmd, asJSON, result)
			if err == nil && bounds.Infeasible {
				return exit{exitIllegal, errors.New("the rules cannot all hold; greenup solve shows which fail")}
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&relaxedOnly, "relaxed", false, "compute only the minimum cut")
	out.addFlags(cmd)
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
