package intake

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/app/internal/settings"
	"greenup/app/internal/units"
	"greenup/internal/codepage"
	"greenup/internal/words"
)

// curvesSpeltAlike is for "SW" and "Sw", which can be two species, or a slip that takes points from a curve.
func curvesSpeltAlike(f *Forest) (warnings []Warning) {
	if !f.Settings.Has(settings.Yields) {
		return nil
	}
	alike := map[string]string{}
	for _, name := range f.Yields.Names() {
		plain := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".,;")
		if other, seen := alike[plain]; seen {
			warnings = append(warnings, Warning{Text: fmt.Sprintf("%s: %q and %q are taken for two curves; "+
				"spell them alike if they are one.", f.Yields.Source, other, name)})
		}
		alike[plain] = name
	}
	if i := slices.IndexFunc(f.Yields.Names(), codepage.Garbled); i >= 0 {
		warnings = append(warnings, Warning{Text: fmt.Sprintf("%s has names such as %q, which seem to be in another "+
			"code page; save it as UTF-8.", f.Yields.Source, f.Yields.Names()[i])})
	}
	return warnings
}

// loneYields is for a row whose curve was mistyped, which takes that point from the curve meant.
func loneYields(f *Forest) []Warning {
	if !f.Settings.Has(settings.Yields) {
		return nil
	}
	var lone []string
	for _, name := range f.Yields.Names() {
		if curve := f.Yields.Volume[name]; len(curve) == 1 && curve[0][1] > 0 {
			lone = append(lone, strconv.Quote(name))
		}
	}
	if lone == nil || 2*len(lone) >= len(f.Yields.Volume) {
		return nil
	}
	return Plain(fmt.Sprintf("%s has only one yield for %s, as if a row of another curve were misnamed.",
		f.Yields.Source, words.List(lone, 10)))
}

func yieldsInAnotherUnit(f *Forest) []Warning {
	if f.Yields == nil {
		return nil
	}
	stated, named := f.Yields.unit, f.Settings[settings.VolumeUnit]
	said := fmt.Sprintf("%s says %q", f.Yields.Source, stated.caption)
	switch own := statedUnit([]string{named}).volume; {
	case stated.volume != "" && named != "" && cmp.Or(own, stated.volume) != stated.volume:
		return Plain(said + ", but --volume-unit calls the volumes " + named + ". " +
			"That is only a label: they are not converted.")
	case stated.hectares == units.Acre && !f.Units.US:
		return Plain(said + ". Its yields are converted from acres to hectares, " +
			"and prices are for each " + f.Units.VolumeUnit() + "; --units us plans in acres.")
	case stated.hectares == 1 && f.Units.US:
		return Plain(said + ". Its yields are converted from hectares to acres, " +
			"and prices are for each " + f.Units.VolumeUnit() + ".")
	case named == "" && f.Units.VolumeName != "" && !f.Units.US:
		return Plain(said + ", so volumes are in " + stated.volume + " for each hectare, " +
			"and prices for each of those; " +
			"--volume-unit and --units us say otherwise.")
	}
	return nil
}

// yieldsOutOfScale knows that no forest holds 5,000 m³ on a hectare, and that none loses nearly
// all of it from one age to the next.
func yieldsOutOfScale(f *Forest) []Warning {
	if !f.Settings.Has(settings.Yields) {
		return nil
	}
	var most float64
	for _, name := range f.Yields.Names() {
		curve := f.Yields.Volume[name]
		for i, p := range curve {
			if most = max(most, p[1]); i > 0 && p[1] > 0 && p[1] < curve[i-1][1]/100 && p[1] != math.Round(p[1]) {
				return Plain(fmt.Sprintf("%s: curve %q falls from %g to %.3f at age %g. "+
					"If the point parts thousands, save the table without it.",
					f.Yields.Source, name, curve[i-1][1], p[1], p[0]))
			}
		}
	}
	switch {
	case most == 0:
		return Plain(f.Yields.Source + ": every yield is 0.")
	case most/f.Units.Hectares() > 5000 && f.Units.VolumeName == "":
		return Plain(fmt.Sprintf("%s: yields reach %s, more than any forest holds in m³. "+
			"If they are in board feet or cubic feet for each acre, give --units us and --volume-unit.",
			f.Yields.Source, words.Number(most, 0)))
	}
	return nil
}

var otherTime = regexp.MustCompile(`(?i)period|decade|month|class`)

func agesInAnotherUnit(f *Forest) (warnings []Warning) {
	headings := []string{f.Column("age")}
	if f.Yields != nil {
		headings = append(headings, f.Yields.ageHeading)
	}
	for _, heading := range headings {
		if otherTime.MatchString(heading) {
			warnings = append(warnings, Warning{Text: fmt.Sprintf("The ages under %q are read as years.", heading)})
		}
	}
	return warnings
}
