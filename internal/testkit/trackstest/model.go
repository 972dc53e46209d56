// Package trackstest makes synthetic Patchworks models, and works out their accounts year by
// year with no code of the product's.
package trackstest

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Years is the length of a period.
const Years = 10

// The accounts that the saved targets limit, besides old forest by zone.
const (
	Harvest = "product.Yield.managed.Total"
	Stock   = "feature.Yield.managed.Total"
)

// A Model is a forest of square blocks in zones, with its tracks and accounts.
type Model struct {
	Periods int

	side     int
	curves   [][][2]float64
	tracks   []*track
	blocks   []block
	zones    int
	accounts []account
}

type track struct {
	unit, state string
	features    []attribute
	treatments  []treatment
}

type attribute struct {
	label, method string
	curve, future int
}

type treatment struct {
	name, adjust                     string
	begin, end, next, offset, retain int
	manual                           bool
	products                         []attribute
}

type block struct {
	zone  int
	parts []part
}

type part struct {
	kind          string
	track, offset int
	area          float64
}

type account struct {
	name, label, group string
	sum                float64
}

var (
	species = []string{"Pine", "Spruce", "Fir", "Cedar", "Aspen"}
	stages  = []struct {
		name     string
		from, to float64
	}{{"young", 0, 19}, {"immature", 20, 79}, {"mature", 80, 139}, {"old", 140, 1000}}
)

// New returns a model of so many blocks.
// It has four tracks for each unit, and five accounts for each zone besides some fifty others.
func New(seed uint64, blocks, units, zones, periods int) *Model {
	r := rand.New(rand.NewPCG(seed, 7))
	m := &Model{Periods: periods, side: int(math.Ceil(math.Sqrt(float64(blocks)))), zones: zones}
	for unit := range units {
		m.addUnit(r, unit)
	}
	for b := range blocks {
		zone, area, age := b*zones/blocks, 4+math.Round(1200*r.Float64())/100, 1+r.IntN(240)
		unit := (zone*7 + r.IntN(max(units/4, 1))) % units
		managed, unmanaged := part{"managed", 4 * unit, age, area}, part{"unmanaged", 4*unit + 3, age, area}
		if age < 40 {
			managed.track++
		}
		switch chance := r.Float64(); {
		case chance < 0.12:
			m.blocks = append(m.blocks, block{zone, []part{unmanaged}})
		case chance < 0.6: // its retention
			unmanaged.area = math.Round(area*7) / 100
			m.blocks = append(m.blocks, block{zone, []part{managed, unmanaged}})
		default:
			m.blocks = append(m.blocks, block{zone, []part{managed}})
		}
	}
	m.addAccounts()
	return m
}

func (m *Model) curve(points ...[2]float64) int {
	m.curves = append(m.curves, points)
	return len(m.curves) - 1
}

func (m *Model) yield(top, rate, share float64) int {
	var points [][2]float64
	for age := 0.0; age <= 300; age += 10 {
		points = append(points, [2]float64{age, math.Round(10*share*top*math.Pow(1-math.Exp(-rate*age), 3)) / 10})
	}
	return m.curve(points...)
}

// addUnit adds a natural track, a planted one, a thinned one and one that is never treated.
func (m *Model) addUnit(r *rand.Rand, unit int) {
	top, rate, first := 250+400*r.Float64(), 0.018+0.016*r.Float64(), len(m.tracks)
	lead, second, one := r.IntN(len(species)), r.IntN(len(species)), m.curve([2]float64{0, 1})
	for i, state := range []string{"natural", "planted", "thinned", "reserve"} {
		top, rate := top*[]float64{1, 1.15, 1.05, 1}[i], rate*[]float64{1, 1.25, 1.25, 1}[i]
		kind := []string{"managed", "unmanaged"}[i/3]
		volumes := func(prefix string, share float64) []attribute {
			return []attribute{
				{label: prefix + "Total", curve: m.yield(top, rate, share)},
				{label: prefix + species[lead], curve: m.yield(top, rate, 0.7*share), method: "A"},
				{label: prefix + species[second], curve: m.yield(top, rate, 0.3*share)},
			}
		}
		t := &track{unit: fmt.Sprint("AU", unit), state: state, features: volumes("feature.Yield."+kind+".", 1)}
		t.features = append(t.features,
			attribute{label: "feature.Area." + kind, curve: one},
			attribute{label: "feature.Share." + kind, curve: one, method: "P"})
		for _, s := range stages {
			shape := m.curve([2]float64{s.from - 1, 0}, [2]float64{s.from, 1},
				[2]float64{s.to, 1}, [2]float64{s.to + 1, 0})
			t.features = append(t.features, attribute{label: "feature.Seral." + s.name, curve: shape})
		}
		products := func(name string, share float64) []attribute {
			return append(volumes("product.Yield.managed.", share),
				attribute{label: "product.Treated." + name, curve: one},
				attribute{label: "product.Entries", curve: one, method: "N"})
		}
		if m.tracks = append(m.tracks, t); kind == "unmanaged" {
			continue
		}
		planting := attribute{label: "product.Cost.Planting", curve: m.curve([2]float64{0, 900}), future: 7}
		t.treatments = []treatment{
			{
				name:     "CC",
				adjust:   "A",
				begin:    60 + r.IntN(30),
				end:      999,
				next:     first + 1,
				products: append(products("CC", 1), planting),
			},
			{
				name:     "Salvage",
				adjust:   "A",
				begin:    20,
				end:      999,
				next:     first + 1,
				offset:   -3,
				manual:   true,
				products: products("Salvage", 0.5),
			},
		}
		if at := 33 + r.IntN(15); state == "planted" && unit%2 == 0 {
			t.treatments = append(t.treatments, treatment{
				name:     "CT",
				adjust:   "R",
				begin:    at,
				end:      at,
				next:     first + 2,
				retain:   20,
				products: products("CT", 0.3),
			})
		}
	}
}

func zoneName(zone int) string { return fmt.Sprint("Zone.", zone+1) }

// Old names the account of a zone's old forest.
func Old(zone int) string { return "feature.Seral.old." + zoneName(zone) }

func (m *Model) addAccounts() {
	seen := map[string]bool{}
	own := func(attributes []attribute) {
		for _, a := range attributes {
			if !seen[a.label] {
				seen[a.label], m.accounts = true, append(m.accounts, account{a.label, a.label, "_ALL_", 1})
			}
		}
	}
	for _, t := range m.tracks {
		own(t.features)
		for _, treatment := range t.treatments {
			own(treatment.products)
		}
	}
	for i, name := range species {
		m.accounts = append(m.accounts,
			account{"product.Value", "product.Yield.managed." + name, "_ALL_", 30 + 8*float64(i)},
			account{"feature.Yield." + name, "feature.Yield.managed." + name, "_ALL_", 1},
			account{"feature.Yield." + name, "feature.Yield.unmanaged." + name, "_ALL_", 1})
	}
	m.accounts = append(m.accounts, account{"product.Value", "product.Cost.Planting", "_ALL_", -1},
		account{"product.Yield.TwoZones", Harvest, zoneName(0), 1},
		account{"product.Yield.TwoZones", Harvest, zoneName(1), 0.5})
	for _, s := range stages {
		label := "feature.Seral." + s.name
		m.accounts = append(m.accounts,
			account{label + ".managed", label, "_MANAGED_", 1},
			account{label + ".unmanaged", label, "_UNMANAGED_", 1})
		for zone := range m.zones {
			m.accounts = append(m.accounts, account{label + "." + zoneName(zone), label, zoneName(zone), 1})
		}
	}
	for zone := range m.zones {
		m.accounts = append(m.accounts, account{"product.Yield." + zoneName(zone), Harvest, zoneName(zone), 1})
	}
}
