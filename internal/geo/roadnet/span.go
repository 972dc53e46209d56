package roadnet

import (
	"cmp"
	"container/heap"
)

// An edge joins two nodes.
type edge struct {
	ends         [2]int
	cost, length float64
	rank         Rank
}

// A spanning grows the cheapest tree from its roots by Prim's method. Among edges that cost
// the same, as existing roads do, it takes the one that leaves the shortest haul.
type spanning struct {
	edges   []edge
	at      [][]int // the edges at each node
	reached []bool
	haul    []float64
	open    offers
}

type offer struct {
	edge, to   int
	cost, haul float64
	rank       Rank
}

type offers []offer

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Less(i, j int) bool {
	a, b := o[i], o[j]
	return cmp.Or(int(a.rank-b.rank), cmp.Compare(a.cost, b.cost), cmp.Compare(a.haul, b.haul), a.edge-b.edge) < 0
}
func (o *offers) Push(x any) { *o = append(*o, x.(offer)) }
func (o *offers) Pop() any {
	last := (*o)[len(*o)-1]
	*o = (*o)[:len(*o)-1]
	return last
}

func newSpanning(nodes int) *spanning {
	return &spanning{at: make([][]int, nodes), reached: make([]bool, nodes), haul: make([]float64, nodes)}
}

func (s *spanning) add(e edge) {
	for _, node := range e.ends {
		s.at[node] = append(s.at[node], len(s.edges))
	}
	s.edges = append(s.edges, e)
}

// reach puts a node in the tree, and offers its edges.
func (s *spanning) reach(node int) {
	s.reached[node] = true
	for _, i := range s.at[node] {
		e := s.edges[i]
		if to := e.ends[0] + e.ends[1] - node; !s.reached[to] {
			heap.Push(&s.open, offer{i, to, e.cost, s.haul[node] + e.length, e.rank})
		}
	}
}

// grow takes edges until none leads anywhere new.
func (s *spanning) grow(take func(edge, from, to int)) {
	for len(s.open) > 0 {
		if o := heap.Pop(&s.open).(offer); !s.reached[o.to] {
			ends := s.edges[o.edge].ends
			s.haul[o.to] = o.haul
			take(o.edge, ends[0]+ends[1]-o.to, o.to)
			s.reach(o.to)
		}
	}
}

// sets is a union-find.
type sets []int

func newSets(n int) (s sets) {
	for range n {
		s.add()
	}
	return s
}

func (s *sets) add() int {
	*s = append(*s, len(*s))
	return len(*s) - 1
}

func (s sets) find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s sets) join(i, j int) { s[s.find(i)] = s.find(j) }
