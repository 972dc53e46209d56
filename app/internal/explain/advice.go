package explain

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// Shortfalls names the targets that must hold but cannot, with their periods and the way on.
func Shortfalls(p *project.Project, shortfalls []optimize.Shortfall) (said []string) {
	locked := p.Locked() != nil
	forced := slices.ContainsFunc(p.Problem.Blocks, func(b estate.Block) bool { return b.Locked() })
	for len(shortfalls) > 0 {
		first, amounts := shortfalls[0], make([]float64, p.Problem.Periods)
		alike := func(s optimize.Shortfall) bool { return s.Target == first.Target && s.Group == first.Group }
		for ; len(shortfalls) > 0 && alike(shortfalls[0]); shortfalls = shortfalls[1:] {
			amounts[shortfalls[0].Period-1] = shortfalls[0].Amount
		}
		t, most := &p.Problem.Targets[first.Target], slices.Max(amounts)
		how, fault, cure := "whatever is cut", "falls short", "Ease it, or give it a penalty to make it a wish."
		if t.Measure.Standing != first.Upper && first.From == 0 && t.Stated == nil && !forced {
			how = "even with nothing cut"
		} else if locked {
			how = "whatever is cut under the locks"
		}
		if first.Upper {
			fault = "is exceeded"
		}
		if t.Stated != nil {
			cure = "Ease it, or make it a _GOAL."
		} else if first.Target < p.FirstListed() {
			cure = "Ease it, or write it as a target with a penalty."
		}
		worst := picture.Amount(p.Units, t.Measure, most, most)
		said = append(said, fmt.Sprintf("%s cannot hold, %s: in %s it %s, by as much as %s. %s",
			picture.TargetName(t, first.Group), how, periodList(amounts), fault, worst, cure))
	}
	return said
}

// Advice says why a solve found no legal schedule, or one that cuts nothing; otherwise nil.
func Advice(p *project.Plan) []string {
	legal := p.Evaluation.Feasible()
	if legal && p.Treated() > 0 || !legal && len(p.Obstacles) > 0 { // Breaches names such locks
		return nil
	}
	var said []string
	if p.Bounds != nil {
		said = Shortfalls(p.Project, p.Bounds.Shortfalls)
	}
	if p.Model != nil { // its objective may well be best served by doing nothing
		if !legal && p.Divides() && p.Bounds != nil && !p.Bounds.Infeasible {
			return []string{"The linear programme is not finished; give it more with --time."}
		}
		if gap, _ := p.Gap(); legal && gap > 0.5 {
			return []string{"Nothing is treated, as no other schedule was found that keeps the rules. " +
				"Whole blocks need room in a constraint on flow."}
		}
		return said
	}
	return adviseOnCuts(p, said)
}

// adviseOnCuts adds to what has been said of a plan whatever follows from the cuts that its blocks allow.
func adviseOnCuts(p *project.Plan, said []string) []string {
	ready, pays := readyToCut(p.Problem)
	barren := make([]float64, len(ready))
	// Where stands regrow, the untreated forest speaks only for the periods before the first can be cut.
	for t := 0; t < len(ready) && (ready[t] == 0 || !p.Regrows()); t++ {
		if ready[t] == 0 {
			barren[t] = 1
		}
	}
	set := p.Settings
	needed := set.Number(settings.FlowTarget) * (1 - set.Number(settings.FlowTolerance)) * float64(p.Problem.Periods)
	switch {
	case slices.Max(ready) == 0:
		return append(said, "No block may be cut in any period: "+
			"each is reserved, below the minimum age, outside its allowed periods or without volume.")
	case needed > slices.Max(ready) && !p.Regrows():
		return append(said, fmt.Sprintf("The flow target needs %s over the horizon, "+
			"and at most %s stand ready to cut at once.",
			p.Units.Volume(needed), p.Units.Volume(slices.Max(ready))))
	case set.On(settings.FlowTolerance) && slices.Max(barren) > 0:
		return append(said, "No block may be cut in "+periodList(barren)+
			", and the flow band holds every other period to that. "+
			"Lower the minimum age, or turn the flow tolerance off.")
	case !p.Evaluation.Feasible():
		return said
	case !pays && p.Problem.ForMoney():
		return []string{"Nothing is cut, as no block has a positive margin. Check the price and logging cost."}
	case p.Bounds != nil && p.Bounds.Relaxed <= 0:
		return []string{"Nothing is cut, as no set of blocks pays for its roads."}
	}
	return []string{"Nothing is cut, as no paying schedule was found that keeps the rules. " +
		"With few blocks, widen the flow tolerance or use fewer periods."}
}

// A firstCut is a treatment that a block may take in a period, if it has had none before.
type firstCut struct {
	period int
	volume float64
	pays   bool
}

func firstCuts(p *estate.Problem, b int, step *estate.Step) iter.Seq[firstCut] {
	return func(yield func(firstCut) bool) {
		block, state := &p.Blocks[b], p.Blocks[b].Start
		for period := 1; period <= p.Periods; period++ {
			for treatment := range p.Treatments {
				if !block.Growth.Step(state, period, treatment, step) {
					continue
				}
				_, barred := p.Barred(b, period, step)
				cut := firstCut{
					period,
					step.Cut[estate.Volume] * block.Size * (1 - block.Kept),
					step.Margin+step.Cut[estate.Volume]*block.Price*p.Discount(period) > 0,
				}
				if !barred && (block.Lock == 0 || block.Lock == period) && !yield(cut) {
					return
				}
			}
			block.Growth.Step(state, period, estate.None, step)
			state = step.Next
		}
	}
}

// readyToCut returns the most volume that first treatments could remove in each period, and whether any of them pays.
func readyToCut(p *estate.Problem) (volumes []float64, pays bool) {
	volumes, most, step := make([]float64, p.Periods), make([]float64, p.Periods), p.NewStep()
	for b := range p.Blocks {
		clear(most)
		for cut := range firstCuts(p, b, step) {
			most[cut.period-1], pays = max(most[cut.period-1], cut.volume), pays || cut.pays
		}
		floats.Add(volumes, most)
	}
	return volumes, pays
}

// Oversized names the stands that a solved plan leaves because each alone holds more than any period may yield.
func Oversized(p *project.Plan) []intake.Warning {
	if p.Bounds == nil || p.Divides() {
		return nil
	}
	ceilings, step := slices.Repeat([]float64{math.Inf(1)}, p.Problem.Periods), p.Problem.NewStep()
	for i, t := range p.Problem.Targets {
		if t.Measure != estate.Cut(estate.Volume) || t.Member != nil || !t.Limits() || t.Wish {
			continue
		}
		if (t.Of == estate.OfFirst || t.Of == estate.OfPrevious) && p.Treated() == 0 { // a share of nothing is no guide
			continue
		}
		limits := p.Evaluation.Accounts[i][0].Max
		if t.Of == estate.OfMean && p.Treated() == 0 {
			// The band round nothing is no guide, so take the highest that it could be.
			ready, _ := readyToCut(p.Problem)
			limits = slices.Repeat([]float64{t.Max * slices.Max(ready) / float64(len(ready))}, len(ready))
		}
		for period, limit := range limits {
			if limit < ceilings[period] {
				ceilings[period] = limit
			}
		}
	}
	var large []int
	for b := 0; b < len(p.Schedule) && !math.IsInf(slices.Min(ceilings), 1); b++ {
		if len(p.Schedule[b]) > 0 {
			continue
		}
		over := false
		for cut := range firstCuts(p.Problem, b, step) {
			if !cut.pays && p.Problem.ForMoney() {
				continue
			}
			if over = cut.volume > ceilings[cut.period-1]; !over {
				break
			}
		}
		if over {
			large = append(large, b)
		}
	}
	return p.About(large, "Never cut, as each alone holds more than the band allows in a period "+
		"(--max-block splits such stands)")
}
