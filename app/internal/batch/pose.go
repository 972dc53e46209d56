package batch

import (
	"context"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/faults"
)

// A Job is a row, posed.
type Job struct {
	Row
	*project.Project
}

// A poser poses rows, and surveys the files once for each way that they are read.
type poser struct {
	sources *intake.Sources
	base    settings.Settings
	forests []*intake.Forest
	report  intake.Reporter
}

// Pose poses every row over the settings that all share, and so finds all that is wrong
// with the table before any is solved.
func (t *Table) Pose(
	ctx context.Context, sources *intake.Sources, base settings.Settings, report intake.Reporter,
) ([]Job, error) {
	p := &poser{sources: sources, base: base, report: report}
	jobs, errs := make([]Job, len(t.Rows)), make([]error, len(t.Rows))
	for i, row := range t.Rows {
		jobs[i].Row = row
		if jobs[i].Project, errs[i] = p.pose(ctx, row.cells); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if !slices.Contains(errs, nil) {
		_, bare := p.pose(ctx, nil)
		if bare != nil && !slices.ContainsFunc(errs, func(err error) bool { return err.Error() != bare.Error() }) {
			return nil, bare // it is no fault of the table's
		}
	}
	var wrong faults.List
	for i, err := range errs {
		if err != nil {
			wrong.Add(t.fault(t.Rows[i], p.blame(ctx, t.Rows[i], err), err))
		}
	}
	return jobs, wrong.Err()
}

func (p *poser) pose(ctx context.Context, cells []cell) (*project.Project, error) {
	set := over(p.base, cells)
	if err := project.CheckSettings(set); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(p.forests, func(f *intake.Forest) bool { return f.Serves(set) })
	if i < 0 {
		forest, err := intake.Survey(ctx, p.sources, set, p.report)
		if err != nil {
			return nil, err
		}
		i, p.forests = len(p.forests), append(p.forests, forest)
	}
	return project.Pose(p.forests[i], set, p.sources.Locks())
}

// blame returns the column without whose cell a row's error goes away, or "".
func (p *poser) blame(ctx context.Context, r Row, err error) string {
	column := ""
	for i, c := range r.cells {
		switch _, without := p.pose(ctx, slices.Delete(slices.Clone(r.cells), i, i+1)); {
		case without == nil:
			return c.column
		case without.Error() != err.Error():
			column = c.column
		}
	}
	return column
}
