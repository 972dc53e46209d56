package layer

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// documents splits text into its JSON values: one, or one a line. Everything else in
// this file walks text that has passed here, and so needs no checks. The values share
// data's memory, so that a large file is held only once.
func documents(data []byte) ([]Value, error) {
	if json.Valid(data) {
		data = bytes.TrimSpace(data)
		return []Value{Value(unsafe.String(unsafe.SliceData(data), len(data)))}, nil
	}
	data = bytes.ReplaceAll(withoutNaN(data), []byte{0x1e}, []byte{' '}) // the record mark of RFC 8142
	var values []Value
	for decoder := json.NewDecoder(bytes.NewReader(data)); ; {
		var raw json.RawMessage
		start := decoder.InputOffset()
		switch err := decoder.Decode(&raw); {
		case err == nil:
			values = append(values, Value(raw))
		case errors.Is(err, io.EOF) && len(values) > 0:
			return values, nil
		default:
			return nil, locate(data, int(start))
		}
	}
}

// withoutNaN makes JSON of the words that Python writes: NaN is a missing value, and Infinity is text.
func withoutNaN(data []byte) []byte {
	mended := make([]byte, 0, len(data))
	for i, quoted := 0, false; i < len(data); i++ {
		switch c := data[i]; {
		case quoted && c == '\\' && i+1 < len(data):
			mended, i = append(mended, c, data[i+1]), i+1
		case !quoted && c == 'N' && bytes.HasPrefix(data[i:], []byte("NaN")):
			mended, i = append(mended, Null...), i+2
		case !quoted && (c == 'I' || c == '-') && isInfinity(data[i:]):
			word := data[i:][:bytes.IndexByte(data[i:], 'y')+1]
			mended, i = fmt.Appendf(mended, "%q", word), i+len(word)-1
		default:
			mended, quoted = append(mended, c), quoted != (c == '"')
		}
	}
	return mended
}

func isInfinity(text []byte) bool {
	return bytes.HasPrefix(text, []byte("Infinity")) || bytes.HasPrefix(text, []byte("-Infinity"))
}

// locate describes the syntax error in the value at start.
func locate(data []byte, start int) error {
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data[start:], new(json.RawMessage)))
	if !ok {
		return errors.New("broken JSON")
	}
	before := data[:min(len(data), start+int(syntax.Offset))]
	line, column := 1+bytes.Count(before, []byte("\n")), utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
	if strings.Contains(syntax.Error(), "max depth") {
		return fmt.Errorf("line %d, column %d: the JSON is nested beyond the limit of 10,000 levels", line, column)
	}
	return fmt.Errorf("line %d, column %d: broken JSON: %w", line, column, syntax)
}

func (v Value) is(first byte) bool { return v != "" && v[0] == first }

// absent is true of a missing member and of null.
func (v Value) absent() bool { return v == "" || v == Null }

// brief shortens a value for a message.
func (v Value) brief() string {
	if v == "" {
		return "missing"
	}
	if len(v) > 40 {
		v = v[:40] + "…"
	}
	return strings.Join(strings.Fields(strings.ToValidUTF8(string(v), "")), " ")
}

// next returns the first value in text, past any separators, and the rest.
// At a closing bracket the value is "".
func next(text Value) (value, rest Value) {
	i := 0
	for text[i] <= ' ' || text[i] == ',' || text[i] == ':' {
		i++
	}
	start := i
	if c := text[i]; c != '"' && c != '[' && c != '{' {
		for text[i] > ' ' && text[i] != ',' && text[i] != ']' && text[i] != '}' {
			i++
		}
		return text[start:i], text[i:]
	}
	for depth := 0; ; i++ {
		if !structural[text[i]] {
			continue
		}
		switch text[i] {
		case '"':
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		default:
			depth--
		}
		if depth == 0 {
			return text[start : i+1], text[i+1:]
		}
	}
}

var structural = [256]bool{'"': true, '[': true, ']': true, '{': true, '}': true}

// elements yields the values of an array, or an object's names and values in turn.
func (v Value) elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for value, rest := next(v[1:]); value != "" && yield(value); {
			value, rest = next(rest)
		}
	}
}

// appendMembers adds the members of an object.
func (v Value) appendMembers(members Properties) Properties {
	for name, rest := next(v[1:]); name != ""; name, rest = next(rest) {
		var value Value
		value, rest = next(rest)
		members = append(members, Property{name.Text(), value})
	}
	return members
}

// Members returns the members of an object, and nothing for any other value.
func (v Value) Members() Properties {
	if !v.is('{') || !json.Valid([]byte(v)) {
		return nil
	}
	return v.appendMembers(nil)
}

// list returns the values of an array, and nothing for any other value.
func (v Value) list() []Value {
	if !v.is('[') {
		return nil
	}
	return slices.Collect(v.elements())
}

// number returns NaN for a value that is none.
func (v Value) number() float64 {
	number, err := strconv.ParseFloat(string(v), 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
