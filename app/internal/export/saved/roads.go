package saved

// Roads are a network that an export's features alone might not give again: it was routed, edited or rerouted,
// or its tree hangs on a tie.
type Roads struct {
	// Lines has the metres of each road feature, in the export's order, to tell whether they are still those.
	Lines     []float64 `json:"lines"`
	Stretches []Stretch `json:"stretches"`
	// Blocks has the node at which each block meets the road. Node 0 is the mills, and a negative one is none.
	Blocks   []int `json:"blocks"`
	Rerouted bool  `json:"rerouted,omitempty"`
}

// A Stretch is the part of a road feature between two nodes.
type Stretch struct {
	Line    int        `json:"line"`
	Shares  [2]float64 `json:"shares"` // of the line's length, at which it starts and ends
	Nodes   [2]int     `json:"nodes"`
	Cost    *float64   `json:"cost,omitempty"` // where it is not its share of the line's
	Dropped bool       `json:"dropped,omitempty"`
}
