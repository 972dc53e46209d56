package layer

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"greenup/internal/codepage"
)

type record struct {
	properties Properties
	deleted    bool
}

type dbfField struct {
	name      string
	kind      byte
	at, width int
}

// parseDBF reads a dBASE table whose text is in the code page of a .cpg file, which may be "".
// It notes the types of its columns of numbers.
func parseDBF(data []byte, codePage string, types map[string]Type) ([]record, error) {
	const header, fieldSize = 32, 32
	if len(data) <= header {
		return nil, errors.New("it is cut short")
	}
	count := countAt(data, 4)
	start, width := int(binary.LittleEndian.Uint16(data[8:])), int(binary.LittleEndian.Uint16(data[10:]))
	if err := checkCounts(count, 0); err != nil {
		return nil, err
	}
	if width == 0 || start+count*width > len(data) {
		return nil, fmt.Errorf("it is cut short: %d rows need %d bytes, and it has %d",
			count, start+count*width, len(data))
	}
	decode, err := pageOf(codePage, data[29], data[start:][:count*width])
	if err != nil {
		return nil, err
	}
	var fields []dbfField
	for at, offset := header, 1; at+fieldSize <= start && data[at] != '\r'; at += fieldSize {
		name, _, _ := bytes.Cut(data[at:at+11], []byte{0})
		f := dbfField{decode(bytes.TrimSpace(name)), data[at+11], offset, int(data[at+16])}
		if offset += f.width; offset > width || f.width == 0 {
			return nil, fmt.Errorf("the field %q does not fit in a row", f.name)
		}
		if fields = append(fields, f); (f.kind == 'N' || f.kind == 'F') && data[at+17] > 0 {
			types[f.name] = Real
		} else if f.kind == 'N' {
			types[f.name] = Integer
		}
	}
	records := make([]record, count)
	for i := range records {
		row := data[start+i*width:][:width]
		records[i] = record{make(Properties, len(fields)), row[0] == '*'}
		for j, f := range fields {
			records[i].properties[j] = Property{f.name, f.value(row[f.at:][:f.width], decode)}
		}
	}
	return records, nil
}

func (f dbfField) value(cell []byte, decode codepage.Page) Value {
	if f.kind == 'I' && len(cell) == 4 {
		return Number(float64(int32(binary.LittleEndian.Uint32(cell))))
	}
	text := decode(bytes.TrimRight(cell, " \x00"))
	if f.kind != 'C' {
		text = strings.Trim(text, " *?") // stars stand for a number that did not fit
	}
	switch {
	case text == "" || f.kind == 'D' && text == "00000000":
		return Null
	case f.kind == 'L':
		return Value(strconv.FormatBool(strings.ContainsAny(text, "TtYy")))
	case f.kind == 'D' && len(text) == 8:
		return String(text[:4] + "-" + text[4:6] + "-" + text[6:])
	case f.kind == 'N' || f.kind == 'F':
		v, err := strconv.ParseFloat(text, 64)
		if err == nil && !strings.Contains(text, ".") && json.Valid([]byte(text)) {
			return Value(text) // a whole number may be too long for a float
		}
		if err == nil {
			return Number(v)
		}
	}
	return String(text)
}

// languages are the code pages that a table's language byte can name.
// Windows-1252 is left to the guess, as programs name it for UTF-8 too.
var languages = map[int]string{
	437:   "\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
	850:   "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
	852:   "\x1f\x22\x23\x40\x64\x87",
	857:   "\x6b\x88",
	860:   "\x24",
	861:   "\x67",
	863:   "\x1c\x6c",
	865:   "\x08\x17\x66",
	866:   "\x26\x65",
	737:   "\x6a\x86",
	874:   "\x50\x7c",
	932:   "\x13\x7b",
	936:   "\x4d\x7a",
	949:   "\x4e\x79",
	950:   "\x4f\x78",
	10000: "\x04",
	10007: "\x96",
	1250:  "\xc8",
	1251:  "\xc9",
	1253:  "\xcb",
	1254:  "\xca",
	1255:  "\x7d",
	1256:  "\x7e",
	1257:  "\xcc",
}

// pageOf follows the .cpg file, or else the table's language byte, unless the rows have
// letters that only UTF-8 would give.
func pageOf(codePage string, language byte, rows []byte) (codepage.Page, error) {
	name := strings.ToUpper(strings.TrimSpace(codePage))
	if number, err := strconv.ParseUint(strings.TrimPrefix(name, "LDID/"), 10, 8); err == nil {
		name, language = "", byte(number)
	}
	if !slices.Contains([]string{"", "SYSTEM", "OEM", "ANSI"}, name) {
		if page := codepage.ByName(name); page != nil {
			return page, nil
		}
		return nil, fmt.Errorf("the code page %q in the .cpg file is unknown; save the layer as UTF-8",
			strings.TrimSpace(codePage))
	}
	for number, bytes := range languages {
		if strings.IndexByte(bytes, language) >= 0 && (!utf8.Valid(rows) || utf8.RuneCount(rows) == len(rows)) {
			return codepage.ByNumber(number), nil
		}
	}
	return codepage.Guess, nil
}
