// Package words writes numbers and lists for people to read.
package words

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Number writes v with thousands separators and that many decimals: 1,234.5.
func Number(v float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if v < 0 && strings.ContainsAny(digits, "123456789") {
		return "-" + digits
	}
	return digits
}

// Percent writes a share as a percentage: 0.0123 is 1.23%.
func Percent(share float64, decimals int) string {
	return Number(100*share, decimals) + "%"
}

// Count writes a number with its noun, which takes a plural in s: 1 block, 1,200 blocks.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(float64(n), 0) + " " + noun
}

// List joins names, at most limit of them: "a, b and c", or "a, b and 5 more".
func List(names []string, limit int) string {
	switch {
	case len(names) > limit:
		return strings.Join(names[:limit], ", ") + " and " + Number(float64(len(names)-limit), 0) + " more"
	case len(names) > 1:
		return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
	}
	return strings.Join(names, "")
}

// Compare orders names as people do, with the number at the end of one by its size: W2 comes before W10.
func Compare(a, b string) int {
	split := func(name string) (string, float64) {
		stem := strings.TrimRight(name, "0123456789.")
		number, _ := strconv.ParseFloat(name[len(stem):], 64)
		return stem, number
	}
	stemA, numberA := split(a)
	stemB, numberB := split(b)
	return cmp.Or(cmp.Compare(stemA, stemB), cmp.Compare(numberA, numberB), cmp.Compare(a, b))
}

// Capital returns text with its first letter in upper case.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}
