package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/lesson"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/internal/words"
)

// lessonFlags are those of the lesson command, besides the forest's.
type lessonFlags struct {
	input
	draft          lesson.Draft
	output, filter string
	ids            []string
	asJSON         bool
}

func lessonCommand() *cobra.Command {
	var f lessonFlags
	cmd := &cobra.Command{
		Use:   "lesson [FILE...] (--ids LIST | --select FILTER) -o LESSON.json",
		Short: "Make a lesson from a few blocks of a forest",
		Long: `Makes a lesson from up to 30 blocks, with their shapes, values, treatments and roads,
which opens under Learn and needs none of the forest's files. It has the forest's
green-up and maximum opening, and its first 8 periods unless --periods asks for up
to 12. It has a flow rule only if --flow-tolerance is given here.`,
		Example: `  greenup lesson plan.geojson --ids 12,13,14,20,21,22 --title "Spruce Creek" -o creek.json
  greenup lesson estate.greenup --select "zone = A and age > 60" --ending-inventory 0.5 -o zone.json`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "lesson `file` to write")
	flags.StringSliceVar(&f.ids, "ids", nil, "`list` of the blocks' ids, with commas")
	flags.StringVar(&f.filter, "select", "", "take the blocks that this `filter` selects")
	flags.StringVar(&f.draft.Title, "title", "", "`text` of the title (default: the forest's name)")
	flags.StringVar(&f.draft.Text, "text", "", "`text` that introduces the lesson; the rules are added after it")
	flags.StringVar(&f.draft.Task, "task", "", "`text` of the task (default: to find the best legal plan)")
	flags.StringVar(&f.draft.Hint, "hint", "", "`text` of a hint")
	shareFlag(cmd, &f.draft.EndingInventory, "ending-inventory", "`share` of today's volume that must stand at the end")
	flags.BoolVar(&f.draft.NoRoads, "no-roads", false, "take every road as built")
	jsonFlag(cmd, &f.asJSON)
	f.addFlags(cmd)
	_ = cmd.MarkFlagRequired("output") // it has just been defined
	return cmd
}

// shareFlag defines one that may be written as 0.1 or as 10%.
func shareFlag(cmd *cobra.Command, share *float64, name, help string) {
	cmd.Flags().Func(name, help, func(text string) (err error) {
		digits, percent := strings.CutSuffix(text, "%")
		if *share, err = table.Number(digits); percent {
			*share /= 100
		}
		return err
	})
}

func (f *lessonFlags) run(cmd *cobra.Command, files []string) error {
	if f.ids == nil && f.filter == "" {
		return usage(errors.New("say which blocks to take, with --ids or --select"))
	}
	if err := checkLessonOutput(f.output, files...); err != nil {
		return err
	}
	p, err := f.open(cmd, files)
	if err != nil {
		return err
	}
	blocks, err := f.blocks(p)
	if err != nil {
		return err
	}
	l, notes, err := lesson.Make(cmd.Context(), p, blocks, f.settled(p))
	if err == nil {
		err = l.Write(f.output)
	}
	if err != nil {
		return err
	}
	tell(cmd, notes, nil)
	return show(cmd, f.asJSON, written{f.output})
}

func checkLessonOutput(path string, inputs ...string) error {
	if err := checkExtension(path, lesson.Extension); err != nil {
		return err
	}
	return safefile.Check(path, inputs...)
}

// blocks returns those that either flag names.
func (f *lessonFlags) blocks(p *project.Project) (blocks []int, err error) {
	if f.filter != "" {
		plan, err := p.SavedPlan()
		if errors.Is(err, project.ErrNoSchedule) {
			plan, err = p.Plan(nil), nil
		}
		if err == nil {
			blocks, err = plan.Selected(f.filter)
		}
		if err != nil {
			return nil, fmt.Errorf("--select: %w", err)
		}
	}
	for _, id := range f.ids {
		b := slices.Index(p.Labels(), table.Key(id))
		if b < 0 {
			return nil, fmt.Errorf("--ids: there is no block %q; the blocks are %s", id, words.List(p.Labels(), 3))
		}
		if !slices.Contains(blocks, b) {
			blocks = append(blocks, b)
		}
	}
	return blocks, nil
}

// settled returns the draft, with what the flags leave open taken from the project.
func (f *lessonFlags) settled(p *project.Project) lesson.Draft {
	d, usual := f.draft, lesson.NewDraft(p)
	d.Title, d.Greenup, d.MaxOpening = cmp.Or(d.Title, usual.Title), usual.Greenup, usual.MaxOpening
	if d.Periods = usual.Periods; f.overrides.Has(settings.Periods) {
		d.Periods = p.Problem.Periods
	}
	if f.overrides.Has(settings.FlowTolerance) && f.overrides.On(settings.FlowTolerance) {
		d.FlowTolerance = new(f.overrides.Number(settings.FlowTolerance))
	}
	return d
}
