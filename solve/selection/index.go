package selection

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"greenup/solve/internal/money"
)

const none = -1

// An indexed model has numbers in place of names, and integers in place of money.
type indexed struct {
	*Model
	kind   Kind
	tangle string // why the model is not nested

	performs, needs [][]int // each facility's and job's tasks, ascending
	tasks           []string
	facilities      tree  // under the smallest facility that includes each
	jobs            tree  // under their parents
	smallest        []int // for each task, the smallest facility that performs it

	costs, revenues []int64 // revenues are multiplied by λ
}

// A tree is any number of trees.
type tree struct {
	parent []int
	order  []int // parents first
}

func index(m *Model) (*indexed, error) {
	x := &indexed{Model: m, kind: Rhys}
	numbers := map[string]int{}
	number := func(tasks []string) []int {
		list := make([]int, len(tasks))
		for i, task := range tasks {
			if _, ok := numbers[task]; !ok {
				numbers[task], x.tasks = len(x.tasks), append(x.tasks, task)
			}
			list[i] = numbers[task]
		}
		slices.Sort(list)
		return slices.Compact(list)
	}
	var facilityIDs, jobIDs, parents []string
	for _, f := range m.Facilities {
		if !(f.Cost >= 0) {
			return nil, fmt.Errorf("facility %q costs %g: a cost must be 0 or more", f.ID, f.Cost)
		}
		x.performs, facilityIDs = append(x.performs, number(f.Tasks)), append(facilityIDs, f.ID)
	}
	for _, j := range m.Jobs {
		if math.IsNaN(j.Revenue) {
			return nil, fmt.Errorf("job %q: its revenue is not a number", j.ID)
		}
		x.needs, jobIDs, parents = append(x.needs, number(j.Tasks)), append(jobIDs, j.ID), append(parents, j.Parent)
	}
	_, err := places("facility", facilityIDs)
	if err != nil {
		return nil, err
	}
	if x.jobs, err = newTree("job", jobIDs, parents); err != nil {
		return nil, err
	}
	if x.tangle = cmp.Or(x.nestFacilities(), x.nestJobs()); x.tangle != "" {
		x.kind = General
	}
	return x, nil
}

// prepare indexes a model and rounds its money.
func prepare(m *Model, lambda float64) (*indexed, error) {
	x, err := index(m)
	if err != nil {
		return nil, err
	}
	var largest, total float64
	var holder string
	note := func(id string, sum float64) {
		if total += sum; !(sum <= largest) {
			largest, holder = sum, id
		}
	}
	for _, f := range m.Facilities {
		note(f.ID, f.Cost)
	}
	for _, j := range m.Jobs {
		note(j.ID, math.Abs(lambda*j.Revenue))
	}
	unit, err := money.Decimal(largest, total)
	if err != nil {
		return nil, fmt.Errorf("%q has the largest sum: %w", holder, err)
	}
	for _, f := range m.Facilities {
		x.costs = append(x.costs, unit.Round(f.Cost))
	}
	for _, j := range m.Jobs {
		x.revenues = append(x.revenues, unit.Round(lambda*j.Revenue))
	}
	return x, nil
}

// places returns the index of each ID.
func places(noun string, ids []string) (map[string]int, error) {
	place := make(map[string]int, len(ids))
	for i, id := range ids {
		if id == "" {
			return nil, fmt.Errorf("%s number %d has no id", noun, i+1)
		}
		if first, ok := place[id]; ok {
			return nil, fmt.Errorf("%s number %d repeats the id %q of number %d", noun, i+1, id, first+1)
		}
		place[id] = i
	}
	return place, nil
}

func newTree(noun string, ids, parents []string) (tree, error) {
	place, err := places(noun, ids)
	if err != nil {
		return tree{}, err
	}
	place[""] = none
	t := tree{parent: make([]int, len(ids))}
	for i, parent := range parents {
		var ok bool
		if t.parent[i], ok = place[parent]; !ok {
			return tree{}, fmt.Errorf("%s %q has the parent %q, but there is no such %s", noun, ids[i], parent, noun)
		}
	}
	walk := make([]int, len(ids)) // the walk that first passed each, from 1
	for start := range ids {
		i, done := start, len(t.order)
		for ; i != none && walk[i] == 0; i = t.parent[i] {
			walk[i], t.order = start+1, append(t.order, i)
		}
		if i != none && walk[i] == start+1 {
			return tree{}, fmt.Errorf("%s %q is its own ancestor, by way of %q: parents may not form a cycle",
				noun, ids[i], parents[i])
		}
		slices.Reverse(t.order[done:])
	}
	return t, nil
}

// nestFacilities builds their tree from the largest down, or says why it cannot.
func (x *indexed) nestFacilities() (tangle string) {
	t := &x.facilities
	for f := range x.Facilities {
		t.order, t.parent = append(t.order, f), append(t.parent, none)
	}
	slices.SortStableFunc(t.order, func(f, g int) int { return cmp.Compare(len(x.performs[g]), len(x.performs[f])) })
	x.smallest = slices.Repeat([]int{none}, len(x.tasks))
	for _, f := range t.order {
		tasks := x.performs[f]
		for _, task := range tasks {
			if g, h := x.smallest[task], x.smallest[tasks[0]]; g != h {
				if g == none || missing(tasks, x.performs[g]) == none {
					g, task = h, tasks[0]
				}
				return fmt.Sprintf("facilities %q and %q share task %q, "+
					"but neither performs all the tasks of the other",
					x.Facilities[min(f, g)].ID, x.Facilities[max(f, g)].ID, x.tasks[task])
			}
		}
		for _, task := range tasks {
			t.parent[f], x.smallest[task] = x.smallest[task], f
		}
		if t.parent[f] != none {
			x.kind = NF
		}
	}
	return ""
}

func (x *indexed) nestJobs() (tangle string) {
	for j, parent := range x.jobs.parent {
		if parent == none {
			continue
		}
		x.kind = NFJ
		if task := missing(x.needs[j], x.needs[parent]); task != none {
			return fmt.Sprintf("job %q needs task %q, but its parent %q does not",
				x.Jobs[j].ID, x.tasks[task], x.Jobs[parent].ID)
		}
	}
	return ""
}

// missing returns one of the tasks that is not in an ascending list, or none.
func missing(tasks, list []int) int {
	for _, task := range tasks {
		if _, ok := slices.BinarySearch(list, task); !ok {
			return task
		}
	}
	return none
}
