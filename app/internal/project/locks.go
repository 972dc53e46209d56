package project

import (
	"fmt"
	"maps"
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/intake"
	"greenup/internal/faults"
	"greenup/solve"
	"greenup/solve/estate"
)

// fixRegimes takes up the locks in the data that are written as regimes.
func (p *Project) fixRegimes() ([]intake.Warning, error) {
	var wrong faults.List
	for b, s := range p.Stands {
		if s.Regime != "" {
			var err error
			if p.Problem.Blocks[b].Fixed, err = p.parseRegime(s.Regime); err != nil {
				wrong.Add(p.Field("lock").Fault(b, err))
			}
		}
	}
	return nil, wrong.Err()
}

// parseRegime reads a regime that must lie within the horizon.
func (p *Project) parseRegime(text string) (estate.Regime, error) {
	r, err := p.Problem.ParseRegime(text)
	if within := p.clip(r); len(within) < len(r) {
		return nil, fmt.Errorf("period %d is past the horizon of %d; raise --periods",
			r[len(r)-1].Period, p.Problem.Periods)
	}
	return r, err
}

// clip drops the actions that lie past the horizon.
func (p *Project) clip(r estate.Regime) estate.Regime {
	for len(r) > 0 && r[len(r)-1].Period > p.Problem.Periods {
		r = r[:len(r)-1]
	}
	return slices.Clip(r)
}

// LockOf returns the lock that keeps a block to a regime.
func (p *Project) LockOf(r estate.Regime) saved.Lock {
	switch {
	case len(r) == 0:
		return saved.LockTo(solve.Never)
	case !p.Regrows() && len(r) == 1:
		return saved.LockTo(r[0].Period)
	}
	return saved.Lock(p.Problem.FormatRegime(r))
}

// lock applies a user's lock to a block, in the place of its own. It reports whether
// any of it lies past the horizon. One that cannot be read leaves the block as it is.
func (p *Project) lock(block *estate.Block, lock saved.Lock) (late bool, err error) {
	period, isPeriod := lock.Period()
	var regime estate.Regime
	if !isPeriod {
		if regime, err = p.Problem.ParseRegime(string(lock)); err != nil {
			return false, err
		}
	}
	if block.Lock, block.Fixed = period, p.clip(regime); period > p.Problem.Periods {
		block.Lock = 0
	}
	block.Reserved = block.Reserved || !block.Locked()
	return period > p.Problem.Periods || len(block.Fixed) < len(regime), nil
}

func (p *Project) warnOfLocks(locks saved.Locks) {
	var late, unread []int
	matched := 0
	for b, key := range p.Keys {
		if lock, ok := locks[key]; ok {
			matched++
			if past, err := p.lock(&estate.Block{}, lock); err != nil {
				unread = append(unread, b)
			} else if past {
				late = append(late, b)
			}
		}
	}
	p.note(late, "Locked to a period past the horizon, so left standing then")
	p.note(unread, "Locked to a treatment that is no longer in the table, so left free")
	if lost := len(locks) - matched; lost > 0 {
		text := fmt.Sprintf("%d of the saved locks are on blocks that are no longer in the data.", lost)
		p.Warnings = append(p.Warnings, intake.Warning{Text: text})
	}
}

// WithLocks returns the project under other locks.
func (p *Project) WithLocks(locks saved.Locks) *Project {
	changed, problem := *p, *p.Problem
	changed.Locks, changed.Obstacles, changed.Problem, problem.Blocks = maps.Clone(locks), nil, &problem, p.unlocked
	if len(locks) == 0 {
		return &changed
	}
	problem.Blocks = slices.Clone(p.unlocked)
	for b, key := range p.Keys {
		if lock, ok := locks[key]; ok {
			_, _ = p.lock(&problem.Blocks[b], lock) // Pose has warned of it
		}
	}
	return &changed
}

// Excluded reports whether a lock, the user's or the data's, is all that keeps a block from any treatment.
func (p *Project) Excluded(b int) bool {
	return p.Problem.Blocks[b].Reserved && (!p.unlocked[b].Reserved || p.Stands[b].LockedOut)
}

// Locked returns the blocks that a lock holds to a treatment, or to none.
func (p *Project) Locked() (blocks []int) {
	for b := range p.Problem.Blocks {
		if p.Problem.Blocks[b].Locked() || p.Excluded(b) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// Lifted returns the project with no lock of any kind on some blocks. It is for trials, and not to be saved.
func (p *Project) Lifted(blocks []int) *Project {
	changed, problem := *p, *p.Problem
	changed.Problem, problem.Blocks = &problem, slices.Clone(problem.Blocks)
	for _, b := range blocks {
		block := &problem.Blocks[b]
		block.Lock, block.Fixed, block.Reserved = 0, nil, block.Reserved && !p.Excluded(b)
	}
	return &changed
}
