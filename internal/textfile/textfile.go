// Package textfile reads files within the size limit, and text in the encodings that people save.
package textfile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"greenup/internal/codepage"
	"greenup/internal/safefile"
)

// MaxBytes is the limit on a file, and on what a zip archive expands to.
const MaxBytes = 2 << 30

// maxExpansion is the limit on a large zip member's size over its packed size.
const maxExpansion = 200

// ErrTooLarge is returned for a file over MaxBytes.
var ErrTooLarge = errors.New("it is over the limit of 2 GB; split it")

// ErrEmpty is returned for a file with nothing in it.
var ErrEmpty = errors.New("the file is empty")

// Read returns a file's bytes. Its errors do not name the file.
func Read(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, safefile.Cause(err)
	case info.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case info.Size() > MaxBytes:
		return nil, ErrTooLarge
	case info.Mode()&os.ModeDevice != 0:
		return nil, errors.New("it is a device, not a file")
	}
	data, err := os.ReadFile(path)
	if err == nil && len(data) == 0 {
		return nil, ErrEmpty
	}
	return data, safefile.Cause(err)
}

// OpenZip opens an archive unless it would expand beyond the limits.
func OpenZip(data []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it is not a whole zip archive: %w", err)
	}
	var total uint64
	for _, member := range archive.File {
		total += min(member.UncompressedSize64, MaxBytes+1)
	}
	if total > MaxBytes || total > 64<<20 && total > maxExpansion*uint64(len(data)) {
		return nil, fmt.Errorf("it expands beyond the limit of 2 GB or %d times its size; unzip it first", maxExpansion)
	}
	return archive, nil
}

// ReadMember returns one file of an archive, which cannot exceed its stated size.
func ReadMember(member *zip.File) ([]byte, error) {
	r, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

// Decode returns text as UTF-8 with no byte-order mark. It knows UTF-16 by its mark or
// its zero bytes, and leaves anything else that is not UTF-8 to codepage.Guess.
func Decode(data []byte) []byte {
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || len(data) > 3 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || len(data) > 3 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if data = bytes.TrimPrefix(data, []byte("\uFEFF")); utf8.Valid(data) {
			return data
		}
		return []byte(codepage.Guess(data))
	}
	text, _ := from.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	return text
}
