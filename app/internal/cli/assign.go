package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"greenup/app/internal/lesson"
)

func assignCommand() *cobra.Command {
	var output string
	var seed uint64
	variation := lesson.Variation
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "assign LESSON --seed N -o CLASS.json",
		Short: "Set a lesson for a class, with a variant for each student",
		Long: `Writes one lesson file for the whole class. Each student who opens it gives their name,
and gets figures that are drawn from that name and the seed. LESSON is a lesson file,
or the number of a built-in lesson.`,
		Example: `  greenup assign creek.json --seed 2041 -o creek-class.json
  greenup assign 3 --seed 7 -o richest-first.json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkLessonOutput(output, args...); err != nil {
				return err
			}
			l, err := lesson.Find(args[0])
			if err != nil {
				return err
			}
			if l, err = l.Assigned(seed, variation); err != nil {
				return fmt.Errorf("lesson %s: %w", args[0], err)
			}
			if err := l.Write(output); err != nil {
				return err
			}
			return show(cmd, asJSON, written{output})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "lesson `file` to write")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "`number` from which the variants are drawn")
	shareFlag(cmd, &variation, "variation", "`share` by which a block's value may differ (default 0.3)")
	jsonFlag(cmd, &asJSON)
	_ = cmd.MarkFlagRequired("output") // it has just been defined
	return cmd
}
