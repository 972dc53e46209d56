package relaxed_test

import (
	"fmt"
	"log"

	"greenup/solve"
	"greenup/solve/relaxed"
)

// Two blocks share a road that neither pays for alone. A third lies up a dear spur.
func sharedRoad() *solve.Problem {
	block := func(leg int, margin float64) solve.Block {
		return solve.Block{Leg: leg, Volume: []float64{100}, Margin: []float64{margin}}
	}
	return &solve.Problem{
		Periods: 1,
		Legs:    []solve.Leg{{Parent: solve.NoLeg, Cost: 80}, {Parent: 0, Cost: 90}},
		Blocks:  []solve.Block{block(0, 60), block(0, 40), block(1, 30)},
	}
}

func ExampleSolve() {
	bound, schedule, err := relaxed.Solve(sharedRoad())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bound, schedule)
	// Output: 20 [1 1 0]
}

func ExampleSweep() {
	sweep, err := relaxed.NewSweep(sharedRoad())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("blocks pay above", sweep.Blocks)
	fmt.Println(sweep.Plan(0.5), sweep.Plan(1), sweep.Plan(4))
	// Output:
	// blocks pay above [0.8 0.8 3]
	// [0 0 0] [1 1 0] [1 1 1]
}
