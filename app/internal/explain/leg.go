package explain

import (
	"gonum.org/v1/gonum/floats"

	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve"
)

// Leg returns the figures of one leg under a plan, given its use.
func Leg(p *project.Plan, leg int, use project.LegUse) (rows []Figure) {
	add := func(label, value string) { rows = append(rows, Figure{label, value}) }
	add("Length", p.Units.Distance(p.Roads.Metres[leg]))
	switch cost := p.Problem.Legs[leg].Cost; {
	case cost == 0:
		add("Built", "existing")
	case use.Built == solve.Never:
		add("Built", "never")
		add("Cost to build", words.Number(cost, 0))
	default:
		add("Built", p.Calendar.PeriodWord()+" "+p.Calendar.PeriodLabel(use.Built))
		add("Cost to build", words.Number(cost, 0))
		add("Present cost", words.Number(use.BuildCost, 0))
	}
	add("Wood carried", p.Units.Volume(floats.Sum(use.Volumes)))
	open := floats.Count(func(volume float64) bool { return volume > 0 }, use.Volumes)
	add("Open", words.Number(float64(open), 0)+" of "+words.Count(len(use.Volumes), "period"))
	if p.Problem.Upkeep != nil {
		add("Upkeep a year", words.Number(p.Problem.Upkeep[leg], 0))
		add("Present upkeep", words.Number(floats.Sum(use.Upkeep), 0))
	}
	return rows
}
