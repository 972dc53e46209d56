// Package faults gathers what is wrong with an input, so that it can all be mended in one go.
package faults

import (
	"errors"
	"fmt"
	"strings"
)

// shown is the number of faults given in full.
const shown = 20

// A List holds the first faults and counts the rest. The zero value is empty.
type List struct {
	first []error
	count int
}

// Add records a fault; nil is none.
func (l *List) Add(err error) {
	if err == nil {
		return
	}
	if l.count++; l.count <= shown {
		l.first = append(l.first, err)
	}
}

// Addf adds an error that is made as fmt.Errorf makes one.
func (l *List) Addf(format string, values ...any) { l.Add(fmt.Errorf(format, values...)) }

// Err returns the faults as one error, or nil.
func (l *List) Err() error {
	if l.count <= 1 {
		return errors.Join(l.first...)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d problems:", l.count)
	for _, err := range l.first {
		fmt.Fprintf(&text, "\n  %v", err)
	}
	if l.count > shown {
		fmt.Fprintf(&text, "\n  and %d more", l.count-shown)
	}
	return errors.New(text.String())
}
