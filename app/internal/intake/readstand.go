package intake

import (
	"fmt"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/words"
	"greenup/solve"
)

func (r *standReader) readRestrictions(b int, s *Stand) {
	it := &r.items[b]
	if harvestable, flagged := r.flag(it, r.harvestable); flagged && !harvestable {
		r.withheld[b] = 1
	} else if share := r.harvestable.amount(it); share < 1 {
		r.withheld[b] = 1 - share
	}
	if r.covered[b], _ = r.amount(it, r.share); r.covered[b] > 1 {
		r.fail(it, r.share, fmt.Errorf("%g is more than the whole; it is a share from 0 to 1", r.covered[b]))
	}
	const sliver = 1e-6
	kept := r.withheld[b] + (1-r.withheld[b])*r.covered[b]
	s.Leg = max(r.forest.Roads.blockLeg[b], solve.NoLeg)
	s.Reserved = kept > 1-sliver || r.forest.CutOff(b) || r.forest.unmanaged(b) == 1
	if kept <= 1-sliver {
		s.Kept = kept
	}
	s.First, s.Last = r.period(it, r.first), r.period(it, r.last)
	if s.Last > 0 && s.First > s.Last {
		r.fail(it, r.first, fmt.Errorf("%d is after the last period, %d", s.First, s.Last))
	}
}

func (r *standReader) readLock(b int, s *Stand) {
	it := &r.items[b]
	switch text, _ := r.lock.text(it); {
	case isNever(text):
		s.LockedOut, s.Reserved = !s.Reserved, true
	case strings.Contains(text, ":"):
		s.Regime = text
	default:
		if s.Lock = r.period(it, r.lock); s.Lock > len(r.volumes) {
			r.fail(it, r.lock, fmt.Errorf("period %d is past the horizon of %d", s.Lock, len(r.volumes)))
		}
	}
}

func (r *standReader) readSize(b int, s *Stand) {
	it := &r.items[b]
	r.amount(it, r.area) // for its faults: the survey has read it
	if s.Area = it.area; r.established.present() && r.set.Has(settings.BaseYear) {
		text, _ := r.established.text(it)
		if _, err := ageIn(r.set.Number(settings.BaseYear), text); err != nil {
			r.fail(it, r.established, err)
			return
		}
	}
	var known bool
	if !r.agesBar && !r.agesCount { // then it is only shown, and need not be a number
		text, _ := r.age.text(it)
		age, _ := table.Number(text)
		s.Age = min(max(age, 0), limit)
	} else if s.Age, known = r.amount(it, r.age); !known && r.agesBar && !s.Reserved {
		r.miss(it, r.age)
	}
}

// readValues takes the volumes and margins from the block's own fields. One that is never cut may lack them.
func (r *standReader) readValues(b int, s *Stand) {
	it, periods := &r.items[b], len(r.volumes)
	figures := make([]float64, 2*periods)
	s.Volume, s.Margin = figures[:periods:periods], figures[periods:]
	for t := range periods {
		var hasVolume, hasMargin bool
		s.Volume[t], hasVolume = r.amount(it, r.volumes[t])
		s.Margin[t], hasMargin = r.signed(it, r.margins[t])
		switch {
		case s.Reserved || t+1 < s.First || s.Last > 0 && t+1 > s.Last:
		case !hasVolume:
			r.miss(it, r.volumes[t])
			return
		case !hasMargin:
			r.fail(it, r.margins[t], errMissing)
			return
		}
	}
}

// readCurve finds the block's yield curve, and what its wood fetches.
func (r *standReader) readCurve(b int, s *Stand) {
	it, yields := &r.items[b], r.forest.Yields
	name, named := r.curve.text(it)
	if !r.curve.present() {
		for name = range yields.Volume { // the table's only curve
			named = true
		}
	}
	switch curve := r.curves.find(name); {
	case curve < 0 && s.Reserved:
		return
	case !named && r.set.Has(settings.CurveRules):
		r.unruled = append(r.unruled, b)
	case !named:
		r.miss(it, r.curve)
	case curve < 0:
		r.fail(it, r.curve, fmt.Errorf("the curve %q is not in %s, which has %s",
			name, yields.Source, words.List(r.curves.names, 6)))
	default:
		s.Curve = r.curves.names[curve]
	}
	price, own := r.amount(it, r.price)
	if !own {
		if price = r.set.Number(settings.Price); r.lacksPrice() && !s.Reserved {
			r.fail(it, r.price, fmt.Errorf("%w, and --price is not given", errMissing))
		}
	}
	cost, own := r.amount(it, r.loggingCost)
	if !own {
		cost = r.set.Number(settings.LoggingCost)
	}
	s.Price = price - cost
}
