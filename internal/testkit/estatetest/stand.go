package estatetest

import (
	"math"
	"path"
	"slices"

	"greenup/solve/estate"
)

// A stand is a hectare at the start of a period.
type stand struct {
	curve string
	age   float64
	rest  float64 // years until it may be treated
}

// A step is a period in a hectare's life.
type step struct {
	treatment     int
	opening       bool
	age, ageAfter float64
	cut, standing map[string]float64 // cut also has the income
	next          stand
}

func (a ages) hold(age float64) bool { return a.min <= age && age <= a.max }

func (c *Case) yields(curve string, age float64) map[string]float64 {
	points := append([]point{{}}, c.curves[curve]...)
	at := min(max(age, 0)/40, float64(len(points)-1))
	low, high := points[int(math.Floor(at))], points[int(math.Ceil(at))]
	along := at - math.Floor(at)
	return map[string]float64{
		"volume": low.volume + along*(high.volume-low.volume),
		"sawlog": low.sawlog + along*(high.sawlog-low.sawlog),
		"area":   1,
	}
}

// advance takes a stand in a zone through a period, with a treatment or -1.
func (c *Case) advance(s stand, zone string, name int) (_ step, fits bool) {
	out := step{treatment: name, age: s.age}
	if name >= 0 {
		row := slices.IndexFunc(c.treatments, func(t treatment) bool {
			matches, _ := path.Match(t.curve, s.curve)
			return t.name == name && (t.curve == "" || matches) && (t.zone == "" || t.zone == zone) &&
				t.ages.hold(s.age)
		})
		if row < 0 || s.rest > 0 {
			return out, false
		}
		t, before := c.treatments[row], c.yields(s.curve, s.age)
		volume, sawlog := t.removes*before["volume"], t.removes*before["sawlog"]
		income := volume*(c.price-c.logging-t.costM3) + sawlog*c.sawPrice - t.costHectare
		out.cut = map[string]float64{"volume": volume, "sawlog": sawlog, "area": 1, "income": income}
		out.opening, s.rest = t.opening == "yes" || t.opening == "" && !t.keep, t.wait
		if t.becomes != "" {
			s.curve = t.becomes
		}
		if !t.keep {
			s.age = t.ageAfter
		}
	}
	out.ageAfter = s.age
	out.standing = c.yields(s.curve, s.age)
	out.next = stand{s.curve, s.age + years, max(s.rest-years, 0)}
	return out, true
}

// life returns a block's steps under a treatment or -1 for each of the first periods, or nil if it may not take them.
func (c *Case) life(n int, regime []int) (steps []step) {
	b := c.blocks[n]
	now := stand{curve: b.curve, age: b.age}
	for t, name := range regime {
		s, fits := c.advance(now, b.zone, name)
		untimely := t+1 < b.first || b.last > 0 && t+1 > b.last
		barred := b.share == 0 || untimely || s.opening && c.minAge > 0 && s.age < c.minAge
		if !fits || name >= 0 && barred {
			return nil
		}
		steps, now = append(steps, s), s.next
	}
	return steps
}

// regimes lists all that a block may take.
func (c *Case) regimes(n int) [][]int {
	regimes := [][]int{nil}
	for range c.periods {
		var longer [][]int
		for _, regime := range regimes {
			for name := -1; name < len(treatmentNames); name++ {
				if next := append(slices.Clone(regime), name); c.life(n, next) != nil {
					longer = append(longer, next)
				}
			}
		}
		regimes = longer
	}
	return slices.DeleteFunc(regimes, func(regime []int) bool { return !c.keepsLock(n, regime) })
}

func (c *Case) keepsLock(n int, regime []int) bool {
	b := c.blocks[n]
	first := 1 + slices.IndexFunc(c.life(n, regime), func(s step) bool { return s.opening })
	return (b.fixed == nil || slices.Equal(regime, b.fixed)) && (b.lock == 0 || b.lock == first)
}

func actions(regime []int) (r estate.Regime) {
	for t, name := range regime {
		if name >= 0 {
			r = append(r, estate.Action{Period: t + 1, Treatment: name})
		}
	}
	return r
}

func (c *Case) discounted(period int) float64 {
	return math.Pow(1+c.discount, float64(-years*(period-1)))
}
