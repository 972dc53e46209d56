package project

import (
	"cmp"
	"fmt"
	"strings"

	"greenup/app/internal/settings"
	"greenup/geo/roads"
	"greenup/geo/table"
	"greenup/solve"
)

// A blockReader turns the blocks' fields into the problem's blocks.
type blockReader struct {
	reader
	p *Project

	age, curve, area, harvestable, price, loggingCost, lock, first, last field
	volumes, margins                                                     []field
	discounts                                                            []float64

	// Blocks to warn of.
	unflagged, unvalued, unaged, zeroLocked []int
}

func (p *Project) readBlocks() error {
	r := &blockReader{reader: reader{group: &p.blocks}, p: p}
	r.age, r.curve, r.area, r.harvestable = r.field("age"), r.field("curve"), r.field("area_ha"), r.field("harvestable")
	r.price, r.loggingCost = r.field("price"), r.field("logging_cost")
	r.lock, r.first, r.last = r.field("lock"), r.field("first_period"), r.field("last_period")
	periods := p.Problem.Periods
	for t := range periods {
		r.volumes, r.margins = append(r.volumes, r.field(fmt.Sprint("volume_", t+1))), append(r.margins, r.field(fmt.Sprint("margin_", t+1)))
		r.discounts = append(r.discounts, p.Problem.Discount(t+1))
	}
	if err := r.checkColumns(); err != nil {
		return err
	}

	parents := make([]int, len(p.Roads.Legs))
	for l, leg := range p.Roads.Legs {
		parents[l] = leg.Parent
	}
	distances, haul := roads.Distances(parents, p.Roads.Metres), p.Settings.Number(settings.HaulCost)
	p.Problem.Blocks = make([]solve.Block, len(r.items))
	figures := make([]float64, 2*periods*len(r.items))
	for b := range r.items {
		block := &p.Problem.Blocks[b]
		block.Volume, block.Margin, figures = figures[:periods:periods], figures[periods:2*periods:2*periods], figures[2*periods:]
		r.readRestrictions(b, block)
		if p.curves != nil {
			r.growValues(b, block)
		} else {
			r.readValues(b, block)
		}
		for t := 0; t < periods && block.Leg != solve.NoLeg; t++ {
			block.Margin[t] -= block.Volume[t] * haul * distances[block.Leg] / 1000 * r.discounts[t]
		}
	}
	r.warn()
	return r.Err()
}

func (r *blockReader) checkColumns() error {
	rules := r.p.Problem.Rules
	switch {
	case !r.age.present() && (r.p.curves != nil || rules.MinAge > 0 || rules.OldShare > 0):
		return r.lacks("age", "name its column with --field age=COLUMN")
	case r.p.curves == nil:
	case !r.curve.present() && len(r.p.curves) > 1:
		return r.lacks("curve", "name the column that joins the yield table with --field curve=COLUMN")
	case !r.price.present() && !r.p.Settings.Has(settings.Price):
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

func (r *blockReader) readRestrictions(b int, block *solve.Block) {
	it := &r.items[b]
	harvestable, flagged := r.flag(it, r.harvestable)
	if !flagged && r.harvestable.present() {
		r.unflagged = append(r.unflagged, b)
	}
	leg := r.p.Roads.blockLeg[b]
	block.Leg, block.Reserved = max(leg, solve.NoLeg), flagged && !harvestable || leg == roads.Unreachable
	block.First, block.Last = r.period(it, r.first), r.period(it, r.last)
	if block.Last > 0 && block.First > block.Last {
		r.fail(it, r.first, fmt.Errorf("%d is after the last period, %d", block.First, block.Last))
	}
	if text, locked := r.lock.text(it); strings.EqualFold(strings.TrimSpace(text), "never") {
		block.Reserved = true
	} else if block.Lock = r.period(it, r.lock); block.Lock > len(block.Volume) {
		r.fail(it, r.lock, fmt.Errorf("period %d is past the horizon of %d", block.Lock, len(block.Volume)))
	} else if locked && block.Lock == 0 {
		r.zeroLocked = append(r.zeroLocked, b)
	}

	var known bool
	if block.Area, known = r.amount(it, r.area); !known {
		block.Area = r.p.Areas[b]
	}
	rules := r.p.Problem.Rules
	switch needed := r.p.curves != nil || rules.MinAge > 0; {
	case !needed && rules.OldShare == 0: // then it is only shown, and need not be a number
		text, _ := r.age.text(it)
		age, _ := table.Number(text)
		block.Age = min(max(age, 0), limit)
	default:
		if block.Age, known = r.amount(it, r.age); !known && needed && !block.Reserved {
			r.fail(it, r.age, errMissing)
		} else if !known && rules.OldShare > 0 {
			r.unaged = append(r.unaged, b)
		}
	}
}

// readValues takes the volumes and margins from the block's own fields. One that is never cut may lack them.
func (r *blockReader) readValues(b int, block *solve.Block) {
	it := &r.items[b]
	for t := range block.Volume {
		var hasVolume, hasMargin bool
		block.Volume[t], hasVolume = r.amount(it, r.volumes[t])
		block.Margin[t], hasMargin = r.signed(it, r.margins[t])
		switch {
		case block.Reserved || t+1 < block.First || block.Last > 0 && t+1 > block.Last:
		case !hasVolume:
			r.fail(it, r.volumes[t], errMissing)
			return
		case !hasMargin:
			r.fail(it, r.margins[t], errMissing)
			return
		}
	}
}

// growValues works them out from the block's age and yield curve.
func (r *blockReader) growValues(b int, block *solve.Block) {
	it, set := &r.items[b], r.p.Settings
	name, named := r.curve.text(it)
	if !r.curve.present() {
		for name = range r.p.curves { // the table's only curve
			named = true
		}
	}
	curve, found := r.p.curves[table.Key(name)]
	switch {
	case !found && block.Reserved:
		r.unvalued = append(r.unvalued, b)
		return
	case !named:
		r.fail(it, r.curve, errMissing)
	case !found:
		r.fail(it, r.curve, fmt.Errorf("the curve %q is not in %s", name, cmp.Or(set[settings.Yields], "the saved yield table")))
	default:
		r.p.usedCurves[table.Key(name)] = curve
	}
	price, own := r.amount(it, r.price)
	if !own {
		if price = set.Number(settings.Price); !set.Has(settings.Price) && !block.Reserved {
			r.fail(it, r.price, fmt.Errorf("%w, and --price is not given", errMissing))
		}
	}
	cost, own := r.amount(it, r.loggingCost)
	if !own {
		cost = set.Number(settings.LoggingCost)
	}
	for t := range block.Volume {
		block.Volume[t] = block.Area * curve.At(r.p.Problem.Age(b, solve.Never, t+1))
		block.Margin[t] = block.Volume[t] * (price - cost) * r.discounts[t]
	}
}

func (r *blockReader) warn() {
	p := r.p
	p.note(r.unflagged, "Taken as harvestable, for want of a value")
	p.note(r.unvalued, "Reserved, and with no yield curve")
	p.note(r.unaged, "Counted as newly planted, for want of an age")
	p.note(r.zeroLocked, `A lock of 0 is taken as no lock ("never" keeps a block standing)`)
	if p.curves == nil && (p.Settings.Has(settings.Price) || p.Settings.Number(settings.LoggingCost) > 0) {
		p.Warnings = append(p.Warnings, Warning{Text: "The price and logging cost apply only with a yield table; these blocks carry their own margins."})
	}
	if p.Settings.Number(settings.HaulCost) > 0 && len(p.Roads.Legs) == 0 {
		p.Warnings = append(p.Warnings, Warning{Text: "There are no roads, so the haul cost comes to nothing."})
	}
}
