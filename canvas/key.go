package canvas

import (
	"slices"

	"github.com/paulmach/orb"
)

// key lists the named series, and the band as a series of bars.
func (p *plot) key(colours palette) []Series {
	key := slices.DeleteFunc(slices.Clone(p.Series), func(s Series) bool { return s.Name == "" })
	if p.Band != nil && p.Band.Name != "" {
		key = append(key, Series{Name: p.Band.Name, Colour: mix(colours.panel, bandColour, 0.4)})
	}
	return key
}

// layKey places the key beside the title or, if it is too long for that, in up to three lines
// below it. It returns the height of the last line.
func (p *plot) layKey() (y float64) {
	s, width := p.scale, 0.0
	for _, series := range p.key(palette{}) {
		width += p.small.width(series.Name) + 24*s
	}
	if y = 13 * s; width > 0 && p.heading.width(p.Title)+width+24*s > p.width {
		y += 15 * s
	}
	x := max(p.width-width, 8*s)
	for _, series := range p.key(palette{}) {
		if x+15*s+p.small.width(series.Name) > p.width && x > 8*s {
			if y > 50*s {
				break
			}
			x, y = 8*s, y+15*s
		}
		p.keyAt = append(p.keyAt, orb.Point{x, y})
		x += p.small.width(series.Name) + 24*s
	}
	return y
}

func (d plotter) drawKey() {
	s := d.scale
	for i, series := range d.key(d.palette)[:len(d.keyAt)] {
		x, y := d.keyAt[i][0], d.keyAt[i][1]
		switch c := d.colour(series, -1); series.Kind {
		case Bars, Stacked:
			d.polygon(box(x, y-5*s, 10*s, 10*s), c)
		case Points:
			dot(d, orb.Point{x + 5*s, y}, 8*s, c)
		default:
			d.stroke(segment(x, y, x+10*s, y), pen{colour: c, width: 2 * s})
		}
		d.text(orb.Point{x + 15*s, y}, d.small.shorten(series.Name, d.width-x-15*s), d.small)
	}
}
