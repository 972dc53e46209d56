package crs

import (
	"fmt"

	"github.com/paulmach/orb"
)

const (
	foot   = 0.3048
	usFoot = 1200.0 / 3937
)

var geographic = map[int]string{
	4326: "WGS 84", 4979: "WGS 84", 4269: "NAD83", 4617: "NAD83(CSRS)", 4152: "NAD83(HARN)", 6318: "NAD83(2011)",
	4258: "ETRS89", 4619: "SWEREF99", 4283: "GDA94", 7844: "GDA2020", 4167: "NZGD2000", 4674: "SIRGAS 2000", 5360: "SIRGAS-Chile",
}

// utmSeries are runs of codes for consecutive UTM zones.
var utmSeries = []struct {
	name                string
	code, zone, endZone int
	south               bool
	ellipsoid           ellipsoid
}{
	{"WGS 84", 32601, 1, 60, false, wgs84}, {"WGS 84", 32701, 1, 60, true, wgs84},
	{"NAD83", 26901, 1, 23, false, grs80}, {"NAD27", 26701, 1, 22, false, clarke}, {"NAD83(2011)", 6330, 1, 19, false, grs80},
	{"NAD83(HARN)", 3740, 10, 19, false, grs80},
	{"NAD83(CSRS)", 3154, 7, 10, false, grs80}, {"NAD83(CSRS)", 2955, 11, 13, false, grs80}, {"NAD83(CSRS)", 3158, 14, 16, false, grs80},
	{"NAD83(CSRS)", 2958, 17, 21, false, grs80},
	{"ETRS89", 25828, 28, 37, false, grs80}, {"ED50", 23028, 28, 38, false, hayford},
	{"SWEREF99", 3006, 33, 33, false, grs80}, {"ETRS89 TM35FIN", 3067, 35, 35, false, grs80},
	{"GDA94", 28348, 48, 58, true, grs80}, {"GDA2020", 7846, 46, 59, true, grs80},
	{"SIRGAS 2000", 31977, 17, 25, true, grs80}, {"SIRGAS-Chile", 5361, 19, 19, true, grs80}, {"SIRGAS-Chile", 5362, 18, 18, true, grs80},
	{"SIRGAS-Chile 2016", 9154, 18, 19, true, grs80}, {"PSAD56", 24877, 17, 22, true, hayford},
}

// A grid is a projection on the GRS 80 ellipsoid. Angles are degrees, and the false origin is in metres.
type grid struct {
	name               string
	method             byte // 'A' Albers, 'L' Lambert conic, 'T' transverse Mercator
	meridian, latitude float64
	first, second      float64 // standard parallels; for 'T', first is the scale
	east, north, unit  float64
}

var grids = map[int]grid{
	3005:  {"NAD83 / BC Albers", 'A', -126, 45, 50, 58.5, 1e6, 0, 1},
	3153:  {"NAD83(CSRS) / BC Albers", 'A', -126, 45, 50, 58.5, 1e6, 0, 1},
	3578:  {"NAD83 / Yukon Albers", 'A', -132.5, 59, 61 + 2.0/3, 68, 5e5, 5e5, 1},
	3400:  {"NAD83 / Alberta 10-TM (Forest)", 'T', -115, 0, 0.9992, 0, 5e5, 0, 1},
	3402:  {"NAD83(CSRS) / Alberta 10-TM (Forest)", 'T', -115, 0, 0.9992, 0, 5e5, 0, 1},
	3161:  {"NAD83 / Ontario MNR Lambert", 'L', -85, 0, 44.5, 53.5, 930e3, 6430e3, 1},
	32198: {"NAD83 / Quebec Lambert", 'L', -68.5, 44, 60, 46, 0, 0, 1},
	6623:  {"NAD83 / Quebec Albers", 'A', -68.5, 44, 60, 46, 0, 0, 1},
	3978:  {"NAD83 / Canada Atlas Lambert", 'L', -95, 49, 49, 77, 0, 0, 1},
	3979:  {"NAD83(CSRS) / Canada Atlas Lambert", 'L', -95, 49, 49, 77, 0, 0, 1},
	3347:  {"NAD83 / Statistics Canada Lambert", 'L', -91 - 52.0/60, 63.390675, 49, 77, 62e5, 3e6, 1},
	5070:  {"NAD83 / Conus Albers", 'A', -96, 23, 29.5, 45.5, 0, 0, 1},
	6350:  {"NAD83(2011) / Conus Albers", 'A', -96, 23, 29.5, 45.5, 0, 0, 1},
	3338:  {"NAD83 / Alaska Albers", 'A', -154, 50, 55, 65, 0, 0, 1},
	3310:  {"NAD83 / California Albers", 'A', -120, 0, 34, 40.5, 0, -4e6, 1},
	2225:  {"NAD83 / California zone 1 (ftUS)", 'L', -122, 39 + 1.0/3, 41 + 2.0/3, 40, 2e6, 5e5, usFoot},
	2992:  {"NAD83 / Oregon GIC Lambert (ft)", 'L', -120.5, 41.75, 43, 45.5, 4e5, 0, foot},
	2994:  {"NAD83(HARN) / Oregon GIC Lambert (ft)", 'L', -120.5, 41.75, 43, 45.5, 4e5, 0, foot},
	6557:  {"NAD83(2011) / Oregon GIC Lambert (ft)", 'L', -120.5, 41.75, 43, 45.5, 4e5, 0, foot},
	2269:  {"NAD83 / Oregon North (ft)", 'L', -120.5, 43 + 2.0/3, 46, 44 + 1.0/3, 25e5, 0, foot},
	2270:  {"NAD83 / Oregon South (ft)", 'L', -120.5, 41 + 2.0/3, 44, 42 + 1.0/3, 15e5, 0, foot},
	2285:  {"NAD83 / Washington North (ftUS)", 'L', -120 - 5.0/6, 47, 48 + 11.0/15, 47.5, 5e5, 0, usFoot},
	2286:  {"NAD83 / Washington South (ftUS)", 'L', -120.5, 45 + 1.0/3, 47 + 1.0/3, 45 + 5.0/6, 5e5, 0, usFoot},
	2926:  {"NAD83(HARN) / Washington North (ftUS)", 'L', -120 - 5.0/6, 47, 48 + 11.0/15, 47.5, 5e5, 0, usFoot},
	2927:  {"NAD83(HARN) / Washington South (ftUS)", 'L', -120.5, 45 + 1.0/3, 47 + 1.0/3, 45 + 5.0/6, 5e5, 0, usFoot},
	32100: {"NAD83 / Montana", 'L', -109.5, 44.25, 49, 45, 6e5, 0, 1},
	3071:  {"NAD83(HARN) / Wisconsin TM", 'T', -90, 0, 0.9996, 0, 52e4, -448e4, 1},
	2193:  {"NZGD2000 / New Zealand TM", 'T', 173, 0, 0.9996, 0, 16e5, 1e7, 1},
	3577:  {"GDA94 / Australian Albers", 'A', 132, 0, -18, -36, 0, 0, 1},
	9473:  {"GDA2020 / Australian Albers", 'A', 132, 0, -18, -36, 0, 0, 1},
	3112:  {"GDA94 / Geoscience Australia Lambert", 'L', 134, 0, -18, -36, 0, 0, 1},
	3111:  {"GDA94 / Vicgrid", 'L', 145, -37, -36, -38, 25e5, 25e5, 1},
	7899:  {"GDA2020 / Vicgrid", 'L', 145, -37, -36, -38, 25e5, 25e5, 1},
	3308:  {"GDA94 / NSW Lambert", 'L', 147, -33.25, -30.75, -35.75, 93e5, 45e5, 1},
	2154:  {"RGF93 / Lambert-93", 'L', 3, 46.5, 49, 44, 7e5, 66e5, 1},
	2157:  {"IRENET95 / Irish TM", 'T', -8, 53.5, 0.99982, 0, 6e5, 75e4, 1},
	2180:  {"ETRF2000-PL / CS92", 'T', 19, 0, 0.9993, 0, 5e5, -53e5, 1},
	3059:  {"LKS92 / Latvia TM", 'T', 24, 0, 0.9996, 0, 5e5, -6e6, 1},
	3057:  {"ISN93 / Lambert 1993", 'L', -19, 65, 64.25, 65.75, 5e5, 5e5, 1},
}

// byCode returns the CRS with an EPSG code, or nil.
func byCode(code int) *CRS {
	if name, ok := geographic[code]; ok {
		return &CRS{Name: name}
	}
	if g, ok := grids[code]; ok {
		return g.crs(grs80)
	}
	for _, s := range utmSeries {
		if zone := s.zone + code - s.code; zone >= s.zone && zone <= s.endZone {
			g := grid{fmt.Sprintf("%s / UTM zone %dN", s.name, zone), 'T', float64(6*zone - 183), 0, 0.9996, 0, 5e5, 0, 1}
			if s.south {
				g.name, g.north = g.name[:len(g.name)-1]+"S", 1e7
			}
			return g.crs(s.ellipsoid)
		}
	}
	switch code {
	case 4267:
		return &CRS{Name: "NAD27", OldDatum: true}
	case 3857, 900913, 102100:
		return &CRS{Name: "WGS 84 / Pseudo-Mercator", projection: mercator{ellipsoid{wgs84.a, 0}, wgs84.a}, unit: 1}
	case 3395:
		return &CRS{Name: "WGS 84 / World Mercator", projection: mercator{wgs84, wgs84.a}, unit: 1}
	}
	return nil
}

func (g grid) crs(el ellipsoid) *CRS {
	c := &CRS{Name: g.name, meridian: g.meridian, origin: orb.Point{g.east, g.north}, unit: g.unit, OldDatum: el.a != wgs84.a}
	switch g.method {
	case 'A':
		c.projection = newAlbers(el, g.latitude*degree, g.first*degree, g.second*degree)
	case 'L':
		c.projection = newLambert(el, g.latitude*degree, g.first*degree, g.second*degree, 1)
	default:
		c.projection = newTransverse(el, g.latitude*degree, g.first)
	}
	return c
}
