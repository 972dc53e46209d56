package lines

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func randomText(r *rand.Rand, length int, parts ...string) string {
	var text strings.Builder
	for range length {
		text.WriteString(parts[r.IntN(len(parts))])
	}
	return text.String()
}

func TestLinesAndTheirNumbersDoNotDependOnHowTheyArrive(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		text := randomText(r, r.IntN(40)+100_000*(i/499), "a", "b", " ", "\r", "\n", "\r\n")
		all := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
		var want []string
		for _, line := range all[:len(all)-1] {
			if line = strings.TrimSpace(line); line != "" {
				want = append(want, line)
			}
		}
		text += "\x00"
		for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			var got []string
			err := Each(in, func(line string) error { got = append(got, line); return nil })
			if !slices.Equal(got, want) || !strings.HasPrefix(fmt.Sprint(err), fmt.Sprintf("line %d is not text", len(all))) {
				t.Fatalf("%.80q: got %d lines, want %d and a fault in line %d (%v)", text, len(got), len(want), len(all), err)
			}
		}
	}
}

func TestALongLineIsNamed(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n"} {
		err := Each(strings.NewReader("a"+end+strings.Repeat("b", longest+1)), func(string) error { return nil })
		if want := "line 2 is longer than 16 MB"; fmt.Sprint(err) != want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFieldsEqualsTheStandardOne(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var got []string
	for range 5000 {
		line := randomText(r, r.IntN(9), "1", "23", "-", " ", " ", "\t", "\v", "\u00a0", "é")
		if got = Fields(got, line); !slices.Equal(got, strings.Fields(line)) {
			t.Fatalf("%q: got %q", line, got)
		}
	}
}
