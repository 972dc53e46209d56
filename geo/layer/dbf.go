package layer

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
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
func parseDBF(data []byte, codePage string) ([]record, error) {
	const header, fieldSize = 32, 32
	if len(data) <= header {
		return nil, errors.New("it is cut short")
	}
	count, start, width := countAt(data, 4), int(binary.LittleEndian.Uint16(data[8:])), int(binary.LittleEndian.Uint16(data[10:]))
	if err := checkCounts(count, 0); err != nil {
		return nil, err
	}
	if width == 0 || start+count*width > len(data) {
		return nil, fmt.Errorf("it is cut short: %d rows need %d bytes, and it has %d", count, start+count*width, len(data))
	}
	decode, err := textDecoder(codePage, data[29])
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
		fields = append(fields, f)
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

func (f dbfField) value(cell []byte, decode func([]byte) string) Value {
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

// textDecoder follows the .cpg file, or else the table's language byte. Without
// either, text is UTF-8 where it can be, and otherwise Windows-1252.
func textDecoder(codePage string, language byte) (func([]byte) string, error) {
	name := strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(codePage)), "ANSI ")
	page := map[byte]encoding.Encoding{
		0x01: charmap.CodePage437, 0x02: charmap.CodePage850, 0x64: charmap.CodePage852, 0x65: charmap.CodePage866,
		0x66: charmap.CodePage865, 0xC8: charmap.Windows1250, 0xC9: charmap.Windows1251, 0xCC: charmap.Windows1257,
	}[language]
	switch name {
	case "", "SYSTEM", "OEM":
	case "UTF-8", "UTF8", "65001":
		page = nil
	default:
		page = nil
		number := strings.TrimPrefix(name, "CP")
		for _, alias := range []string{name, "windows-" + number, "IBM" + number, "ISO-8859-" + strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(name, "ISO"), "8859"), "-_")} {
			if found, _ := ianaindex.IANA.Encoding(alias); page == nil {
				page = found
			}
		}
		if page == nil {
			return nil, fmt.Errorf("the code page %q in the .cpg file is unknown; save the layer as UTF-8", codePage)
		}
	}
	return func(text []byte) string {
		from := page
		if from == nil {
			if utf8.Valid(text) {
				return string(text)
			}
			from = charmap.Windows1252
		}
		decoded, _ := from.NewDecoder().Bytes(text) // what cannot be read is replaced
		return string(decoded)
	}, nil
}
