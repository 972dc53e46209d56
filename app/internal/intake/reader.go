package intake

import (
	"errors"
	"fmt"

	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/internal/words"
)

// A reader reads fields and gathers what is wrong with them.
type reader struct {
	*group
	faults.List
}

func (g *group) where(it *item) string {
	return fmt.Sprintf("%s, %s %s (feature %d)", it.layer.Source(), g.noun, it.id, it.index+1)
}

func (g *group) fault(it *item, f field, err error) error {
	name := f.name
	if f.present() {
		name = f.columns[0]
	}
	return fmt.Errorf("%s: %s: %w", g.where(it), name, err)
}

func (r *reader) fail(it *item, f field, err error) { r.Add(r.fault(it, f, err)) }

// limit is the largest size of any number in a field.
const limit = 1e12

// signed reads a number that may be missing.
func (r *reader) signed(it *item, f field) (float64, bool) {
	text, ok := f.text(it)
	if !ok {
		return 0, false
	}
	v, err := table.Number(text)
	if v > limit || v < -limit {
		v, err = 0, fmt.Errorf("%s is over the limit of %s", text, words.Number(limit, 0))
	}
	if err != nil {
		r.fail(it, f, err)
	}
	return v, true
}

// amount reads a number that may be missing but not negative.
func (r *reader) amount(it *item, f field) (float64, bool) {
	v, ok := r.signed(it, f)
	if v < 0 {
		r.fail(it, f, fmt.Errorf("%g is negative", v))
	}
	return max(v, 0), ok
}

// period reads a whole number of periods, which is 0 if missing.
func (r *reader) period(it *item, f field) int {
	v, _ := r.amount(it, f)
	if v != float64(int(v)) {
		r.fail(it, f, fmt.Errorf("%g is not a whole period", v))
	}
	return int(v)
}

func (r *reader) flag(it *item, f field) (value, ok bool) {
	text, ok := f.text(it)
	if !ok {
		return false, false
	}
	value, err := table.Flag(text)
	if err != nil {
		r.fail(it, f, err)
	}
	return value, true
}

var errMissing = errors.New("the value is missing")

// ErrNoValues is among the errors for blocks that have nothing to plan with, as before they have yields.
var ErrNoValues = errors.New("no values")

type lack string

func (l lack) Error() string      { return string(l) }
func (lack) Is(target error) bool { return target == ErrNoValues } //nolint:errorlint // this is the comparison itself

// lacks is the error for a field that no column holds.
func (g *group) lacks(name, cure string) error {
	columns := "it has no columns"
	if len(g.columns) > 0 {
		columns = "its columns are " + words.List(g.columns, 40)
	}
	return lack(fmt.Sprintf("%s: the %ss have no %s field; %s (%s)",
		g.items[0].layer.Source(), g.noun, name, cure, columns))
}
