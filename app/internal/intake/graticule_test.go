package intake

import (
	"math"
	"testing"

	"greenup/internal/testkit/testenv"
)

// In Albers a meridian leans toward the central one by its distance from that, times the cone's constant.
func TestTheArrowShowsTrueNorth(t *testing.T) {
	sources, err := Read(t.Context(), []string{testenv.Data(t, "data/tsa24/stands.shp")}, WatershedDemo)
	if err != nil {
		t.Fatal(err)
	}
	f, err := Survey(t.Context(), sources, sources.Settings, Unreported)
	if err != nil {
		t.Fatal(err)
	}
	const degree = math.Pi / 180
	cone := (math.Sin(50*degree) + math.Sin(58.5*degree)) / 2
	if grid, _ := f.Graticule(); math.Abs(grid.North/degree+cone*(126-124.21)) > 0.02 || grid.Degrees {
		t.Errorf("north is %g° from the top", grid.North/degree)
	}
}
