package lesson

import (
	"errors"
	"fmt"
	"os"
)

// HandInExtension ends the name of a hand-in.
const HandInExtension = ".handin"

const handInFormat = 1

// A handIn is a student's work as it goes to the teacher. Nothing in it but the work counts toward the mark.
type handIn struct {
	Format  int       `json:"greenup_hand_in"`
	Student string    `json:"student"`
	Title   string    `json:"title"`
	Lesson  string    `json:"lesson"` // its digest
	Shown   bool      `json:"answer_shown"`
	Mark    float64   `json:"mark"` // for the student to read
	Work    savedWork `json:"work"`
	Seal    string    `json:"seal"`
}

// seal ties a hand-in to its student and its lesson, and to whether the answer was shown. It holds no
// secret, so it tells of an edit, but not of a forgery by someone who has read this.
func (l *Lesson) seal(student string, shown bool) string {
	return fingerprint("hand-in", l.digest, fold(student), fmt.Sprint(shown))
}

// HandIn writes a student's attempt for the teacher.
func (l *Lesson) HandIn(path, student string, t Attempt, a *Answer) error {
	student, err := Name(student)
	if err != nil {
		return err
	}
	if l.Varies() && fold(student) != fold(l.Student) {
		return fmt.Errorf("this variant is not that of %s", student)
	}
	return write(path, handIn{
		Format: handInFormat, Student: student, Title: l.Title, Lesson: l.digest, Shown: t.Shown,
		Mark: float64(l.Judge(t, a).Mark), Work: l.save(t.Work), Seal: l.seal(student, t.Shown),
	})
}

// readHandIn returns as much of one as can be read, with its student's name tidied.
func readHandIn(path string) (h handIn, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return h, errors.New("it is a folder in which no file ends in " + HandInExtension)
	}
	data, err := readText(path)
	if err == nil {
		err = decode(data, "hand-in", "greenup_hand_in", handInFormat, &h)
	}
	var nameErr error
	if h.Student, nameErr = Name(h.Student); err != nil {
		return h, err
	}
	return h, nameErr
}

// unseal returns whether the answer had been shown when a hand-in was written, whatever it says now.
func (l *Lesson) unseal(h handIn) (shown bool, err error) {
	switch {
	case h.Lesson != l.digest && h.Title != l.Title:
		return false, fmt.Errorf("it is for another lesson, %q", h.Title)
	case h.Lesson != l.digest:
		return false, errors.New("it was made from a copy of the lesson with other figures, rules or seed")
	case h.Seal == l.seal(h.Student, true):
		return true, nil
	case h.Seal == l.seal(h.Student, false):
		return h.Shown, nil
	}
	return false, errors.New("it was handed in under another name or for another lesson, and then edited")
}
