package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"testing"

	"greenup/internal/testkit/solvetest"
	"greenup/internal/testkit/testenv"
	"greenup/solve/mincut"
	"greenup/solve/pit"
	"greenup/solve/relaxed"
)

const source, sink = relaxed.Source, relaxed.Sink

// A closure is a choice of nodes, each with a gain, a cost and others that it needs.
type closure struct {
	name         string
	gains, costs []int64
	needs        [][]int32
}

// network is what every solver is given. Gains and costs are netted, which
// helps Boost and makes little difference to mincut.
func (c *closure) network() *mincut.Network {
	return c.build(func(n *mincut.Network, u int) {
		if net := c.gains[u] - c.costs[u]; net > 0 {
			n.Add(source, u, net)
		} else if net < 0 {
			n.Add(u, sink, -net)
		}
	})
}

// varying multiplies the gains by λ.
func (c *closure) varying() *mincut.Network {
	return c.build(func(n *mincut.Network, u int) {
		if c.gains[u] > 0 {
			n.AddVarying(source, u, 0, c.gains[u])
		}
		if c.costs[u] > 0 {
			n.Add(u, sink, c.costs[u])
		}
	})
}

func (c *closure) build(ends func(n *mincut.Network, node int)) *mincut.Network {
	n := &mincut.Network{Nodes: len(c.needs), Source: source, Sink: sink}
	for u, needs := range c.needs {
		ends(n, u)
		for _, v := range needs {
			n.Add(u, int(v), mincut.Infinite)
		}
	}
	return n
}

func newClosure(name string, nodes int) *closure {
	return &closure{name, make([]int64, nodes), make([]int64, nodes), make([][]int32, nodes)}
}

func bauxite() (*closure, error) {
	file, err := os.Open(testenv.Data(fatal{}, "data/pit/bauxitemed.dat"))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	values, above, err := pit.ReadGrid(file, 120, 120, 26)
	if err != nil {
		return nil, err
	}
	c := newClosure("bauxitemed", 2+len(values))
	for b, v := range values {
		c.gains[2+b], c.costs[2+b] = int64(max(0, v)), int64(max(0, -v))
		for _, a := range above[b] {
			c.needs[2+b] = append(c.needs[2+b], 2+a)
		}
	}
	return c, nil
}

// forest is the relaxed problem of a reference forest, in cents.
func forest(blocks, periods int) (*closure, error) {
	net, err := relaxed.NewNetwork(solvetest.Watershed(fatal{}, blocks, periods))
	if err != nil {
		return nil, err
	}
	c := newClosure(fmt.Sprintf("%d × %d", blocks, periods), len(net.Nodes))
	for _, a := range net.Arcs {
		switch a.Kind {
		case relaxed.Earns:
			c.gains[a.To] += int64(math.Round(100 * a.Capacity))
		case relaxed.Costs:
			c.costs[a.From] += int64(math.Round(100 * a.Capacity))
		default:
			c.needs[a.From] = append(c.needs[a.From], int32(a.To))
		}
	}
	return c, nil
}

// fatal lets the tests' helpers find the reference data outside a test.
type fatal struct{ testing.TB }

func (fatal) Helper()           {}
func (fatal) Fatal(args ...any) { log.Fatal(args...) }
func (fatal) Skip(args ...any)  { log.Fatal(args...) }
