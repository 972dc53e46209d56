package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"greenup/internal/safefile"
	"greenup/internal/words"
)

// generalNames is how many ids a line of a summary lists. JSON lists them all.
const generalNames = 12

// generalRead opens one of the general models' files, and names it in any error.
func generalRead(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		err = read(file)
	}
	return generalError(path, err)
}

func generalError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", path, safefile.Cause(err))
}

// generalNumber writes a sum with the decimals that it has, up to four.
func generalNumber(v float64) string {
	return strings.TrimSuffix(strings.TrimRight(words.Number(v, 4), "0"), ".")
}

// generalList writes ids on one line, quoting any that would break it.
func generalList(ids []string) string {
	if len(ids) == 0 {
		return "none"
	}
	shown := make([]string, len(ids))
	for i, id := range ids {
		if shown[i] = id; strings.ContainsFunc(id, func(r rune) bool { return !strconv.IsGraphic(r) }) {
			shown[i] = strconv.Quote(id)
		}
	}
	return words.List(shown, generalNames)
}

// generalFlag is a flag that is checked as it is parsed, so that a bad value is bad usage.
type generalFlag struct {
	kind, text string
	set        func(text string) error
}

func (f *generalFlag) Type() string   { return f.kind }
func (f *generalFlag) String() string { return f.text }

func (f *generalFlag) Set(text string) error {
	f.text = text
	return f.set(text)
}

func generalParseAmount(text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 1) {
		return 0, fmt.Errorf("%q is not a number of 0 or more", text)
	}
	return v, nil
}

// generalAmount is a flag for a number of 0 or more.
func generalAmount(v *float64) *generalFlag {
	return &generalFlag{"number", fmt.Sprint(*v), func(text string) (err error) {
		*v, err = generalParseAmount(text)
		return err
	}}
}

// generalAmounts is a flag for such numbers joined by commas.
func generalAmounts(list *[]float64) *generalFlag {
	return &generalFlag{"list", "", func(text string) error {
		for field := range strings.SplitSeq(text, ",") {
			v, err := generalParseAmount(field)
			if err != nil {
				return err
			}
			*list = append(*list, v)
		}
		return nil
	}}
}

// generalCount is a flag for a whole number from 1 to most.
func generalCount(v *int, most int) *generalFlag {
	return &generalFlag{"int", fmt.Sprint(*v), func(text string) (err error) {
		if *v, err = strconv.Atoi(text); err != nil || *v < 1 || *v > most {
			return fmt.Errorf("it must be a whole number from 1 to %d", most)
		}
		return nil
	}}
}
