package watershed

import (
	"container/heap"
	"math"
)

// A cell is a place on the hexagonal lattice, in axial coordinates.
type cell struct{ q, r int }

// around are the steps to a cell's neighbours, anticlockwise from the east.
var around = [6]cell{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}}

func (c cell) step(side int) cell { return cell{c.q + around[side%6].q, c.r + around[side%6].r} }

// centre is measured in cell widths.
func (c cell) centre() (x, y float64) {
	return float64(c.q) + float64(c.r)/2, float64(c.r) * math.Sqrt(3) / 2
}

func cellAt(x, y float64) cell {
	r := math.Round(y * 2 / math.Sqrt(3))
	return cell{int(math.Round(x - r/2)), int(r)}
}

// dice give a fixed random number for each list of whole numbers.
type dice uint64

// roll returns a number from 0 up to 1.
func (d dice) roll(keys ...int) float64 {
	h := uint64(d)
	for _, k := range keys {
		h = (h ^ uint64(k) + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>31) * 0x94d049bb133111eb
		h ^= h >> 29
	}
	return float64(h>>11) / (1 << 53)
}

// smooth returns a field from 0 to 1 that varies over about one unit.
func (d dice) smooth(layer int, x, y float64) float64 {
	i, j := math.Floor(x), math.Floor(y)
	u, v := x-i, y-j
	u, v = u*u*(3-2*u), v*v*(3-2*v)
	at := func(di, dj int) float64 { return d.roll(layer, int(i)+di, int(j)+dj) }
	return (at(0, 0)*(1-u)+at(1, 0)*u)*(1-v) + (at(0, 1)*(1-u)+at(1, 1)*u)*v
}

// The layers of randomness.
const (
	layerValley = iota
	layerSlope
	layerGap
	layerWarpX
	layerWarpY
	layerCorner
	layerEdge
	layerAge
	layerSite
	layerBlock
)

// A site is a cell that the road tree reaches.
type site struct {
	cell
	parent int     // among the sites; -1 for the mill's
	climb  float64 // from the valley floor
	block  bool
}

// valleys marks the floors of a main valley and its side valleys, enough for about that many blocks.
func (d dice) valleys(blocks int) map[cell]bool {
	type head struct {
		x, y, heading, left, side float64
		id, next                  int
	}
	length := 1.75 * math.Sqrt(float64(blocks))
	floor, owner := map[cell]bool{{}: true}, map[cell]int{}
	heads := []head{{heading: 0.25, left: length, side: 1, id: 1, next: 4}}
	for i := 0; i < len(heads) && len(floor)*4 < blocks+4; i++ {
		h := heads[i]
		for n := 0; h.left > 0; n, h.left = n+1, h.left-0.5 {
			heading := h.heading + 1.3*(d.smooth(layerValley, float64(n)/14, float64(7*h.id))-0.5)
			h.x, h.y = h.x+0.5*math.Cos(heading), h.y+0.5*math.Sin(heading)
			// Valleys keep apart, which leaves ridges between them.
			zone := cellAt((h.x+3*math.Cos(heading))/4, (h.y+3*math.Sin(heading))/4)
			if other := owner[zone]; other != 0 && other != h.id && n > 12 {
				break
			}
			floor[cellAt(h.x, h.y)], owner[cellAt(h.x/4, h.y/4)] = true, h.id
			if h.next--; h.next < 0 && h.left > 4 && n > 9 {
				roll := d.roll(layerValley, h.id, n)
				heads = append(heads, head{
					h.x, h.y, heading + h.side*(0.9+0.4*roll), 4 + h.left*(0.25+0.2*roll), -h.side, len(heads) + 1, 12,
				})
				h.side, h.next = -h.side, 9+int(6*roll)
			}
		}
	}
	return floor
}

type frontier []offer

type offer struct {
	site
	order float64
}

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].order < f[j].order }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(o any)        { *f = append(*f, o.(offer)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// settle spreads from the mill, first along the valley floors and then up their sides,
// until it has that many blocks. Rock and water are reached last, and bear none.
func (d dice) settle(blocks int) (sites []site) {
	floor := d.valleys(blocks)
	open, taken := frontier{{site: site{parent: -1}}}, map[cell]bool{}
	for blocks > 0 {
		o := heap.Pop(&open).(offer)
		if taken[o.cell] {
			continue
		}
		taken[o.cell] = true
		if o.block {
			blocks--
		}
		sites = append(sites, o.site)
		for side := range around {
			next := offer{site{o.step(side), len(sites) - 1, o.climb, true}, o.order + 1e-6}
			if taken[next.cell] {
				continue
			}
			x, y := next.centre()
			if !floor[next.cell] {
				rise := 0.3 + 1.2*d.smooth(layerSlope, x/4, y/4) + 0.5*d.roll(layerSlope, next.q, next.r, side)
				next.climb, next.order = next.climb+rise, next.order+rise
				if next.block = d.smooth(layerGap, x/1.6, y/1.6) < 0.8; !next.block {
					next.order += 3
				}
			}
			heap.Push(&open, next)
		}
	}
	return sites
}
