package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/table"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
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
	LockedOut   bool // it is reserved only by a lock of never
	First, Last int
	Lock        int
	Regime      string // a lock that is written as a regime
}

// A standReader turns the blocks' fields into stands.
type standReader struct {
	reader
	forest *Forest
	set    settings.Settings

	age, established, curve, area, harvestable, share field
	price, loggingCost, lock, first, last             field
	volumes, margins                                  []field
	// agesBar says that ages decide when blocks may be cut, and agesCount that they enter some measure.
	agesBar, agesCount bool

	curves *matcher
	stands []Stand
	// By block: the shares that its harvestable field and the reserves keep standing.
	withheld, covered []float64
	unruled           []int // the blocks that no curve rule fits
	missed            bool  // some block lacks what it cannot be planned without
}

// An Inventory is the blocks as stands, with the land base that they make.
type Inventory struct {
	Stands   []Stand
	LandBase LandBase
	Notes    []string
	Warnings []Warning
}

// Inventory reads the blocks under the settings, which must agree with the forest's on reading.
// agesCount says that some measure depends on their ages. With an error, it returns only the warnings.
func (f *Forest) Inventory(set settings.Settings, agesCount bool) (Inventory, error) {
	r := &standReader{reader: reader{group: &f.blocks}, forest: f, set: set, agesCount: agesCount}
	r.agesBar = f.Yields != nil || set.Number(settings.MinAge) > 0
	if f.Model != nil { // it has the ages
		r.agesBar, r.agesCount = false, false
	}
	r.age, r.curve, r.area, r.harvestable = r.field("age"), r.field("curve"), r.field("area_ha"), r.field("harvestable")
	r.price, r.loggingCost, r.established, r.share = r.field("price"), r.field("logging_cost"), r.field("established"), r.field(shareField)
	r.lock, r.first, r.last = r.field("lock"), r.field("first_period"), r.field("last_period")
	for t := range set.Int(settings.Periods) {
		r.volumes, r.margins = append(r.volumes, r.field(fmt.Sprint("volume_", t+1))), append(r.margins, r.field(fmt.Sprint("margin_", t+1)))
	}
	if f.Yields != nil {
		r.curves = newMatcher(f.Yields.Names())
	}
	filters, warnings, err := r.reserveFilters()
	if err = cmp.Or(err, r.checkColumns()); err != nil {
		return Inventory{}, err
	}

	parents := make([]int, len(f.Roads.Legs))
	for l, leg := range f.Roads.Legs {
		parents[l] = leg.Parent
	}
	distances, haul := roadnet.Distances(parents, f.Roads.Metres), set.Number(settings.HaulCost)
	r.stands, r.withheld, r.covered = make([]Stand, len(r.items)), make([]float64, len(r.items)), make([]float64, len(r.items))
	for b := range r.stands {
		s := &r.stands[b]
		r.readRestrictions(b, s)
		s.Reserved = s.Reserved || slices.ContainsFunc(filters, func(c claim) bool { return c.share(b) == 1 })
		r.readLock(b, s)
		r.readSize(b, s)
		if f.Yields != nil {
			r.readCurve(b, s)
		} else if f.Model == nil {
			r.readValues(b, s)
		}
		if s.Leg != solve.NoLeg {
			s.Price -= haul * distances[s.Leg] / f.Units.Long()
		}
	}
	inventory := Inventory{Warnings: append(warnings, r.doubt()...)}
	if err := r.refusal(); err != nil {
		return inventory, err
	}
	if r.curves != nil && r.curves.account() != "" {
		inventory.Notes = []string{"The curves are found in " + f.Yields.Source + r.curves.account() + "."}
	}
	inventory.Stands, inventory.LandBase = r.stands, f.landBase(r.stands, slices.Concat(
		[]claim{{"Unmanaged", false, f.unmanaged}, {"Not harvestable", false, func(b int) float64 { return r.withheld[b] }}}, filters, f.overlayClaims(r.covered),
		[]claim{{"No road to a mill", false, wholly(f.CutOff)}, {"Locked as never", false, wholly(func(b int) bool { return r.stands[b].Reserved })}},
	))
	return inventory, nil
}

func (r *standReader) miss(it *item, f field) {
	r.fail(it, f, errMissing)
	r.missed = true
}

// refusal returns what is wrong with the blocks, and the ways on; or nil.
func (r *standReader) refusal() error {
	if r.unruled != nil {
		r.Add(fmt.Errorf("%s: no curve rule fits %s; a last rule with no filter takes all the rest", r.forest.Source(), r.forest.Name(r.unruled...)))
	}
	if r.missed {
		return fmt.Errorf("%w\n--where leaves out what is not forest, and --reserve keeps a block standing without such values", r.Err())
	}
	return r.Err()
}

// reserveFilters returns a claim for each --reserve.
func (r *standReader) reserveFilters() (claims []claim, warnings []Warning, err error) {
	for _, text := range r.set.List(settings.Reserve) {
		selected, err := r.forest.Select(text)
		if err != nil {
			return nil, nil, fmt.Errorf("--reserve: %w", err)
		}
		if claims = append(claims, claim{"Reserved: " + text, true, wholly(func(b int) bool { return selected[b] })}); !slices.Contains(selected, true) {
			warnings = append(warnings, Warning{Text: fmt.Sprintf("--reserve: the filter %q selects no block.", text)})
		}
	}
	return claims, warnings, nil
}

func (r *standReader) checkColumns() error {
	switch yields := r.forest.Yields; {
	case !r.age.present() && (r.agesBar || r.agesCount) && r.established.present():
		return r.lacks("age", "give --base-year to work it out from "+r.established.columns[0])
	case !r.age.present() && (r.agesBar || r.agesCount):
		return r.lacks("age", "name its column with --field age=COLUMN")
	case r.forest.Model != nil:
		return nil
	case yields == nil:
	case !r.curve.present() && len(yields.Volume) > 1:
		return r.lacks("curve", "name the column that joins the yield table with --field curve=COLUMN, or give --curve-rules")
	case !r.price.present() && r.lacksPrice():
		return r.lacks("price", r.forest.Units.Label("give the money for each m³ with --price"))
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
	if s.Leg, s.Reserved = max(r.forest.Roads.blockLeg[b], solve.NoLeg), kept > 1-sliver || r.forest.CutOff(b) || r.forest.unmanaged(b) == 1; kept <= 1-sliver {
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
		r.fail(it, r.curve, fmt.Errorf("the curve %q is not in %s, which has %s", name, yields.Source, words.List(r.curves.names, 6)))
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
