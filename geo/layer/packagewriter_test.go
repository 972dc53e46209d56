package layer

import (
	"bytes"
	"fmt"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func packed(t *testing.T, members Properties, layers ...*Layer) string {
	t.Helper()
	var styled []Styled
	for _, l := range layers {
		styled = append(styled, Styled{Layer: l})
	}
	var data bytes.Buffer
	if err := WriteGeoPackage(&data, members, styled); err != nil {
		t.Fatal(err)
	}
	return put(t, "packed.gpkg", data.String())
}

func collection(t *testing.T, name, system string, features ...string) *Layer {
	t.Helper()
	l, err := Parse(t.Context(), name, []byte(`{"type":"FeatureCollection","features":[`+strings.Join(features, ",")+`]}`))
	if err != nil {
		t.Fatal(err)
	}
	l.Name, l.CRS = name, system
	return l
}

const (
	holed   = `{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,0]],[[5,1],[8,4],[8,1],[5,1]]]}`
	twofold = `{"type":"MultiPolygon","coordinates":[[[[20,0,1],[29,0,2],[29,9,3],[20,0,1]]],[[[40,0,4],[49,0,5],[49,9,6],[40,0,4]]]]}`
)

func awkward(t *testing.T) []*Layer {
	t.Helper()
	stands := collection(t, `stands"; DROP TABLE x`, "EPSG:3005",
		`{"type":"Feature","id":"b7","geometry":`+twofold+`,"properties":{"Age":1,"age":2.5,"fid":"x","GEOM":true,"":"none","a\"b":"林班",
			"long":9007199254740993,"day":"2021-02-03","at":"2021-02-03T04:05:06.5Z","code":"007","empty":null,"whole":5,"age_2":3}}`,
		`{"type":"Feature","id":"a1","geometry":null,"properties":{"Age":4,"age":6,"fid":"y","GEOM":false,"":"","a\"b":null,
			"long":-1,"day":null,"at":"2021-02-03T00:00:00Z","code":"2021-02-30","empty":null,"whole":6}}`)
	stands.Types = map[string]Type{"whole": Real}
	return []*Layer{
		stands,
		collection(t, "keyed", "ESRI:102001", `{"type":"Feature","id":4,"geometry":`+holed+`,"properties":{"n":1}}`,
			`{"type":"Feature","id":9,"geometry":`+holed+`,"properties":{"n":2}}`),
		collection(t, "unplaced", "EPSG:27200", `{"type":"Feature","geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}`),
		collection(t, "unknown", "", `{"type":"Feature","id":2,"geometry":{"type":"Point","coordinates":[1,2]}}`,
			`{"type":"Feature","id":1,"geometry":{"type":"GeometryCollection","geometries":[`+holed+`]}}`),
		collection(t, "own", `PROJCS["Mine",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],`+
			`UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["central_meridian",11.5],UNIT["metre",1]]`,
			`{"type":"Feature","geometry":{"type":"MultiPoint","coordinates":[[1,2]]}}`),
	}
}

func TestAGeoPackageIsReadAsItWasWritten(t *testing.T) {
	t.Parallel()
	members, written := Properties{{"mine", `{"a":[1,2]}`}}, awkward(t)
	read, err := Read(t.Context(), packed(t, members, written...))
	if err != nil || len(read) != len(written) {
		t.Fatalf("%d layers: %v", len(read), err)
	}
	for i, l := range read {
		if want := written[i]; l.Name != want.Name || l.CRS != want.CRS || !slices.Equal(l.Members, members) ||
			fmt.Sprint(l.Features) != fmt.Sprint(want.Features) || reflect.TypeOf(l.Features[0].Geometry) != reflect.TypeOf(want.Features[0].Geometry) {
			t.Errorf("got  %v\nwant %v", l, want)
		}
	}
	if read[0].Types["whole"] != Real || read[0].Types["Age"] != Integer {
		t.Errorf("the types are %v", read[0].Types)
	}
}

func TestGDALAcceptsReadsAndEditsAGeoPackage(t *testing.T) {
	t.Parallel()
	mixed := collection(t, "mixed", "EPSG:4326", `{"type":"Feature","geometry":`+holed+`,"properties":{"v":1}}`,
		`{"type":"Feature","geometry":`+twofold+`,"properties":{"v":"one"}}`)
	path := packed(t, nil, append(awkward(t), mixed)...)
	run := func(program string, args ...string) string {
		out, err := exec.Command(program, args...).CombinedOutput()
		if err != nil || bytes.Contains(out, []byte("ERROR")) || bytes.Contains(out, []byte("Warning")) {
			t.Fatalf("%v: %s", err, out)
		}
		return string(out)
	}
	run(testenv.GDALPython(t), "-m", "osgeo_utils.samples.validate_gpkg", "-k", "--extra", "--warning-as-error", path)
	ogrinfo := testenv.Tool(t, "ogrinfo")
	report := run(ogrinfo, "-al", "-nomd", path)
	for _, want := range []string{
		"feature_id (String) = b7", "Age_3 (Integer64) = 1", "age (Real) = 2.5", "age_2 (Integer64) = 3", "fid_2 (String) = x",
		"GEOM_2 (Integer(Boolean)) = 1", `a"b (String) = 林班`, "long (Integer64) = 9007199254740993", "day (Date) = 2021/02/03",
		"at (DateTime) = 2021/02/03 04:05:06.500+00", "code (String) = 007", "whole (Real) = 5", "OGRFeature(keyed):9", "v (String) = 1",
		"MULTIPOLYGON Z (((20 0 1,29 0 2,29 9 3,20 0 1)),((40 0 4,49 0 5,49 9 6,40 0 4)))", "MULTIPOLYGON (((0 0,9 0,9 9,0 0),(5 1,8 4,8 1,5 1)))",
		`ID["EPSG",3005]`, `"Canada Albers Equal Area Conic"`, "New Zealand Map Grid", `PROJCRS["Mine"`, "Undefined Cartesian SRS",
	} {
		if !strings.Contains(report, want) {
			t.Errorf("GDAL does not report %s", want)
		}
	}
	// The index finds a shape where it is, and again once GDAL has moved it.
	found := func() int {
		return strings.Count(run(ogrinfo, "-q", path, "mixed", "-spat", "41", "0", "50", "9"), "OGRFeature")
	}
	before := found()
	run(ogrinfo, path, "-sql", "UPDATE mixed SET geom = (SELECT geom FROM mixed WHERE fid = 2) WHERE fid = 1")
	if after := found(); before != 1 || after != 2 {
		t.Errorf("the index finds %d shapes, and then %d", before, after)
	}
}
