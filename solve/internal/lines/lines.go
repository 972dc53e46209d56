// Package lines reads text files of whitespace-separated fields, as any editor
// or system saves them.
package lines

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const batch, longest = 64 << 10, 16 << 20

// Decode drops a byte-order mark, and turns the UTF-16 that one announces into UTF-8.
func Decode(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// Each calls use with every line that is not blank, trimmed, and puts the line's
// number before its error.
func Each(r io.Reader, use func(line string) error) error {
	scanner := bufio.NewScanner(Decode(r))
	scanner.Buffer(make([]byte, batch), longest)
	scanner.Split(wholeLines())
	number := 1
	for scanner.Scan() {
		text := scanner.Text()
		binary := strings.ContainsRune(text, 0)
		for ; text != ""; number++ {
			var line string
			line, text = cutLine(text)
			if line = strings.TrimSpace(line); line == "" {
				continue
			}
			if binary && strings.ContainsRune(line, 0) {
				return fmt.Errorf("line %d is not text: unpack the file if it is compressed, or save it as UTF-8",
					number)
			}
			if err := use(line); err != nil {
				return fmt.Errorf("line %d: %w", number, err)
			}
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d MB", number, longest>>20)
	}
	return scanner.Err()
}

// wholeLines splits off all the lines that have ended, so that many share one string.
func wholeLines() bufio.SplitFunc {
	var searched int // how much of the data is known to end no line
	return func(data []byte, atEOF bool) (advance int, text []byte, err error) {
		if !atEOF {
			data = bytes.TrimSuffix(data, []byte("\r")) // it may be half of a CR LF
			last := bytes.LastIndexAny(data[searched:], "\r\n")
			if last < 0 {
				searched = len(data)
				return 0, nil, nil
			}
			data, searched = data[:searched+last+1], 0
		}
		if len(data) == 0 {
			return 0, nil, nil
		}
		return len(data), data, nil
	}
}

// cutLine cuts at the first LF, CR LF or CR.
func cutLine(text string) (line, rest string) {
	for i := range len(text) {
		if c := text[i]; c == '\n' {
			return text[:i], text[i+1:]
		} else if c == '\r' {
			return text[:i], strings.TrimPrefix(text[i+1:], "\n")
		}
	}
	return text, ""
}

// Fields is strings.Fields in the memory of a list that is no longer needed.
func Fields(spare []string, line string) []string {
	fields, start := spare[:0], 0
	for i := range len(line) {
		switch c := line[i]; {
		case c > ' ' && c < utf8.RuneSelf:
		case c == ' ' || c == '\t':
			if i > start {
				fields = append(fields, line[start:i])
			}
			start = i + 1
		default:
			return strings.Fields(line)
		}
	}
	if start < len(line) {
		fields = append(fields, line[start:])
	}
	return fields
}

// Whole reads a field as a whole number from least to most. What names it in the error.
func Whole(what, field string, least, most int) (int, error) {
	v, err := strconv.Atoi(field)
	if err != nil || v < least || v > most {
		return 0, fmt.Errorf("%s is %.40q, but must be a whole number from %d to %d", what, field, least, most)
	}
	return v, nil
}
