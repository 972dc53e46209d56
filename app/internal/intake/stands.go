package intake

import (
	"cmp"
	"fmt"
	"slices"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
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
	r.price, r.loggingCost = r.field("price"), r.field("logging_cost")
	r.established, r.share = r.field("established"), r.field(shareField)
	r.lock, r.first, r.last = r.field("lock"), r.field("first_period"), r.field("last_period")
	for t := range set.Int(settings.Periods) {
		r.volumes = append(r.volumes, r.field(fmt.Sprint("volume_", t+1)))
		r.margins = append(r.margins, r.field(fmt.Sprint("margin_", t+1)))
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
	r.stands = make([]Stand, len(r.items))
	r.withheld, r.covered = make([]float64, len(r.items)), make([]float64, len(r.items))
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
		[]claim{
			{"Unmanaged", false, f.unmanaged},
			{"Not harvestable", false, func(b int) float64 { return r.withheld[b] }},
		},
		filters,
		f.overlayClaims(r.covered),
		[]claim{
			{"No road to a mill", false, wholly(f.CutOff)},
			{"Locked as never", false, wholly(func(b int) bool { return r.stands[b].Reserved })},
		},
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
		r.Addf("%s: no curve rule fits %s; a last rule with no filter takes all the rest",
			r.forest.Source(), r.forest.Name(r.unruled...))
	}
	if r.missed {
		return fmt.Errorf("%w\n--where leaves out what is not forest, "+
			"and --reserve keeps a block standing without such values", r.Err())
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
		claims = append(claims, claim{"Reserved: " + text, true, wholly(func(b int) bool { return selected[b] })})
		if !slices.Contains(selected, true) {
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
		return r.lacks("curve",
			"name the column that joins the yield table with --field curve=COLUMN, or give --curve-rules")
	case !r.price.present() && r.lacksPrice():
		return r.lacks("price", r.forest.Units.Label("give the money for each m³ with --price"))
	default:
		return nil
	}
	for t := range r.volumes {
		for _, f := range []field{r.volumes[t], r.margins[t]} {
			switch {
			case !f.present() && t > 0:
				return r.lacks(f.name, fmt.Sprintf("with values for only %d of %d periods, use --periods %d",
					t, len(r.volumes), t))
			case !f.present():
				return r.lacks(f.name,
					"give volume_1… and margin_1… for each period, or age and curve with --yields and --price")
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
