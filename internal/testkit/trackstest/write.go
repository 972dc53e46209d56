package trackstest

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// files gathers texts by their paths.
type files map[string]*strings.Builder

func (f files) line(name, format string, values ...any) {
	if f[name] == nil {
		f[name] = &strings.Builder{}
	}
	fmt.Fprintf(f[name], format+"\r\n", values...)
}

// Write lays the model out in a folder: analysis/base.pin, tracks, spatial, and the saved scenario "base".
// It returns the .pin.
func (m *Model) Write(dir string) (pin string, err error) {
	f := files{}
	f.line("analysis/base.pin", `/* A synthetic model. */
int periods = %d;
Horizon.setHorizon(periods, %d);
String prefix = "..\\Tracks\\"; // as Windows finds it
blocks = prefix + "blocks.csv";
curves = prefix + "curves.csv";
block_shape = "../spatial/blocks.geojson";
block_key = "KEY";
void setUp() {
	accounts = control.getAccounts();
	control.inputTopology("../spatial/topology_100r.csv", 100d);
	control.addPatchTarget("product.Treated.CC", "patch.CC");
}`, m.Periods, Years)
	m.writeTracks(f)
	m.writeBlocks(f)
	m.writeTargets(f)
	f.line("tracks/messages.csv", "MESSAGE\nIt is no table of the model's.")
	f.line("tracks/packages.csv", "PACKAGE,TREATMENT,DELAY")
	for name, text := range f {
		path := filepath.Join(dir, filepath.FromSlash(name))
		err = cmp.Or(err, os.MkdirAll(filepath.Dir(path), 0o750), os.WriteFile(path, []byte(text.String()), 0o600))
	}
	return filepath.Join(dir, "analysis", "base.pin"), err
}

func (m *Model) writeTracks(f files) {
	const curves, features = "tracks/curves.csv", "tracks/features.csv"
	const treatments, products = "tracks/treatments.csv", "tracks/products.csv"
	f.line(curves, "CURVE,X,Y")
	for id, points := range m.curves {
		for _, p := range points {
			f.line(curves, "%d,%g,%g", id+1, p[0], p[1])
		}
	}
	f.line(features, "LABEL,TRACK,CURVE,METHOD,NOTE")
	f.line(treatments, "TRACK,TREATMENT,BEGIN,END,CURVE,ADJUST,OFFSET,NEWTRACK,RETAIN,MANUAL,CYCLE,ELIGIBILITY")
	f.line(products, "TRACK,TREATMENT,LABEL,METHOD,CURVE,FUTURE,ADJUST")
	f.line("tracks/strata.csv", "TRACK,UNIT,STATE")
	for id, t := range m.tracks {
		f.line("tracks/strata.csv", "%d,%s,%s", id, t.unit, t.state)
		for _, a := range t.features {
			f.line(features, "%s,%d,%d,%s,", a.label, id, a.curve+1, a.method)
		}
		for _, w := range t.treatments {
			f.line(treatments, "%d,%s,%d,%d,0,%s,%d,%d,%d,%v,0,",
				id, w.name, w.begin, w.end, w.adjust, w.offset, w.next, w.retain, w.manual)
			for _, a := range w.products {
				f.line(products, "%d,%s,%s,%s,%d,%d,R", id, w.name, a.label, a.method, a.curve+1, a.future)
			}
		}
	}
	f.line("tracks/accounts.csv", "GROUP,ATTRIBUTE,ACCOUNT,SUM")
	for _, a := range m.accounts {
		f.line("tracks/accounts.csv", "%s,%s,%s,%g", a.group, a.label, a.name, a.sum)
	}
}

func (m *Model) writeBlocks(f files) {
	const blocks, topology, shapes = "tracks/blocks.csv", "spatial/topology_100r.csv", "spatial/blocks.geojson"
	const metres = 320
	f.line(blocks, "BLOCK,TYPE,TRACK,OFFSET,AREA,NAME")
	f.line("tracks/groups.csv", "BLOCK,GROUP")
	f.line(topology, "BLOCK1,BLOCK2,DISTANCE,LENGTH")
	f.line(shapes, `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3005"}},"features":[`)
	for b, block := range m.blocks {
		for _, p := range block.parts {
			f.line(blocks, "%s,%s,%d,%d,%g,stand", blockName(b), p.kind, p.track, p.offset, p.area)
		}
		f.line("tracks/groups.csv", "%s,%s", blockName(b), zoneName(block.zone))
		last := b%m.side == m.side-1
		for i, other := range []int{b + 1, b + m.side, b + m.side + 1} {
			if other < len(m.blocks) && (i == 1 || !last) {
				f.line(topology, "%s,%s,0,%d", blockName(b), blockName(other), metres*(1-i/2))
			} else if i == 0 {
				f.line(topology, "%s,-9999,0,%d", blockName(b), metres)
			}
		}
		x, y := 1_200_000+b%m.side*metres, 900_000+b/m.side*metres
		f.line(shapes, `%s{"type":"Feature","properties":{"FID":%d,"KEY":%q},`+
			`"geometry":{"type":"Polygon",`+
			`"coordinates":[[[%d,%d],[%d,%[5]d],[%[6]d,%d],[%[4]d,%[7]d],[%[4]d,%[5]d]]]}}`,
			","[:min(b, 1)], b, blockName(b), x, y, x+metres, y+metres)
	}
	f.line(shapes, "]}")
}

// writeTargets asks, as planners do, for more wood than there can be, and weighs that against growing
// stock and old forest in each zone.
func (m *Model) writeTargets(f files) {
	const summary, status = "scenarios/base/scenario/targetSummary.csv", "scenarios/base/scenario/targetStatus.csv"
	var managed float64
	zones := make([]float64, m.zones)
	for _, b := range m.blocks {
		for _, p := range b.parts {
			if zones[b.zone] += p.area; p.kind == "managed" {
				managed += p.area
			}
		}
	}
	f.line(summary, "TARGET,PERIOD,YEAR,CURRENT,MINIMUM,MINWEIGHT,MAXIMUM,MAXWEIGHT")
	f.line(status, "TARGET,ACTIVE,MINACTIVE,MAXACTIVE,LINEAR")
	target := func(name string, active bool, least, weight float64) {
		f.line(status, "%s,%v,%[2]v,false,true", name, active)
		for period := 0; period <= m.Periods; period++ {
			f.line(summary, "%s,%d,%d,0,%.0f,%g,0,1", name, period, period*Years, math.Round(least), weight)
		}
	}
	target(Harvest, true, 60*managed, 1)
	target(Stock, true, 110*managed, 0.5)
	target("flow.even."+Harvest, false, 0, 1)
	for zone, area := range zones {
		target(Old(zone), true, 0.2*area, 120)
	}
}
