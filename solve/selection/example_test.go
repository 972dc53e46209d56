package selection_test

import (
	"fmt"
	"log"

	"greenup/solve/selection"
)

func workshop() *selection.Model {
	return &selection.Model{
		Facilities: []selection.Facility{
			{ID: "saw", Cost: 4, Tasks: []string{"cut"}},
			{ID: "mill", Cost: 10, Tasks: []string{"cut", "plane"}},
		},
		Jobs: []selection.Job{
			{ID: "posts", Revenue: 8, Tasks: []string{"cut"}},
			{ID: "boards", Revenue: 4, Tasks: []string{"cut", "plane"}},
		},
	}
}

func ExampleSolve() {
	plan, err := selection.Solve(workshop(), 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Facilities, plan.Jobs, plan.Value(1))
	// Output: [0] [0] 4
}

func ExampleSweep() {
	plans, err := selection.Sweep(workshop())
	if err != nil {
		log.Fatal(err)
	}
	for from, plan := range plans {
		fmt.Println(from, plan.Facilities, plan.Jobs)
	}
	// Output:
	// 0 [] []
	// 0.5 [0] [0]
	// 1.5 [1] [0 1]
}

func ExampleNetworkScheduling() {
	m, err := selection.NetworkScheduling(
		[]selection.Leg{{ID: "trunk", Costs: []float64{10, 7}}, {ID: "spur", Parent: "trunk", Costs: []float64{5, 2}}},
		[]selection.Client{{ID: "town", Leg: "trunk", Revenues: []float64{14, 9}}, {ID: "farm", Leg: "spur", Revenues: []float64{4, 3}}},
	)
	if err != nil {
		log.Fatal(err)
	}
	plan, err := selection.Solve(m, 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range plan.Facilities {
		fmt.Println("build", m.Facilities[f].ID)
	}
	for _, j := range plan.Jobs {
		fmt.Println("connect", m.Jobs[j].ID)
	}
	// Output:
	// build trunk@1
	// build spur@2
	// connect town@1
	// connect farm@2
}
