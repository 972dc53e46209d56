package explain

import (
	"testing"

	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
	"greenup/solve/optimize"
)

func TestAnEmptyPlanBlamesNoBlockForALimitThatFollowsTheCut(t *testing.T) {
	for of, blamed := range map[string]int{"first": 0, "previous": 0, "": 1} {
		p, err := projecttest.Pose(t, projecttest.Flags(map[string]string{
			"yields": testenv.Data(t, "bench/estate/curves.csv"), "price": "38", "flow-tolerance": "off", "min-age": "80",
			"targets": `[["measure","max","of"],["cut:volume","1.05","` + of + `"]]`,
		}), testenv.Data(t, "bench/estate/estate-40.geojson"))
		if err != nil {
			t.Fatal(err)
		}
		plan := p.Plan(nil)
		plan.Bounds = &optimize.EstateBounds{}
		if got := Oversized(plan); len(got) != blamed {
			t.Errorf("under a limit of %q: %v", of, got)
		}
	}
}
