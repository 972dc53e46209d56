package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/internal/safefile"
	"greenup/internal/watershed"
	"greenup/internal/words"
)

type generateResult struct {
	written
	Blocks int `json:"blocks"`
}

func generateCommand() *cobra.Command {
	var o watershed.Options
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "generate --blocks N -o FOREST.geojson",
		Short:   "Make a synthetic watershed",
		Long:    "Makes a synthetic forest with its road tree and mill, and volumes and margins for 12 periods.",
		Example: "  greenup generate --blocks 2000 --seed 7 -o forest.geojson",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if o.Blocks < 1 || o.Blocks > watershed.MaxBlocks {
				return usage(fmt.Errorf("--blocks must be from 1 to %s", words.Number(watershed.MaxBlocks, 0)))
			}
			if o.Vertices < 6 || o.Vertices > 600 {
				return usage(errors.New("--vertices must be from 6 to 600"))
			}
			if err := safefile.Write(output, func(w io.Writer) error { return watershed.Write(cmd.Context(), w, o) }); err != nil {
				return err
			}
			return show(cmd, asJSON, generateResult{written{output}, o.Blocks})
		},
	}
	cmd.Flags().IntVar(&o.Blocks, "blocks", 500, "`number` of blocks")
	cmd.Flags().Uint64Var(&o.Seed, "seed", 1, "`number` that picks the landscape")
	cmd.Flags().IntVar(&o.Vertices, "vertices", 24, "about this `number` of vertices a block")
	requiredOutput(cmd, &output, "GeoJSON `file` to write")
	jsonFlag(cmd, &asJSON)
	return cmd
}
