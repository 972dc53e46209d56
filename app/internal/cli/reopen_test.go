package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// comb is squares on both sides of a mill, each with a spur of the same length off one road.
func comb(t *testing.T, properties string, more ...string) string {
	features := []string{road(0, 8, properties), feature("", "Point", "[1100400,1099990]")}
	for n := range 8 {
		x := 1_100_050 + 100*n
		spur := feature(properties, "LineString", fmt.Sprintf("[[%d,1099990],[%d,1100050]]", x, x))
		features = append(features, square(n, values), spur)
	}
	return forest(t, append(features, more...)...)
}

func TestRoadsOfTiedCostsKeepTheirProofThroughAnExport(t *testing.T) {
	loop := feature("", "LineString", "[[1100050,1100050],[1100750,1100050]]")
	for name, file := range map[string]string{"tree": comb(t, ""), "loops": comb(t, "", loop),
		"existing loops": comb(t, `"existing":1`, strings.Replace(loop, "{}", `{"existing":1}`, 1))} {
		export := filepath.Join(t.TempDir(), "plan.geojson")
		solved := summary(t, with(small, "solve", file,
			"--road-cost", "10000", "--haul-cost", "1", "--iterations", "20", "-o", export)...)
		again := summary(t, "check", export)
		if sameFigures(t, solved, again); again.Bound == nil || *again.Bound != *solved.Bound {
			t.Errorf("%s: the bound of %g came back as %v", name, *solved.Bound, again.Bound)
		}
	}
}
