package scenery

import (
	"context"
	"image"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/paulmach/orb"

	"greenup/app/internal/units"
	"greenup/canvas"
)

// Contours are lines of equal elevation round a forest, as fine as a map of all of it can show.
type Contours struct {
	*canvas.Shapes
	Interval float64 // metres
}

// Contours returns them at a round interval in metres or in feet, or nil if the ground is level or not known.
func (t *Terrain) Contours(feet bool) *Contours {
	if feet {
		return t.inFeet()
	}
	return t.inMetres()
}

// A field is elevations at every step-th cell of a window.
type field struct {
	heights []float32
	width   int
	corner  image.Point
	step    int
}

// prepareContours reads the ground that a view of the whole forest shows.
func (t *Terrain) prepareContours(forest orb.Bound) (err error) {
	const most, mostCells = 600, 100_000_000 // samples a side, and cells read for them
	size := max(forest.Right()-forest.Left(), forest.Top()-forest.Bottom())
	window := t.Window(forest.Pad(0.6 * size))
	f := field{corner: window.Min, step: max(ceilDiv(max(window.Dx(), window.Dy()), most), 1)}
	if f.width = ceilDiv(window.Dx(), f.step); f.width > 1 && t.file.Effort(f.step)*most*most <= mostCells {
		f.heights, err = t.Elevations(context.Background(), window, f.step)
	}
	in := func(unit float64) func() *Contours {
		return sync.OnceValue(func() *Contours { return t.trace(f, size, unit) })
	}
	t.inMetres, t.inFeet = in(1), in(units.Foot)
	return err
}

func (t *Terrain) trace(f field, size, unit float64) *Contours {
	const across = 30 // about how many a walk over the forest crosses
	rough := f.meanRise() * size * t.cellsPerMetre / across / unit
	if !(rough > 0) {
		return nil
	}
	power := math.Pow(10, math.Floor(math.Log10(max(rough, 1))))
	interval := unit * power * []float64{1, 1, 2, 2, 5, 5, 5, 5, 10, 10, 10}[min(int(rough/power+0.5), 10)]
	lines := f.contours(interval)
	for i, line := range lines {
		for j, p := range line {
			step := float64(f.step)
			line[j] = t.FromCell(orb.Point{
				float64(f.corner.X) + (p[0]+0.5)*step,
				float64(f.corner.Y) + (p[1]+0.5)*step,
			})
		}
		for fineness := f.width; fineness < 400 && fineness < 8*f.width; fineness *= 2 {
			lines[i] = roundOff(lines[i])
		}
	}
	return &Contours{canvas.NewShapes(nil, lines, nil), interval}
}

// meanRise returns the metres from one cell to the next along a row, or NaN.
func (f field) meanRise() float64 {
	var rise, count float64
	for i := 1; i < len(f.heights); i++ {
		if d := f.heights[i] - f.heights[i-1]; d == d && i%f.width > 0 {
			rise, count = rise+math.Abs(float64(d)), count+1
		}
	}
	return rise / count / float64(f.step)
}

// A crossing is where one contour passes between two neighbouring samples.
type crossing struct{ level, below, above int }

// contours returns the lines, in columns and rows of samples. Each square of four samples
// links the crossing by which a contour enters it to the one by which it leaves.
func (f field) contours(interval float64) (lines []orb.LineString) {
	band := func(i int) int { return int(math.Floor(float64(f.heights[i]) / interval)) }
	next, entered := map[crossing]crossing{}, map[crossing]bool{}
	for i := 0; i+f.width+1 < len(f.heights); i++ {
		ring := [4]int{i, i + 1, i + f.width + 1, i + f.width}
		if sum := f.heights[i] + f.heights[ring[1]] + f.heights[ring[2]] + f.heights[ring[3]]; sum != sum ||
			(i+1)%f.width == 0 {
			continue
		}
		for k, low := range ring {
			const steepest = 8 // more between two samples are a cliff, and would only blot the map
			high := ring[(k+1)%4]
			for level := band(low) + 1; level <= min(band(high), band(low)+steepest); level++ {
				last := k + 1
				for band(ring[(last+1)%4]) >= level {
					last++
				}
				out := crossing{level, ring[(last+1)%4], ring[last%4]}
				next[crossing{level, low, high}], entered[out] = out, true
			}
		}
	}
	starts := slices.SortedFunc(maps.Keys(next), func(a, b crossing) int {
		return slices.Compare([]int{a.level, a.below, a.above}, []int{b.level, b.below, b.above})
	})
	for _, loops := range []bool{false, true} { // first the lines that have ends
		for _, c := range starts {
			if _, unused := next[c]; !unused || entered[c] != loops {
				continue
			}
			line := orb.LineString{f.place(c, interval)}
			for to, more := next[c]; more; to, more = next[c] {
				delete(next, c)
				c, line = to, append(line, f.place(to, interval))
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func (f field) place(c crossing, interval float64) orb.Point {
	share := (float64(c.level)*interval - float64(f.heights[c.below])) / float64(f.heights[c.above]-f.heights[c.below])
	at := func(i int) orb.Point { return orb.Point{float64(i % f.width), float64(i / f.width)} }
	return between(at(c.below), at(c.above), share)
}

func between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
}

// roundOff cuts a line's corners.
func roundOff(line orb.LineString) orb.LineString {
	var round orb.LineString
	for i := 1; i < len(line); i++ {
		round = append(round, between(line[i-1], line[i], 0.25), between(line[i-1], line[i], 0.75))
	}
	if first, last := line[0], line[len(line)-1]; first != last {
		return slices.Concat(orb.LineString{first}, round, orb.LineString{last})
	}
	return append(round, round[0])
}
