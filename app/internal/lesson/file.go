// Package lesson reads lessons from data files and marks a learner's answers.
package lesson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"greenup/assets"
	"greenup/internal/safefile"
)

// A Kind is what the learner does.
type Kind string

// The kinds.
const (
	Plan       Kind = "plan"       // paints the best legal plan
	Neighbours Kind = "neighbours" // picks out the subject's neighbours
	Cut        Kind = "cut"        // paints the best relaxed plan, beside its flow network
	Tabu       Kind = "tabu"       // steps a tabu search to the best plan
)

// format is the version of lesson file that this program reads.
const format = 1

// A File is a lesson as it is written.
type File struct {
	Format      int    `json:"greenup_lesson"`
	Title       string `json:"title"`
	Kind        Kind   `json:"kind"`
	Text        string `json:"text"`
	Task        string `json:"task"`
	Hint        string `json:"hint"`
	Explanation string `json:"explanation"`
	Subject     string `json:"subject"`
	Compare     string `json:"compare"`
	Tenure      int    `json:"tenure"`

	Periods       int      `json:"periods"`
	DiscountRate  float64  `json:"discount_rate"`
	Greenup       int      `json:"greenup"`
	MaxOpening    float64  `json:"max_opening"`
	FlowTolerance *float64 `json:"flow_tolerance"`

	Map          []string             `json:"map"`
	CellHectares float64              `json:"cell_ha"`
	Blocks       map[string]fileBlock `json:"blocks"`
	Legs         []fileLeg            `json:"legs"`
	Mill         *[2]float64          `json:"mill"`
}

type fileBlock struct {
	Margin float64 `json:"margin"`
	Volume float64 `json:"volume"`
	Road   string  `json:"road"`
	Lock   int     `json:"lock"`
	Start  int     `json:"start"`
}

type fileLeg struct {
	ID     string       `json:"id"`
	Parent string       `json:"parent"`
	Cost   float64      `json:"cost"`
	Path   [][2]float64 `json:"path"`
}

// BuiltIn returns the lessons that come with the program.
func BuiltIn() (lessons []*Lesson, err error) {
	names, _ := fs.Glob(assets.Lessons, "lessons/*.json") // the pattern is well formed
	for _, name := range names {
		data, err := assets.Lessons.ReadFile(name)
		if err != nil {
			return nil, err
		}
		l, err := parse(name, data)
		if err != nil {
			return nil, err
		}
		lessons = append(lessons, l)
	}
	return lessons, nil
}

// Read reads a teacher's own lesson.
func Read(path string) (*Lesson, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, safefile.Cause(err))
	}
	return parse(path, data)
}

// parse is Read for a file already in memory.
func parse(name string, data []byte) (*Lesson, error) {
	l := &Lesson{}
	err := l.decode(bytes.TrimPrefix(data, []byte("\uFEFF")))
	if err == nil {
		err = l.build()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return l, nil
}

func (f *File) decode(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(f)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	}
	f.Kind, f.Periods, f.Tenure, f.CellHectares = cmp.Or(f.Kind, Plan), cmp.Or(f.Periods, 1), cmp.Or(f.Tenure, 2), cmp.Or(f.CellHectares, 1)
	switch {
	case f.Format > format:
		return fmt.Errorf("it is written for a newer Greenup, in lesson format %d", f.Format)
	case err != nil:
		return err
	case f.Format != format:
		return errors.New(`a lesson begins with "greenup_lesson": 1`)
	case f.Title == "" || f.Task == "":
		return errors.New("a lesson needs a title and a task")
	case !slices.Contains([]Kind{Plan, Neighbours, Cut, Tabu}, f.Kind):
		return fmt.Errorf("the kind %q is not plan, neighbours, cut or tabu", f.Kind)
	case f.Compare != "" && comparisons[f.Compare] == "":
		return fmt.Errorf(`compare is %q, not "richest first", "no flow rule", "pairwise" or "legal"`, f.Compare)
	case f.Periods < 1 || f.Periods > 8 || f.Tenure < 0 || !(f.CellHectares >= 0.01 && f.CellHectares <= 1e4):
		return errors.New("periods must be from 1 to 8, tenure above 0, and cell_ha from 0.01 to 10,000")
	}
	return nil
}
