package adjacency

import (
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"

	"greenup/internal/testkit/planetest"
	"greenup/internal/testkit/testenv"
)

func find(tb testing.TB, blocks []orb.MultiPolygon, opts Options) *Result {
	tb.Helper()
	found, err := Find(tb.Context(), blocks, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return found
}

func referenceBlocks(t *testing.T, name string, args ...string) []orb.MultiPolygon {
	t.Helper()
	return planetest.Convert(t, append(args, testenv.Data(t, name))...).Blocks
}

func TestReferenceCounts(t *testing.T) {
	utm := []string{"-t_srs", "EPSG:32610"}
	for _, c := range []struct {
		file  string
		args  []string
		pairs int
	}{
		{"data/tsa24/stands.shp", nil, 349},
		{"data/tsa24/stands-wgs84.geojson", utm, 349},
		{"data/oregon-stands/test_stands.shp", utm, 83},
		{"bench/watershed-219.geojson", nil, 424},
		{"bench/watershed-491.geojson", nil, 934},
	} {
		t.Run(c.file, func(t *testing.T) {
			blocks := referenceBlocks(t, c.file, c.args...)
			for _, snap := range []float64{0, 0.5} {
				found := find(t, blocks, Options{Snap: snap})
				if len(found.Pairs) != c.pairs || len(found.Faults) > 0 {
					t.Errorf("snap %v: %d pairs, want %d; faults %v", snap, len(found.Pairs), c.pairs, found.Faults)
				}
			}
		})
	}
}

// GEOS, inside GDAL's SQLite dialect, measures every two stands that lie near each other.
func TestAgreesWithGEOS(t *testing.T) {
	const file, within = "data/tsa24/stands.shp", 20
	blocks := referenceBlocks(t, file)
	query := fmt.Sprintf(`WITH s AS MATERIALIZED (SELECT rowid AS n, geometry AS g FROM stands)
		SELECT a.n AS a, b.n AS b, ST_Distance(a.g, b.g) AS apart,
		COALESCE(ST_Length(ST_Intersection(ST_Boundary(a.g), ST_Boundary(b.g))), 0.0) AS shared
		FROM s a, s b WHERE a.n < b.n AND MbrIntersects(ST_Expand(a.g, %d), b.g)`, within)
	rows := planetest.Convert(t, "-dialect", "SQLite", "-sql", query, testenv.Data(t, file)).Rows

	lengths := func(opts Options) map[[2]int]float64 {
		m := map[[2]int]float64{}
		for _, p := range find(t, blocks, opts).Pairs {
			m[[2]int{p.A, p.B}] = p.Length
		}
		return m
	}
	exact, touching, near, long := lengths(Options{}), lengths(Options{Corners: true}), lengths(Options{Within: within}), lengths(Options{MinBorder: 100})
	snapped := map[float64]map[[2]int]float64{}
	for _, snap := range []float64{0.1, 0.5, 2, 10, 50} {
		snapped[snap] = lengths(Options{Snap: snap})
	}
	corners := 0
	for _, row := range rows {
		pair := [2]int{int(row["a"]), int(row["b"])}
		apart, shared := row["apart"], row["shared"]
		expect := func(name string, found map[[2]int]float64, want bool) {
			if _, got := found[pair]; got != want {
				t.Errorf("%s: stands %v, %.2f m apart and sharing %.2f m: neighbours %v", name, pair, apart, shared, got)
			}
		}
		if math.Abs(exact[pair]-shared) > 0.01 {
			t.Errorf("stands %v share %.3f m, GEOS says %.3f", pair, exact[pair], shared)
		}
		expect("corners", touching, apart == 0)
		expect("within", near, apart <= within)
		expect("minimum border", long, shared >= 100)
		for snap, found := range snapped {
			if apart == 0 || apart > snap {
				expect(fmt.Sprint("snap ", snap), found, shared > 0)
			}
		}
		if apart == 0 && shared == 0 {
			corners++
		}
	}
	if corners != 36 {
		t.Errorf("GEOS finds %d corner contacts, want 36", corners)
	}
}
