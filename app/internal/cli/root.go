// Package cli is the command line, with one file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
)

// A Program is the command line with its surroundings.
type Program struct {
	Version  string
	Window   func(ctx context.Context, version string, files []string, overrides settings.Settings) error
	Out, Err io.Writer
}

// Exit statuses.
const (
	exitDone    = 0
	exitFailure = 1
	exitUsage   = 2
	exitIllegal = 3
)

// An exit is an error with its own status. Any other error that a command returns is a failure.
type exit struct {
	status int
	error
}

func usage(err error) error {
	if err == nil {
		return nil
	}
	return exit{exitUsage, err}
}

// Run runs one command line and returns its exit status.
func (p Program) Run(ctx context.Context, args []string) int {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the window
	root := p.root()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(p.Out)
	root.SetErr(p.Err)
	status := exitUsage // until a command has been parsed
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		status = exitFailure
		return nil
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitDone
	}
	if own, ok := errors.AsType[exit](err); ok {
		status = own.status
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if refusal, ok := errors.AsType[*intake.Refusal](err); ok {
		tell(cmd, refusal.Notes, refusal.Warnings)
	}
	fmt.Fprintln(p.Err, "greenup:", err)
	if status == exitUsage {
		fmt.Fprintf(p.Err, "See %s --help.\n", cmd.CommandPath())
	}
	return status
}

func (p Program) root() *cobra.Command {
	var in input
	root := &cobra.Command{
		Use:     "greenup [FILE...]",
		Version: p.Version,
		Long: `Greenup schedules forest harvests and road building under green-up and even-flow
rules, and proves how close the schedule is to the best.

With no command it opens the window. FILE... is any mix of block, road and mill
layers (GeoJSON, Esri JSON, KML, FlatGeobuf, shapefile, GeoPackage, geodatabase,
zip), with at most one model (a Woodstock .pri, a Patchworks .pin, or the folder of
either); or one .greenup project file; or, for the window, one lesson. With no file,
a synthetic demo forest is used.

Exit status: 0 done, 1 bad input or failure, 2 bad usage, 3 a rule is broken or
no legal schedule was found.`,
		Example: `  greenup
  greenup blocks.shp roads.shp mill.geojson
  greenup solve stands.gpkg --yields yields.csv --price 50 --logging-cost 25 -o plan.geojson`,
		SilenceErrors: true, SilenceUsage: true, SuggestionsMinimumDistance: 2,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 || filepath.Ext(args[0]) != "" {
				return nil
			}
			if _, err := os.Stat(args[0]); err == nil {
				return nil
			}
			if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
				//nolint:staticcheck // a question
				return fmt.Errorf("%q is neither a command nor a file; did you mean %s?", args[0], near[0])
			}
			return fmt.Errorf("%q is neither a command nor a file", args[0])
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			return p.Window(cmd.Context(), p.Version, args, in.overrides)
		},
	}
	in.addFlags(root)
	root.AddCommand(
		solveCommand(), boundCommand(), checkCommand(), adjacencyCommand(), renderCommand(), reportCommand(),
		scenariosCommand(), frontierCommand(), costsCommand(), sweepCommand(), modelCommand(), generateCommand(),
		lessonCommand(), assignCommand(), markCommand(), selectCommand(), pitCommand(), cutCommand(),
	)
	return root
}
