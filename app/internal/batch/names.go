package batch

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// comparisonStem begins the names of the files that are about all the scenarios.
const comparisonStem = "comparison"

// devices are the names that Windows keeps for itself, whatever follows their point.
var devices = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)`)

// giveStems gives each row a stem that any file system takes, and tells from the others.
func giveStems(rows []Row) {
	fold := cases.Fold()
	taken := map[string]bool{comparisonStem: true}
	for i := range rows {
		first := stem(rows[i].Name)
		rows[i].Stem = first
		for n := 2; taken[fold.String(rows[i].Stem)]; n++ {
			rows[i].Stem = fmt.Sprint(first, "-", n)
		}
		taken[fold.String(rows[i].Stem)] = true
	}
}

func stem(name string) string {
	const mostBytes = 100
	name = strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.L, unicode.M, unicode.N) || strings.ContainsRune(" -_.,+=%()", r) {
			return r
		}
		return '_'
	}, norm.NFC.String(name))
	name = strings.ToValidUTF8(name[:min(len(name), mostBytes)], "")
	if name = strings.TrimRight(strings.TrimLeft(name, " .-"), " ."); devices.MatchString(name) {
		name = "_" + name
	}
	return cmp.Or(name, "scenario")
}
