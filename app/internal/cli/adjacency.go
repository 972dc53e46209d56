package cli

import (
	"encoding/csv"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/app/internal/export"
	"greenup/app/internal/intake"
	"greenup/geo/table"
	"greenup/internal/safefile"
)

type adjacencyResult struct {
	Blocks     int         `json:"blocks"`
	Pairs      int         `json:"pairs"`
	Area       float64     `json:"area_ha"`
	Neighbours []neighbour `json:"neighbours"`
}

type neighbour struct {
	A      string  `json:"a"`
	B      string  `json:"b"`
	Length float64 `json:"length"`
}

func (r adjacencyResult) print(w io.Writer) {
	fmt.Fprintf(w, "Wrote %d pairs among %d blocks\n", r.Pairs, r.Blocks)
}

func (r adjacencyResult) writeCSV(w io.Writer) error {
	rows := [][]string{{"a", "b", "length"}}
	for _, n := range r.Neighbours {
		rows = append(rows, []string{table.Escape(n.A), table.Escape(n.B), export.Cell(n.Length, 3)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func adjacencyCommand() *cobra.Command {
	var in input
	var output string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "adjacency [FILE...]",
		Short: "List neighbouring blocks as CSV: a,b,length",
		Long: "Lists each pair of neighbours with the metres, or feet, of border they share. " +
			"Only the polygons are needed.",
		Example: `  greenup adjacency stands.shp --snap 0 > pairs.csv
  greenup adjacency stands.shp --within 30 --json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			f, err := in.survey(cmd, files, intake.SurveyBlocks)
			if err != nil {
				return err
			}
			tell(cmd, f.Notes, f.Warnings)
			result := adjacencyResult{len(f.IDs), len(f.Neighbours), f.Area() * f.Units.Hectares(), []neighbour{}}
			for _, pair := range f.Neighbours {
				result.Neighbours = append(result.Neighbours, neighbour{
					f.Label(pair.A), f.Label(pair.B), pair.Length / f.Units.Short(),
				})
			}
			switch {
			case output != "":
				if err := export.CheckOutput(f, f.Settings, output); err != nil {
					return err
				}
				if err := safefile.Write(output, result.writeCSV); err != nil {
					return err
				}
			case !asJSON:
				return result.writeCSV(cmd.OutOrStdout())
			}
			return show(cmd, asJSON, result)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "CSV `file` to write, in place of standard output")
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}
