package woodstock

import (
	"fmt"
	"strings"

	"greenup/app/internal/intake/imported"
)

// The limits on one section, once its includes and loops are written out.
const (
	mostNesting = 20
	mostLines   = 5_000_000
	mostText    = 500 << 20
)

// A line is one that has something besides comments.
type line struct {
	text   string
	file   *imported.File
	number int
}

func (l line) place() string { return fmt.Sprintf("%s, line %d", l.file.Shown, l.number) }

func (l line) fault(cause string) error { return fmt.Errorf("%s: %s", l.place(), cause) }

func (l line) faultf(format string, values ...any) error {
	return l.fault(fmt.Sprintf(format, values...))
}

// unknown refuses the line by its first word.
func (l line) unknown() error { return l.fault(quote(l.first()) + " is not understood here") }

func quote(text string) string { return fmt.Sprintf("%.60q", text) }

func (l line) with(text string) line { return line{text, l.file, l.number} }

func (l line) first() string {
	if end := strings.IndexFunc(l.text, isSpace); end >= 0 {
		return l.text[:end]
	}
	return l.text
}

// keyword returns the word that the line begins with, in capitals, if it is one such as *ACTION.
func (l line) keyword() string {
	if len(l.text) < 2 || l.text[0] != '*' || !isLetter(rune(l.text[1])) {
		return ""
	}
	return strings.ToUpper(l.first())
}

// rest returns the line without its first word.
func (l line) rest() line { return l.with(strings.TrimSpace(l.text[len(l.first()):])) }

func (m *model) linesOf(key string) ([]line, error) {
	file, err := m.folder.Read(key)
	if err != nil {
		return nil, err
	}
	return splitLines(file)
}

// splitLines drops the comments.
func splitLines(file *imported.File) (lines []line, err error) {
	var open line // where a comment in braces began
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(file.Text)
	for i, rest := range strings.Split(text, "\n") {
		kept := ""
		for rest != "" {
			if open.file != nil {
				var closed bool
				if _, rest, closed = strings.Cut(rest, "}"); closed {
					open = line{}
				}
			} else if end := strings.IndexAny(rest, ";{"); end < 0 {
				kept, rest = kept+rest, ""
			} else if kept += rest[:end] + " "; rest[end] == '{' {
				open, rest = line{"{", file, i + 1}, rest[end:]
			} else {
				rest = ""
			}
		}
		if kept = strings.TrimSpace(kept); kept != "" {
			lines = append(lines, line{kept, file, i + 1})
		}
	}
	if open.file != nil {
		return nil, open.fault("the comment that { opens is never closed")
	}
	return lines, nil
}

// A source is the lines of a section. Its zero value is one that the model lacks.
type source struct {
	model *model
	name  string
	lines []line
}

// each visits the lines with includes, loops and constants written out. Each is visited before the next
// is worked out, so a section may use what it has just defined.
func (s source) each(visit func(line) error) error {
	if len(s.lines) > 0 && strings.EqualFold(s.lines[0].text, s.name) {
		s.lines = s.lines[1:]
	}
	e := &expander{model: s.model, visit: visit, found: map[[2]string]string{}, included: map[string][]line{}}
	return e.expand(s.lines, 0)
}

// statements returns the lines, with each that only carries on the one before joined to it.
func (s source) statements(carriesOn func(first line, last, next string) bool) (joined []line, err error) {
	var texts []string // of the last statement
	flush := func() {
		if len(texts) > 1 {
			joined[len(joined)-1].text = strings.Join(texts, " ")
		}
	}
	err = s.each(func(l line) error {
		if joined == nil || l.keyword() != "" || !carriesOn(joined[len(joined)-1], texts[len(texts)-1], l.text) {
			flush()
			joined, texts = append(joined, l), texts[:0]
		}
		texts = append(texts, l.text)
		return nil
	})
	flush()
	return joined, err
}
