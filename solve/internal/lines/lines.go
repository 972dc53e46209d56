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

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const longest = 16 << 20

// Decode drops a byte-order mark, and turns the UTF-16 that one announces into UTF-8.
func Decode(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// Each calls use with every line that is not blank, trimmed, and puts the line's
// number before its error.
func Each(r io.Reader, use func(line string) error) error {
	scanner := bufio.NewScanner(Decode(r))
	scanner.Buffer(nil, longest)
	scanner.Split(anyEnding)
	number := 1
	for ; scanner.Scan(); number++ {
		line := strings.TrimSpace(scanner.Text())
		if line == "" {
			continue
		}
		if strings.ContainsRune(line, 0) {
			return fmt.Errorf("line %d is not text: unpack the file if it is compressed, or save it as UTF-8", number)
		}
		if err := use(line); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d MB", number, longest>>20)
	}
	return scanner.Err()
}

// anyEnding splits at LF, CR LF or CR.
func anyEnding(data []byte, atEOF bool) (advance int, line []byte, err error) {
	switch i := bytes.IndexAny(data, "\r\n"); {
	case i < 0:
		return bufio.ScanLines(data, atEOF)
	case bytes.HasPrefix(data[i:], []byte("\r\n")):
		return i + 2, data[:i], nil
	case data[i] == '\r' && i+1 == len(data) && !atEOF:
		return 0, nil, nil
	default:
		return i + 1, data[:i], nil
	}
}

// Whole reads a field as a whole number from least to most. What names it in the error.
func Whole(what, field string, least, most int) (int, error) {
	v, err := strconv.Atoi(field)
	if err != nil || v < least || v > most {
		return 0, fmt.Errorf("%s is %.40q, but must be a whole number from %d to %d", what, field, least, most)
	}
	return v, nil
}
