package solve

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestEveryMalformedPartIsNamed(t *testing.T) {
	for _, c := range []struct {
		want  string
		spoil func(*Problem)
	}{
		{"<nil>", func(*Problem) {}},
		{"0 periods", func(p *Problem) { p.Periods = 0 }},
		{"there must be 1 to", func(p *Problem) { p.Periods = MaxPeriods + 1 }},
		{"the discount rate is -1", func(p *Problem) { p.DiscountRate = -1 }},
		{"the flow target is 1e+16", func(p *Problem) { p.Rules.FlowTarget = 1e16 }},
		{"block 0: 2 volumes and 3 margins for 3", func(p *Problem) { p.Blocks[0].Volume = p.Blocks[0].Volume[1:] }},
		{"block 0: 3 volumes and 2 margins for 3", func(p *Problem) { p.Blocks[0].Margin = p.Blocks[0].Margin[1:] }},
		{"block 0: period 2: the volume is NaN", func(p *Problem) { p.Blocks[0].Volume[1] = math.NaN() }},
		{"block 1: there is no leg 9", func(p *Problem) { p.Blocks[1].Leg = 9 }},
		{"block 1: there is no leg -2", func(p *Problem) { p.Blocks[1].Leg = -2 }},
		{"locked to period 4 of 3", func(p *Problem) { p.Blocks[1].Lock = 4 }},
		{"locked to period -1 of 3", func(p *Problem) { p.Blocks[1].Lock = -1 }},
		{"period is negative", func(p *Problem) { p.Blocks[1].First = -1 }},
		{"period is negative", func(p *Problem) { p.Blocks[1].Last = -1 }},
		{"leg 0: its parents form a cycle", func(p *Problem) { p.Legs[0].Parent = 1 }},
		{"leg 1: there is no parent 9", func(p *Problem) { p.Legs[1].Parent = 9 }},
		{"leg 1: there is no parent -2", func(p *Problem) { p.Legs[1].Parent = -2 }},
		{"leg 1: the cost is -1", func(p *Problem) { p.Legs[1].Cost = -1 }},
		{"listed twice", func(p *Problem) { p.Pairs = append(p.Pairs, Pair{1, 0}) }},
		{"not two blocks", func(p *Problem) { p.Pairs[0] = Pair{1, 1} }},
		{"not two blocks", func(p *Problem) { p.Pairs[0] = Pair{1, -1} }},
		{"not two blocks", func(p *Problem) { p.Pairs[0] = Pair{99, 1} }},
	} {
		p := row(Rules{})
		if c.spoil(p); !strings.Contains(fmt.Sprint(p.Validate()), c.want) {
			t.Errorf("got %v, want %q", p.Validate(), c.want)
		}
	}
	if got := fmt.Sprint(Cycles([]Leg{{Parent: 2}, {Parent: NoLeg}, {Parent: 3}, {Parent: 2}, {Parent: 4},
		{Parent: 0}})); got != "[[2 3] [4]]" {
		t.Errorf("the cycles are %s", got)
	}
}
