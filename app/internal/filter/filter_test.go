package filter

import (
	"fmt"
	"strings"
	"testing"
)

var columns = map[string][]string{
	"zone":  {"A", "B", "Lower valley", "", "it's"},
	"owner": {"État", "E\u0301tat", "Etat", "", "Privé"},
	"age":   {"9", "80", "100", "140.0", ""},
}

// selected returns the blocks as digits, or the error.
func selected(filter string) string {
	chosen, err := Select(filter, 5, func(name string) (Column, error) {
		values, found := columns[strings.ToLower(name)]
		if !found {
			return nil, fmt.Errorf("no column %s", name)
		}
		return func(b int) (string, bool) { return values[b], values[b] != "" }, nil
	})
	if err != nil {
		return err.Error()
	}
	var digits string
	for b, in := range chosen {
		if in {
			digits += fmt.Sprint(b)
		}
	}
	return digits
}

func TestFiltersSelect(t *testing.T) {
	for filter, want := range map[string]string{
		"zone = A":                            "0",
		`"zone"='B'`:                          "1",
		"zone = Lower valley":                 "2",
		"zone = 'it''s'":                      "4",
		"zone != A":                           "124",
		"not zone = A":                        "124",
		"zone is null":                        "3",
		"zone IS NOT NULL":                    "0124",
		"zone in (A, 'B')":                    "01",
		"zone not in (A, B)":                  "24",
		"owner = État":                        "01",
		"age < 80":                            "0",
		"age <= 80":                           "01",
		"age > 100":                           "3",
		"age >= 100":                          "23",
		"age = 140":                           "3",
		"zone = A or zone = B and age > 50":   "01",
		"(zone = A or zone = B) and age > 50": "1",
		"not (zone = A or age > 90)":          "1",
	} {
		if got := selected(filter); got != want {
			t.Errorf("%s selects %s, want %s", filter, got, want)
		}
	}
}

func TestBadFiltersAreRefused(t *testing.T) {
	for filter, want := range map[string]string{
		"site = 1":                 "no column site",
		"zone > 5":                 `zone holds "A", which cannot be compared with the number 5`,
		"zone != b":                `zone never holds "b", but it does hold "B"`,
		"(zone = A":                ")",
		"zone = 'A":                "quote",
		"zone =":                   "value",
		strings.Repeat("(", 5_000): "100",
	} {
		if got := selected(filter); !strings.Contains(got, want) {
			t.Errorf("%.20s gives %q, want a word on %q", filter, got, want)
		}
	}
}

func FuzzANegatedFilterSelectsNoBlockOfItsOwn(f *testing.F) {
	f.Add("zone in (A, B) or not age >= 100 and zone is null")
	f.Fuzz(func(t *testing.T, filter string) {
		own, other := selected(filter), selected("not ("+filter+")")
		if strings.Trim(own+other, "01234") == "" && strings.ContainsAny(own, other) {
			t.Errorf("%q selects %s, and its negation %s", filter, own, other)
		}
	})
}
