package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"greenup/app/internal/explain"
	"greenup/app/internal/export"
	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/geo/layer"
	"greenup/internal/safefile"
)

func renderCommand() *cobra.Command {
	var in input
	var o export.Options
	var output, colourBy string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "render [FILE...] -o MAP.png",
		Short: "Draw the map as PNG, SVG or a PDF sheet, or its playback as GIF",
		Long: "Draws the schedule in the files. If they hold none, it solves first.\n" +
			"A layer with nothing to plan yet is drawn as it is, coloured by any column.",
		Example: `  greenup render plan.geojson -o plan.png
  greenup render plan.geojson --period 3 --labels -o third.svg
  greenup render plan.geojson --paper A3 --title "North block, 2030 to 2090" -o sheet.pdf
  greenup render plan.geojson --width 900 --height 700 -o playback.gif`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkExtension(output, ".png", ".svg", ".pdf", ".gif"); err != nil {
				return err
			}
			if err := o.Check(); err != nil {
				return usage(err)
			}
			format := strings.ToLower(filepath.Ext(output))
			if min(o.Width, o.Height) < 100 || max(o.Width, o.Height) > 10_000 {
				return usage(errors.New("--width and --height must be from 100 to 10,000 pixels"))
			}
			plan, err := planToShow(cmd, &in, files, output, colourBy == "")
			if errors.Is(err, intake.ErrNoValues) && (format == ".png" || format == ".svg") {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning: the layer is drawn with no plan, as", err)
				if err = renderLayer(cmd, &in, files, output, colourBy, o); err == nil {
					return show(cmd, asJSON, written{output})
				}
			}
			if err != nil {
				return err
			}
			if o.View.Period < 0 || o.View.Period > plan.Problem.Periods {
				return usage(fmt.Errorf("--period must be from 1 to %d", plan.Problem.Periods))
			}
			if colourBy != "" {
				if o.View.Theme, err = plan.Theme(colourBy); err != nil {
					return usage(err)
				}
			}
			if format == ".pdf" && plan.Treated() > 0 { // a sheet states the gap
				if plan, err = proved(cmd, plan); err != nil {
					return err
				}
			}
			if err := export.Write(plan, output, o); err != nil {
				return err
			}
			return show(cmd, asJSON, written{output})
		},
	}
	requiredOutput(cmd, &output, "`file` to write: .png, .svg, .pdf or .gif")
	cmd.Flags().IntVar(&o.Width, "width", 1600, "in `pixels`")
	cmd.Flags().IntVar(&o.Height, "height", 1200, "in `pixels`")
	cmd.Flags().IntVar(&o.View.Period, "period", 0, "show the forest as it stands in this `period`")
	cmd.Flags().BoolVar(&o.View.Ages, "age-classes", false, "colour by age class, in that period or the first")
	cmd.Flags().StringVar(&colourBy, "colour-by", "", "colour by age, volume, margin or any `column`")
	cmd.Flags().BoolVar(&o.View.Labels, "labels", false, "write the blocks' ids")
	cmd.Flags().BoolVar(&o.View.Graph, "graph", false, "draw the neighbour graph")
	cmd.Flags().BoolVar(&o.View.Traffic, "traffic", false,
		"draw roads by the wood that they carry, in that period or the whole plan")
	cmd.Flags().BoolVar(&o.View.Dark, "dark", false, "use a dark background")
	cmd.Flags().BoolVar(&o.ByPeriod, "by-period", false, "give a PDF a sheet for each period")
	sheetFlags(cmd, &o)
	jsonFlag(cmd, &asJSON)
	in.addFlags(cmd)
	return cmd
}

// renderLayer draws the first layer of the files, or the one that --layer names.
func renderLayer(cmd *cobra.Command, in *input, files []string, output, colourBy string, o export.Options) error {
	sources, err := intake.Read(cmd.Context(), files, intake.WatershedDemo)
	if err != nil {
		return err
	}
	set, layers := in.overrides.Over(sources.Settings), sources.Viewable()
	chosen := slices.IndexFunc(layers, func(l *layer.Layer) bool {
		return slices.ContainsFunc(set.List(settings.Layer), func(name string) bool {
			return strings.EqualFold(name, l.Name)
		})
	})
	if len(layers) == 0 || layers[max(chosen, 0)].Table {
		return fmt.Errorf("%s has no shapes to draw", files[0])
	}
	sight := intake.Look(layers[max(chosen, 0)], set)
	if colourBy != "" {
		texts, err := sight.Texts(colourBy)
		if err != nil {
			return usage(err)
		}
		o.View.Theme = picture.ThemeOf(colourBy, texts)
	}
	drawn, err := in.unplanned(cmd, sight, set)
	if err != nil {
		return err
	}
	if err := safefile.Check(output, sources.Files...); err != nil {
		return err
	}
	return safefile.Write(output, func(w io.Writer) error {
		return drawn.Write(w, o.View, o.Width, o.Height, strings.EqualFold(filepath.Ext(output), ".svg"))
	})
}

func requiredOutput(cmd *cobra.Command, output *string, help string) {
	cmd.Flags().StringVarP(output, "output", "o", "", help)
	_ = cmd.MarkFlagRequired("output") // fails only for a flag that does not exist
}

// planToShow returns the schedule in the files. With none, it solves for one if that is needed.
func planToShow(cmd *cobra.Command, in *input, files []string, output string, needed bool) (*project.Plan, error) {
	p, err := in.open(cmd, files)
	if err == nil {
		err = cmp.Or(export.CheckMap(p.Forest, output), export.CheckOutput(p.Forest, p.Settings, output))
	}
	if err != nil {
		return nil, err
	}
	plan, err := savedPlan(cmd, p)
	switch {
	case !errors.Is(err, project.ErrNoSchedule):
		return plan, err
	case !needed:
		return p.Plan(nil), nil
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "note: the files hold no schedule, so one is solved for first")
	return search(cmd, p, nil)
}

// proved returns the plan with its bounds, which are worked out if it has none.
func proved(cmd *cobra.Command, plan *project.Plan) (*project.Plan, error) {
	if plan.Bounds != nil {
		return plan, nil
	}
	bounds, err := plan.Bound(cmd.Context(), plan.SolverOptions())
	if err != nil {
		return nil, err
	}
	if plan.Bounds = &bounds; bounds.Infeasible {
		plan = explain.Diagnose(cmd.Context(), plan)
	}
	return plan, nil
}
