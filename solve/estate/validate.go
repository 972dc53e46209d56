package estate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// MaxTreatments is the most treatments that a problem may have.
	MaxTreatments = 250
	// largest bounds every size, price and limit, so that totals and their squares stay finite.
	largest = 1e15
)

// Validate returns the first thing that makes the problem malformed. Every other function
// takes a valid problem. Rules that cannot all hold are not malformed: Evaluate reports those.
func (p *Problem) Validate() error {
	ground := p.ground()
	ground.Rules.MinAge = p.MinAge
	if err := cmp.Or(ground.Validate(), p.validateUpkeep()); err != nil {
		return err
	}
	switch {
	case len(p.Outputs) <= Area:
		return errors.New("the outputs must begin with volume and area")
	case len(p.Treatments) > MaxTreatments:
		return fmt.Errorf("%d treatments are over the limit of %d", len(p.Treatments), MaxTreatments)
	case p.Maximise != "" && !slices.Contains(p.Outputs, p.Maximise):
		return fmt.Errorf("there is no output %q to maximise", p.Maximise)
	case p.Aim != nil && !(within(p.Aim.Constant, -largest, largest) && p.hasParts(p.Aim.Parts)):
		return fmt.Errorf("the objective counts an output or a period that there is not, or has a figure beyond %g",
			largest)
	}
	for i := range p.Blocks {
		if err := p.validateBlock(&p.Blocks[i]); err != nil {
			return fmt.Errorf("block %d: %w", i, err)
		}
	}
	for i := range p.Targets {
		if err := p.validateTarget(&p.Targets[i]); err != nil {
			return fmt.Errorf("target %q: %w", p.Targets[i].Name, err)
		}
	}
	return nil
}

func within(v, low, high float64) bool { return low <= v && v <= high }

func (p *Problem) validateBlock(b *Block) error {
	switch {
	case b.Growth == nil:
		return errors.New("it has no growth")
	case !within(b.Size, 0, largest) || !within(b.Price, -largest, largest):
		return fmt.Errorf("its size is %g and its price %g: neither may be beyond %g, nor the size negative",
			b.Size, b.Price, largest)
	case b.Rest != nil && (b.Rest.Growth == nil || !within(b.Rest.Size, 0, largest) || !within(b.Rest.Area, 0, b.Area)):
		return errors.New("the rest of it has no growth, or an impossible size")
	case !within(b.Kept, 0, 1):
		return fmt.Errorf("the share kept is %g: it must be from 0 to 1", b.Kept)
	case b.Lock < 0 || b.Lock > p.Periods:
		return fmt.Errorf("locked to period %d of %d", b.Lock, p.Periods)
	case b.First < 0 || b.Last < 0:
		return errors.New("its first or last period is negative")
	}
	return p.validateRegime(b.Fixed)
}

func (p *Problem) validateRegime(r Regime) error {
	before := 0
	for _, a := range r {
		switch {
		case a.Period < 1 || a.Period > p.Periods:
			return fmt.Errorf("it is treated in period %d of %d", a.Period, p.Periods)
		case a.Period <= before:
			return errors.New("its treatments are not in the order of their periods")
		case a.Treatment < 0 || a.Treatment >= len(p.Treatments):
			return fmt.Errorf("there is no treatment %d", a.Treatment)
		}
		before = a.Period
	}
	return nil
}

// ValidateSchedule returns the first thing that keeps Evaluate from judging a schedule.
func (p *Problem) ValidateSchedule(s Schedule) error {
	if len(s) != len(p.Blocks) {
		return fmt.Errorf("it has %d blocks, and the problem %d", len(s), len(p.Blocks))
	}
	for b, r := range s {
		if err := p.validateRegime(r); err != nil {
			return fmt.Errorf("block %d: %w", b, err)
		}
	}
	return nil
}

func (p *Problem) validateTarget(t *Target) error {
	m := t.Measure
	limit := func(v float64, none int) bool { return math.IsInf(v, none) || within(v, -largest, largest) }
	switch {
	case m.Output < Income || m.Output >= len(p.Outputs) || m.Output == Income && m.Standing:
		return fmt.Errorf("there is no output %d to measure", m.Output)
	case m.Treatment < None || m.Treatment >= len(p.Treatments):
		return fmt.Errorf("there is no treatment %d", m.Treatment)
	case t.First < 1 || t.Last > p.Periods:
		return fmt.Errorf("it runs from period %d to %d of %d", t.First, t.Last, p.Periods)
	case t.Of != Absolute && !slices.Contains(Bases(), t.Of):
		return fmt.Errorf("there is no basis %q", t.Of)
	case !limit(t.Min, -1) || !limit(t.Max, 1) || !within(t.Penalty, 0, largest):
		return fmt.Errorf("its limits and penalty may not be beyond %g, nor the penalty negative", largest)
	case t.Spread && !t.Wish:
		return errors.New("only a wish can be charged on its spread")
	case t.Member != nil && len(t.Member) != len(p.Blocks):
		return fmt.Errorf("it has %d members for %d blocks", len(t.Member), len(p.Blocks))
	case slices.ContainsFunc(t.Member, func(g int32) bool { return g < -1 || int(g) >= max(len(t.Groups), 1) }):
		return errors.New("a block is in a group that it lacks")
	}
	return p.validateStated(t)
}

func (p *Problem) validateStated(t *Target) error {
	for _, r := range t.Stated {
		switch {
		case r.Period < 1 || r.Period > p.Periods ||
			r.From < 0 || r.To < r.From || r.To > p.Periods || r.From == 0 && r.To > 0:
			return fmt.Errorf("a limit lies outside the %d periods", p.Periods)
		case r.Group < 0 || r.Group >= max(len(t.Groups), 1) || !p.hasParts(r.Parts):
			return errors.New("a limit counts a group, an output or a period that there is not")
		case !within(r.Fixed, -largest, largest) || !within(r.Share, -largest, largest):
			return fmt.Errorf("its limits may not be beyond %g", largest)
		case t.Wish && !(r.Weight > 0 && r.Weight <= largest) || t.Spread && r.Weight != 1:
			return fmt.Errorf("a limit has the weight %g", r.Weight)
		}
	}
	return nil
}

func (p *Problem) hasParts(parts []Part) bool {
	return !slices.ContainsFunc(parts, func(part Part) bool {
		return part.Output < 0 || part.Output >= len(p.Outputs) ||
			part.Period < 1 || part.Period > p.Periods || !within(part.Weight, -largest, largest)
	})
}
