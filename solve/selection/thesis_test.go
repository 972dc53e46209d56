package selection_test

import (
	"fmt"
	"strings"
	"testing"

	"greenup/solve/selection"
)

// model reads facilities and jobs written "SUM TASK..." and joined by commas,
// which it numbers f1, f2... and j1, j2... A job may end in "<PARENT".
func model(facilities, jobs string) *selection.Model {
	m := &selection.Model{}
	split := func(text string) (sum float64, tasks []string) {
		fields := strings.Fields(text)
		_, _ = fmt.Sscan(fields[0], &sum)
		return sum, fields[1:]
	}
	for i, text := range strings.Split(facilities, ",") {
		cost, tasks := split(text)
		m.Facilities = append(m.Facilities, selection.Facility{ID: fmt.Sprint("f", i+1), Cost: cost, Tasks: tasks})
	}
	for i, text := range strings.Split(jobs, ",") {
		text, parent, _ := strings.Cut(text, "<")
		revenue, tasks := split(text)
		m.Jobs = append(m.Jobs, selection.Job{ID: fmt.Sprint("j", i+1), Revenue: revenue, Tasks: tasks, Parent: parent})
	}
	return m
}

func describe(m *selection.Model, p selection.Plan) string {
	var ids []string
	for _, f := range p.Facilities {
		ids = append(ids, m.Facilities[f].ID)
	}
	for _, j := range p.Jobs {
		ids = append(ids, m.Jobs[j].ID)
	}
	return strings.Join(ids, " ")
}

// The examples of section 3.4 come in pairs: a change that is monotone in the
// data gives two plans of which neither includes the other.
func TestThesisExamples(t *testing.T) {
	const table32 = "4 1 2, 3 3, 11 1 2 3 4, 2 5 6, 14 1 2 3 4 5 6, 13 7"
	for _, c := range []struct {
		name, facilities, jobs string
		kind                   selection.Kind
		plan                   string
		value                  float64
	}{
		{"3.1", table32, "12 1 2, 6 2 4 5, 9 3 6, 8 7", selection.NF, "f3 f4 j1 j2 j3", 14},
		{"3.2", table32, "12 1 2<j2, 24 1 2 4 5, 6 4<j2, 9 3 5<j5, 8 3 5 7", selection.NFJ, "f3 f4 j2 j4", 20},
		{"revenues before", "1 1, 2 2, 2 3", "1 1<j2, 4 1 2, 1 3", selection.NFJ, "f1 f2 j2", 1},
		{"revenues after", "1 1, 2 2, 2 3", "4 1<j2, 4 1 2, 3 3", selection.NFJ, "f1 f3 j1 j3", 4},
		{"costs before", "1 1, 10 1 2, 1 3", "10 1, 2 2, 2 3", selection.NF, "f1 f3 j1 j3", 10},
		{"costs after", "10 1, 10 1 2, 10 3", "10 1, 2 2, 2 3", selection.NF, "f2 j1 j2", 2},
		{"facilities' tasks before", "0.5, 10 1 2, 1 4", "1 1, 10 2, 2 3", selection.Rhys, "f2 j1 j2", 1},
		{"facilities' tasks after", "0.5 2, 10 1 2, 1 3 4", "1 1, 10 2, 2 3", selection.NF, "f1 f3 j2 j3", 10.5},
		// f2, f3, j1, j2 and j3 tie with this plan, which is the smaller.
		{"jobs' tasks before", "1 1, 2 1 2, 1 3, 20 3 4", "20 1, 1 2, 10 3", selection.NF, "f1 f3 j1 j3", 28},
		{"jobs' tasks after", "1 1, 2 1 2, 1 3, 20 3 4", "20 1 2, 1 2, 10 3 4", selection.NF, "f2 j1 j2", 19},
	} {
		m := model(c.facilities, c.jobs)
		kind, _, _ := selection.Classify(m)
		plan, err := selection.Solve(m, 1)
		if got := describe(m, plan); err != nil || got != c.plan || plan.Value(1) != c.value || kind != c.kind {
			t.Errorf("%s: %s plan %s worth %v (%v), want %s plan %s worth %v", c.name, kind, got, plan.Value(1), err, c.kind, c.plan, c.value)
		}
	}
}
