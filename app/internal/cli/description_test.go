package cli

import (
	"strings"
	"testing"
)

func TestAForestHasOneAreaWhereItsColumnIsNotItsPolygons(t *testing.T) {
	file := forest(t, square(0, values+`,"area_ha":0.8`), square(1, values+`,"area_ha":0.7,"harvestable":0`))
	out := succeed(t, with(small, "solve", file, "--iterations", "1")...).out
	contains(t, strings.Join(strings.Fields(out), " "), "2 blocks, 1.5 ha,", "Total area 1.5 ha")
}
