package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/internal/watershed"
	"greenup/internal/words"
)

type generateResult struct {
	written
	Blocks     int    `json:"blocks"`
	Yields     string `json:"yields,omitempty"`
	Treatments string `json:"treatments,omitempty"`
	Targets    string `json:"targets,omitempty"`
}

func (r generateResult) print(w io.Writer) {
	for _, path := range []string{r.Output, r.Yields, r.Treatments, r.Targets} {
		if path != "" {
			written{path}.print(w)
		}
	}
}

func generateCommand() *cobra.Command {
	var o watershed.Options
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "generate --blocks N -o FOREST.geojson",
		Short: "Make a synthetic watershed or estate",
		Long: `Makes a synthetic forest with its road tree and mill, and volumes and margins for 12
periods. With --estate its blocks have ages and curves, and its yields, treatments and
targets are written beside it. It also carries them, with its prices, so it opens alone.`,
		Example: `  greenup generate --blocks 2000 --seed 7 -o forest.geojson
  greenup generate --estate -o estate.geojson && greenup solve estate.geojson --targets estate-targets.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if o.Blocks < 1 || o.Blocks > watershed.MaxBlocks {
				return usage(fmt.Errorf("--blocks must be from 1 to %s", words.Number(watershed.MaxBlocks, 0)))
			}
			if o.Vertices < 6 || o.Vertices > 600 {
				return usage(errors.New("--vertices must be from 6 to 600"))
			}
			result := generateResult{written: written{output}, Blocks: o.Blocks}
			if o.Estate {
				var err error
				if o.Members, err = estateMember(); err != nil {
					return err
				}
				if err := result.writeTables(); err != nil {
					return err
				}
			}
			write := func(w io.Writer) error { return watershed.Write(cmd.Context(), w, o) }
			if err := safefile.Write(output, write); err != nil {
				return err
			}
			return show(cmd, asJSON, result)
		},
	}
	cmd.Flags().IntVar(&o.Blocks, "blocks", 500, "`number` of blocks")
	cmd.Flags().Uint64Var(&o.Seed, "seed", 1, "`number` that picks the landscape")
	cmd.Flags().IntVar(&o.Vertices, "vertices", 24, "about this `number` of vertices a block")
	cmd.Flags().BoolVar(&o.Estate, "estate", false, "make an estate, with thinning and targets")
	requiredOutput(cmd, &output, "GeoJSON `file` to write")
	jsonFlag(cmd, &asJSON)
	return cmd
}

func (r *generateResult) writeTables() error {
	stem := strings.TrimSuffix(r.Output, filepath.Ext(r.Output))
	r.Yields, r.Treatments, r.Targets = stem+"-yields.csv", stem+"-treatments.csv", stem+"-targets.csv"
	write := func(path string, rows [][]string) error {
		return safefile.Write(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
	}
	if err := write(r.Yields, watershed.Yields()); err != nil {
		return err
	}
	return errors.Join(write(r.Treatments, watershed.Treatments()), write(r.Targets, watershed.Targets()))
}

// estateMember returns the member by which a synthetic estate carries its tables.
func estateMember() (layer.Properties, error) {
	set := settings.Settings{settings.Periods: "12", settings.Price: "42", settings.OutputPrice: "sawlog=18"}
	set = set.WithRows(settings.Treatments, watershed.Treatments()).WithRows(settings.Targets, watershed.Targets())
	m := saved.Member{Settings: set}
	grid := watershed.Yields() // curve, age, volume, and then the other outputs
	for c, name := range grid[0][2:] {
		one := &table.Table{Columns: grid[0][:3]}
		for _, cells := range grid[1:] {
			one.Rows = append(one.Rows, table.Row{Cells: []string{cells[0], cells[1], cells[2+c]}})
		}
		curves, err := one.Curves()
		if err != nil {
			return nil, err
		}
		if c == 0 {
			m.Curves = curves
		} else {
			m.Outputs = append(m.Outputs, saved.Output{Name: name, Curves: curves})
		}
	}
	member, err := m.Property()
	return layer.Properties{member}, err
}
