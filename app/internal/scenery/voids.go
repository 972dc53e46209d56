package scenery

import (
	"math"
	"slices"
)

var missing = float32(math.NaN())

// markVoids takes for missing each patch of zeros that stands for no data, and returns the number of their cells.
//
// Land slopes down to a real shore, so the last step to 0 is like the step before it. The rim of a void is a drop
// that the ground does not lead up to. A patch is a void if a third of its rim is such a drop; one with no rim
// to judge by is a void if others are known.
func markVoids(cells []float32, width int, others bool) (count int) {
	if !slices.Contains(cells, 0) {
		return 0
	}
	const leastDrop = 3 // metres
	height := len(cells) / width
	at := func(x, y int) float32 {
		if x < 0 || y < 0 || x >= width || y >= height {
			return missing
		}
		return cells[y*width+x]
	}
	seen := make([]bool, len(cells))
	var patch []int32
	for first, v := range cells {
		if v != 0 || seen[first] {
			continue
		}
		rim, drops := 0, 0
		patch, seen[first] = append(patch[:0], int32(first)), true
		for i := 0; i < len(patch); i++ {
			x, y := int(patch[i])%width, int(patch[i])/width
			for _, d := range [4][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				next, place := at(x+d[0], y+d[1]), int(patch[i])+d[1]*width+d[0]
				if next == 0 {
					if !seen[place] {
						patch, seen[place] = append(patch, int32(place)), true
					}
				} else if beyond := at(x+2*d[0], y+2*d[1]); beyond+next == beyond+next && beyond != 0 {
					if rim++; max(next, -next) > leastDrop+3*max(beyond-next, next-beyond) {
						drops++
					}
				}
			}
		}
		if rim == 0 && others || rim > 0 && 3*drops >= rim {
			for _, place := range patch {
				cells[place] = missing
			}
			count += len(patch)
		}
	}
	return count
}
