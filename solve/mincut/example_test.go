package mincut_test

import (
	"fmt"
	"log"

	"greenup/solve/mincut"
)

func ExampleMinCut() {
	n := &mincut.Network{Nodes: 4, Source: 0, Sink: 3}
	n.Add(0, 1, 5)
	n.Add(0, 2, 1)
	n.Add(1, 2, 1)
	n.Add(1, 3, 2)
	n.Add(2, 3, 4)
	cut, err := mincut.MinCut(n)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cut.Value, cut.SourceSide)
	// Output: 4 [true true false false]
}

func ExampleParametric() {
	n := &mincut.Network{Nodes: 4, Source: 0, Sink: 3}
	n.AddVarying(0, 1, 0, 3)
	n.AddVarying(0, 2, 0, 2)
	n.Add(1, 3, 1)
	n.Add(2, 3, 5)
	pieces, err := mincut.Parametric(n, mincut.Ratio{Num: 0, Den: 1}, mincut.Limit(n))
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range pieces {
		fmt.Printf("%v to %v: %d + %dλ, joined by %v\n", p.From, p.To, p.Capacity, p.Slope, p.Joins)
	}
	// Output:
	// 0 to 1/3: 0 + 5λ, joined by []
	// 1/3 to 5/2: 1 + 2λ, joined by [1]
	// 5/2 to infinity: 6 + 0λ, joined by [2]
}

// An arc at the source and one at the sink may both rise only if no cut crosses both.
func ExampleCheckOrder() {
	n := &mincut.Network{Nodes: 4, Source: 0, Sink: 3}
	n.AddVarying(0, 1, 1, 1)
	n.Add(1, 3, 2)
	n.Add(0, 2, 2)
	n.AddVarying(2, 3, 1, 1)
	order, pair, err := mincut.CheckOrder(n)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(order == mincut.Prevented, pair)
	// Output: true [0 3]
}
