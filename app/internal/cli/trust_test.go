package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"greenup/geo/layer"
	"greenup/internal/testkit/testenv"
)

const curveTable = "curve,age,volume\nfir,40,100\nfir,120,500\npine,40,80\npine,120,240\n"

// stands returns a row of hectares, one for each text of properties.
func stands(t *testing.T, properties ...string) string {
	t.Helper()
	var features []string
	for i, p := range properties {
		features = append(features, square(i, p))
	}
	return forest(t, features...)
}

// cutAll are the flags under which every block is cut at once, at 1 a unit, so that the bound is the standing volume.
func cutAll(t *testing.T, yields string, args ...string) []string {
	return append([]string{"bound", "--relaxed", "--json", "--periods", "1", "--price", "1", "--yields", put(t, "yields.csv", yields)}, args...)
}

func standing(t *testing.T, o outcome) float64 {
	t.Helper()
	return decoded[boundResult](t, o.out).Relaxed
}

// four are stands with 100, 300, 160 and 240 m³, each with more properties.
func four(t *testing.T, more ...string) string {
	properties := []string{`"age":40,"curve":"fir"`, `"age":80,"curve":"fir"`, `"age":80,"curve":"pine"`, `"age":120,"curve":"pine"`}
	for i, text := range more {
		properties[i] += "," + text
	}
	return stands(t, properties...)
}

// renamed returns a file under a name, as layers are known by theirs.
func renamed(t *testing.T, path, name string) string { return put(t, name, get(t, path)) }

func TestACleanFileBringsNoWarning(t *testing.T) {
	blocks := four(t, `"id":1,"area_ha":1.04,"harvestable":0.5`, `"id":2,"area_ha":0.6,"harvestable":1`, `"id":3,"area_ha":1,"harvestable":"no"`, `"id":4,"harvestable":true`)
	roads := renamed(t, forest(t, road(0, 4, `"cost":1`)), "network.geojson")
	mill := renamed(t, forest(t, feature("", "Point", "[1100000,1099990]")), "site.geojson")
	for _, args := range [][]string{
		cutAll(t, curveTable, blocks, roads, mill, "--attributes", put(t, "a.csv", "stand_id,zone\n4,a\n3,a\n2,b\n1,b\n")),
		{"bound", "--relaxed"},
		append(tsa24(t, "bound", "stands.gpkg"), "--relaxed"),
		{"adjacency", testenv.Data(t, "bench/watershed-219.geojson")},
	} {
		if o := succeed(t, args...); strings.Contains(o.err, "warning") {
			t.Error(o.err)
		}
	}
}

func TestJoins(t *testing.T) {
	curves := []string{`"curve":"fir"`, `"curve":"fir"`, `"curve":"pine"`, `"curve":"pine"`}
	for name, c := range map[string]struct {
		keys        string // of the four blocks
		table, said string
	}{
		"by another heading":  {`"Unit_Nr":3|"Unit_Nr":1|"Unit_Nr":4|"Unit_Nr":2`, "block_id,age\n1,80\n2,120\n3,40\n4,80\n", "its block_id and the blocks' Unit_Nr"},
		"past row numbers":    {`"id":1,"cpt_no":2|"id":2,"cpt_no":1|"id":3,"cpt_no":4|"id":4,"cpt_no":3`, "id,CPT_NO,age\n1,1,80\n2,2,40\n3,3,120\n4,4,80\n", "its CPT_NO and the blocks' cpt_no"},
		"but for case":        {`"id":"a1"|"id":"a2"|"id":"b 1"|"id":"b2"`, "id,age\nA1,40\nA2,80\nB  1,80\nb2,120\n", "taking A1 for a1"},
		"but for zeros":       {`"id":"01"|"id":"4.10"|"id":"4.2"|"id":"30"`, "id,age\n1,40\n4.1,80\n4.2,80\n30,120\n", "4.1 for 4.10"},
		"rounded to 15":       {`"id":"1000000000000019"|"id":"1000000000000091"|"id":7|"id":8`, "id,age\n1000000000000020,40\n1000000000000090,80\n7,80\n8,120\n", "4 of its 4 rows"},
		"in a Cyrillic page":  {`"id":"ель1"|"id":"ель2"|"id":7|"id":8`, "id,age\n\xe5\xeb\xfc1,40\n\xe5\xeb\xfc2,80\n7,80\n8,120\n", "for ель1"},
		"filling a column":    {`"id":5,"age":40|"id":6,"age":null|"id":7|"id":8,"age":120.001`, "id,age\n5,40.0\n6,80\n7,80\n8,120\n", "4 of its 4 rows"},
		"with guarded ids":    {`"id":"-a"|"id":"=b"|"id":"+c"|"id":"@d"`, "id,age\n'-a,40\n'=b,80\n'+c,80\n'@d,120\n", "4 of its 4 rows"},
		"with a row of units": {`"id":5|"id":6|"id":7|"id":8`, "id,age\n,years\n5,40\n6,80\n7,80\n8,120\n", "4 of its 4 rows"},
	} {
		properties := strings.Split(c.keys, "|")
		for i := range properties {
			properties[i] += "," + curves[i]
		}
		o := succeed(t, cutAll(t, curveTable, stands(t, properties...), "--attributes", put(t, "ages.csv", c.table))...)
		if contains(t, o.err, c.said); !near(standing(t, o), 800, 1e-5) {
			t.Errorf("%s: %s", name, o.out)
		}
	}

	ages := put(t, "ages.csv", "stand_id,age\n1,40\n2,80\n3,80\n4,120\n")
	contains(t, greenup(t, cutAll(t, curveTable, stands(t, curves...), "--attributes", ages)...).err, "only their positions", "--field id=")
	if o := succeed(t, cutAll(t, curveTable, stands(t, curves...), "--attributes", ages, "--field", "id=")...); !near(standing(t, o), 800, 1e-6) {
		t.Error(o.out)
	}
	contains(t, greenup(t, cutAll(t, curveTable, four(t, `"id":1`, `"id":2`, `"id":4`, `"id":3`), "--attributes", ages)...).err,
		"line 5: age is 120, and block 4 has a column of that name too, with 80")
	contains(t, greenup(t, cutAll(t, curveTable, stands(t, `"id":"41207003500100317"`), "--attributes", put(t, "a.csv", "id,age\n4.12E+16,4\n"))...).err, "no row joins", "as text")
	contains(t, greenup(t, cutAll(t, curveTable, stands(t, `"id":"07"`, `"id":"007"`, `"id":8`), "--attributes", put(t, "a.csv", "id,age\n7,4\n8,4\n"))...).err, "no block has the id 7")
}

func TestUnitsAndScale(t *testing.T) {
	for said, c := range map[string]struct {
		blocks, yields string
		volume         float64
	}{
		"is read as square metres":        {four(t, `"area_ha":10000`, `"area_ha":10001`, `"area_ha":9999`, `"area_ha":10000`), curveTable, 800},
		"more than the polygon's":         {four(t, `"area_ha":1`, `"area_ha":2.5`), curveTable, 1250},
		"under half of the polygon's":     {four(t, `"area_ha":0`, `"area_ha":1`, `"area_ha":1`), curveTable, 700},
		"An age of 9999 looks like a cod": {stands(t, `"age":9999,"curve":"fir"`), curveTable, 500},
		"Ages such as 2001 look like":     {stands(t, `"age":2001,"curve":"fir"`), curveTable, 500},
		"Every block's age is 0":          {stands(t, slices.Repeat([]string{`"age":0,"curve":"fir"`}, 4)...), curveTable, 0},
		"ages are classes or periods":     {stands(t, slices.Repeat([]string{`"age":8,"curve":"fir"`}, 4)...), curveTable, 80},
		"curves count periods or decades": {four(t), "age,fir,pine\n4,100,80\n12,500,240\n", 1480},
		`under "age (decades)"`:           {four(t), strings.Replace(curveTable, "age", "age (decades)", 1), 800},
		"converted from acres":            {four(t), strings.Replace(curveTable, "volume", "vol_m3_acre", 1), 800 / 0.40468564224},
		"volumes are in tonnes":           {four(t), "Yields in t/ha\n" + curveTable, 800},
		"yields reach 50,000":             {four(t), strings.Replace(curveTable, "500", "50000", 1), 25550},
		"falls from 100 to 0.250":         {four(t), strings.Replace(curveTable, "500", "0.250", 1), 550.125},
		`only one yield for "fur"`:        {four(t), curveTable + "fur,80,400\n", 800},
		"every yield is 0":                {four(t), "age,fir,pine\n120,0,0\n", 0},
		"A price of 0 is taken as meant":  {four(t, `"price":0`, `"price":2`), curveTable, 1000},
		"not as a percentage":             {four(t, `"harvestable":35`, `"harvestable":1`, `"harvestable":1`, `"harvestable":0`), curveTable, 560},
		"all are reserved":                {stands(t, `"age":80,"curve":"fir","harvestable":"N"`), curveTable, 0},
		"in another code page":            {stands(t, `"age":80,"curve":"сосна"`), "age,\xf1\xee\xf1\xed\xe0\n80,300\n", 300},
	} {
		o := succeed(t, cutAll(t, c.yields, c.blocks)...)
		if contains(t, o.err, "warning", said); !near(standing(t, o), c.volume, 1e-4) {
			t.Errorf("%s: %s", said, o.out)
		}
	}
	contains(t, succeed(t, cutAll(t, curveTable, four(t, `"logging_cost":0`), "--logging-cost", "0.5")...).err, "A logging cost of 0 is taken as meant")
	twice := feature(values, "MultiPolygon", "[[[[1e6,1e6],[1000100,1e6],[1000100,1000100]]],[[[1000050,1000010],[1000090,1000010],[1000090,1000050]]]]")
	contains(t, succeed(t, "adjacency", forest(t, twice)).err, "One part lies within another")
	contains(t, succeed(t, "adjacency", forest(t, append(slices.Repeat([]string{road(0, 1, `"Cost":0`)}, 4), square(0, ""))...)).err, "Every leg's Cost is 0")
	empty := slices.Repeat([]string{`"volume_1":5,"margin_1":5,"volume_2":0,"margin_2":0`}, 4)
	contains(t, succeed(t, with(small, "bound", stands(t, empty...))...).err, "Every block's volume_2 and margin_2 are 0")
	two := "curve,age,gross_volume,net_volume\nfir,80,400,300\npine,80,200,100\n"
	if o := succeed(t, cutAll(t, two, four(t), "--field", "yield=net_volume")...); !near(standing(t, o), 650, 1e-6) || strings.Contains(o.err, "warning") {
		t.Error(o.out, o.err)
	}
}

func TestTablesOfNeighboursInEveryLayout(t *testing.T) {
	blocks := stands(t, `"id":"a"`, `"id":"b"`, `"id":"c"`, `"id":"d"`)
	for _, table := range []string{
		"a,b\nc,b\nd,c\na,c\n", "from;to;length\na;b;100\nb;c;100\nc;d;100\nc;a;0\n", "OBJECTID,src_id,nbr_id,LENGTH\n1,a,b,1\n2,b,c,1\n3,c,d,1\n4,a,c,1\n",
		"id,from,to\n1,a,b\n2,b,c\n3,c,d\n4,a,c\n", "stand,neighbours\na,b,c\nc,b,d\nd\n", "stand,count,adj1,adj2\na,2,b,c\nb,1,c,NA\nc,1,d,0\n",
		"stand,neighbours\na,b c\nc,\"b,d\"\n", "a,b,c\nb,c\nc,d\n", ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n",
	} {
		if o := succeed(t, "adjacency", blocks, "--neighbours", put(t, "n.csv", table)); o.out != "a,b,length\na,b,100.000\na,c,0.000\nb,c,100.000\nc,d,100.000\n" || strings.Contains(o.err, "warning") {
			t.Errorf("%q gives %q %s", table, o.out, o.err)
		}
	}
	contains(t, succeed(t, "adjacency", blocks, "--neighbours", put(t, "n.csv", "x,y\na,c\nb,d\n")).err, "2 of its 2 pairs share no border")
	contains(t, greenup(t, "adjacency", four(t), "--neighbours", put(t, "n.csv", "i,j\n0,1\n")).err, "line 2", "not positions counted from 0")
}

func TestWhatEachLayerIsTakenFor(t *testing.T) {
	point := func(n int) string { return feature("", "Point", fmt.Sprintf("[%d,1099990]", 1_100_000+100*n)) }
	blocks, lines := renamed(t, four(t), "map.geojson"), renamed(t, forest(t, road(0, 8, `"cost":80`)), "lines.geojson")
	layers := []string{
		renamed(t, forest(t, square(7, `"Id":0,"depth":3`)), "ponds.geojson"), blocks, lines, renamed(t, forest(t, road(0, 4, "")), "streams.geojson"),
		renamed(t, forest(t, point(8)), "sawmill.geojson"), renamed(t, forest(t, point(1)), "cruise.geojson"),
	}
	o := succeed(t, cutAll(t, curveTable, layers...)...)
	contains(t, o.err, "ponds as context, map as blocks, lines as roads, streams as context, sawmill as mills and cruise as context", "streams.geojson is only drawn")
	if !near(standing(t, o), 800-75, 1e-6) { // the road is built from the sawmill, at its far end
		t.Error(o.out)
	}
	many := []string{point(0), point(1), point(2), point(3), point(4), point(5)}
	contains(t, succeed(t, cutAll(t, curveTable, blocks, lines, renamed(t, forest(t, many...), "gps.geojson"))...).err, "gps.geojson is taken for mills")
	contains(t, succeed(t, cutAll(t, curveTable, blocks, forest(t, append(many, road(0, 8, `"cost":80`))...))...).err, "has 6 points, and each is taken for a mill")

	for member, said := range map[string]string{
		`"properties":{"exceededTransferLimit":true}`: "transfer limit", `"totalFeatures":"90"`: "4 of 90", `"links":[{"rel": "next"}]`: "only a part", `"numberMatched":4`: "",
	} {
		o := succeed(t, "adjacency", put(t, "part.geojson", "{"+member+","+get(t, blocks)[1:]))
		if contains(t, o.err, said); said == "" && o.err != "" {
			t.Error(o.err)
		}
	}
}

func TestLayersThatLieApart(t *testing.T) {
	in := func(system, name string, features ...string) string {
		return put(t, name, `{"type":"FeatureCollection","crs":{"properties":{"name":`+strconv.Quote(system)+`}},"features":[`+strings.Join(features, ",")+"]}")
	}
	stand := feature(values, "Polygon", "[[[500000,5500000],[500100,5500000],[500100,5500100],[500000,5500100]]]")
	track := feature(`"parent":null,"cost":1`, "LineString", "[[500000,5500000],[500100,5500000]]")
	contains(t, succeed(t, with(small, "bound", in("32610", "s.json", stand), in("32611", "r.json", track))...).err, "r.json lies 43", "another CRS or zone")
	contains(t, succeed(t, with(small, "bound", in("2193", "s.json", square(0, values), feature(values, "Polygon", "[[[0,0],[9,0],[9,9]]]")))...).err, "far from where NZGD2000")

	out := filepath.Join(t.TempDir(), "out.geojson")
	northingFirst := in("31468", "s.json", feature(values, "Polygon", "[[[5400000,4450000],[5400100,4450000],[5400100,4450100]]]"))
	contains(t, succeed(t, with(small, "bound", northingFirst, "--keep-crs", "-o", out)...).err, "axes swapped")
	contains(t, get(t, out), "[4450000,5400100]")

	links := `LOCAL_CS["Estate grid",UNIT["link",0.201168]]`
	o := succeed(t, "adjacency", in(links, "s.json", square(0, ""), square(1, "")), "--json")
	if contains(t, o.err, "units of 0.201168 m"); !near(decoded[adjacencyResult](t, o.out).Area, 2*0.201168*0.201168, 1e-9) {
		t.Error(o.out)
	}
	contains(t, greenup(t, "adjacency", in(links, "s.json", square(0, "")), in("EPSG:2314", "r.json", road(0, 1, ""))).err, "cannot be lined up; reproject")
}

func TestARefusalTellsWhatLedToIt(t *testing.T) {
	o := greenup(t, cutAll(t, curveTable, stands(t, `"id":1,"curve":"fir"`, `"id":2,"curve":"fir"`), "--attributes", put(t, "a.csv", "id,age\n1,80\n3,80\n"))...)
	if contains(t, o.err, "no block has the id 3", "has no row for block 2", "age: the value is missing\n--where"); o.status != exitFailure {
		t.Error(o.status)
	}
}

// firstCorner returns the first position in a GeoJSON file.
func firstCorner(t *testing.T, path string) orb.Point {
	t.Helper()
	layers, err := layer.Read(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return layer.Split(layers[0].Features[0].Geometry).Polygons[0][0][0]
}

// The sample was exported by the first release, which shifted no datum, from a stand with a corner at 500,000, 4,900,000 in NAD27 / UTM zone 10N.
func TestAnExportSavedWithoutAShiftOpensInItsRightPlace(t *testing.T) {
	const sample = "testdata/unshifted-1.geojson"
	again, twice := filepath.Join(t.TempDir(), "again.geojson"), filepath.Join(t.TempDir(), "twice.geojson")
	saved := savedSummary(t, sample)
	opened := summary(t, "check", sample, "-o", again)
	sameFigures(t, opened, saved)
	sameFigures(t, summary(t, "check", again, "-o", twice), saved)
	byGDAL := orb.Point{-123.001168357, 44.254984338}
	if before, after := geo.Distance(firstCorner(t, sample), byGDAL), geo.Distance(firstCorner(t, again), byGDAL); before < 90 || after > 0.05 ||
		firstCorner(t, twice) != firstCorner(t, again) || opened.Bound == nil {
		t.Errorf("it was %g m off, and is %g m off; its bound is %v", before, after, opened.Bound)
	}
}
