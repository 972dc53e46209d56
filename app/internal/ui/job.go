package ui

import (
	"context"
	"errors"

	"greenup/app/internal/intake"
)

// A job is the long work that the status bar shows and Stop ends.
// There is one at a time, and a new one supersedes the last.
type job struct {
	title  string  // "" for one too brief to show
	done   float64 // from 0 to 1; negative if unknown
	cancel context.CancelFunc
	// failed gets the job's error, if it has one.
	failed func(error)
	// stopped, if not nil, is called when the user stops the job before it has a result.
	stopped func()

	solves  bool // it is a solve, or has interrupted one that is to go on
	revises bool // it brings the plan in line with the draft
}

// A task does a job's work, and returns what to do with the result on the UI thread.
// It may post other things to do there meanwhile. None run once the job is superseded.
type task func(ctx context.Context, post func(func())) (apply func(), err error)

func (w *window) start(title string, do task) *job {
	w.abandon()
	ctx, cancel := context.WithCancel(w.ctx)
	j := &job{title: title, done: -1, cancel: cancel, failed: w.showError}
	w.job = j
	post := func(f func()) {
		w.deliver(func() {
			if w.job == j {
				f()
			}
		})
	}
	go func() {
		apply, err := do(ctx, post)
		post(func() {
			w.job = nil
			cancel()
			switch {
			case err == nil:
				apply()
			case !errors.Is(err, context.Canceled):
				j.failed(err)
			case j.stopped != nil:
				j.stopped()
			}
			w.changed(onJob)
			w.goOn()
		})
	}()
	w.changed(onJob)
	return j
}

// busy reports whether there is a job to stop.
func (w *window) busy() bool { return w.job != nil && w.job.title != "" }

func (w *window) solving() bool { return w.job != nil && w.job.solves }

func (w *window) revising() bool { return w.job != nil && w.job.revises }

// advance shows how far the job has come.
func (w *window) advance(title string, done float64) {
	w.job.title, w.job.done = title, done
	w.changed(onJob)
}

// reporter shows the steps of loading, from within a task.
func (w *window) reporter(post func(func())) intake.Reporter {
	return func(step string, done float64) { post(func() { w.advance(step, done) }) }
}

// stop asks the job to end. A solve still hands in its best plan.
func (w *window) stop() {
	if w.job != nil {
		w.job.solves = false
		w.job.cancel()
	}
}

// abandon ends the job without waiting for its result. The best plan of a solve so far is kept.
func (w *window) abandon() {
	if w.job == nil {
		return
	}
	if w.job.cancel(); w.job.solves {
		w.status.SetText("The solve was ended by that, and its best plan kept.")
	}
	if w.job = nil; w.live != nil {
		w.commit(w.live)
	}
	w.changed(onJob)
}
