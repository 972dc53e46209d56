package intake

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/codepage"
	"greenup/internal/words"
)

// This file, yielddoubts.go and standdoubts.go hold every doubt about data that can be read: each is a small check that
// holds one figure against what else is known. A check only warns, and is silent on a clean file.

// layerDoubts are asked of each layer, and return a sentence to follow its name, or "".
var layerDoubts = []func(*Forest, *use) string{
	partOfADownload, farFromTheBlocks, outsideItsSystem, garbledText, manyMills,
}

var forestDoubts = []func(*Forest) []Warning{
	areasOffTheirPolygons, partsWithinParts, strangersAsNeighbours, freeRoads, reservesThatMiss,
	curvesSpeltAlike, loneYields, yieldsInAnotherUnit, yieldsOutOfScale, agesInAnotherUnit,
}

func (f *Forest) doubt(context.Context) error {
	for _, u := range f.uses {
		for _, check := range layerDoubts {
			if text := check(f, u); text != "" {
				f.warn(Warning{Text: u.Source() + " " + text})
			}
		}
	}
	for _, check := range forestDoubts {
		f.Warnings = append(f.Warnings, check(f)...)
	}
	return nil
}

func partOfADownload(_ *Forest, u *use) string {
	const cure = " Download the rest, or the plan is for this part alone."
	members := slices.Concat(u.Members, u.Members.Get("properties").Members(), u.Members.Get("metadata").Members())
	for _, name := range []string{"numberMatched", "totalFeatures", "total_count", "totalCount"} {
		if all, err := table.Number(members.Get(name).Text()); err == nil && all > float64(len(u.Features)) {
			return fmt.Sprintf("is only a part of its layer: the server sent %d of %s features.%s",
				len(u.Features), words.Number(all, 0), cure)
		}
	}
	if members.Get("exceededTransferLimit").Text() == "true" || nextPage.MatchString(string(members.Get("links"))) {
		return "is only a part of its layer: the server stopped at its transfer limit." + cure
	}
	return ""
}

var nextPage = regexp.MustCompile(`"rel"\s*:\s*"next"`)

func farFromTheBlocks(f *Forest, u *use) string {
	limit := float64(farApart)
	if u.role == asMills {
		limit *= 5
	}
	metres := apart(u.extent, u.system, f.main.extent, f.main.system)
	if u.system == nil {
		metres *= f.frame.metres
	}
	if !u.extent.filled || !(metres > limit) {
		return ""
	}
	return fmt.Sprintf("lies %s from %s. One of them is probably in another CRS or zone than it says, "+
		"or has its axes swapped.", f.Units.Distance(metres), f.main.title())
}

func outsideItsSystem(_ *Forest, u *use) string {
	const degrees = 15
	if u.system == nil || !u.extent.filled || !(u.system.Beyond(u.extent.place(u.system)) > degrees) {
		return ""
	}
	place := u.extent.place(u.system)
	return fmt.Sprintf("lies at longitude %.1f and latitude %.1f, far from where %s is used. "+
		"It is probably in another CRS or unit.", place[0], place[1], u.system.Name)
}

func garbledText(_ *Forest, u *use) string {
	for _, feature := range u.Features[:min(len(u.Features), 500)] {
		for _, p := range feature.Properties {
			if codepage.Garbled(string(p.Value)) {
				return fmt.Sprintf("has text such as %.40q, which seems to be in another code page. "+
					"Save it as UTF-8, or name a shapefile's page in a .cpg file.", p.Value.Text())
			}
		}
	}
	return ""
}

// manyMills is for points that share a layer with the blocks or roads, where nothing else says what they are.
func manyMills(f *Forest, u *use) string {
	roadless := len(f.lines.items) == 0 && !f.Settings.On(settings.Propose)
	if u.role != asBlocks && u.role != asRoads || len(f.mills) <= fewMills || roadless {
		return ""
	}
	points := 0
	for _, feature := range u.Features {
		if _, isPoint := feature.Geometry.(orb.Point); isPoint {
			points++
		}
	}
	if points <= fewMills {
		return ""
	}
	return fmt.Sprintf("has %d points, and each is taken for a mill. "+
		"Give any that are not, such as sample plots, in a file of their own with --context.", points)
}

// blocksWhere returns the blocks that pass a test.
func (f *Forest) blocksWhere(test func(b int, it *item) bool) (blocks []int) {
	for b := range f.blocks.items {
		if test(b, &f.blocks.items[b]) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// areasOffTheirPolygons allows for rounding, and for a net area that leaves out up to half of the ground.
func areasOffTheirPolygons(f *Forest) []Warning {
	column := f.Column("area_ha")
	if column == "" || f.Model != nil && f.Model.ByID {
		return nil
	}
	rounding := func(it *item) float64 {
		if it.area == math.Round(it.area) && it.area > 0 {
			return 0.5
		}
		return 0.05
	}
	cure := " (--field area_ha= measures the polygons instead)"
	return slices.Concat(
		f.About(f.blocksWhere(func(_ int, it *item) bool { return it.area > 1.1*it.ground+rounding(it) }),
			"The area in "+column+" is more than the polygon's, as when a stand is split after it was filled in"+cure),
		f.About(f.blocksWhere(func(_ int, it *item) bool { return it.area < it.ground/2-rounding(it) }),
			"The area in "+column+" is under half of the polygon's"+cure),
	)
}

// partsWithinParts is for a hole that was written as a part, and a part that was written twice.
func partsWithinParts(f *Forest) []Warning {
	return f.About(f.blocksWhere(func(_ int, it *item) bool {
		parts := it.parts.Polygons[:min(len(it.parts.Polygons), 100)]
		for i := 0; i < len(parts) && len(parts) > 1; i++ {
			box := parts[i].Bound()
			for j, other := range parts {
				outside := func(p orb.Point) bool { return !planar.PolygonContains(other, p) }
				if i != j && other.Bound().Union(box) == other.Bound() && !slices.ContainsFunc(parts[i][0], outside) {
					return true
				}
			}
		}
		return false
	}), "One part lies within another, perhaps as a hole, and its area is counted twice")
}

func freeRoads(f *Forest) []Warning {
	cost := f.lines.field("cost")
	costs := func(it item) bool { return cost.amount(&it) != 0 }
	if len(f.lines.items) < 4 || f.lines.field("existing").present() || slices.ContainsFunc(f.lines.items, costs) {
		return nil
	}
	return Plain("Every leg's " + cost.columns[0] + " is 0, as in a column that was never filled in, " +
		"so all roads are free; " +
		"--field cost= prices them by length.")
}

func strangersAsNeighbours(f *Forest) []Warning {
	if !f.Settings.Has(settings.Neighbours) || f.bordering == 0 {
		return nil
	}
	touching := 0
	for _, pair := range f.Neighbours {
		if pair.Length > 0 {
			touching++
		}
	}
	switch listed := len(f.Neighbours); {
	case listed == 0:
		return Plain(fmt.Sprintf("The table of neighbours is empty, so no blocks count as neighbours; "+
			"their borders give %s.", words.Count(f.bordering, "pair")))
	case 3*touching < 2*listed && 3*touching < 2*f.bordering:
		return Plain(fmt.Sprintf("%s: %d of its %s share no border, and it lacks %d of the %d that do. "+
			"It may hold row positions, counted from 0, in the place of ids.",
			f.Settings[settings.Neighbours], listed-touching, words.Count(listed, "pair"),
			f.bordering-touching, f.bordering))
	}
	return nil
}

func reservesThatMiss(f *Forest) (warnings []Warning) {
	for i, r := range f.Reserves {
		if !slices.ContainsFunc(f.covers, func(shares []float64) bool { return shares != nil && shares[i] > 0 }) {
			text := "--reserves: " + r.Name + " covers no part of any block that an earlier reserve does not."
			warnings = append(warnings, Warning{Text: text})
		}
	}
	return warnings
}
