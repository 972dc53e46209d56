package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"greenup/solve/selection"
)

func selectCommand() *cobra.Command {
	var asJSON, sweep bool
	var lambda float64
	cmd := &cobra.Command{
		Use:   "select MODEL.json",
		Short: "Choose facilities and jobs for the most net return",
		Long: `Chooses facilities to acquire and jobs to do, for the most λ × revenue − cost.
A job can be done when the facilities perform all of its tasks, and never
together with its parent or another ancestor.

  {"lambda": 1,
   "facilities": [{"id": "saw", "cost": 4, "tasks": ["cut"]}],
   "jobs": [{"id": "posts", "revenue": 8, "tasks": ["cut"], "parent": null}]}

A facility without "tasks" performs the task that is its own id (Rhys's
problem). To schedule a network, give these in place of facilities and jobs,
with one present sum for each period:

   "legs": [{"id": "trunk", "parent": null, "costs": [10, 7]}],
   "clients": [{"id": "town", "leg": "trunk", "revenues": [14, 9]}]

A model of any size is solved by minimum cut if it is nested: two facilities'
tasks are disjoint or one's include the other's, and a parent needs all of its
children's tasks. Any other model is solved exactly up to about 20 facilities,
and refused beyond that with the offending pair named.`,
		Example: `  greenup select workshop.json
  greenup select workshop.json --lambda 1.5 --sweep --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var result selectResult
			err := generalRead(args[0], func(r io.Reader) error {
				m, own, err := selection.Read(r)
				if err != nil {
					return err
				}
				if !cmd.Flags().Changed("lambda") {
					lambda = own
				}
				if tasks := selectUnperformed(m); tasks != nil {
					fmt.Fprintf(cmd.ErrOrStderr(), "warning: jobs cannot be done that need a task no "+
						"facility performs: %s\n", generalList(tasks))
				}
				return result.solve(m, lambda, sweep)
			})
			if err != nil {
				return err
			}
			return show(cmd, asJSON, &result)
		},
	}
	cmd.Flags().Var(generalAmount(&lambda), "lambda", "the weight on revenue (default: the file's, or 1)")
	cmd.Flags().BoolVar(&sweep, "sweep", false, "also list every λ at which the best plan changes")
	jsonFlag(cmd, &asJSON)
	return cmd
}

// selectUnperformed quotes the tasks that only jobs name, which are often misspelt.
func selectUnperformed(m *selection.Model) (tasks []string) {
	known := map[string]bool{}
	for _, f := range m.Facilities {
		for _, task := range f.Tasks {
			known[task] = true
		}
	}
	for _, j := range m.Jobs {
		for _, task := range j.Tasks {
			if !known[task] {
				known[task], tasks = true, append(tasks, strconv.Quote(task))
			}
		}
	}
	return tasks
}

type selectResult struct {
	Value      float64        `json:"value"`
	Lambda     float64        `json:"lambda"`
	Revenue    float64        `json:"revenue"`
	Cost       float64        `json:"cost"`
	Facilities []string       `json:"facilities"`
	Jobs       []string       `json:"jobs"`
	Model      selection.Kind `json:"model"`
	NotNested  string         `json:"not_nested,omitempty"`
	Sweep      []selectStep   `json:"sweep,omitempty"`
}

// A selectStep is how the best plan changes as λ passes From.
type selectStep struct {
	From              float64  `json:"from"`
	Revenue           float64  `json:"revenue"`
	Cost              float64  `json:"cost"`
	FacilitiesAdded   []string `json:"facilities_added"`
	FacilitiesDropped []string `json:"facilities_dropped"`
	JobsAdded         []string `json:"jobs_added"`
	JobsDropped       []string `json:"jobs_dropped"`
}

func (r *selectResult) solve(m *selection.Model, lambda float64, sweep bool) error {
	plan, err := selection.Solve(m, lambda)
	if err != nil {
		return err
	}
	facility := func(f int) string { return m.Facilities[f].ID }
	job := func(j int) string { return m.Jobs[j].ID }
	*r = selectResult{
		Value: plan.Value(lambda), Lambda: lambda, Revenue: plan.Revenue, Cost: plan.Cost,
		Facilities: selectIDs(plan.Facilities, nil, facility), Jobs: selectIDs(plan.Jobs, nil, job),
	}
	if r.Model, r.NotNested, err = selection.Classify(m); err != nil || !sweep {
		return err
	}
	plans, err := selection.Sweep(m)
	if err != nil {
		return err
	}
	var last selection.Plan
	for from, p := range plans {
		r.Sweep = append(r.Sweep, selectStep{
			from, p.Revenue, p.Cost,
			selectIDs(p.Facilities, last.Facilities, facility), selectIDs(last.Facilities, p.Facilities, facility),
			selectIDs(p.Jobs, last.Jobs, job), selectIDs(last.Jobs, p.Jobs, job),
		})
		last = p
	}
	return nil
}

// selectIDs names the indices of one ascending list that are not in another.
func selectIDs(list, except []int, id func(int) string) []string {
	ids := []string{}
	for _, i := range list {
		if _, found := slices.BinarySearch(except, i); !found {
			ids = append(ids, id(i))
		}
	}
	return ids
}

func (r *selectResult) print(w io.Writer) {
	if r.NotNested == "" {
		fmt.Fprintf(w, "Model\t%s, solved by minimum cut\n", r.Model)
	} else {
		fmt.Fprintf(w, "Model\tsolved by trying every set of facilities, since it is not nested:\n\t%s\n", r.NotNested)
	}
	fmt.Fprintf(w, "Net return\t%s = %g × %s revenue − %s cost\n",
		generalNumber(r.Value), r.Lambda, generalNumber(r.Revenue), generalNumber(r.Cost))
	fmt.Fprintf(w, "Facilities\t%s\nJobs\t%s\n", generalList(r.Facilities), generalList(r.Jobs))
	if r.Sweep != nil {
		fmt.Fprintln(w, "\nFrom λ\tRevenue\tCost\tAdded\tDropped")
	}
	for _, s := range r.Sweep {
		fmt.Fprintf(w, "%.6g\t%s\t%s\t%s\t%s\n", s.From, generalNumber(s.Revenue), generalNumber(s.Cost),
			generalList(slices.Concat(s.FacilitiesAdded, s.JobsAdded)),
			generalList(slices.Concat(s.FacilitiesDropped, s.JobsDropped)))
	}
}
