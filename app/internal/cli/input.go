package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/intake"
	"greenup/app/internal/layers"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

// input is the flags that say how to read a forest and what the rules are.
type input struct {
	overrides settings.Settings
	overlays  []*intake.Overlay // once the files are open
}

// An optionFlag sets one option.
type optionFlag struct {
	in     *input
	option *settings.Option
}

func (f optionFlag) String() string { return f.in.overrides.Text(f.option) }

func (f optionFlag) Type() string {
	if f.option.Kind == settings.Switch {
		return "bool"
	}
	return "value"
}

func (f optionFlag) IsBoolFlag() bool { return f.option.Kind == settings.Switch }

func (f optionFlag) Set(text string) (err error) {
	if server, err := settings.ParseTileServer(text); err == nil && f.option == settings.Background {
		layers.Allow(server.Host)
	}
	if f.option.Repeats() {
		text = f.in.overrides[f.option] + "\n" + strings.ReplaceAll(text, "\n", " ")
	}
	f.in.overrides, err = f.in.overrides.With(f.option, text)
	return err
}

func (in *input) addFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	for _, o := range settings.All {
		flag := cmd.Flags().VarPF(optionFlag{in, o}, o.Name, "", o.Help)
		if o.Kind == settings.Switch {
			flag.NoOptDefVal = "true"
		}
		if o.Kind != settings.File && o.Kind != settings.Files && o.Kind != settings.Table {
			choices := cobra.FixedCompletions(o.Choices, cobra.ShellCompDirectiveNoFileComp)
			_ = cmd.RegisterFlagCompletionFunc(o.Name, choices)
		}
	}
	const help = "`host` of a tile server in a project file that may be contacted; repeatable"
	cmd.Flags().Func("allow-server", help, func(host string) error {
		layers.Allow(host)
		return nil
	})
	cmd.PostRunE = in.reportGaps
}

// survey reads the files as far as the neighbours or the roads, according to the step given.
func (in *input) survey(cmd *cobra.Command, files []string,
	step func(context.Context, *intake.Sources, settings.Settings, intake.Reporter) (*intake.Forest, error),
) (*intake.Forest, error) {
	if err := project.CheckSettings(in.overrides); err != nil {
		return nil, usage(err)
	}
	report, finish := progressBar(cmd, "Reading")
	defer finish()
	report(optimize.Progress{})
	sources, err := intake.Read(cmd.Context(), files, intake.WatershedDemo)
	if err != nil {
		return nil, err
	}
	return step(cmd.Context(), sources, in.overrides.Over(sources.Settings), func(_ string, done float64) {
		report(optimize.Progress{Done: done})
	})
}

// open reads the files, and prints their warnings.
func (in *input) open(cmd *cobra.Command, files []string) (*project.Project, error) {
	forest, err := in.survey(cmd, files, intake.Survey)
	if err != nil {
		return nil, err
	}
	p, err := project.Pose(forest, forest.Settings, forest.Sources.Locks())
	if err == nil {
		err = in.checkLayers(p.Forest, p.Settings)
	}
	if err != nil {
		return nil, err
	}
	tell(cmd, p.Notes, slices.Concat(p.Warnings, unasked(p.Layers())))
	return p, nil
}

// savedPlan returns the schedule in the files, and prints the warnings that it adds.
func savedPlan(cmd *cobra.Command, p *project.Project) (*project.Plan, error) {
	plan, err := p.SavedPlan()
	if err == nil {
		known := intake.Texts(p.Warnings)
		tell(cmd, nil, slices.DeleteFunc(slices.Clone(plan.Warnings), func(w intake.Warning) bool {
			return slices.Contains(known, w.Text)
		}))
	}
	return plan, err
}

func tell(cmd *cobra.Command, notes []string, warnings []intake.Warning) {
	for _, text := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", text)
	}
	for _, w := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", w.Text)
	}
}
