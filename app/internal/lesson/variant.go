package lesson

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Variation is the usual share by which a student's figures may differ from the teacher's.
const Variation = 0.3

const mostVariation = 0.9

// Assigned returns the lesson as it is set for a class, with a variant for each student. Its explanation is left
// out, as that is about figures which no student has, and so is the hint of a lesson that was drawn by hand.
func (l *Lesson) Assigned(seed uint64, variation float64) (*Lesson, error) {
	if err := within("the variation", variation, 0.01, mostVariation); err != nil {
		return nil, err
	}
	f := l.set
	if f.Format, f.Seed, f.Variation, f.Explanation = format, seed, variation, ""; f.Map != nil {
		f.Hint = ""
	}
	return build(f)
}

// Varies reports whether each student has a variant of their own.
func (l *Lesson) Varies() bool { return l.set.Variation > 0 }

// Name returns a student's name with its spaces tidied, or why it cannot be one.
func Name(text string) (string, error) {
	const longest = 80
	name := strings.Join(strings.Fields(text), " ")
	switch {
	case name == "":
		return "", errors.New("the name is blank")
	case utf8.RuneCountInString(name) > longest || strings.ContainsFunc(name, unicode.IsControl):
		return "", fmt.Errorf("a name has at most %d characters, all of which can be printed", longest)
	}
	return name, nil
}

// fold returns a name in the form in which it is compared: letter case and the coding of accents do not count.
func fold(name string) string { return norm.NFC.String(cases.Fold().String(norm.NFD.String(name))) }

// For returns a student's variant, which is the lesson itself unless that Varies. It follows from the seed and
// the name alone, and must stay the same in every version, or old hand-ins could not be marked.
func (l *Lesson) For(student string) (*Lesson, error) {
	student, err := Name(student)
	if err != nil || !l.Varies() {
		return l, err
	}
	f := l.set
	f.Blocks = maps.Clone(f.Blocks)
	for id, block := range f.Blocks {
		// draw returns a whole number from -most to most.
		draw := func(what string, most int) int {
			n, _ := strconv.ParseUint(fingerprint(fmt.Sprint(f.Seed), fold(student), id, what)[:12], 16, 64)
			return int(n%uint64(2*most+1)) - most
		}
		percent := float64(100 + draw("value", int(math.Round(100*f.Variation))))
		f.Blocks[id] = l.vary(block, percent, draw("age", 1))
	}
	variant, err := build(f)
	if err != nil {
		return nil, fmt.Errorf("the variant for %s: %w", student, err)
	}
	variant.Student, variant.set, variant.digest = student, l.set, l.digest
	return variant, nil
}

// vary returns a block that is worth a percentage of what it was and, on a curve, is some periods older.
func (l *Lesson) vary(b fileBlock, percent float64, older int) fileBlock {
	scaled := func(v float64) float64 { return rounded(v*percent/100, 2) }
	switch {
	case l.Kind == Prices:
		b.Margin = max(rounded(scaled(b.Margin)/l.grain(), 0), 1) * l.grain()
	case b.Margin == math.Trunc(b.Margin) && math.Abs(b.Margin) >= 10:
		b.Margin = rounded(scaled(b.Margin), 0)
	default:
		b.Margin = scaled(b.Margin)
	}
	if b.Price = scaled(b.Price); b.Curve != "" && b.Regime == "" && b.Start+b.Lock == 0 {
		b.Age = max(b.Age+float64(older)*l.Problem.PeriodYears, 0)
	}
	if l.Maximise != "" {
		b.Volume = scaled(b.Volume)
	}
	b.States = slices.Clone(b.States)
	for i := range b.States {
		steps := slices.Clone(b.States[i].Steps)
		for j := range steps {
			s := &steps[j]
			if s.Margin = scaled(s.Margin); l.Maximise != "" {
				s.Volume, s.Standing = scaled(s.Volume), scaled(s.Standing)
			}
		}
		b.States[i].Steps = steps
	}
	return b
}
