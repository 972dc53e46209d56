// Package estatetest gives tests small random estates, as a user's files and as a problem, and
// judges their schedules by a simulation that shares no code with the product.
package estatetest

import (
	"math"
	"math/rand/v2"
)

// years is the length of a period.
const years = 10

var (
	curveNames     = []string{"fir", "fir-thinned", "pine"}
	treatmentNames = []string{"clearcut", "thin"}
	outputNames    = []string{"volume", "area", "sawlog"}
	open           = math.Inf(1)
)

// A Case is an estate with its tables and settings.
type Case struct {
	periods                  int
	discount                 float64
	price, logging, sawPrice float64
	maximise                 string

	greenup, violations int
	opening, minAge     float64
	tolerance, weight   float64 // of the flow band, or 0 for none; on unevenness
	oldShare, oldAge    float64
	curves              map[string][]point
	blocks              []block
	legs                []leg
	pairs               [][2]int
	treatments          []treatment
	targets             []target
}

// A point gives the yields at an age; the points of a curve are 40 years apart, from 40.
type point struct{ volume, sawlog float64 }

type block struct {
	area, age, share float64 // the share is what can be treated
	curve, zone      string
	leg              int
	first, last      int
	lock             int
	fixed            []int // a treatment or -1 for each period
}

type leg struct {
	parent int
	cost   float64
	upkeep float64 // a year
}

type ages struct{ min, max float64 }

type treatment struct {
	name                int
	curve, zone         string
	ages                ages
	removes             float64
	becomes             string
	keep                bool
	ageAfter, wait      float64
	opening             string
	costHectare, costM3 float64
}

type target struct {
	standing    bool
	output      string
	treatment   int // or -1
	zone        string
	perZone     bool
	ages        ages
	first, last int
	min, max    float64
	of          string
	penalty     float64 // 0 if it must hold
}

type dice struct{ *rand.Rand }

func (r dice) oneIn(n int) bool { return r.IntN(n) == 0 }

func pick[T comparable](r dice, choices ...T) T { return choices[r.IntN(len(choices))] }

// Random returns a seeded estate of up to so many blocks and periods, and at least two of each. Over many seeds
// it uses every column of both tables, and every rule and restriction. Some have no legal schedule.
func Random(seed uint64, maxBlocks, maxPeriods int) *Case {
	r := dice{rand.New(rand.NewPCG(seed, 0x51ed270b))}
	c := &Case{
		periods: 2 + r.IntN(maxPeriods-1), discount: pick(r, 0, 0.02, 0.04), price: 30, logging: pick(r, 10.0, 25),
		sawPrice: pick(r, 0.0, 15), maximise: pick(r, "", "", "", "", "volume", "sawlog"), curves: map[string][]point{},
	}
	for _, name := range curveNames {
		var p point
		for range 3 {
			p = point{p.volume + float64(r.IntN(150)), p.sawlog + float64(r.IntN(60))}
			c.curves[name] = append(c.curves[name], p)
		}
	}
	for l := range 1 + r.IntN(3) {
		c.legs = append(c.legs, leg{r.IntN(l+1) - 1, float64(r.IntN(4) * r.IntN(4000)), 0})
	}
	for b := range 2 + r.IntN(maxBlocks-1) {
		c.blocks = append(c.blocks, r.block(c, b))
		for a := range b {
			if r.IntN(max(b, 3)) < 2 {
				c.pairs = append(c.pairs, [2]int{a, b})
			}
		}
	}
	r.treatments(c)
	r.rules(c)
	for range r.IntN(4) {
		c.targets = append(c.targets, r.target(c))
	}
	r.locks(c)
	for l, kept := 0, r.oneIn(2); l < len(c.legs) && kept; l++ {
		c.legs[l].upkeep = float64(r.IntN(4) * r.IntN(500))
	}
	return c
}

// block makes the first two free, and of both zones.
func (r dice) block(c *Case, n int) block {
	b := block{
		area: float64(4 + r.IntN(12)), age: float64(5 * r.IntN(24)), share: 1,
		curve: pick(r, curveNames...), zone: []string{"A", "B"}[n%2], leg: r.IntN(len(c.legs)),
	}
	switch r.IntN(14) {
	case 0:
		b.share = pick(r, 0.25, 0.5)
	case 1:
		b.first = 1 + r.IntN(c.periods)
	case 2:
		b.last = 1 + r.IntN(c.periods)
	case 3:
		b.share = float64(1 - min(n/2, 1))
	}
	return b
}

func (r dice) ages(chance int) ages {
	a := ages{-open, open}
	if r.oneIn(chance) {
		a.min = float64(10 * r.IntN(8))
	}
	if r.oneIn(chance) {
		a.max = max(a.min, 0) + float64(10*r.IntN(8))
	}
	return a
}

// treatments ends with a plain row for each name, so that none fits nothing.
func (r dice) treatments(c *Case) {
	names := 1 + r.IntN(len(treatmentNames))
	for row := range names + r.IntN(3) {
		t := treatment{name: row % names, ages: ages{float64(10 * r.IntN(7)), open}, removes: 1}
		if row >= names {
			t.ages, t.curve, t.zone = r.ages(2), pick(r, "", "", "fir*", "pine", "*n*"), pick(r, "", "", "A", "B")
		}
		if t.name == 1 {
			t.removes, t.keep = pick(r, 0.25, 0.4), !r.oneIn(5)
		}
		if !t.keep {
			t.ageAfter = pick(r, 0.0, 0, -5, 20)
		}
		t.becomes, t.wait = pick(r, "", "", "fir-thinned", "pine"), pick(r, 0.0, 0, 15, 20, 30)
		t.opening, t.costHectare, t.costM3 = pick(r, "", "", "", "yes", "no"), pick(r, 0.0, 0, 300), pick(r, 0.0, 0, 6)
		c.treatments = append([]treatment{t}, c.treatments...)
	}
}

func (r dice) rules(c *Case) {
	switch c.greenup = pick(r, 0, 1, 2, 2, 3); r.IntN(5) {
	case 0:
		c.violations = 1 + r.IntN(2)
	case 1:
		c.opening = float64(10 + r.IntN(20))
	}
	c.tolerance, c.weight, c.minAge = pick(r, 0, 0, 0, 0.5, 1.5), pick(r, 0.0, 0, 0, 4), pick(r, 0.0, 0, 0, 30)
	if c.oldAge = 60; r.oneIn(8) {
		c.oldShare = 0.2
	}
}

func (r dice) target(c *Case) target {
	t := target{
		standing:  r.oneIn(2),
		output:    pick(r, outputNames...),
		treatment: -1,
		zone:      pick(r, "", "", "", "A"),
		perZone:   r.oneIn(3),
		ages:      r.ages(4),
		first:     1,
		last:      c.periods,
		min:       -open,
		max:       open,
		of:        pick(r, "", "area", "today", "previous", "first", "mean"),
	}
	if !t.standing && r.oneIn(5) {
		t.output = "income"
	}
	if !t.standing && r.oneIn(4) {
		t.treatment = c.treatments[0].name
	}
	if r.oneIn(2) {
		t.first = 1 + r.IntN(c.periods)
		t.last = t.first + r.IntN(c.periods-t.first+1)
	}
	scale := map[string]float64{"volume": 100, "area": 0.5, "sawlog": 40, "income": 1000}[t.output] // for each hectare
	if t.of == "" {
		scale *= 4 * float64(len(c.blocks))
	} else if t.of != "area" {
		scale = 1
	}
	if r.oneIn(2) {
		t.min = scale * pick(r, 0.25, 0.5, 1)
	}
	if r.oneIn(2) {
		t.max = scale * pick(r, 1, 1.25, 2)
	}
	if r.oneIn(2) {
		t.penalty = pick(r, 0.5, 5, 200)
	}
	return t
}

// locks holds the last block, now and then, to one of its regimes or to that regime's first opening.
func (r dice) locks(c *Case) {
	n := len(c.blocks) - 1
	if !r.oneIn(6) || n < 2 {
		return
	}
	regimes := c.regimes(n)
	regime := regimes[r.IntN(len(regimes))]
	if r.oneIn(2) && len(actions(regime)) > 0 {
		c.blocks[n].fixed = regime
		return
	}
	for t, s := range c.life(n, regime) {
		if s.opening && c.blocks[n].lock == 0 {
			c.blocks[n].lock = t + 1
		}
	}
}

// Small returns a seeded estate with few enough schedules to try them all.
func Small(seed uint64) *Case {
	for try := uint64(0); ; try++ {
		if c := Random(seed<<8+try, 5, 4); c.count() <= 600 {
			return c
		}
	}
}
