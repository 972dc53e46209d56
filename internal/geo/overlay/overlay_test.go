package overlay

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"
	"gonum.org/v1/gonum/floats"

	"greenup/geo/layer"
	"greenup/internal/testkit/planetest"
	"greenup/internal/testkit/testenv"
)

var flat = Gauge{Aspect: 1, Area: func(p orb.Polygon) float64 { return math.Abs(planar.Area(p)) }}

func TestSharesOfSimpleShapes(t *testing.T) {
	box, line := planetest.Box, planetest.Line
	holed := orb.MultiPolygon{{box(-50, -50, 150, 150)[0][0], box(10, 10, 60, 30)[0][0]}}
	for name, c := range map[string]struct {
		zones []Zone
		want  []float64
	}{
		"the same ground":     {[]Zone{{Polygons: box(0, 0, 100, 100)}}, []float64{1}},
		"only a shared edge":  {[]Zone{{Polygons: box(100, 0, 200, 100)}}, []float64{0}},
		"all round it":        {[]Zone{{Polygons: box(-500, -500, 500, 500)}}, []float64{1}},
		"with a hole":         {[]Zone{{Polygons: holed}}, []float64{0.9}},
		"overlapping parts":   {[]Zone{{Polygons: append(box(0, 0, 30, 100), box(20, 0, 40, 100)...)}}, []float64{0.4}},
		"a level stream":      {[]Zone{{Lines: orb.MultiLineString{line(-50, 33, 40, 33, 150, 33)}, Distance: 0.5}}, []float64{0.01}},
		"a stream that ends":  {[]Zone{{Lines: orb.MultiLineString{line(20, 20, 50, 60)}, Distance: 10}}, []float64{0.1 + math.Pi/100}},
		"a nest in a corner":  {[]Zone{{Lines: orb.MultiLineString{line(0, 0)}, Distance: 20}}, []float64{math.Pi / 100}},
		"one zone on another": {[]Zone{{Polygons: box(0, 0, 50, 100)}, {}, {Lines: orb.MultiLineString{line(45, -20, 45, 120)}, Distance: 15}}, []float64{0.5, 0, 0.1}},
	} {
		shares, err := Cover(t.Context(), []orb.MultiPolygon{box(0, 0, 100, 100), box(9000, 0, 9100, 100)}, c.zones)
		if err != nil || !floats.EqualApprox(shares[0], c.want, 2e-6) || shares[1] != nil {
			t.Errorf("%s: %v, want %v (%v)", name, shares, c.want, err)
		}
	}
}

// judge has GDAL run a query on a layer f, whose features have the numbers n, and returns its rows.
func judge(t *testing.T, features []orb.Geometry, numbers []int, query string) []map[string]float64 {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f.geojson")
	var text bytes.Buffer
	if err := layer.WriteGeoJSON(&text, nil, len(features), func(i int) layer.Placed {
		return layer.Placed{Feature: layer.Feature{Geometry: features[i], Properties: layer.Properties{{Name: "n", Value: layer.Number(float64(numbers[i]))}}}}
	}); err != nil || os.WriteFile(path, text.Bytes(), 0o600) != nil {
		t.Fatal(err)
	}
	return planetest.Convert(t, "-dialect", "sqlite", "-sql", query, path).Rows
}

func realStands(t *testing.T) []orb.MultiPolygon {
	return planetest.Convert(t, testenv.Data(t, "data/tsa24/stands.shp")).Blocks
}

func TestCoverAgreesWithGDAL(t *testing.T) {
	blocks, random := realStands(t), rand.New(rand.NewPCG(1, 2))
	zone := Zone{Distance: 22.5}
	for i := 0; i < len(blocks); i += 5 {
		p, heading := blocks[i][0][0][0], 7*random.Float64()
		var stream orb.LineString
		for range 1 + random.IntN(30) {
			heading += random.NormFloat64() / 2
			p = orb.Point{p[0] + 40*math.Cos(heading), p[1] + 40*math.Sin(heading)}
			stream = append(stream, p)
		}
		zone.Lines = append(zone.Lines, append(stream, p))
	}
	var parks orb.MultiPolygon // some stands themselves, and some moved a little
	for i := 3; i < len(blocks); i += 9 {
		parks = append(parks, project.Polygon(blocks[i][0].Clone(), func(p orb.Point) orb.Point { return orb.Point{p[0] + float64(i%2*37), p[1]} }))
	}
	shares, err := Cover(t.Context(), blocks, []Zone{{Polygons: parks}, zone})
	if err != nil {
		t.Fatal(err)
	}
	features, numbers := []orb.Geometry{parks, zone.Lines}, []int{0, 1}
	for i, b := range blocks {
		features, numbers = append(features, b), append(numbers, 2+i)
	}
	rows := judge(t, features, numbers, `WITH a AS MATERIALIZED (SELECT ST_UnaryUnion(geometry) g FROM f WHERE n = 0),
		b AS MATERIALIZED (SELECT ST_Union(g, ST_Buffer(geometry, 22.5, 200)) g FROM f, a WHERE n = 1)
		SELECT COALESCE(ST_Area(ST_Intersection(geometry, a.g)), 0) / ST_Area(geometry) AS first,
		COALESCE(ST_Area(ST_Intersection(geometry, b.g)), 0) / ST_Area(geometry) AS both FROM f, a, b WHERE n > 1 ORDER BY n`)
	partly := 0
	for b, row := range rows {
		got := slices.Concat(shares[b], []float64{0, 0})
		if tolerance := 2e-6 + 1e-4*row["both"]; math.Abs(got[0]-row["first"]) > tolerance || math.Abs(got[0]+got[1]-row["both"]) > tolerance {
			t.Errorf("block %d: %v, want %v", b, shares[b], row)
		}
		if row["both"] > 0.001 && row["both"] < 0.999 {
			partly++
		}
	}
	if len(rows) != len(blocks) || partly < 80 {
		t.Errorf("%d blocks were judged, and %d are partly covered", len(rows), partly)
	}
}

func TestPiecesOfSimpleShapes(t *testing.T) {
	box := planetest.Box
	for name, c := range map[string]struct {
		block     orb.MultiPolygon
		limit     float64
		pieces    int
		perimeter float64 // of them all, at most
	}{
		"small enough":       {box(0, 0, 100, 100), 1e4, 1, 400},
		"exactly twice":      {box(0, 0, 200, 100), 1e4, 2, 800},
		"a square in four":   {box(0, 0, 200, 200), 1.1e4, 4, 1600},
		"a strip":            {box(0, 0, 700, 100), 1e4, 7, 2800},
		"a horseshoe":        {planetest.Polygon(0, 0, 300, 0, 300, 400, 200, 400, 200, 100, 100, 100, 100, 400, 0, 400), 3e4, 3, 2400},
		"a ring":             {orb.MultiPolygon{{box(0, 0, 300, 300)[0][0], box(100, 100, 200, 200)[0][0]}}, 4e4, 2, 2000},
		"two parts, a speck": {slices.Concat(box(0, 0, 150, 100), box(900, 0, 1050, 100), box(1100, 0, 1110, 10)), 1e4, 4, 1440},
	} {
		pieces := Split(t.Context(), c.block, c.limit, flat)
		var area, perimeter float64
		for _, piece := range pieces {
			if area, perimeter = area+planar.Area(piece), perimeter+planar.Length(piece); planar.Area(piece) > c.limit*1.000001 {
				t.Errorf("%s: a piece has %g", name, planar.Area(piece))
			}
		}
		if len(pieces) != c.pieces || perimeter > 1.005*c.perimeter || math.Abs(area/planar.Area(c.block)-1) > 1e-9 {
			t.Errorf("%s: %d pieces with an area of %g and a perimeter of %g", name, len(pieces), area, perimeter)
		}
	}
}

func TestDegreesAreCutAsTheGroundIs(t *testing.T) {
	// Wider than tall in its coordinates, but taller than wide on the ground.
	pieces := Split(t.Context(), planetest.Box(0, 0, 3, 2), 3, Gauge{Aspect: 0.4, Area: flat.Area})
	if box := pieces[0].Bound(); len(pieces) != 2 || box.Right()-box.Left() != 3 {
		t.Error(pieces)
	}
}

func TestRealStandsSplitIntoValidPieces(t *testing.T) {
	roundness := func(p orb.MultiPolygon) float64 { return 4 * math.Pi * math.Pow(planar.Area(p)/planar.Length(p), 2) } // Polsby-Popper, times the area
	for _, limit := range []float64{1.5e4, 8e4} {
		blocks := realStands(t)
		var features []orb.Geometry
		var stands []int
		var uneven int
		var before, after float64
		for b, block := range blocks {
			features, stands, before = append(features, block), append(stands, -1-b), before+roundness(block)
			var areas []float64
			for _, piece := range Split(t.Context(), block, limit, flat) {
				features, stands, areas, after = append(features, piece), append(stands, b), append(areas, planar.Area(piece)), after+roundness(piece)
			}
			if slices.Max(areas) > limit*1.000001 {
				t.Errorf("stand %d has pieces of %.0f under a limit of %g", b, areas, limit)
			}
			if slices.Min(areas) < 0.7*slices.Max(areas) {
				uneven++
			}
		}
		if uneven > 4 || after < 1.5*before {
			t.Errorf("%d stands have uneven pieces, and compactness went from %g to %g", uneven, before, after)
		}
		rows := judge(t, features, stands, `WITH p AS MATERIALIZED (SELECT n, MIN(ST_IsValid(geometry)) valid, SUM(ST_Area(geometry)) area, ST_Union(geometry) g
			FROM f WHERE n >= 0 GROUP BY n) SELECT p.n, valid, ST_IsValid(geometry) AS was, area / ST_Area(geometry) AS share,
			COALESCE(ST_Area(ST_SymDifference(geometry, g)), 0) / area AS stray FROM f JOIN p ON f.n = -1 - p.n`)
		for _, row := range rows {
			if row["valid"] < row["was"] || math.Abs(row["share"]-1) > 1e-7 || row["stray"] > 1e-7 || len(rows) != len(blocks) {
				t.Errorf("under a limit of %g: %v", limit, row)
			}
		}
	}
}

func FuzzSplit(f *testing.F) {
	f.Add([]byte{0, 0, 90, 0, 90, 90, 40, 20, 0, 90}, []byte{10, 5, 30, 5, 20, 15}, uint8(5))
	f.Add([]byte{0, 0, 90, 0, 90, 90, 40, 20, 0, 90}, []byte{0, 0, 0, 255, 20, 242}, uint8(5)) // the hole lies outside
	f.Fuzz(func(t *testing.T, shell, hole []byte, count uint8) {
		var polygon orb.Polygon
		for _, corners := range [][]byte{shell, hole} {
			var ring orb.Ring
			for i := 1; i < min(len(corners), 60); i += 2 {
				ring = append(ring, orb.Point{float64(corners[i-1]), float64(corners[i])})
			}
			if len(ring) > 2 {
				polygon = append(polygon, append(ring, ring[0]))
			}
		}
		if polygon == nil || flat.Area(polygon) < 1 {
			return
		}
		var area float64
		for _, piece := range Split(t.Context(), orb.MultiPolygon{polygon}, flat.Area(polygon)/float64(1+count%20), flat) {
			area += areaOf(piece[0])
		}
		if want := areaOf(wound(polygon)); math.Abs(area-want) > 1e-5*math.Abs(want)+1e-9 {
			t.Errorf("the pieces have %g of %g", area, want)
		}
	})
}

func TestASmallPartJoinsTheNearestPieceWithRoom(t *testing.T) {
	box := func(x, width float64) orb.Polygon {
		return orb.Bound{Min: orb.Point{x, 0}, Max: orb.Point{x + width, 1}}.ToPolygon()
	}
	gauge := Gauge{Area: func(p orb.Polygon) float64 { return planar.Area(p) }, Aspect: 1}
	block := orb.MultiPolygon{box(40, 2), box(100, 7), box(30, 9), box(60, 8), box(44, 3), box(47.5, 1.5)}
	var areas []float64
	for _, piece := range Split(t.Context(), block, 10, gauge) {
		areas = append(areas, planar.Area(piece))
	}
	if !slices.Equal(areas, []float64{9, 10, 10, 1.5}) {
		t.Errorf("the pieces have %v", areas)
	}
	flawed := append(box(0, 4), orb.Ring{{1, 0.5}, {1, 0.5}, {2, 0.5}}, orb.Ring{{1, 0.25}, {3, 0.25}, {3, 0.75}, {1, 0.25}})
	if tidy := wound(flawed); len(tidy) != 2 || areaOf(tidy) != 3.5 {
		t.Errorf("with a hole of no size left out, it is %v", tidy)
	}
}
