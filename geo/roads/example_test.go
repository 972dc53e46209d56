package roads_test

import (
	"context"
	"fmt"

	"github.com/paulmach/orb"

	"greenup/geo/roads"
)

func ExampleNearest() {
	legs := []orb.MultiLineString{{{{0, 0}, {1000, 0}}}, {{{0, 500}, {1000, 500}}}}
	block := orb.MultiPolygon{{{{0, 300}, {100, 300}, {100, 400}, {0, 400}, {0, 300}}}}
	fmt.Println(roads.Nearest(context.Background(), legs, []orb.MultiPolygon{block, nil}))
	// Output: [1 -1] <nil>
}

func ExampleDistances() {
	fmt.Println(roads.Distances([]int{1, roads.AtMill, 0}, []float64{200, 1000, 50}))
	// Output: [1200 1000 1250]
}
