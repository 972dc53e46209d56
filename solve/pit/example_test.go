package pit_test

import (
	"fmt"
	"log"

	"greenup/solve/pit"
)

// Ore worth 5 lies under two blocks of waste; a third is not in its way.
func ExampleUltimate() {
	plan, err := pit.Solve(pit.Ultimate([]float64{-1, -2, -1, 5}, [][]int32{3: {0, 1}}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Value, plan.Dug)
	// Output: 2 [1 1 0 1]
}

// The upper block sells best late and the lower one early. With a stockpile, both do.
func ExampleSolve() {
	revenues := [][]float64{{2, 6}, {9, 3}}
	mine := &pit.Mine{
		Above:   [][]int32{1: {0}},
		Periods: 2,
		Worth:   func(block, period int) (cost, revenue float64) { return 1, revenues[block][period-1] },
	}
	for _, mine.Stockpile = range []bool{false, true} {
		plan, err := pit.Solve(mine)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(plan.Value, "dug", plan.Dug, "processed", plan.Processed)
	}
	// Output:
	// 9 dug [1 1] processed [1 1]
	// 13 dug [1 1] processed [2 1]
}
