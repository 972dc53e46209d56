package explain

import (
	"fmt"
	"slices"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/words"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// Shortfalls names the targets that must hold but cannot, with their periods and the way on.
func Shortfalls(p *project.Project, shortfalls []optimize.Shortfall) (said []string) {
	for len(shortfalls) > 0 {
		first, amounts := shortfalls[0], make([]float64, p.Problem.Periods)
		for ; len(shortfalls) > 0 && shortfalls[0].Target == first.Target && shortfalls[0].Group == first.Group; shortfalls = shortfalls[1:] {
			amounts[shortfalls[0].Period-1] = shortfalls[0].Amount
		}
		t, most := &p.Problem.Targets[first.Target], slices.Max(amounts)
		how, fault, cure := "whatever is cut", "falls short", "Ease it, or give it a penalty to make it a wish."
		if t.Measure.Standing != first.Upper && first.From == 0 && !slices.ContainsFunc(p.Problem.Blocks, func(b estate.Block) bool { return b.Locked() }) {
			how = "even with nothing cut"
		}
		if first.Upper {
			fault = "is exceeded"
		}
		if first.Target < p.FirstListed() {
			cure = "Ease it, or write it as a target with a penalty."
		}
		said = append(said, fmt.Sprintf("%s cannot hold, %s: in %s it %s, by as much as %s. %s",
			picture.TargetName(t, first.Group), how, periodList(amounts), fault, picture.Amount(t.Measure, most, most), cure))
	}
	return said
}

// Advice says why a solve found no legal schedule, or one that cuts nothing; otherwise nil.
func Advice(p *project.Plan) []string {
	legal := p.Evaluation.Feasible()
	if legal && p.Treated() > 0 {
		return nil
	}
	var said []string
	if p.Bounds != nil {
		said = Shortfalls(p.Project, p.Bounds.Shortfalls)
	}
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
		return append(said, "No block may be cut in any period: each is reserved, below the minimum age, outside its allowed periods or without volume.")
	case needed > slices.Max(ready) && !p.Regrows():
		return append(said, fmt.Sprintf("The flow target needs %s m³ over the horizon, and at most %s m³ stand ready to cut at once.",
			words.Number(needed, 0), words.Number(slices.Max(ready), 0)))
	case set.On(settings.FlowTolerance) && slices.Max(barren) > 0:
		return append(said, "No block may be cut in "+periodList(barren)+
			", and the flow band holds every other period to that. Lower the minimum age, or turn the flow tolerance off.")
	case !legal:
		return said
	case !pays && p.Problem.Maximise == "":
		return []string{"Nothing is cut, as no block has a positive margin. Check the price and logging cost."}
	case p.Bounds != nil && p.Bounds.Relaxed <= 0:
		return []string{"Nothing is cut, as no set of blocks pays for its roads."}
	}
	return []string{"Nothing is cut, as no paying schedule was found that keeps the rules. With few blocks, widen the flow tolerance or use fewer periods."}
}

// readyToCut returns the most volume that first treatments could remove in each period, and whether any of them pays.
func readyToCut(p *estate.Problem) (volumes []float64, pays bool) {
	volumes, step := make([]float64, p.Periods), p.NewStep()
	for b := range p.Blocks {
		block, state := &p.Blocks[b], p.Blocks[b].Start
		for t := range volumes {
			var most float64
			for treatment := range p.Treatments {
				if !block.Growth.Step(state, t+1, treatment, step) {
					continue
				}
				if _, barred := p.Barred(b, t+1, step); !barred && (block.Lock == 0 || block.Lock == t+1) {
					most = max(most, step.Cut[estate.Volume]*block.Size*(1-block.Kept))
					pays = pays || step.Margin+step.Cut[estate.Volume]*block.Price*p.Discount(t+1) > 0
				}
			}
			block.Growth.Step(state, t+1, estate.None, step)
			volumes[t], state = volumes[t]+most, step.Next
		}
	}
	return volumes, pays
}
