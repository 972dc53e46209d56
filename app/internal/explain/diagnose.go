package explain

import (
	"context"
	"fmt"
	"slices"
	"time"

	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/solve"
	"greenup/solve/optimize"
)

// A diagnosis makes at most mostTrials short solves. The first ones, which look for any legal plan, may each take one
// of firstParts of the limit on a search, and the others one of laterParts.
const (
	mostTrials             = 40
	firstParts, laterParts = 3, 8
)

// Diagnose returns an illegal plan with the locks that stand in the way of a legal one, for Breaches to name. It finds
// them by solving with locks lifted and putting back all that it can, for no longer than the project's time limit.
// It finds none for any other plan, or one whose rules fail without locks too.
func Diagnose(ctx context.Context, p *project.Plan) *project.Plan {
	named, project := *p, *p.Project
	named.Project, project.Obstacles = &project, findObstacles(ctx, p)
	if len(project.Obstacles)+len(p.Obstacles) == 0 {
		return p
	}
	return &named
}

func findObstacles(ctx context.Context, p *project.Plan) []int {
	locked := p.Locked()
	if p.Evaluation.Feasible() || locked == nil {
		return nil
	}
	d := &diagnosis{Plan: p, options: p.SolverOptions()}
	if d.options.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(d.options.Time, time.Second))
		defer cancel()
	}
	suspects := suspected(p)
	if !d.try(ctx, suspects, firstParts) && (len(suspects) == len(locked) || !d.try(ctx, locked, firstParts)) {
		return nil
	}
	d.putBack(ctx, d.lifted)
	return d.lifted
}

// suspected returns the locks that the plan's breaches point to or, where they point to none, all.
func suspected(p *project.Plan) (blocks []int) {
	part := newLockedPart(p)
	for _, b := range p.Evaluation.Breaches {
		if b.Rule != solve.RuleGreenup {
			blocks = append(blocks, part.causing(b).Blocks...)
		}
	}
	parted := map[int]bool{}
	for _, v := range p.Evaluation.Violations { // one of each two is enough
		if pair := p.Problem.Pairs[v.Pair]; part.clash(v) && !parted[pair.A] && !parted[pair.B] {
			blocks, parted[pair.B] = append(blocks, pair.B), true
		}
	}
	if blocks == nil {
		return p.Locked()
	}
	slices.Sort(blocks)
	return slices.Compact(blocks)
}

type diagnosis struct {
	*project.Plan
	options optimize.Options
	lifted  []int // the fewest locks without which a legal plan has been found
	trials  int
}

// try reports whether a legal plan is found with some locks lifted, and if so takes those as the fewest.
func (d *diagnosis) try(ctx context.Context, lifted []int, parts int) bool {
	hopeless := len(lifted) == 0 && d.Bounds != nil && d.Bounds.Infeasible
	if d.trials++; d.trials > mostTrials || ctx.Err() != nil || hopeless {
		return false
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	o := d.options
	o.Iterations, o.NonSpatial, o.StartRegimes = (o.Iterations+parts-1)/parts, false, d.Schedule
	if o.Time > 0 {
		o.Time = max(o.Time, time.Second) / time.Duration(parts)
	}
	o.Unreachable = func([]optimize.Shortfall) { stop() }
	o.Progress = func(now optimize.Progress) {
		if now.Feasible {
			stop()
		}
	}
	plan, err := d.Lifted(lifted).SolveOnTree(ctx, o)
	if err != nil || !plan.Evaluation.Feasible() {
		return false
	}
	d.lifted = lifted
	return true
}

// putBack restores as many of some lifted locks as it can: all at once, or else half by half.
func (d *diagnosis) putBack(ctx context.Context, blocks []int) {
	rest := slices.DeleteFunc(slices.Clone(d.lifted), func(b int) bool {
		_, among := slices.BinarySearch(blocks, b)
		return among
	})
	if !d.try(ctx, rest, laterParts) && len(blocks) > 1 && d.trials < mostTrials && ctx.Err() == nil {
		d.putBack(ctx, blocks[:len(blocks)/2])
		d.putBack(ctx, blocks[len(blocks)/2:])
	}
}

// obstacles names the locks that Diagnose found.
func obstacles(p *project.Plan) []intake.Warning {
	if len(p.Obstacles) == 0 {
		return nil
	}
	fault, those := "no legal plan was found", "that lock"
	if p.Bounds != nil && p.Bounds.Infeasible {
		fault = "no plan can be legal"
	}
	if len(p.Obstacles) > 1 {
		those = "those locks"
	}
	text := fmt.Sprintf("Locks: %s while %s. Without %s, there is one.", fault, lockList(p.Project, p.Obstacles), those)
	return []intake.Warning{{Text: text, Blocks: p.Obstacles}}
}
