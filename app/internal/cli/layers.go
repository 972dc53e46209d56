package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"greenup/app/internal/intake"
	"greenup/app/internal/layers"
	"greenup/app/internal/picture"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// checkLayers refuses the flags that name a layer which cannot be drawn. The same in a project file is only a warning.
func (in *input) checkLayers(f *intake.Forest, set settings.Settings) error {
	in.overlays = f.Overlays(set)
	for _, o := range []*settings.Option{settings.Terrain, settings.Background} {
		if err := f.NeedsMap("--" + o.Name); err != nil && in.overrides.Has(o) {
			return err
		}
	}
	for _, o := range in.overlays {
		if o.Err != nil && slices.Contains(in.overrides.List(o.Option), o.Line) {
			return fmt.Errorf("--%s: %w", o.Option.Name, o.Err)
		}
	}
	list := layers.Of(f, set)
	var names []string
	for _, r := range list.Rows {
		names = append(names, r.Name)
	}
	for _, d := range in.overrides.Drawn() {
		if list.Find(d.Name) < 0 {
			return usage(fmt.Errorf("--draw: there is no layer %q; the layers are %s", d.Name, words.List(names, 50)))
		}
	}
	return nil
}

// unplanned returns the picture of a layer that has no plan, and prints the warnings of the layers round it.
func (in *input) unplanned(cmd *cobra.Command, sight *intake.Sight, set settings.Settings) (picture.Layer, error) {
	if err := in.checkLayers(sight.Ground, set); err != nil {
		return picture.Layer{}, err
	}
	tell(cmd, nil, append(intake.WarningsOf(in.overlays), unasked(layers.Of(sight.Ground, set))...))
	return layers.Picture(sight, set), nil
}

func unasked(list layers.List) (warnings []intake.Warning) {
	for _, host := range list.Unasked() {
		text := fmt.Sprintf("The project names the tile server %s, "+
			"which is not contacted unless you give --allow-server %[1]s.", host)
		warnings = append(warnings, intake.Warning{Text: text})
	}
	return warnings
}

// reportGaps tells of tiles that a command's pictures lack. A damaged file is a failure;
// a server that did not answer is not.
func (in *input) reportGaps(cmd *cobra.Command, _ []string) error {
	for _, o := range in.overlays {
		switch err := o.Trouble(); {
		case err == nil:
		case o.File == "":
			tell(cmd, nil, intake.Plain("Some of the background is coarse or missing: "+err.Error()+"."))
		default:
			return fmt.Errorf("the map was written with a gap in it: %w", err)
		}
	}
	return nil
}
