package intake

import (
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/roads"
	"greenup/geo/table"
	"greenup/solve"
)

// A Stand is what the data says of one block.
type Stand struct {
	Area, Age float64
	Kept      float64 // the share that cannot be treated
	Price     float64 // for each m³, less logging and haul, on top of any Margin
	Leg       int

	Curve          string    // its key in the yield table; "" if it has none
	Volume, Margin []float64 // by period, where there is no yield table

	Reserved    bool
	First, Last int
	Lock        int
	Regime      string // a lock that is written as a regime
}

// A standReader turns the blocks' fields into stands.
type standReader struct {
	reader
	forest *Forest
	set    settings.Settings

	age, curve, area, harvestable, price, loggingCost, lock, first, last field
	volumes, margins                                                     []field
	// agesBar says that ages decide when blocks may be cut, and agesCount that they enter some measure.
	agesBar, agesCount bool

	// Blocks to warn of.
	unflagged, unvalued, unaged, zeroLocked []int
}

// Stands reads the blocks under the settings, which must agree with the forest's on reading.
// agesCount says that some measure depends on their ages.
func (f *Forest) Stands(set settings.Settings, agesCount bool) ([]Stand, []Warning, error) {
	r := &standReader{reader: reader{group: &f.blocks}, forest: f, set: set, agesCount: agesCount}
	r.agesBar = f.Yields != nil || set.Number(settings.MinAge) > 0
	r.age, r.curve, r.area, r.harvestable = r.field("age"), r.field("curve"), r.field("area_ha"), r.field("harvestable")
	r.price, r.loggingCost = r.field("price"), r.field("logging_cost")
	r.lock, r.first, r.last = r.field("lock"), r.field("first_period"), r.field("last_period")
	for t := range set.Int(settings.Periods) {
		r.volumes, r.margins = append(r.volumes, r.field(fmt.Sprint("volume_", t+1))), append(r.margins, r.field(fmt.Sprint("margin_", t+1)))
	}
	if err := r.checkColumns(); err != nil {
		return nil, nil, err
	}

	parents := make([]int, len(f.Roads.Legs))
	for l, leg := range f.Roads.Legs {
		parents[l] = leg.Parent
	}
	distances, haul := roads.Distances(parents, f.Roads.Metres), set.Number(settings.HaulCost)
	stands := make([]Stand, len(r.items))
	for b := range stands {
		s := &stands[b]
		r.readRestrictions(b, s)
		r.readLock(b, s)
		r.readSize(b, s)
		if f.Yields != nil {
			r.readCurve(b, s)
		} else {
			r.readValues(b, s)
		}
		if s.Leg != solve.NoLeg {
			s.Price -= haul * distances[s.Leg] / 1000
		}
	}
	return stands, r.warnings(), r.Err()
}

func (r *standReader) checkColumns() error {
	switch yields := r.forest.Yields; {
	case !r.age.present() && (r.agesBar || r.agesCount):
		return r.lacks("age", "name its column with --field age=COLUMN")
	case yields == nil:
	case !r.curve.present() && len(yields.Volume) > 1:
		return r.lacks("curve", "name the column that joins the yield table with --field curve=COLUMN")
	case !r.price.present() && r.lacksPrice():
		return r.lacks("price", "give the money for each m³ with --price")
	default:
		return nil
	}
	for t := range r.volumes {
		for _, f := range []field{r.volumes[t], r.margins[t]} {
			switch {
			case !f.present() && t > 0:
				return r.lacks(f.name, fmt.Sprintf("with values for only %d of %d periods, use --periods %d", t, len(r.volumes), t))
			case !f.present():
				return r.lacks(f.name, "give volume_1… and margin_1… for each period, or age and curve with --yields and --price")
			}
		}
	}
	return nil
}

// lacksPrice reports whether a block with no price of its own cannot be planned. Wood needs none where
// money is not the objective, or where other outputs bring it in.
func (r *standReader) lacksPrice() bool {
	return !r.set.Has(settings.Price) && !r.set.Has(settings.Maximise) && !r.set.Has(settings.OutputPrice)
}

func (r *standReader) readRestrictions(b int, s *Stand) {
	it := &r.items[b]
	harvestable, flagged := r.flag(it, r.harvestable)
	if !flagged && r.harvestable.present() {
		r.unflagged = append(r.unflagged, b)
	}
	text, _ := r.harvestable.text(it)
	if share, err := table.Number(text); err == nil && share > 0 && share < 1 {
		s.Kept = 1 - share
	}
	leg := r.forest.Roads.blockLeg[b]
	s.Leg, s.Reserved = max(leg, solve.NoLeg), flagged && !harvestable || leg == roads.Unreachable
	s.First, s.Last = r.period(it, r.first), r.period(it, r.last)
	if s.Last > 0 && s.First > s.Last {
		r.fail(it, r.first, fmt.Errorf("%d is after the last period, %d", s.First, s.Last))
	}
}

func (r *standReader) readLock(b int, s *Stand) {
	it := &r.items[b]
	switch text, locked := r.lock.text(it); {
	case isNever(text):
		s.Reserved = true
	case strings.Contains(text, ":"):
		s.Regime = text
	default:
		if s.Lock = r.period(it, r.lock); s.Lock > len(r.volumes) {
			r.fail(it, r.lock, fmt.Errorf("period %d is past the horizon of %d", s.Lock, len(r.volumes)))
		} else if locked && s.Lock == 0 {
			r.zeroLocked = append(r.zeroLocked, b)
		}
	}
}

func (r *standReader) readSize(b int, s *Stand) {
	it := &r.items[b]
	var known bool
	if s.Area, known = r.amount(it, r.area); !known {
		s.Area = r.forest.Areas[b]
	}
	if !r.agesBar && !r.agesCount { // then it is only shown, and need not be a number
		text, _ := r.age.text(it)
		age, _ := table.Number(text)
		s.Age = min(max(age, 0), limit)
	} else if s.Age, known = r.amount(it, r.age); !known && r.agesBar && !s.Reserved {
		r.fail(it, r.age, errMissing)
	} else if !known && r.agesCount {
		r.unaged = append(r.unaged, b)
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
			r.fail(it, r.volumes[t], errMissing)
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
	switch _, found := yields.Volume[table.Key(name)]; {
	case !found && s.Reserved:
		r.unvalued = append(r.unvalued, b)
		return
	case !named:
		r.fail(it, r.curve, errMissing)
	case !found:
		r.fail(it, r.curve, fmt.Errorf("the curve %q is not in %s", name, yields.Source))
	default:
		s.Curve = table.Key(name)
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

func (r *standReader) warnings() []Warning {
	f := r.forest
	warnings := slices.Concat(
		f.About(r.unflagged, "Taken as harvestable, for want of a value"),
		f.About(r.unvalued, "Reserved, and with no yield curve"),
		f.About(r.unaged, "Counted as newly planted, for want of an age"),
		f.About(r.zeroLocked, `A lock of 0 is taken as no lock ("never" keeps a block standing)`),
	)
	if f.Yields == nil && (r.set.Has(settings.Price) || r.set.Number(settings.LoggingCost) > 0) {
		warnings = append(warnings, Warning{Text: "The price and logging cost apply only with a yield table; these blocks carry their own margins."})
	}
	if r.set.Number(settings.HaulCost) > 0 && len(f.Roads.Legs) == 0 {
		warnings = append(warnings, Warning{Text: "There are no roads, so the haul cost comes to nothing."})
	}
	return warnings
}
