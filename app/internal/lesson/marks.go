package lesson

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"greenup/geo/table"
	"greenup/internal/safefile"
	"greenup/internal/words"
)

// A Mark is one hand-in's row among the marks. Its figures are nil if it is Refused.
type Mark struct {
	Student string   `json:"student"`
	Percent *float64 `json:"mark"`
	Result  Result   `json:"result"`
	Value   *float64 `json:"value"` // as Standing.Value
	Best    *float64 `json:"best"`  // as Answer.Value
	File    string   `json:"file"`
	Notes   []string `json:"notes"`
}

// Marks are those of a class.
type Marks []Mark

// HandIns returns some paths, with each folder replaced by the hand-ins in it and below it, and none given twice.
func HandIns(paths []string) (files []string) {
	add := func(path string) {
		if path = filepath.Clean(path); !slices.Contains(files, path) {
			files = append(files, path)
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			add(path) // its row will say what is wrong with it
			continue
		}
		found := false
		_ = filepath.WalkDir(path+string(filepath.Separator), func(file string, entry os.DirEntry, err error) error {
			hidden := entry != nil && strings.HasPrefix(entry.Name(), "._") // macOS leaves these in archives
			if err != nil || !entry.IsDir() && !hidden && strings.EqualFold(filepath.Ext(file), HandInExtension) {
				add(file)
				found = true
			}
			return nil
		})
		if !found {
			add(path)
		}
	}
	return files
}

// Mark judges each hand-in again, on the variant that this lesson gives its student. It tells report of the share
// that is done. A hand-in that cannot be marked gets a row that says why, so the only error is that of the context.
func (l *Lesson) Mark(ctx context.Context, files []string, report func(done float64)) (Marks, error) {
	marks, answers := make(Marks, len(files)), map[string]*Answer{}
	for i, file := range files {
		m := &marks[i]
		m.File, m.Notes = file, []string{}
		if err := l.mark(ctx, m, answers); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			m.Result, m.Notes = Refused, []string{words.Capital(err.Error()) + "."}
		}
		report(float64(i+1) / float64(len(files)))
	}
	for i := range marks {
		var others []string
		for j, other := range marks {
			if j != i && other.Student != "" && fold(other.Student) == fold(marks[i].Student) {
				others = append(others, other.File)
			}
		}
		if others != nil {
			marks[i].Notes = append(marks[i].Notes, "The same name is in "+words.List(others, 3)+".")
		}
	}
	return marks, nil
}

// mark fills in the row of one file. The answers are those known so far, by the Key of their variants.
func (l *Lesson) mark(ctx context.Context, m *Mark, answers map[string]*Answer) error {
	h, err := readHandIn(m.File)
	if m.Student = h.Student; err != nil {
		return err
	}
	var t Attempt
	if t.Shown, err = l.unseal(h); err != nil {
		return err
	}
	variant, err := l.For(h.Student)
	if err != nil {
		return err
	}
	if t.Work, err = variant.load(h.Work); err != nil {
		return err
	}
	a := answers[variant.Key()]
	if a == nil {
		if a, err = variant.Solve(ctx); err != nil {
			return err
		}
		answers[variant.Key()] = a
	}
	v := variant.Judge(t, a)
	m.Result, m.Percent = v.Result, new(float64(v.Mark))
	m.Value, m.Best = new(rounded(v.Value, 2)), new(rounded(a.Value, 2))
	if v.Lack != "" {
		m.Notes = append(m.Notes, words.Capital(v.Lack)+".")
	}
	if t.Shown && !h.Shown {
		m.Notes = append(m.Notes, "It was edited to deny that the answer was shown.")
	}
	if h.Mark != float64(v.Mark) {
		m.Notes = append(m.Notes, fmt.Sprintf("It claims a mark of %g.", h.Mark))
	}
	if !a.Proved {
		m.Notes = append(m.Notes, "The best is the solver's, and is not proved.")
	}
	return nil
}

// WriteCSV writes a row for each hand-in, in which no name can be taken for a formula.
func (marks Marks) WriteCSV(w io.Writer) error {
	figure := func(v *float64) string {
		if v == nil {
			return ""
		}
		return strconv.FormatFloat(*v, 'f', -1, 64)
	}
	records := [][]string{{"student", "mark", "result", "value", "best", "file", "notes"}}
	for _, m := range marks {
		student := table.Escape(m.Student)
		if strings.IndexAny(student, "+-") == 0 { // Escape lets a number through, and a name is none
			student = "'" + student
		}
		records = append(records, []string{
			student, figure(m.Percent), string(m.Result), figure(m.Value), figure(m.Best),
			table.Escape(m.File), table.Escape(strings.Join(m.Notes, " ")),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// Save writes the marks to a CSV file.
func (marks Marks) Save(path string) error { return safefile.Write(path, marks.WriteCSV) }

// Tally says how many hand-ins have each result.
func (marks Marks) Tally() string {
	counts := map[Result]int{}
	for _, m := range marks {
		counts[m.Result]++
	}
	var parts []string
	for _, result := range []Result{Solved, NotSolved, NotLegal, AnswerShown, Refused} {
		if counts[result] > 0 {
			parts = append(parts, fmt.Sprint(counts[result], " ", result))
		}
	}
	return words.Count(len(marks), "hand-in") + ": " + strings.Join(parts, ", ") + "."
}
