package codepage

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// western reads a byte as Windows-1252. The five that it lacks stay as they are, so that Readings can undo it.
func western(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}

// Guess reads text that does not say what it is in: as UTF-8 if most of its letters are, with any
// stray bytes as Windows-1252, and otherwise all as that.
func Guess(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	lead := 0 // of whole letters over stray bytes
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if rest = rest[size:]; size > 1 {
			lead++
		} else if r == utf8.RuneError {
			lead--
		}
	}
	var text strings.Builder
	for text.Grow(len(data)); len(data) > 0; {
		r, size := utf8.DecodeRune(data)
		if size == 1 || lead < 0 {
			r, size = western(data[0]), 1
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// Readings returns what text would be if it was taken for Windows-1252 when it is in another common page.
func Readings(text string) (readings []string) {
	var data []byte
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r > 0xff {
			return nil
		} else if !ok {
			b = byte(r)
		}
		data = append(data, b)
	}
	if len(data) == len(text) { // plain ASCII
		return nil
	}
	numbers := []int{
		65001, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950, 437,
		850, 852, 866, 10000, 20866, 28592,
	}
	for _, number := range numbers {
		readings = append(readings, ByNumber(number)(data))
	}
	return readings
}

// garbled matches what no Western word has: controls, a run of accents, UTF-8 read byte
// by byte, or a sign among letters.
var garbled = regexp.MustCompile(`[\x{80}-\x{9F}\x{FFFD}]|[À-ÿ]{4}|[ÂÃÐÑ][\x{A1}-\x{BF}]|ƒ.ƒ|` +
	`\pL[‚„†‡ˆ‰¢£¤¥¦§¨¬¯¹³¼¾¿]\p{Ll}\pL`)

// Garbled reports whether text seems to have been read in the wrong code page.
func Garbled(text string) bool {
	return len(text) != utf8.RuneCountInString(text) && garbled.MatchString(text)
}
