package ui

import (
	"context"
	"errors"
	"maps"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
)

// A rule goes from a field to the draft when the field is finished, and from the draft to the plan by a job.
// Every command waits for that, so none acts on other rules than those on the screen.

// under returns a plan's schedule under other settings, redoing only what they change.
func under(
	ctx context.Context, plan *project.Plan, s settings.Settings, report intake.Reporter,
) (*project.Plan, error) {
	if maps.Equal(s, plan.Settings) {
		return plan, nil
	}
	p, err := plan.Under(ctx, s, plan.Locks, report)
	if err != nil {
		return nil, err
	}
	return p.Carry(plan).Relocked(plan.Problem.Periods), nil
}

// revise takes up other settings. A solve under way carries on under them, from its best plan.
func (w *window) revise(s settings.Settings) {
	solving := w.solving()
	w.abandon()
	w.draft, w.refusal = s, nil
	plan := w.now.plan
	var j *job
	j = w.start("", func(ctx context.Context, post func(func())) (func(), error) {
		next, err := under(ctx, plan, s, w.reporter(post))
		return func() {
			if next != plan {
				w.commit(next)
			}
			if j.solves {
				w.solve(resumed)
			}
		}, err
	})
	j.solves, j.revises, j.failed, j.stopped = solving, true, w.refuse, w.putBack
	w.changed(onSettings | onTyping)
}

// attempt is revise for a change that no field shows, and so none could mend: if it fails, it is taken back.
func (w *window) attempt(s settings.Settings) {
	w.revise(s)
	w.job.failed = func(err error) {
		w.putBack()
		w.showError(errors.New(inWindowWords(err.Error(), w.now.plan.Sources.Files, s)))
	}
}

// refuse shows why what has been typed cannot go into the plan.
func (w *window) refuse(err error) {
	w.refusal = err
	w.changed(onTyping)
}

// watchField makes every command wait for a field, and finishes that when it is left.
func (w *window) watchField(f *kit.Field) *kit.Field {
	typed := f.OnChanged
	f.OnChanged = func(text string) {
		if typed != nil {
			typed(text)
		}
		w.changed(onTyping)
	}
	// Only a moment later does it show whether the user has moved on, or just looks at another program.
	f.OnLeft = func() {
		w.run(&errand{}, func(context.Context) func() {
			return func() {
				if w.frame.Canvas().Focused() != f {
					f.Finish()
				}
			}
		})
	}
	w.fields = append(w.fields, f)
	return f
}

func (w *window) finishFields() {
	for _, f := range w.fields {
		f.Finish()
	}
}

// typing reports whether the screen shows a rule that the plan does not have.
func (w *window) typing() bool {
	return w.objection() != nil || w.revising() || slices.ContainsFunc(w.fields, (*kit.Field).Unfinished)
}

// objection returns why some rule on the screen cannot be used, or nil.
func (w *window) objection() error {
	if err := w.rules.form.problem(); err != nil {
		return err
	}
	return w.refusal
}

// putBack shows the plan's own rules again.
func (w *window) putBack() {
	for _, f := range w.fields {
		f.Revert()
	}
	w.draft, w.refusal = w.now.plan.Settings, nil
	w.rules.form.forget()
	w.changed(onSettings | onPlan | onTyping)
}

// settled does a command once all that has been typed is in the plan. If some of it cannot be, it asks first.
func (w *window) settled(command func()) {
	if w.now == nil {
		return
	}
	w.finishFields()
	switch err := w.objection(); {
	case w.revising():
		w.waiting = append(w.waiting, command)
	case err != nil:
		d := kit.Message("A rule cannot be used", inWindowWords(err.Error(), w.now.plan.Sources.Files, w.draft))
		d.Dismiss = "Mend it"
		w.dialogs.Offer(d, kit.Answer{Label: "Put it back, and go on", Loses: true, Do: func() {
			w.putBack()
			command()
		}})
	default:
		command()
	}
}

// command returns an action that is settled first.
func (w *window) command(action func()) func() { return func() { w.settled(action) } }

// goOn does the commands that were waiting, up to one that opens a dialog.
func (w *window) goOn() {
	waiting, overlays := w.waiting, w.frame.Canvas().Overlays()
	w.waiting = nil
	for top := overlays.Top(); len(waiting) > 0 && overlays.Top() == top; waiting = waiting[1:] {
		w.settled(waiting[0])
	}
}
