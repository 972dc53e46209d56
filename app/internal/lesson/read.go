package lesson

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"greenup/assets"
	"greenup/internal/safefile"
	"greenup/internal/textfile"
)

// Extension ends the name of a lesson file.
const Extension = ".json"

// mostBytes is the limit on a lesson or a hand-in.
const mostBytes = 64 << 20

// BuiltIn returns the lessons that come with the program, in the order of the numbers that begin their files' names.
func BuiltIn() (lessons []*Lesson, err error) {
	names, _ := fs.Glob(assets.Lessons, "lessons/*.json") // the pattern is well formed
	number := func(name string) int {
		digits, _, _ := strings.Cut(path.Base(name), "-")
		n, _ := strconv.Atoi(digits)
		return n
	}
	slices.SortFunc(names, func(a, b string) int { return number(a) - number(b) })
	for _, name := range names {
		data, err := assets.Lessons.ReadFile(name)
		if err != nil {
			return nil, err
		}
		l, err := parse(name, data)
		if err != nil {
			return nil, err
		}
		lessons = append(lessons, l)
	}
	return lessons, nil
}

// Find returns the built-in lesson with a number, or else the one in a file.
func Find(name string) (*Lesson, error) {
	number, notNumber := strconv.Atoi(name)
	if _, err := os.Stat(name); notNumber != nil || err == nil {
		return Read(name)
	}
	lessons, err := BuiltIn()
	if err != nil {
		return nil, err
	}
	if number < 1 || number > len(lessons) {
		return nil, fmt.Errorf("there is no lesson %d; the built-in ones are 1 to %d", number, len(lessons))
	}
	return lessons[number-1], nil
}

// Read reads a teacher's own lesson.
func Read(path string) (*Lesson, error) {
	data, err := readText(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse(path, data)
}

// IsFile reports whether a file is meant for a lesson, however faulty.
func IsFile(name string) bool {
	if !strings.EqualFold(path.Ext(name), Extension) {
		return false
	}
	data, err := readText(name)
	return err == nil && bytes.Contains(data, []byte(`"greenup_lesson"`))
}

func readText(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > mostBytes {
		return nil, fmt.Errorf("it is over the limit of %d MB", mostBytes>>20)
	}
	data, err := textfile.Read(path)
	return textfile.Decode(data), err
}

// parse is Read for a file already in memory.
func parse(name string, data []byte) (*Lesson, error) {
	var f File
	if err := decode(data, "lesson", "greenup_lesson", format, &f); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	l, err := build(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return l, nil
}

// decode reads one JSON object, in which the member named by key holds the version of its format.
func decode[T File | handIn | keptAttempt](data []byte, what, key string, newest int, into *T) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	var members map[string]json.RawMessage
	err := json.NewDecoder(bytes.NewReader(data)).Decode(&members)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	switch version, notWhole := strconv.Atoi(string(members[key])); {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("it breaks off before its end")
	case version > newest:
		return fmt.Errorf("it is written for a newer Greenup, in %s format %d", what, version)
	case notWhole != nil && members[key] != nil:
		return fmt.Errorf("%s must be a whole number with no quotes or point, such as %d", key, newest)
	case version < 1:
		return fmt.Errorf("it is not a %s, which begins with %q: %d", what, key, newest)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(into)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		member := wrong.Field[strings.LastIndex(wrong.Field, ".")+1:]
		return fmt.Errorf("line %d: %s must be %s, but is %s",
			line(wrong.Offset), member, kindOf(wrong.Type), wrong.Value)
	} else if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

func kindOf(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "text in quotes"
	case reflect.Int, reflect.Uint64:
		return "a whole number"
	case reflect.Float64:
		return "a number"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice, reflect.Array:
		return "a list in [ ]"
	}
	return "members in { }"
}

// Write saves the lesson. A student's variant is saved as the lesson that it came from.
func (l *Lesson) Write(path string) error { return write(path, l.set) }

// write saves one JSON object, with a line for each member.
func write[T File | handIn | keptAttempt](path string, object T) error {
	return safefile.Write(path, func(w io.Writer) error {
		var compact bytes.Buffer
		encoder := json.NewEncoder(&compact)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(object); err != nil {
			return err
		}
		var lines []string
		decoder := json.NewDecoder(&compact)
		for _, _ = decoder.Token(); decoder.More(); { // what has just been encoded decodes
			var value json.RawMessage
			key, _ := decoder.Token()
			_ = decoder.Decode(&value)
			lines = append(lines, fmt.Sprintf(" %q: %s", key, value))
		}
		_, err := fmt.Fprintf(w, "{\n%s\n}\n", strings.Join(lines, ",\n"))
		return err
	})
}

// digest returns a fingerprint of all in a lesson but its words, which a teacher may mend at any time.
func (f File) digest() (string, error) {
	f.Format, f.Words = 0, Words{}
	data, err := json.Marshal(f)
	return fingerprint(string(data)), err
}

func fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return fmt.Sprintf("%x", sum[:12])
}
