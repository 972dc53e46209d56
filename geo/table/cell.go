package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Missing reports whether a cell is blank or holds a usual word for "no value".
func Missing(cell string) bool {
	if cell != "" && cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	switch strings.ToLower(strings.TrimSpace(cell)) {
	case "", "null", "<null>", "na", "n/a", "#n/a", "none":
		return true
	}
	return false
}

var (
	commaGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	pointGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
	spaceGroups  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ '’\x{A0}\x{202F}]\d{3})+([.,]\d*)?$`)
	decimalComma = regexp.MustCompile(`^[-+]?\d*,\d+([eE][-+]?\d+)?$`)
	groupMarks   = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00A0", "", "\u202F", "", ",", ".")
	wholeNumber  = regexp.MustCompile(`^-?(0|[1-9]\d*)\.0*$`)
)

// Number reads a finite number, with a decimal point or comma and any thousands
// separators. It refuses "1,234", which could be either.
func Number(cell string) (float64, error) {
	text := strings.TrimSpace(cell)
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		switch text = strings.Replace(width.Narrow.String(text), "−", "-", 1); {
		case ambiguous(text):
			return 0, fmt.Errorf("%q could be %s or %s; write it as one of those", cell,
				strings.ReplaceAll(text, ",", ""), strings.ReplaceAll(text, ",", "."))
		case commaGroups.MatchString(text):
			text = strings.ReplaceAll(text, ",", "")
		case pointGroups.MatchString(text):
			text = groupMarks.Replace(strings.ReplaceAll(text, ".", ""))
		case spaceGroups.MatchString(text) || decimalComma.MatchString(text):
			text = groupMarks.Replace(text)
		}
		v, err = strconv.ParseFloat(text, 64)
	}
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%q is not a finite number", cell)
	}
	return v, nil
}

func ambiguous(text string) bool {
	return commaGroups.MatchString(text) && decimalComma.MatchString(text)
}

// Flag reads yes or no, true or false, or a number, of which 0 is no.
func Flag(cell string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(cell)) {
	case "true", "t", "yes", "y", "on":
		return true, nil
	case "false", "f", "no", "n", "off":
		return false, nil
	}
	v, err := Number(cell)
	if err != nil {
		return false, fmt.Errorf("%q is not yes, no, true, false, 1 or 0", cell)
	}
	return v != 0, nil
}

// Key returns an id as a person would join it: 7, 7.0 and " 7" are the same.
func Key(cell string) string {
	key := strings.TrimSpace(cell)
	if point := strings.IndexByte(key, '.'); point > 0 && wholeNumber.MatchString(key) {
		return key[:point]
	}
	return key
}

// Escape keeps a spreadsheet from running text as a formula, by a leading apostrophe.
func Escape(text string) string {
	_, err := strconv.ParseFloat(text, 64)
	if err != nil && text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}
