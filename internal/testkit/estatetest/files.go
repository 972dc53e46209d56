package estatetest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Write puts the case's files in a folder, and returns its layer and its settings by flag name.
func (c *Case) Write(tb testing.TB, dir string) (layer string, flags map[string]string) {
	tb.Helper()
	put := func(name string, lines ...string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
			tb.Fatal(err)
		}
		return path
	}
	yields, pairs := []string{"curve,age,volume,sawlog"}, []string{"a,b"}
	for _, name := range curveNames {
		for i, p := range c.curves[name] {
			yields = append(yields, fmt.Sprintf("%s,%d,%g,%g", name, 40*(i+1), p.volume, p.sawlog))
		}
	}
	for _, pair := range c.pairs {
		pairs = append(pairs, fmt.Sprintf("%d,%d", pair[0], pair[1]))
	}
	flags = map[string]string{
		"yields":         put("yields.csv", yields...),
		"treatments":     put("treatments.csv", c.treatmentTable()...),
		"maximise":       c.maximise,
		"periods":        fmt.Sprint(c.periods),
		"discount-rate":  fmt.Sprint(c.discount),
		"price":          fmt.Sprint(c.price),
		"logging-cost":   fmt.Sprint(c.logging),
		"output-price":   fmt.Sprint("sawlog=", c.sawPrice),
		"greenup":        fmt.Sprint(c.greenup),
		"max-violations": fmt.Sprint(c.violations),
		"max-opening":    unless(c.opening, 0, "off"),
		"min-age":        fmt.Sprint(c.minAge),
		"flow-tolerance": unless(c.tolerance, 0, "off"),
		"uneven-weight":  fmt.Sprint(c.weight),
		"old-share":      unless(c.oldShare, 0, "off"),
		"old-age":        fmt.Sprint(c.oldAge),
		"neighbours":     put("pairs.csv", pairs...),
	}
	if len(c.targets) > 0 {
		flags["targets"] = put("targets.csv", c.targetTable()...)
	}
	const head = `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3005"}},"features":[`
	return put("forest.geojson", head,
		strings.Join(c.features(), ",\n"), "]}"), flags
}

// unless writes a number, or another text if it is the usual one or infinite.
func unless(v, usual float64, text string) string {
	if v == usual || math.IsInf(v, 0) {
		return text
	}
	return fmt.Sprint(v)
}

func where(zone string) string {
	return map[string]string{"A": "zone = A", "B": "not (zone in ('A'))"}[zone]
}

func (c *Case) treatmentTable() []string {
	lines := []string{"treatment,curve,where,min_age,max_age,removes,becomes,age_after,wait,opening,cost_ha,cost_m3"}
	for _, t := range c.treatments {
		after := unless(t.ageAfter, 0, "")
		if t.keep {
			after = "keep"
		}
		lines = append(lines, strings.Join([]string{
			treatmentNames[t.name],
			t.curve,
			where(t.zone),
			unless(t.ages.min, open, ""),
			unless(t.ages.max, open, ""),
			unless(t.removes, 1, ""),
			t.becomes,
			after,
			unless(t.wait, 0, ""),
			t.opening,
			unless(t.costHectare, 0, ""),
			unless(t.costM3, 0, ""),
		}, ","))
	}
	return lines
}

func (c *Case) targetTable() []string {
	lines := []string{"name,measure,treatment,where,per,min_age,max_age,periods,min,max,of,penalty"}
	for i, t := range c.targets {
		kind, treatment, per := "cut:", "", ""
		if t.standing {
			kind = "standing:"
		}
		if t.treatment >= 0 {
			treatment = treatmentNames[t.treatment]
		}
		if t.perZone {
			per = "zone"
		}
		periods := fmt.Sprint(t.first, "-", unless(float64(t.last), float64(c.periods), "last"))
		lines = append(lines, strings.Join([]string{
			fmt.Sprint("target ", i),
			kind + t.output,
			treatment,
			where(t.zone),
			per,
			unless(t.ages.min, open, ""),
			unless(t.ages.max, open, ""),
			periods,
			unless(t.min, open, ""),
			unless(t.max, open, ""),
			t.of,
			unless(t.penalty, 0, ""),
		}, ","))
	}
	return lines
}

func (c *Case) features() (features []string) {
	const feature = `{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`
	p := c.Problem()
	for n, b := range c.blocks {
		lock := unless(float64(b.lock), 0, "") + p.FormatRegime(actions(b.fixed))
		fields := fmt.Sprintf(`"id":%d,"area_ha":%g,"age":%g,"curve":%q,"zone":%q,"road":"L%d",`+
			`"harvestable":%g,"lock":%q,"first_period":%s,"last_period":%s`,
			n, b.area, b.age, b.curve, b.zone, b.leg, b.share, lock,
			unless(float64(b.first), 0, "null"), unless(float64(b.last), 0, "null"))
		ring := fmt.Sprintf("[[[%d,1100000],[%d,1100000],[%[2]d,1100300],[%[1]d,1100300],[%[1]d,1100000]]]",
			1_100_000+300*n, 1_100_300+300*n)
		features = append(features, fmt.Sprintf(feature, fields, "Polygon", ring))
	}
	for n, l := range c.legs {
		parent := "null"
		if l.parent >= 0 {
			parent = fmt.Sprintf(`"L%d"`, l.parent)
		}
		line := fmt.Sprintf("[[%d,1099900],[%d,1099900]]", 1_100_000+300*n, 1_100_300+300*n)
		properties := fmt.Sprintf(`"id":"L%d","parent":%s,"cost":%g,"upkeep":%g`, n, parent, l.cost, l.upkeep)
		features = append(features, fmt.Sprintf(feature, properties, "LineString", line))
	}
	return features
}
