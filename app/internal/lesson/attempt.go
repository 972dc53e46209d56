package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"greenup/internal/safefile"
)

// An Attempt is a learner's work, and how it was come by. Once either mark is set, the other never is.
type Attempt struct {
	Work
	Solved bool // the task was completed before the answer was shown
	Shown  bool // the answer was shown before the task was completed
}

// Check judges an attempt, and takes note if that solves the lesson.
func (l *Lesson) Check(t *Attempt, a *Answer) Verdict {
	v := l.Judge(*t, a)
	t.Solved = t.Solved || v.Result == Solved
	return v
}

// Reveal puts the answer in the place of the learner's work, unless that is as good.
func (l *Lesson) Reveal(t *Attempt, a *Answer) {
	if !l.Check(t, a).Right {
		t.Work, t.Shown = a.Work, !t.Solved
	}
}

// keptAttempt is an Attempt as it is kept between runs.
type keptAttempt struct {
	Format int       `json:"greenup_work"`
	Solved bool      `json:"solved"`
	Shown  bool      `json:"answer_shown"`
	Work   savedWork `json:"work"`
}

func (l *Lesson) keptIn(folder, student string) string {
	return filepath.Join(folder, l.KeyFor(student)+".json")
}

// Keep saves an attempt in a folder, which has a file for each lesson and variant.
func (l *Lesson) Keep(folder string, t Attempt) error {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	l.Heed(folder, &t)
	return write(l.keptIn(folder, l.Student), keptAttempt{1, t.Solved, t.Shown, l.save(t.Work)})
}

// Heed takes note if another window has shown the answer since an attempt was resumed.
func (l *Lesson) Heed(folder string, t *Attempt) {
	t.Shown = t.Shown || !t.Solved && l.Outcome(folder, l.Student).Shown
}

func readKept(path string) (kept keptAttempt, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = decode(data, "record of work", "greenup_work", 1, &kept)
	}
	return kept, err
}

// Resume returns the attempt that is kept in a folder. With none, or with an error, its work is the Start.
func (l *Lesson) Resume(folder string) (Attempt, error) {
	path := l.keptIn(folder, l.Student)
	kept, err := readKept(path)
	t := Attempt{l.Start(), kept.Solved, kept.Shown}
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return t, nil
	}
	w, misfit := l.load(kept.Work)
	if err = cmp.Or(err, misfit); err != nil {
		return t, fmt.Errorf("%s: %w", path, safefile.Cause(err))
	}
	t.Work = w
	return t, nil
}

// Outcome returns a student's kept attempt without its work, which is quicker than to make their variant.
func (l *Lesson) Outcome(folder, student string) Attempt {
	kept, _ := readKept(l.keptIn(folder, student)) // Resume reports any error
	return Attempt{Solved: kept.Solved, Shown: kept.Shown}
}
