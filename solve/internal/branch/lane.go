package branch

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// A lane is a worker with the nodes that it has taken from the queue.
type lane struct {
	*worker
	stack []*node
	// Once memory is short, a node is searched depth first down to a floor, and then put back with
	// the highest bound left below that.
	held           *node
	floor, reached float64
}

// run takes nodes until the budget is spent, or there are none and no other lane is busy.
func (t *Tree) run(l *lane, spent func() bool, busy *int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	defer t.wake.Broadcast()
	for !spent() {
		t.best = max(t.best, t.watcher.Best())
		n := t.next(l)
		if n == nil && *busy == 0 {
			return
		} else if n == nil {
			t.wake.Wait()
			continue
		}
		l.cutoff, *busy = t.cutoff(), *busy+1
		t.mu.Unlock()
		children := l.expand(n)
		t.mu.Lock()
		t.place(l, children)
		t.report()
		t.wake.Broadcast()
		if t.watcher.Drafted != nil && len(children) > 0 && l.diveDue(t.nodes) {
			t.mu.Unlock()
			l.dive(slices.MaxFunc(children, func(a, b *node) int { return cmp.Compare(a.bound, b.bound) }))
			t.mu.Lock()
		}
		*busy--
	}
}

// next puts the node that a lane is to work on at the top of its stack, and returns it.
func (t *Tree) next(l *lane) *node {
	cutoff := t.cutoff()
	if l.stack = slices.DeleteFunc(l.stack, func(n *node) bool { return n.bound <= cutoff }); len(l.stack) == 0 {
		t.release(l)
		if len(t.queue) == 0 || t.queue[0].bound <= cutoff {
			t.queue, t.bytes = nil, 0
			return nil
		}
		n := heap.Pop(&t.queue).(*node)
		l.stack, t.bytes = append(l.stack, n), t.bytes-n.bytes()
		if t.bytes >= t.room && n.depth > 0 {
			lead := min(n.bound-cutoff, math.Abs(n.bound)/10+1) // of which there may be no end while no plan is known
			l.held, l.floor, l.reached = n, n.bound-lead/10-l.shake, math.Inf(-1)
		}
	}
	t.nodes++
	return l.stack[len(l.stack)-1]
}

// place puts a node's children in its stead.
func (t *Tree) place(l *lane, children []*node) {
	l.stack = l.stack[:len(l.stack)-1]
	for _, n := range children {
		switch {
		case l.held != nil && n.bound <= l.floor:
			l.reached = max(l.reached, n.bound)
		case l.held != nil:
			l.stack = append(l.stack, n)
		default:
			t.push(n)
		}
	}
}

// release puts a lane's nodes back in the queue.
func (t *Tree) release(l *lane) {
	if l.held != nil {
		back := *l.held
		back.bound = l.reached
		t.push(&back)
	}
	for _, n := range l.stack {
		t.push(n)
	}
	l.stack, l.held = nil, nil
}

// A queue has the node with the highest bound first, and of those the deepest.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(i, j int) bool {
	return q[i].bound > q[j].bound || q[i].bound == q[j].bound && q[i].depth > q[j].depth
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}
