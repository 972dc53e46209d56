package watershed

import (
	"fmt"
	"math"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/geo/layer"
)

// A siteClass is a quality of ground.
type siteClass struct {
	name       string
	fullVolume float64 // m³/ha that a natural stand tends toward
	pace       float64 // of its growth, a year
	ripe       int     // the age from which it may be cleared
}

var siteClasses = []siteClass{{"poor", 290, 0.021, 80}, {"medium", 420, 0.026, 70}, {"rich", 560, 0.031, 60}}

// standBlock gives a block an age and a curve in the place of values by period.
func (d dice) standBlock(s site, number int, road layer.Value, piecesASide, blocks int) layer.Feature {
	ring := d.outline(s.cell, piecesASide)
	x, y := s.centre()
	roll := func(i int) float64 { return d.roll(layerBlock, s.q, s.r, i) }
	age, origin := d.age(s), "natural"
	if age < 60 {
		origin = "planted"
	}
	height, zone := min(s.climb, 4), "valley"
	if s.climb > 1.2 {
		zone = "upland"
	}
	quality := 0.15 + 0.9*d.smooth(layerSite, x/5, y/5) - 0.07*height + 0.2*(roll(2)-0.5)
	class := siteClasses[int(min(max(quality, 0), 0.99)*float64(len(siteClasses)))]
	harvestable := 1.0
	if roll(4) < 0.04 {
		harvestable = 0
	}
	// Watersheds are runs of the blocks as the main valley passes them, of about a hundred each.
	reach := math.Sqrt(float64(blocks)) * 1.75
	watershed := min(max((x*math.Cos(0.25)+y*math.Sin(0.25))/reach, 0), 0.99) * min(math.Ceil(float64(blocks)/100), 24)
	return layer.Feature{Geometry: orb.Polygon{ring}, Properties: layer.Properties{
		{Name: "id", Value: layer.String(fmt.Sprint("B", number+1))},
		{Name: "road", Value: road},
		{Name: "area_ha", Value: layer.Number(math.Round(math.Abs(planar.Area(ring))/100) / 100)},
		whole("age", age),
		{Name: "curve", Value: layer.String(class.name + "-" + origin)},
		whole("logging_cost", 19+2.5*height+8*roll(3)),
		whole("harvestable", harvestable),
		{Name: "watershed", Value: layer.String(fmt.Sprint("W", int(watershed)+1))},
		{Name: "zone", Value: layer.String(zone)},
	}}
}

// Yields returns an estate's yield table, heading first. Planted stands grow sooner than natural
// ones. Thinned ones take decades to make up the volume, but bear more sawlogs.
func Yields() [][]string {
	rows := [][]string{{"curve", "age", "volume", "sawlog"}}
	tenth := func(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }
	for _, class := range siteClasses {
		for _, origin := range []string{"natural", "planted", "thinned"} {
			for age := 10.0; age <= 250; age += 10 {
				pace, kept, sawn := class.pace, 1.0, 0.75*(1-math.Exp(-max(age-35, 0)/45))
				if origin != "natural" {
					pace *= 1.18
				}
				if origin == "thinned" {
					kept, sawn = 1-0.3*math.Exp(-max(age-50, 0)/35), 0.85*(1-math.Exp(-max(age-30, 0)/30))
				}
				volume := kept * class.fullVolume * math.Pow(1-math.Exp(-pace*age), 3)
				rows = append(rows, []string{
					class.name + "-" + origin, tenth(age), tenth(volume), tenth(volume * sawn),
				})
			}
		}
	}
	return rows
}

// Treatments returns an estate's table of treatments, heading first.
func Treatments() [][]string {
	rows := [][]string{{
		"treatment", "curve", "min_age", "max_age", "removes", "becomes", "age_after", "cost_ha", "cost_m3",
	}}
	for _, class := range siteClasses {
		rows = append(rows, []string{
			"clearcut", class.name + "-*", strconv.Itoa(class.ripe), "", "", class.name + "-planted", "", "850", "",
		})
	}
	for _, class := range siteClasses[1:] {
		rows = append(rows, []string{
			"thin", class.name + "-planted", "30", "50", "30%", class.name + "-thinned", "keep", "120", "3",
		})
	}
	return rows
}

// Targets returns an estate's table of targets, heading first.
func Targets() [][]string {
	return [][]string{
		{"name", "measure", "per", "min_age", "max_age", "periods", "min", "max", "of", "penalty"},
		{"Ending inventory", "standing:volume", "", "", "", "last", "65%", "", "today", ""},
		{"Sawlog supply", "cut:sawlog", "", "", "", "", "85%", "", "previous", ""},
		{"Old forest", "standing:area", "zone", "140", "", "", "20%", "", "area", "400"},
		{"Young forest", "standing:area", "watershed", "", "19", "", "", "22%", "area", "300"},
	}
}
