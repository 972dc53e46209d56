package layer

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/gonum/floats"

	"greenup/internal/testkit/testenv"
)

func put(tb testing.TB, name, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func readOne(tb testing.TB, path string) *Layer {
	tb.Helper()
	layers, err := Read(context.Background(), path)
	if err != nil || len(layers) != 1 {
		tb.Fatalf("%d layers: %v", len(layers), err)
	}
	return layers[0]
}

// zipOf packs files and folders, each under its own name.
func zipOf(tb testing.TB, paths ...string) string {
	tb.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, root := range paths {
		if err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, _ := os.ReadFile(path)
			member, _ := archive.Create("download/" + filepath.ToSlash(path[len(filepath.Dir(root))+1:]))
			_, err = member.Write(content)
			return err
		}); err != nil {
			tb.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return put(tb, "all.zip", data.String())
}

// agreeWithGDAL compares a file's features with those that GDAL reads from it. Sizes may differ by a share, as curves are drawn out differently.
func agreeWithGDAL(t *testing.T, path string, share float64, options ...string) {
	t.Helper()
	ours := readOne(t, path)
	theirs := readOne(t, convertFrom(t, path, "judge.geojson", append(options, "--config", "OGR_ARC_STEPSIZE", "0.5")...))
	if len(ours.Features) != len(theirs.Features) || len(ours.Features) == 0 {
		t.Fatalf("%s: %d features, want %d", path, len(ours.Features), len(theirs.Features))
	}
	measures := func(f Feature) (m [7]float64) {
		parts := Split(f.Geometry)
		m[0], m[1], m[2] = planar.Area(parts.Polygons), planar.Length(parts.Lines), float64(len(parts.Points)+len(parts.Lines)+len(parts.Polygons))
		if m[2] > 0 {
			box := f.Geometry.Bound()
			m[3], m[4] = box.Center()[0], box.Center()[1]
		}
		if len(f.Z) > 0 {
			m[5], m[6] = slices.Min(f.Z), slices.Max(f.Z)
		}
		return m
	}
	for i, want := range theirs.Features {
		got := ours.Features[i]
		if a, b := measures(got), measures(want); !floats.EqualFunc(a[:], b[:], func(x, y float64) bool { return math.Abs(x-y) <= share*math.Abs(y)+share }) {
			t.Errorf("%s, feature %d: measures %v, want %v", path, i+1, a, b)
		}
		for _, p := range want.Properties {
			own := got.Properties.Get(p.Name)
			if own.Text() != p.Value.Text() && own.number() != p.Value.number() && !slices.Contains([]string{"tessellate", "extrude", "visibility"}, p.Name) {
				t.Errorf("%s, feature %d: %s is %s, want %s", path, i+1, p.Name, own, p.Value)
			}
		}
	}
	roundTrip(t, ours)
}

var formats = map[string][]string{"s.fgb": nil, "s.gdb": {"-f", "OpenFileGDB"}, "s.gpkg": nil, "s.kml": {"-f", "KML"}, "s.kmz": {"-f", "LIBKML"}}

func TestRealStandsInEveryFormat(t *testing.T) {
	for name, args := range formats {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := convertFrom(t, testenv.Data(t, "data/tsa24/stands.shp"), name, append(args, "-nlt", "MULTIPOLYGON")...)
			agreeWithGDAL(t, path, 1e-6)
			plain, packed := readOne(t, path), readOne(t, zipOf(t, path, put(t, "about.json", `{"licence":"open"}`)))
			if written(t, plain, false) != written(t, packed, false) || plain.CRS != packed.CRS || plain.CRS == "" {
				t.Errorf("it differs when zipped, or has no CRS: %.40q", packed.CRS)
			}
		})
	}
}

// shapes has one of each kind of geometry, and a field of each type.
var shapes = map[string]string{
	"POINTZ": "POINT Z (10 20 30)", "MULTIPOINT": "MULTIPOINT (1 2,3 -4)", "LINESTRINGM": "LINESTRING M (0 0 7,30 40 8)",
	"MULTILINESTRINGZM": "MULTILINESTRING ZM ((0 0 1 5,3 4 2 6),(9 9 3 7,9 19 4 8))",
	"POLYGONZ":          "POLYGON Z ((0 0 1,9 0 2,9 9 3,0 9 4,0 0 1),(1 1 5,1 2 5,2 2 5,1 1 5))",
	"CURVEPOLYGON":      "CURVEPOLYGON (COMPOUNDCURVE ((0 0,100 0,100 100),CIRCULARSTRING (100 100,50 130,0 100,20 50,0 0)),CIRCULARSTRING (50 50,70 50,50 50))",
	"MULTISURFACEZM":    "MULTISURFACE ZM (CURVEPOLYGON ZM (COMPOUNDCURVE ZM (CIRCULARSTRING ZM (0 0 1 1,50 -50 2 2,100 0 3 3),(100 0 3 3,0 0 1 1))))",
	"MULTICURVE":        "MULTICURVE (CIRCULARSTRING (0 0,-10 10,30 5),(50 50,60 60))",
}

func shapeTable(tb testing.TB, kind string) string {
	path := put(tb, "shapes.csv", fmt.Sprintf("WKT,small,whole,single,real,text\n%q,-7,2000000000,0.1,-1.25e-7,Épicéa <b>\n%[1]q,,,,,\n", shapes[kind]))
	if err := os.WriteFile(path+"t", []byte("WKT,Integer(Int16),Integer,Real(Float32),Real,String"), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func TestEveryKindOfGeometry(t *testing.T) {
	straight := map[string]string{"CURVEPOLYGON": "MULTIPOLYGON", "MULTISURFACEZM": "MULTIPOLYGON", "MULTICURVE": "MULTILINESTRING"}
	for kind := range shapes {
		for _, name := range []string{"s.fgb", "s.gdb", "s.gpkg"} {
			t.Run(kind+" "+name, func(t *testing.T) {
				t.Parallel()
				agreeWithGDAL(t, convertFrom(t, shapeTable(t, kind), name, append(formats[name], "-nlt", kind, "-oo", "KEEP_GEOM_COLUMNS=NO")...), 3e-4, "-nlt", cmp.Or(straight[kind], "GEOMETRY"))
			})
		}
	}
}

func TestAGeodatabaseWithDeletedRowsAndATable(t *testing.T) {
	rows := `{"type":"Feature","id":%d,"properties":{"born":"1987-05-01T00:00:00","seen":"2020-01-02T03:04:05"},"geometry":{"type":"Point","coordinates":[1,%[1]d]}}`
	source := put(t, "plots.geojsonl", fmt.Sprintf(rows, 3)+"\n"+fmt.Sprintf(rows, 5000))
	path := convertFrom(t, source, "s.gdb", "-f", "OpenFileGDB", "-preserve_fid")
	if out, err := exec.Command("ogr2ogr", "-update", "-nln", "ages", path, put(t, "ages.csv", "id,age\n7,80\n")).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	layers, err := Open(t.Context(), filepath.Join(path, "gdb"))
	if err != nil || len(layers) != 2 || !layers[1].Table || layers[0].Table {
		t.Fatal(layers, err)
	}
	if got := fmt.Sprint(layers[0].Features[1], layers[1].Features[0].Properties); got !=
		`{5000 [{OBJECTID 5000} {born "1987-05-01"} {seen "2020-01-02T03:04:05"}] [1 5000] []} [{OBJECTID 1} {id "7"} {age "80"}]` {
		t.Error(got)
	}
}

const esriCurves = `{"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":102100},"exceededTransferLimit":true,
"fields":[{"name":"OID","type":"esriFieldTypeOID"},{"name":"on","type":"esriFieldTypeDate"}],"features":[
{"attributes":{"OID":4,"on":86400000},"geometry":{"curveRings":[[[0,0],[0,20],{"c":[[0,0],[10,10]]}]]}},
{"geometry":{"curveRings":[[[10,0],{"a":[[0,10],[0,0],0,1]},[0,0],[10,0]]]}},
{"geometry":{"curveRings":[[[0,20],{"a":[[0,20],[0,0],0,1,1.5707963267949,20,0.5]}]]}},
{"geometry":{"curveRings":[[[0,0],{"b":[[10,0],[0,10],[10,10]]},[0,0]]]}}]}`

func TestEsriJSON(t *testing.T) {
	agreeWithGDAL(t, put(t, "s.json", `{"geometryType":"esriGeometryPolygon","hasZ":true,"spatialReference":{"wkid":3005},
		"fields":[{"name":"n","type":"esriFieldTypeString"},{"name":"age","type":"esriFieldTypeInteger"}],"features":[
		{"attributes":{"n":"Érable","age":80},"geometry":{"hasZ":true,"rings":[[[0,0,1],[0,9,2],[9,9,3],[9,0,4],[0,0,1]],
			[[1,1,5],[2,1,5],[2,2,5],[1,1,5]],[[20,0,1],[20,5,1],[25,5,1],[20,0,1]]]}},
		{"attributes":{"n":null,"age":null},"geometry":null}]}`), 1e-9)
	agreeWithGDAL(t, put(t, "s.json", `{"geometryType":"esriGeometryPolyline","fields":[],"features":[
		{"attributes":{},"geometry":{"hasM":true,"paths":[[[0,0,7],[3,4,8]],[[9,9,1],[9,19,1]]]}}]}`), 1e-9)
	agreeWithGDAL(t, put(t, "s.json", `{"geometryType":"esriGeometryPoint","fields":[],"features":[{"attributes":{},"geometry":{"x":3,"y":4}}]}`), 1e-9)

	l := readOne(t, put(t, "s.json", esriCurves))
	// Half a circle, three quarters of one, an ellipse, and the hump under a Bézier curve.
	for i, want := range []float64{50 * math.Pi, 75 * math.Pi, 200 * math.Pi, 60} {
		if got := planar.Area(Split(l.Features[i].Geometry).Polygons); math.Abs(got/want-1) > 5e-4 {
			t.Errorf("curve %d encloses %g, want %g", i+1, got, want)
		}
	}
	if got := fmt.Sprint(l.CRS, l.Features[0].ID, l.Features[0].Properties, l.Members); got != `EPSG:1021004[{OID 4} {on "1970-01-02"}] [{exceededTransferLimit true}]` {
		t.Error(got)
	}
}

func TestNeighboursShareAnArc(t *testing.T) {
	from, to, bend := orb.Point{500000.1, 6e6}, orb.Point{500130.7, 6000040}, through(orb.Point{500050, 6000070.3})
	there, back := bend(from, to), bend(to, from)
	if slices.Reverse(back); len(there) < 40 || !slices.Equal(there, back) {
		t.Errorf("%v\n%v", there, back)
	}
}

const earthFile = `<?xml version="1.0" encoding="windows-1251"?><kml><Document><name>Estate</name>
<Folder><name>North</name><Placemark><name>N1</name><description><![CDATA[<table><tr><td>AGE</td><td>80</td></tr>
<tr bgcolor="#eee"><td>SPECIES</td><td>` + "\xe5\xeb\xfc" + ` &amp; fir</td></tr></table>]]></description>
<MultiGeometry><Point><coordinates>1,1</coordinates></Point><Polygon><outerBoundaryIs><LinearRing><coordinates>0, 0, 0 2,0,0 2,2,0
</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder>
<Folder><name>South</name><Placemark><name>S1</name><ExtendedData><Data name="AGE"><displayName>Age</displayName><value>40</value></Data>
<Data name="SPECIES"><value/></Data></ExtendedData><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0,5 2,0,6 2,-2,7 0,0,5</coordinates>
</LinearRing></outerBoundaryIs></Polygon></Placemark></Folder>
<Folder><name>Roads</name><Placemark><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark></Folder></Document></kml>`

func TestKMLAsPeopleSaveIt(t *testing.T) {
	layers, err := Read(t.Context(), put(t, "e.kml", earthFile))
	if err != nil || len(layers) != 2 || layers[1].Name != "Roads" {
		t.Fatal(layers, err)
	}
	want := `[{"N1" [{Name "N1"} {AGE "80"} {SPECIES "ель & fir"} {kml_folder "North"}] [[1 1] [[[0 0] [2 0] [2 2] [0 0]]]] []} ` +
		`{"S1" [{Name "S1"} {AGE "40"} {SPECIES null} {kml_folder "South"}] [[[0 0] [2 0] [2 -2] [0 0]]] [5 6 7 5]}]`
	if got := fmt.Sprint(layers[0].Features); got != want {
		t.Error(got)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	flat, _ := os.ReadFile(convert(t, "s.fgb", "-where", "age = 80"))
	cutShort := convert(t, "s.gdb", "-f", "OpenFileGDB")
	if err := os.Truncate(filepath.Join(cutShort, "a00000009.gdbtable"), 700); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		put(t, "e.json", `{"error":{"code":499,"message":"Token Required"}}`):                         "server's error, not a layer: Token Required",
		put(t, "e.kml", strings.Replace(earthFile, "2,0,6", "2;0", 1)):                                "line 8: the coordinates 2;0 are not",
		put(t, "e.kml", earthFile[:600]):                                                              "line 6: unexpected EOF",
		put(t, "e.kml", "<kml><NetworkLink><Link/></NetworkLink></kml>"):                              "only links to other files",
		put(t, "e.kml", strings.Repeat("<Folder>", 40)):                                               "limit of 32",
		put(t, "e.fgb", string(flat[:len(flat)-20])):                                                  "feature 1: it is damaged",
		put(t, "e.gml", "<gml><featureMember/></gml>"):                                                "no KML placemarks",
		zipOf(t, zipOf(t, zipOf(t, "testdata/stands.geojson"))):                                       "one archive within another",
		convertFrom(t, put(t, "t.csv", "WKT,a\n\"TIN Z (((0 0 0,1 0 0,0 1 0,0 0 0)))\",1"), "t.gpkg"): "feature 1: its geometry, of type 16",
		t.TempDir(): "no file geodatabase", cutShort: "(stands): ",
	} {
		if _, err := Read(t.Context(), path); !strings.Contains(fmt.Sprint(err), want) || !strings.HasPrefix(fmt.Sprint(err), path) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAZipWithOneLayerInTwoFormats(t *testing.T) {
	if l := readOne(t, zipOf(t, convert(t, "Bestände.kml", "-f", "KML"), convert(t, "Bestände.gpkg"))); !strings.Contains(l.CRS, "Albers") {
		t.Errorf("%s was read, in %s", l.Name, l.CRS)
	}
	if l := readOne(t, zipOf(t, put(t, "Gew\x84sser.geojson", feature))); l.Name != "Gewässer" {
		t.Errorf("a name in the DOS code page is %q", l.Name)
	}
}

func TestAShapefileEditedInPlace(t *testing.T) {
	path := convert(t, "s.shp")
	before := written(t, readOne(t, path), false)
	shapes, _ := os.ReadFile(path)
	index, _ := os.ReadFile(stem(path) + ".shx")
	// The first record moves to the end, and leaves rubbish behind.
	size := 8 + 2*int(binary.BigEndian.Uint32(index[104:]))
	binary.BigEndian.PutUint32(index[100:], uint32(len(shapes)/2))
	shapes = append(shapes, shapes[100:100+size]...)
	copy(shapes[100:], bytes.Repeat([]byte{0xff}, size))
	if os.WriteFile(path, shapes, 0o600) != nil || os.WriteFile(stem(path)+".shx", index, 0o600) != nil {
		t.Fatal("cannot edit it")
	}
	if after := written(t, readOne(t, path), false); after != before {
		t.Error(after)
	}
}

func TestTheLanguageByteNamesTheCodePage(t *testing.T) {
	source := put(t, "s.geojson", strings.Replace(feature, "Érable <b>", "świerk", 1))
	path := convertFrom(t, source, "s.shp", "-select", "n", "-lco", "ENCODING=LDID/31")
	if got := readOne(t, path).Features[0].Properties.Get("n").Text(); got != "świerk" {
		t.Error(got)
	}
}

func TestWhatPythonWritesForNoValue(t *testing.T) {
	l := readOne(t, put(t, "s.json", `[{"type":"Feature","properties":{"a":NaN,"b":-Infinity,"c":"\"NaN"},"geometry":{"type":"LineString","coordinates":[[0,0,NaN],[1,1,5]]}},
		{"type":"Point","coordinates":[NaN, NaN]}]`))
	if got := written(t, l, false); !strings.Contains(got, `{"a":null,"b":"-Infinity","c":"\"NaN"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,1,5]]}`) ||
		l.Features[1].Geometry != nil {
		t.Error(got)
	}
}

func TestAHoleOutsideItsPolygonIsAPart(t *testing.T) {
	box := func(x, size float64) orb.Ring {
		return orb.Bound{Min: orb.Point{x, x}, Max: orb.Point{x + size, x + size}}.ToRing()
	}
	for want, polygon := range map[string]orb.Polygon{
		"96 1 false": {box(0, 10), box(0, 2)}, "105 2 true": {box(0, 10), box(1, 2), box(20, 3)}, "96 1 true": {box(1, 2), box(0, 10)},
	} {
		if nested, changed := Nest(polygon); fmt.Sprint(planar.Area(nested), len(nested), changed) != want {
			t.Errorf("%v, %t; want %s", nested, changed, want)
		}
	}
}

func fuzzFile(f *testing.F, seeds ...string) {
	for _, path := range seeds {
		data, _ := os.ReadFile(path)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		layers, err := parse(t.Context(), data, 0)
		for i := 0; i < len(layers) && err == nil; i++ {
			if layers[i].Err == nil {
				roundTrip(t, layers[i])
			}
		}
	})
}

func FuzzKML(f *testing.F) { fuzzFile(f, put(f, "e.kml", earthFile), convert(f, "s.kml", "-f", "KML")) }

func FuzzFlatGeobuf(f *testing.F) {
	fuzzFile(f, convertFrom(f, shapeTable(f, "CURVEPOLYGON"), "s.fgb"), convertFrom(f, shapeTable(f, "POLYGONZ"), "s.fgb"))
}

func FuzzZip(f *testing.F) {
	fuzzFile(f, zipOf(f, put(f, "e.kml", earthFile), put(f, "e.json", esriCurves)), convert(f, "s.shp.zip"))
}

func FuzzGeoPackage(f *testing.F) { fuzzFile(f, convert(f, "s.gpkg", "-lco", "SPATIAL_INDEX=NO")) }

func geodatabaseFiles(tb testing.TB) (table, index []byte) {
	folder := convertFrom(tb, shapeTable(tb, "MULTISURFACEZM"), "s.gdb", "-f", "OpenFileGDB", "-nlt", "MULTISURFACEZM", "-oo", "KEEP_GEOM_COLUMNS=NO")
	table, _ = os.ReadFile(filepath.Join(folder, "a00000009.gdbtable"))
	index, _ = os.ReadFile(filepath.Join(folder, "a00000009.gdbtablx"))
	return table, index
}

func FuzzGeodatabase(f *testing.F) {
	table, index := geodatabaseFiles(f)
	f.Add(table, index[:32], index[len(index)-16:])
	f.Fuzz(func(t *testing.T, table, head, tail []byte) {
		if l := new(Layer); l.parseGDBTable(t.Context(), table, slices.Concat(head, index[32:len(index)-16], tail)) == nil {
			roundTrip(t, l)
		}
	})
}
