package flat

import "greenup/solve/internal/graph"

// A Change is what some blocks' new regimes would add to the figures. It lists the
// figures and rows that it touches, so that a move costs the same however many targets there are.
type Change struct {
	Amounts []float64 // by figure
	Touched []int32
	Rows    []int32 // once it is closed

	forest *Forest
	marked []bool
}

// NewChange returns an empty change.
func (f *Forest) NewChange() *Change {
	return &Change{Amounts: make([]float64, len(f.Feeds)), forest: f, marked: make([]bool, len(f.Feeds))}
}

// Clear empties the change.
func (c *Change) Clear() {
	for _, figure := range c.Touched {
		c.Amounts[figure], c.marked[figure] = 0, false
	}
	c.Touched, c.Rows = c.Touched[:0], c.Rows[:0]
}

// Put adds to one figure alone.
func (c *Change) Put(figure int32, amount float64) {
	if c.Amounts[figure] += amount; !c.marked[figure] {
		c.marked[figure], c.Touched = true, append(c.Touched, figure)
	}
}

// Swap adds block b's leaving one regime for another.
func (c *Change) Swap(b int, from, to *graph.Regime) {
	posts := c.forest.Posts(b)
	for _, t := range from.Terms {
		post := &posts[t.Channel]
		c.Put(post.Figure+int32(t.Period), -post.Weight*t.Amount)
	}
	for _, t := range to.Terms {
		post := &posts[t.Channel]
		c.Put(post.Figure+int32(t.Period), post.Weight*t.Amount)
	}
}

// Close carries the swaps into the sums, and lists the rows.
func (c *Change) Close() {
	c.Carry()
	c.ListRows()
}

// Carry is the first half of Close.
func (c *Change) Carry() {
	for _, figure := range c.Touched {
		if amount := c.Amounts[figure]; amount != 0 {
			for _, feed := range c.forest.Feeds[figure] {
				c.Put(feed.Sum, feed.Weight*amount)
			}
		}
	}
}

// ListRows is Close for a change whose sums were put in directly.
func (c *Change) ListRows() {
	f := c.forest
	for _, figure := range c.Touched {
		if c.Amounts[figure] == 0 {
			continue
		}
		c.Rows = append(c.Rows, f.Based[figure]...)
		for _, i := range f.Own[figure] {
			if c.Amounts[f.Rows[i].Base] == 0 {
				c.Rows = append(c.Rows, i)
			}
		}
	}
}

// Of returns what the change adds to a row's excess.
func (c *Change) Of(r *Row) float64 {
	return r.Sign * (c.Amounts[r.Figure] - r.Share*c.Amounts[r.Base])
}
