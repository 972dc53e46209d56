package intake

import (
	"fmt"
	"math"
	"slices"

	"greenup/app/internal/settings"
	"greenup/geo/table"
)

// standDoubts are the checks on the blocks' values, which depend on the rules as well as the data.
var standDoubts = []func(*standReader) []Warning{
	missingValues, agesThatAreNot, agesOffTheirCurves, zerosForBlanks, oddHarvestable, idleSettings,
}

func (r *standReader) doubt() (warnings []Warning) {
	for _, check := range standDoubts {
		warnings = append(warnings, check(r)...)
	}
	return warnings
}

// about names the blocks whose value of a field passes a test, if they have the field.
// The text is "" where it is missing.
func (r *standReader) about(f field, warning string, test func(s *Stand, text string) bool) []Warning {
	if !f.present() {
		return nil
	}
	return r.forest.About(r.forest.blocksWhere(func(b int, it *item) bool {
		text, present := f.text(it)
		if !present {
			text = ""
		}
		return test(&r.stands[b], text)
	}), warning)
}

func isZero(text string) bool {
	v, err := table.Number(text)
	return err == nil && v == 0
}

func missingValues(r *standReader) []Warning {
	return slices.Concat(
		r.about(r.harvestable, "Taken as harvestable, for want of a value", func(_ *Stand, text string) bool {
			return text == ""
		}),
		r.about(r.curve, "Reserved, and with no yield curve", func(s *Stand, _ string) bool {
			return r.curves != nil && s.Reserved && s.Curve == ""
		}),
		r.about(r.age, "Counted as newly planted, for want of an age (--where leaves out what is not forest)",
			func(s *Stand, text string) bool {
				return text == "" && r.agesCount && (s.Reserved || !r.agesBar)
			}),
		r.about(r.lock, `A lock of 0 is taken as no lock ("never" keeps a block standing)`,
			func(_ *Stand, text string) bool {
				return text != "" && isZero(text)
			}),
	)
}

func agesThatAreNot(r *standReader) []Warning {
	if !r.agesBar && !r.agesCount || !r.age.present() {
		return nil
	}
	isYear := func(s *Stand, _ string) bool { return s.Age >= 1600 && s.Age <= 2200 }
	isCode := func(s *Stand, _ string) bool { return s.Age > 2200 || slices.Contains([]float64{888, 998, 999}, s.Age) }
	example := func(test func(*Stand, string) bool) float64 {
		return r.stands[max(slices.IndexFunc(r.stands, func(s Stand) bool { return test(&s, "") }), 0)].Age
	}
	return slices.Concat(
		r.about(r.age, fmt.Sprintf("Ages such as %g look like calendar years, "+
			"but are read as years of age (--field established=%s with --base-year reads them so)",
			example(isYear), r.age.columns[0]), isYear),
		r.about(r.age, fmt.Sprintf("An age of %g looks like a code for no data, "+
			"but is read as years (--reserve keeps such blocks standing)", example(isCode)), isCode),
	)
}

// agesOffTheirCurves looks at the forest as a whole, for ages that were never filled in, or that
// count classes or periods on one side.
func agesOffTheirCurves(r *standReader) []Warning {
	if r.curves == nil || len(r.stands) < 4 {
		return nil
	}
	var ages []float64
	first, last := math.Inf(1), 0.0
	for _, s := range r.stands {
		if curve := r.forest.Yields.Volume[s.Curve]; curve != nil {
			ages, last = append(ages, s.Age), max(last, curve[len(curve)-1][0])
			if i := slices.IndexFunc(curve, func(p [2]float64) bool { return p[1] > 0 }); i >= 0 {
				first = min(first, curve[i][0])
			}
		}
	}
	if slices.Sort(ages); len(ages) < 4 {
		return nil
	}
	switch oldest, usual := ages[len(ages)-1], ages[len(ages)/2]; {
	case oldest == 0:
		return Plain("Every block's age is 0, as in a column that was never filled in.")
	case oldest <= 12 && oldest < first && last >= 60:
		return Plain(fmt.Sprintf("No block's age is over %g, and no curve has any volume before %g. "+
			"If the ages are classes or periods, give them in years.", oldest, first))
	case usual > 2*last && last <= 40 && usual < 1600:
		return Plain(fmt.Sprintf("Most blocks' ages are %g or more, and the curves end at %g. "+
			"If the curves count periods or decades, give them in years.", usual, last))
	}
	return nil
}

// zerosForBlanks knows that a GIS saves an empty number as 0.
func zerosForBlanks(r *standReader) (warnings []Warning) {
	zero := func(s *Stand, text string) bool { return !s.Reserved && isZero(text) }
	if r.curves != nil {
		warnings = r.about(r.price, "A price of 0 is taken as meant, and not as a blank that --price fills", zero)
		if r.set.Number(settings.LoggingCost) > 0 {
			const asMeant = "A logging cost of 0 is taken as meant, and not as a blank that --logging-cost fills"
			warnings = append(warnings, r.about(r.loggingCost, asMeant, zero)...)
		}
	}
	for t := 0; t < len(r.volumes) && r.curves == nil && r.forest.Model == nil && len(r.stands) >= 4; t++ {
		filled := func(s Stand) bool { return s.Volume[t] != 0 || s.Margin[t] != 0 }
		if !slices.ContainsFunc(r.stands, filled) && r.Err() == nil {
			return Plain(fmt.Sprintf("Every block's %s and %s are 0, as in columns that were never filled in.",
				r.volumes[t].columns[0], r.margins[t].columns[0]))
		}
	}
	return warnings
}

func oddHarvestable(r *standReader) []Warning {
	if r.harvestable.present() && slices.Min(r.withheld) == 1 {
		return Plain(fmt.Sprintf("Every block's %s is 0 or no, so all are reserved and nothing can be cut; "+
			"--field harvestable= ignores the column.", r.harvestable.columns[0]))
	}
	const notShare = "A harvestable above 1 is taken for yes, and not as a percentage (a share runs from 0 to 1)"
	return r.about(r.harvestable, notShare, func(_ *Stand, text string) bool {
		v, _ := table.Number(text)
		return v > 1
	})
}

func idleSettings(r *standReader) (warnings []Warning) {
	if r.curves == nil && (r.set.Has(settings.Price) || r.set.Number(settings.LoggingCost) > 0) {
		warnings = Plain("The price and logging cost apply only with a yield table; " +
			"these blocks carry their own margins.")
	}
	if r.curves == nil && r.set.Has(settings.CurveRules) {
		const idle = "The curve rules apply only with a yield table; these blocks carry their own volumes."
		warnings = append(warnings, Warning{Text: idle})
	}
	if r.set.Number(settings.HaulCost) > 0 && len(r.forest.Roads.Legs) == 0 {
		warnings = append(warnings, Warning{Text: "There are no roads, so the haul cost comes to nothing."})
	}
	return warnings
}
