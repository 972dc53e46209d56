package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"greenup/app/internal/lesson"
	"greenup/internal/safefile"
	"greenup/solve/optimize"
)

func markCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "mark LESSON HAND-IN...",
		Short: "Mark what a class has handed in, as CSV",
		Long: `Scores each hand-in's work again, on the variant that LESSON gives its student, and
writes a CSV row for it. LESSON is your own copy of the lesson file, or the number of a
built-in lesson. A HAND-IN may be a folder of them.

A hand-in that cannot be marked gets a row that says why, and a warning. The exit
status is 1 only if none can be.`,
		Example: `  greenup mark creek-class.json hand-ins -o marks.csv
  greenup mark 3 *.handin`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := lesson.Find(args[0])
			if err != nil {
				return err
			}
			files := lesson.HandIns(args[1:])
			if output != "" {
				if err := cmp.Or(checkExtension(output, ".csv"), safefile.Check(output, files...)); err != nil {
					return err
				}
			}
			report, finish := progressBar(cmd, "Marking")
			marks, err := l.Mark(cmd.Context(), files, func(done float64) { report(optimize.Progress{Done: done}) })
			if finish(); err != nil {
				return err
			}
			if err := writeMarks(cmd, output, marks); err != nil {
				return err
			}
			return warnOfRefusals(cmd, marks)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "CSV `file` to write (default: print it)")
	return cmd
}

func writeMarks(cmd *cobra.Command, path string, marks []lesson.Mark) error {
	if path == "" {
		return lesson.WriteMarks(cmd.OutOrStdout(), marks)
	}
	if err := safefile.Write(path, func(w io.Writer) error { return lesson.WriteMarks(w, marks) }); err != nil {
		return err
	}
	return show(cmd, false, written{path})
}

// warnOfRefusals names the hand-ins that could not be marked, which is an error if they all are such.
func warnOfRefusals(cmd *cobra.Command, marks []lesson.Mark) error {
	refused := 0
	for _, m := range marks {
		if m.Result == lesson.Refused {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s is not marked. %s\n", m.File, m.Notes[0])
			refused++
		}
	}
	if refused == len(marks) {
		return errors.New("no hand-in could be marked")
	}
	return nil
}
