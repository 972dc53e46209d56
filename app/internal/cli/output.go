package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"greenup/internal/words"
	"greenup/solve/optimize"
)

func jsonFlag(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print one JSON object")
}

// show prints a result as JSON, or else for people, with tabs lining up columns.
func show[T interface{ print(io.Writer) }](cmd *cobra.Command, asJSON bool, result T) error {
	if asJSON {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetEscapeHTML(false)
		return encoder.Encode(result)
	}
	return printColumns(cmd.OutOrStdout(), result.print)
}

func printColumns(w io.Writer, fill func(io.Writer)) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fill(columns)
	return columns.Flush()
}

// printTable lines up a heading and rows to the right.
func printTable(w io.Writer, rows [][]string) {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t")+"\t")
	}
	_ = columns.Flush() // w is itself flushed, and reports the error then
}

// written is the result of a command that only writes a file.
type written struct {
	Output string `json:"output"`
}

func (r written) print(w io.Writer) { fmt.Fprintln(w, "Wrote", r.Output) }

// checkExtension refuses an output whose name ends in none of the extensions.
func checkExtension(path string, extensions ...string) error {
	if !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return usage(fmt.Errorf("cannot tell the format of %s: end its name in %s",
			path, strings.Join(extensions, " or ")))
	}
	return nil
}

// progressBar returns a way to show progress on a terminal, and to clear it. Elsewhere both do nothing.
func progressBar(cmd *cobra.Command, title string) (report func(optimize.Progress), finish func()) {
	if file, ok := cmd.ErrOrStderr().(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return func(optimize.Progress) {}, func() {}
	}
	bar := progressbar.NewOptions(1000, progressbar.OptionSetWriter(cmd.ErrOrStderr()), progressbar.OptionSetWidth(20),
		progressbar.OptionSetDescription(title), progressbar.OptionSetPredictTime(false),
		progressbar.OptionThrottle(50*time.Millisecond))
	return func(p optimize.Progress) {
		if p.Feasible {
			gap := optimize.Gap(p.Objective, p.Bound)
			bar.Describe(fmt.Sprintf("Best %s, gap %s", words.Number(p.Objective, 0), words.Percent(gap, 2)))
		}
		_ = bar.Set(int(999 * p.Done))
	}, func() { _ = bar.Clear() }
}
