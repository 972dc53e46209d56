package cli

import (
	"cmp"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/export"
	"greenup/internal/safefile"
	"greenup/solve/model"
)

func modelCommand() *cobra.Command {
	var in input
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "model [FILE...] -o MODEL.lp",
		Short: "Write the exact problem as LP or MPS text, for another solver",
		Long: `Writes the problem as a mixed-integer programme. x_B_P is 1 if the B-th block is
cut in period P, and y_L_P if the L-th leg is built by then. With several
treatments, x_B_P_T and x_B_P_T_N stand for the T-th. An LP file maximises the
objective; an MPS file minimises minus the objective.`,
		Example: "  greenup model forest.geojson -o forest.lp && cbc forest.lp solve",
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkExtension(output, ".lp", ".mps"); err != nil {
				return err
			}
			p, err := in.open(cmd, files)
			if err == nil {
				whole := p.NeedsWholeBlocks("an integer programme")
				err = cmp.Or(whole, export.CheckOutput(p.Forest, p.Settings, output))
			}
			if err != nil {
				return err
			}
			write := model.WriteEstateLP
			if strings.HasSuffix(strings.ToLower(output), ".mps") {
				write = model.WriteEstateMPS
			}
			if err := safefile.Write(output, func(w io.Writer) error { return write(w, p.Problem) }); err != nil {
				return err
			}
			return show(cmd, asJSON, written{output})
		},
	}
	requiredOutput(cmd, &output, "`file` to write: .lp or .mps")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
