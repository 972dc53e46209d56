package watershed

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func TestYieldsAreAsTheyAreDescribed(t *testing.T) {
	type point struct{ volume, sawlog float64 }
	curves := map[string][]point{} // by decade, from the first
	for _, row := range Yields()[1:] {
		volume, _ := strconv.ParseFloat(row[2], 64)
		sawlog, _ := strconv.ParseFloat(row[3], 64)
		curves[row[0]] = append(curves[row[0]], point{volume, sawlog})
	}
	for _, class := range siteClasses {
		natural, planted, thinned := curves[class.name+"-natural"], curves[class.name+"-planted"],
			curves[class.name+"-thinned"]
		share := func(c []point, i int) float64 { return c[i].sawlog / c[i].volume }
		for i := 4; i < 25; i++ {
			if natural[i].volume <= natural[i-1].volume || planted[i].volume <= natural[i].volume ||
				thinned[i].volume >= planted[i].volume ||
				share(natural, i) <= share(natural, i-1) || share(thinned, i) <= share(planted, i) ||
				share(thinned, i) > 0.86 {
				t.Fatalf("%s at %d years: natural %v, planted %v, thinned %v", class.name, 10*i+10, natural[i],
					planted[i], thinned[i])
			}
		}
		if natural[2].sawlog != 0 || math.Abs(natural[24].volume/class.fullVolume-1) > 0.02 ||
			math.Abs(thinned[4].volume/planted[4].volume-0.7) > 0.01 ||
			math.Abs(share(natural, 7)-0.474) > 0.01 || math.Abs(share(thinned, 5)-0.537) > 0.01 ||
			math.Abs(thinned[11].volume/planted[11].volume-0.96) > 0.01 {
			t.Errorf("%s: natural %v, thinned %v", class.name, natural, thinned)
		}
	}
}

func TestCellsTileTheGroundInBlocksOfAboutFifteenHectares(t *testing.T) {
	d, area := dice(5), 0.0
	for i := range 400 {
		c := cell{i%20 - 7, i/20 - 7}
		ring := d.outline(c, 3)
		if area += planar.Area(ring) / 400; cellAt(c.centre()) != c ||
			!planar.RingContains(ring, d.ground(c.centre())) {
			t.Fatalf("%v does not hold its own centre", c)
		}
		for side := range around {
			shared := slices.DeleteFunc(d.outline(c.step(side), 3)[1:],
				func(p orb.Point) bool { return !slices.Contains(ring, p) })
			if len(shared) != 4 {
				t.Fatalf("%v shares %v with its neighbour %d", c, shared, side)
			}
		}
	}
	if math.Abs(area-15e4) > 1e4 {
		t.Errorf("the mean block has %g m²", area)
	}
}

func TestSitesClimbAwayFromTheMill(t *testing.T) {
	for _, want := range []int{1, 30, 900} {
		sites, blocks, onFloor := dice(3).settle(want), 0, 0
		for i, s := range sites[1:] {
			parent := sites[s.parent]
			if s.parent > i || !slices.Contains(around[:], cell{s.q - parent.q, s.r - parent.r}) ||
				s.climb < parent.climb || s.climb > parent.climb+2 {
				t.Fatalf("%+v is reached from %+v", s, parent)
			}
			if s.block {
				blocks++
			}
			if s.climb == 0 {
				onFloor++
			}
		}
		if blocks != want || want > 100 && (onFloor < want/10 || onFloor > want/3) {
			t.Errorf("there are %d blocks of %d, with %d on the valley floors", blocks, want, onFloor)
		}
	}
}
