package picture

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"

	"greenup/canvas"
)

// A shade is a colour, written 0xrrggbb, and the number of pixels that have it.
type shade struct {
	colour uint32
	pixels int
}

func (s shade) channel(c int) int { return int(s.colour >> (16 - 8*c) & 0xff) }

// reduceColours keeps an image's commonest colours exactly, so that flat fills neither dither nor flicker.
// The others, which relief and imagery have by the thousand, are sorted into groups that share their mean.
func reduceColours(img *image.RGBA) *image.Paletted {
	const all, exact = 256, 48
	at := func(i int) uint32 {
		return uint32(img.Pix[4*i])<<16 | uint32(img.Pix[4*i+1])<<8 | uint32(img.Pix[4*i+2])
	}
	reduced := image.NewPaletted(img.Rect, nil)
	counts := map[uint32]int{}
	for i := range reduced.Pix {
		counts[at(i)]++
	}
	var shades []shade
	for _, c := range slices.Sorted(maps.Keys(counts)) {
		shades = append(shades, shade{c, counts[c]})
	}
	slices.SortStableFunc(shades, func(a, b shade) int { return b.pixels - a.pixels })
	var groups []group
	for i := range min(len(shades), exact) {
		groups = append(groups, groupOf(shades[i:i+1]))
	}
	if len(shades) > exact {
		groups = append(groups, groupOf(shades[exact:]))
	}
	for len(groups) < min(all, len(shades)) {
		slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.spread, a.spread) })
		lower, upper := groups[0].split()
		groups = append(groups[1:], lower, upper)
	}
	places := make(map[uint32]uint8, len(shades))
	for i, g := range groups {
		mean := canvas.RGB(uint32(g.mean[0]+0.5)<<16 | uint32(g.mean[1]+0.5)<<8 | uint32(g.mean[2]+0.5))
		reduced.Palette = append(reduced.Palette, color.Color(mean))
		for _, s := range g.shades {
			places[s.colour] = uint8(i)
		}
	}
	for i := range reduced.Pix {
		reduced.Pix[i] = places[at(i)]
	}
	return reduced
}

type group struct {
	shades []shade
	mean   [3]float64
	widest int     // channel
	spread float64 // the sum of squares about the mean in that
}

func groupOf(shades []shade) group {
	g := group{shades: shades}
	for c := range g.mean {
		var pixels, sum int
		for _, s := range shades {
			pixels, sum = pixels+s.pixels, sum+s.pixels*s.channel(c)
		}
		spread := 0.0
		g.mean[c] = float64(sum) / float64(pixels)
		for _, s := range shades {
			off := float64(s.channel(c)) - g.mean[c]
			spread += float64(s.pixels) * off * off
		}
		if spread > g.spread {
			g.widest, g.spread = c, spread
		}
	}
	return g
}

// split divides a group of several shades at the mean of its widest channel.
func (g group) split() (lower, upper group) {
	below := 0
	for i, s := range g.shades {
		if float64(s.channel(g.widest)) <= g.mean[g.widest] {
			g.shades[i], g.shades[below] = g.shades[below], s
			below++
		}
	}
	return groupOf(g.shades[:below]), groupOf(g.shades[below:])
}
