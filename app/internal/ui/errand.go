package ui

import (
	"context"
	"time"
)

// An errand is one panel's work off the UI thread. It leaves the job alone, and does only the newest chore asked of it.
type errand struct {
	// eager shows a result even if another has been asked for since, so that a stream of
	// requests is not left unanswered.
	eager  bool
	cancel context.CancelFunc // nil while idle
	next   chore
}

// A chore returns what to do with its result on the UI thread. Its context ends when it is superseded.
type chore func(ctx context.Context) (apply func())

func (w *window) run(e *errand, do chore) {
	if e.next = do; e.cancel != nil {
		e.cancel()
		return
	}
	ctx, cancel := context.WithCancel(w.ctx)
	e.next, e.cancel = nil, cancel
	w.errands++
	go func() {
		apply := do(ctx)
		w.deliver(func() {
			current := ctx.Err() == nil
			cancel()
			if e.cancel = nil; e.next != nil {
				w.run(e, e.next)
			}
			if w.errands--; current || e.eager {
				apply()
			}
		})
	}()
}

// unless returns what to do with a chore's result: show its error, if it has one.
func (w *window) unless(err error, apply func()) func() {
	if err != nil {
		return func() { w.showError(err) }
	}
	return apply
}

// drop forgets what has been asked.
func (e *errand) drop() {
	if e.next = nil; e.cancel != nil {
		e.cancel()
	}
}

// typingPause is how long a check waits for the next keystroke.
var typingPause = 250 * time.Millisecond

// pause waits, unless the chore is superseded.
func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// write makes a file off the UI thread. Files are written in the order asked, and the window stays until all are.
func (w *window) write(do func() error, done func(error)) {
	previous, finished := w.lastWrite, make(chan struct{})
	w.lastWrite = finished
	w.writes++
	go func() {
		defer close(finished)
		if previous != nil {
			<-previous
		}
		err := do()
		w.deliver(func() {
			w.writes--
			if done(err); w.writes == 0 && w.closing {
				w.closeNow()
			}
		})
	}()
}

// written returns what to do when a file has been written, or could not be: then the window stays open, and says why.
func (w *window) written(then func()) func(error) {
	return func(err error) {
		if err == nil {
			then()
			return
		}
		w.closing = false
		w.status.SetText("The file was not written.")
		w.showError(err)
	}
}
