package scenery

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"

	"greenup/app/internal/units"
	"greenup/internal/words"
)

// No land lies outside these elevations, in metres. Files use values beyond them for missing cells.
const lowestLand, highestLand = -500, 9000

// A Terrain is a raster of elevations on the plane.
type Terrain struct {
	*placed
	metres float32 // in a unit of its values
	voids  bool    // it uses 0 for missing cells
	lighting
	day, night       *Picture
	inMetres, inFeet func() *Contours
}

// OpenTerrain opens a GeoTIFF of elevations. Their unit is "m", "ft", or "" to go by the file.
func OpenTerrain(path, unit string, plane Plane) (*Terrain, error) {
	r, err := plane.place(path)
	if err != nil {
		return nil, err
	}
	if r.file.IsImage() {
		return nil, fmt.Errorf("%s holds colours, not elevations; give it with --background", path)
	}
	t := &Terrain{placed: r}
	window, step := t.sampleWindow(plane)
	values, err := r.file.Values(context.Background(), window, step)
	if err != nil {
		return nil, err
	}
	t.metres = float32(cmp.Or(map[string]float64{"m": 1, "ft": units.Foot}[unit], r.file.Unit))
	if t.metres == 0 {
		t.guessUnit(path, values)
	}
	impossible, zeros := t.clean(values, ceilDiv(window.Dx(), step))
	count := func(n int) string {
		if step > 1 {
			return "about " + words.Count(n*step*step, "cell")
		}
		return words.Count(n, "cell")
	}
	if t.voids = zeros > 0; t.voids {
		t.warn(fmt.Sprintf("%s has %s of 0 that the ground around does not lead down to; "+
			"they are taken for missing, not for sea level.",
			path, count(zeros)))
	}
	if impossible > 0 {
		t.warn(fmt.Sprintf("%s has %s at an elevation that no land has; they are taken for missing.", path,
			count(impossible)))
	}
	if near := t.Window(plane.Forest); !near.Empty() && !t.cover(plane.Forest).Inset(2).In(t.bounds) {
		t.warn(path + " ends within the extent of the blocks.")
	}
	t.lighting = t.light(field{values, ceilDiv(window.Dx(), step), window.Min, step}, plane)
	t.day, t.night = t.relief(byDay), t.relief(byNight)
	if err := t.prepareContours(plane.Forest); err != nil {
		return nil, err
	}
	return t, nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// sampleWindow returns the cells to judge the terrain by: all of a small one, and otherwise some under the forest.
func (t *Terrain) sampleWindow(plane Plane) (window image.Rectangle, step int) {
	const most, mostEffort = 2048, 64
	window = t.bounds
	if near := t.Window(plane.Forest); window.Dx()*window.Dy() > most*most && !near.Empty() {
		window = near
	}
	step = ceilDiv(max(window.Dx(), window.Dy()), most)
	if t.file.Effort(step) > mostEffort {
		middle := window.Min.Add(window.Size().Div(2))
		return image.Rectangle{middle, middle}.Inset(-most / 2).Intersect(window), 1
	}
	return window, step
}

// guessUnit takes elevations for feet where the raster's own coordinates are, or where they are too high for metres.
func (t *Terrain) guessUnit(path string, values []float32) {
	const doubt = " does not say the unit of its elevations; they are taken for feet, as %s. " +
		"--terrain-unit says otherwise."
	high, across := 0, 0.0
	for _, v := range values {
		if v > highestLand && v*units.Foot < highestLand && v != 9999 {
			high++
		}
	}
	if t.system != nil {
		across, _ = t.system.Metres()
	}
	switch t.metres = units.Foot; {
	case math.Abs(across-units.Foot) < 1e-4:
		t.warn(path + fmt.Sprintf(doubt, "its coordinates are in feet"))
	case high > len(values)/1000:
		t.warn(path + fmt.Sprintf(doubt, "they are too high for metres"))
	default:
		t.metres = 1
	}
}

// Elevations returns a window's, row by row, in metres, with NaN for those that are missing.
// A step of k gives one for each k by k cells.
func (t *Terrain) Elevations(ctx context.Context, window image.Rectangle, step int) ([]float32, error) {
	values, err := t.file.Values(ctx, window, step)
	if err == nil {
		t.clean(values, ceilDiv(window.Dx(), step))
	}
	return values, err
}

// clean puts values in metres, and counts the two kinds that it takes for missing although the file does not say so.
func (t *Terrain) clean(values []float32, width int) (impossible, zeros int) {
	for i, v := range values {
		if values[i] = v * t.metres; values[i] < lowestLand || values[i] > highestLand {
			values[i], impossible = missing, impossible+1
		}
	}
	return impossible, markVoids(values, width, t.voids)
}
