package table

import (
	"slices"
	"testing"
)

func TestTextInAnotherCodePageIsDoubted(t *testing.T) {
	for text, want := range map[string][]string{
		"name,periods\nbase,6\n\xf1\xee\xf1\xed\xe0,8\n": {
			`t.csv, line 3, has text such as "ñîñíà", which seems to be in another code page; save it as UTF-8.`,
		},
		"name,periods\nfor\xeat \xe2g\xe9e,6\n": nil,
		"name,periods\nсосна,6\n":               nil,
	} {
		if got, err := Parse("t.csv", []byte(text), "name"); err != nil || !slices.Equal(got.Warnings, want) {
			t.Errorf("%q gives %+v (%v), and should warn %q", text, got, err, want)
		}
	}
}
