package selection

import (
	"fmt"
	"slices"
)

// maxListed limits the tasks that a network's facilities and jobs list between them.
const maxListed = 20_000_000

// A Leg is a link in a tree of supply, such as a cable or a road.
type Leg struct {
	ID     string
	Parent string    // the next leg toward the supplier, or empty
	Costs  []float64 // present cost if built in each period
}

// A Client is connected at most once, when every leg to it has been built.
type Client struct {
	ID       string
	Leg      string    // empty if it needs none
	Revenues []float64 // present revenue if connected in each period
}

// NetworkScheduling poses the choice of when to build legs and connect clients
// as an NFJ model. Building leg L in period 2 is the facility "L@2", and
// connecting client C then is the job "C@2"; both are listed in the order given,
// period by period.
func NetworkScheduling(legs []Leg, clients []Client) (*Model, error) {
	var ids, parents, clientIDs []string
	for _, leg := range legs {
		ids, parents = append(ids, leg.ID), append(parents, leg.Parent)
	}
	for _, c := range clients {
		clientIDs = append(clientIDs, c.ID)
	}
	roads, err := newTree("leg", ids, parents)
	if err != nil {
		return nil, err
	}
	if _, err := places("client", clientIDs); err != nil {
		return nil, err
	}

	m, periods := &Model{}, 0
	agree := func(noun, id string, count int) error {
		if periods == 0 {
			periods = count
		}
		if count != periods || count == 0 {
			return fmt.Errorf("%s %q has %d sums: every leg and client needs one for each of the %d periods",
				noun, id, count, max(1, periods))
		}
		return nil
	}
	place := map[string]int{"": none}
	ready := make([][]string, len(legs)) // ready[l][t] is the task "l is there in period t"
	listed := 0
	for l, leg := range legs {
		if err := agree("leg", leg.ID, len(leg.Costs)); err != nil {
			return nil, err
		}
		place[leg.ID] = l
		for t := range periods {
			ready[l] = append(ready[l], inPeriod(leg.ID, t))
		}
		for t, cost := range leg.Costs {
			m.Facilities = append(m.Facilities, Facility{ID: ready[l][t], Cost: cost, Tasks: slices.Clip(ready[l][t:])})
		}
		listed += periods * (periods + 1) / 2
	}
	for _, c := range clients {
		last, ok := place[c.Leg]
		if !ok {
			return nil, fmt.Errorf("client %q is on leg %q, but there is no such leg", c.ID, c.Leg)
		}
		if err := agree("client", c.ID, len(c.Revenues)); err != nil {
			return nil, err
		}
		parent := ""
		for t, revenue := range c.Revenues {
			job := Job{ID: inPeriod(c.ID, t), Revenue: revenue, Parent: parent}
			for l := last; l != none; l = roads.parent[l] {
				job.Tasks = append(job.Tasks, ready[l][t:]...)
			}
			if listed += len(job.Tasks); listed > maxListed {
				return nil, errTooDeep
			}
			m.Jobs, parent = append(m.Jobs, job), job.ID
		}
	}
	if listed > maxListed {
		return nil, errTooDeep
	}
	return m, nil
}

var errTooDeep = fmt.Errorf("the network would list more than %d tasks: use fewer periods or legs", maxListed)

func inPeriod(id string, t int) string { return fmt.Sprint(id, "@", t+1) }
