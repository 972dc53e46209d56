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
	var asJSON bool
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
			if err := showMarks(cmd, marks, output, asJSON); err != nil {
				return err
			}
			return warnOfRefusals(cmd, marks)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "CSV `file` to write (default: print it)")
	jsonFlag(cmd, &asJSON)
	return cmd
}

// marksResult is what mark prints, unless that is the CSV itself.
type marksResult struct {
	Marks  lesson.Marks `json:"marks"`
	Output string       `json:"output,omitempty"`
}

func (r marksResult) print(w io.Writer) { fmt.Fprintf(w, "%s\nWrote %s\n", r.Marks.Tally(), r.Output) }

func showMarks(cmd *cobra.Command, marks lesson.Marks, path string, asJSON bool) error {
	if path == "" && !asJSON {
		return marks.WriteCSV(cmd.OutOrStdout())
	}
	if path != "" {
		if err := marks.Save(path); err != nil {
			return err
		}
	}
	return show(cmd, asJSON, marksResult{marks, path})
}

// warnOfRefusals names the hand-ins that could not be marked, which is an error if they all are such.
func warnOfRefusals(cmd *cobra.Command, marks lesson.Marks) error {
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
