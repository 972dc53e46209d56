// Package imported says what Greenup needs of a model from another program, and reads such a model's files.
package imported

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"greenup/internal/words"
	"greenup/solve/estate"
)

// Options say how to read a model.
type Options struct {
	Name     string
	Periods  int     // 0 for the model's own
	Years    float64 // in a period; 0 for the model's own
	Scenario string
	Volume   string // the yield that is the timber; "" to go by its name
	Schedule *File  // to be replayed; or nil
	Topology *File  // in the place of the model's own; or nil
}

// A Model is one as it was read. It does not change, and may be planted many times at once.
type Model interface {
	About() *About
	// Plant begins to pose the model on some land.
	// The problem has its horizon, its blocks with their areas, and volume and area for outputs.
	Plant(p *estate.Problem, land Land) (Planting, error)
}

// About is what can be said of a model before it has land.
type About struct {
	Program, Name string
	Periods       int
	Years         float64
	OwnPeriods    int    // the horizon that it states, or 0
	Scenario      string // as Options must give it to find it again among the files read
	Scenarios     []string
	Accounts      []string // its outputs or accounts
	Yields        []string // that could be the timber
	Themes        int
	Records       []Record
	// ByID says that the records are the blocks, and a map only gives their shapes.
	// Key is then the map's column of ids, if the model names it.
	// Otherwise a map's polygons stand in for the records, and without one areas divide.
	ByID     bool
	Key      string
	Borders  []Border // nil if it has no topology
	Schedule string   // how its schedules' file names end

	Notes, Warnings []string
}

// A Record is one of a model's own pieces of land.
type Record struct {
	ID         string
	Area       float64
	Unmanaged  float64     // the part of that which is never treated
	Properties [][2]string // names and values
}

// A Border lies between two records.
type Border struct {
	A, B             int
	Distance, Length float64
}

// Land is the blocks that a model is planted on.
type Land struct {
	Records []int // each block's place among About.Records; nil if they are a map's polygons

	Columns []string
	Chosen  map[string]string // the user's column for a field
	// Values returns a column's value for each block, with "" where it is missing; nil if there is no such column.
	Values func(column string) []string
	Source string // names the blocks' file
	IDs    []string

	Note func(text string)
	Warn func(text string, blocks ...int) // ends the text by naming the blocks, if there are any
}

// A Planting is a model being posed.
// Aim and Measure come first, then Grow, and then the rest, which may be used from several goroutines.
type Planting interface {
	// Aim adds the model's constraints as targets, and sets the objective: an account's
	// total, or with "" the model's own.
	Aim(maximise string) error
	// Measure adds an account to the outputs, if it is not there, and says which blocks
	// count in it: all if member is nil.
	Measure(account string) (m estate.Measure, member []int32, err error)
	// Grow gives the blocks their growths.
	Grow()

	// Accounts returns the values of each of About.Accounts, in periods from 1; nil for one that a plan does not
	// settle. The problem may have gained locks.
	Accounts(p *estate.Problem, plan Plan) [][]float64
	Replay(schedule *File) (plan Plan, warnings []string, err error)
	Write(w io.Writer, plan Plan) error
}

// A Plan is a schedule and, where blocks are divided, the division that it outlines.
type Plan struct {
	Schedule estate.Schedule
	Division estate.Division
}

// Evaluate judges the plan.
func (plan Plan) Evaluate(p *estate.Problem) *estate.Evaluation {
	if plan.Division != nil {
		return estate.EvaluateDivision(p, plan.Division)
	}
	return estate.Evaluate(p, plan.Schedule)
}

// Find returns the place of an account, in any letter case if it has none in that very one.
func (a *About) Find(account string) (int, error) {
	i := slices.Index(a.Accounts, account)
	if i < 0 {
		i = slices.IndexFunc(a.Accounts, func(own string) bool { return strings.EqualFold(own, account) })
	}
	switch {
	case i >= 0:
		return i, nil
	case len(a.Accounts) == 0:
		return 0, fmt.Errorf("the model has no output %q, nor any other", account)
	}
	return 0, fmt.Errorf("the model has no output or account %q; it has %s", account, words.List(a.Accounts, 12))
}

// UsualYears and UsualPeriods are the horizon of a model that states none.
const (
	UsualYears   = 10
	UsualPeriods = 6
)

// YearsGuessed is the note for a model that is given UsualYears.
var YearsGuessed = fmt.Sprintf("A period is taken for %d years; --period-years says otherwise.", UsualYears)

// PastHorizon returns the warning for a schedule that runs on to a later period than the model's last.
func (a *About) PastHorizon(schedule *File, last int) string {
	return fmt.Sprintf("%s runs to period %d, and what lies past the horizon of %d is left out; --periods takes it in.",
		schedule.Shown, last, a.Periods)
}

// Note records what was taken for what.
func (a *About) Note(text string) { a.Notes = append(a.Notes, text) }

// Warnf is Warn with a format.
func (a *About) Warnf(format string, values ...any) { a.Warn(fmt.Sprintf(format, values...)) }

// Warn records a doubt, once.
func (a *About) Warn(text string) {
	const most = 60
	switch {
	case len(a.Warnings) > most || slices.Contains(a.Warnings, text):
	case len(a.Warnings) == most:
		a.Warnings = append(a.Warnings, "There are more doubts about the model than are listed.")
	default:
		a.Warnings = append(a.Warnings, text)
	}
}
