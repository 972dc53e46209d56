// Package settings names, checks and stores everything that a user can set.
package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"greenup/geo/table"
	"greenup/internal/words"
)

// Settings hold the options that have been set, as checked text. Methods never change their receiver.
type Settings map[*Option]string

// With returns the settings with one option set, or why the text will not do. "" unsets it.
func (s Settings) With(o *Option, text string) (Settings, error) {
	changed := s.Over(nil)
	if text = strings.TrimSpace(text); text == "" {
		delete(changed, o)
		return changed, nil
	}
	var err error
	if changed[o], err = o.check(text); err != nil {
		return s, err
	}
	return changed, nil
}

// Over returns base overridden by s. Column choices and output prices are overridden one by one;
// the two limits on a search together, and so are the two ways to give treatments.
func (s Settings) Over(base Settings) Settings {
	merged := Settings{}
	maps.Copy(merged, base)
	if s.Has(Time) || s.Has(Iterations) {
		delete(merged, Time)
		delete(merged, Iterations)
	}
	if s.Has(Treatments) || s.On(Rotations) {
		delete(merged, Treatments)
		delete(merged, Rotations)
	}
	maps.Copy(merged, s)
	for _, o := range []*Option{Field, OutputPrice} {
		if s.Has(o) && base.Has(o) {
			merged[o] = base[o] + "\n" + s[o]
		}
	}
	return merged
}

func (o *Option) check(text string) (string, error) {
	switch o.Kind {
	case Number, Whole:
		return o.checkNumber(text)
	case Switch:
		on, err := table.Flag(text)
		return strconv.FormatBool(on), err
	case Duration:
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		if d, err := time.ParseDuration(text); err != nil || d <= 0 {
			return "", errors.New("it must be a time such as 10s or 2m")
		}
	case Choice:
		if text = strings.ToLower(text); !slices.Contains(o.Choices, text) {
			return "", errors.New("it must be " + strings.Join(o.Choices, " or "))
		}
	case List, Files:
		for line := range strings.SplitSeq(text, "\n") {
			if err := o.checkLine(line); err != nil {
				return "", err
			}
		}
	}
	return text, nil
}

func (o *Option) checkNumber(text string) (string, error) {
	if o.CanBeOff && strings.EqualFold(text, off) {
		return off, nil
	}
	digits, percent := text, false
	if o.Max == 1 {
		digits, percent = strings.CutSuffix(text, "%")
	}
	v, err := table.Number(digits)
	if percent {
		v /= 100
	}
	switch {
	case err != nil:
		return "", err
	case o.Kind == Whole && v != math.Trunc(v):
		return "", errors.New("it must be a whole number")
	case o.Max == 1 && v > 1:
		return "", errors.New("it must be a share from 0 to 1, so 0.1 is 10%")
	case v < o.Min:
		return "", fmt.Errorf("it must be at least %g", o.Min)
	case v > o.Max:
		return "", fmt.Errorf("it is over the limit of %s", words.Number(o.Max, 0))
	}
	if standard, err := strconv.ParseFloat(o.Default, 64); err == nil && v == standard {
		return o.Default, nil // settings are compared as text
	}
	return strconv.FormatFloat(v, 'f', -1, 64), nil
}

func (o *Option) checkLine(line string) error {
	switch o {
	case Field:
		name, _, found := strings.Cut(line, "=")
		if !found {
			return errors.New("it must be NAME=COLUMN")
		}
		name = strings.TrimRight(strings.ToLower(strings.TrimSpace(name)), "_0123456789")
		if !slices.Contains(Fields, name) {
			return fmt.Errorf("%q is no field; the fields are %s", name, strings.Join(Fields, ", "))
		}
	case Mill:
		_, err := parsePoint(line)
		return err
	case Buffer:
		_, err := Snap.checkNumber(line)
		return err
	case Background:
		if IsAddress(line) {
			_, err := ParseTileServer(line)
			return err
		}
	case Draw:
		_, err := parseDrawn(line)
		return err
	case OutputPrice:
		_, err := parsePrice(line)
		return err
	}
	return nil
}

// Fields are the names that a column can be given to. For volume and margin the
// column is the part before the period's number, yield is the yield table's column of volumes,
// and theme1 and so on are a model's.
var Fields = []string{
	"id", "age", "curve", "area_ha", "harvestable", "volume", "margin", "price", "logging_cost", "road",
	"lock", "first_period", "last_period", "harvest_period", "regime", "parent", "cost", "existing",
	"established", "reserved_share", "yield", "theme", "upkeep",
}

func parsePoint(text string) (p [2]float64, err error) {
	x, y, _ := strings.Cut(text, ",")
	for i, part := range []string{x, y} {
		if p[i], err = strconv.ParseFloat(strings.TrimSpace(part), 64); err != nil || p[i]-p[i] != 0 {
			return p, errors.New("it must be two numbers, as X,Y")
		}
	}
	return p, nil
}

// Has reports whether the option has been set.
func (s Settings) Has(o *Option) bool { return s[o] != "" }

// Text returns the option's value, or its default.
func (s Settings) Text(o *Option) string {
	if s.Has(o) {
		return s[o]
	}
	if s.Units().US {
		return cmp.Or(o.InUS, o.Default)
	}
	return o.Default
}

// On reports whether a switch is on, or a value is present and not "off".
func (s Settings) On(o *Option) bool { return !slices.Contains([]string{"", off, "false"}, s.Text(o)) }

// Uses reports whether an option is on, and not at its default.
func (s Settings) Uses(o *Option) bool { return s.On(o) && s.Text(o) != o.Default }

// Number returns a numeric option; 0 when it is off or absent.
func (s Settings) Number(o *Option) float64 {
	v, _ := strconv.ParseFloat(s.Text(o), 64)
	return v
}

// Int returns a whole-number option.
func (s Settings) Int(o *Option) int { return int(min(s.Number(o), 1<<62)) }

// List returns the values of a repeatable option.
func (s Settings) List(o *Option) []string {
	return strings.FieldsFunc(s[o], func(r rune) bool { return r == '\n' })
}

// Columns returns the user's column for each field. "" says that there is none.
func (s Settings) Columns() map[string]string {
	columns := map[string]string{}
	for _, line := range s.List(Field) {
		name, column, _ := strings.Cut(line, "=")
		columns[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(column)
	}
	return columns
}

// Mills returns the mills that the user placed.
func (s Settings) Mills() (mills [][2]float64) {
	for _, line := range s.List(Mill) {
		p, _ := parsePoint(line)
		mills = append(mills, p)
	}
	return mills
}

// Same reports whether two settings agree on every option up to a stage.
func (s Settings) Same(other Settings, stage Stage) bool {
	return !slices.ContainsFunc(All, func(o *Option) bool {
		return s.stageOf(o) <= stage && s.Text(o) != other.Text(o)
	})
}

// Pinned returns the settings with the defaults of the rules written out, so that a
// saved file means the same if a default changes.
func (s Settings) Pinned() Settings {
	pinned := s.Over(nil)
	for _, o := range All {
		switch later := o.Estate || o.Prepares; {
		case later && !s.Uses(o):
			delete(pinned, o)
		case o.Default != "" && o.Stage != Solving:
			pinned[o] = s.Text(o)
		}
	}
	return pinned
}
