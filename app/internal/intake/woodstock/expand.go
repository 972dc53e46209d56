package woodstock

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"greenup/internal/words"
)

type expander struct {
	*model
	visit       func(line) error
	lines, text int
	found       map[[2]string]string // keys, by the folder and name that an include gives
	included    map[string][]line
}

var (
	loopStart = regexp.MustCompile(`(?i)^FOR(EACH\b|\s+\S+\s*:=)`)
	forEach   = regexp.MustCompile(`(?i)^FOREACH\s+(\S+)\s+IN\s*\((.*)\)$`)
	forTo     = regexp.MustCompile(`(?i)^FOR\s+(\S+?)\s*:=\s*(.+?)\s+TO\s+(.+)$`)
	constant  = regexp.MustCompile(`#[\pL\d_]+`)
)

// count adds a line, of so many bytes, to what has been written out.
func (e *expander) count(l line, bytes int) error {
	if e.lines, e.text = e.lines+1, e.text+bytes; e.lines > mostLines || e.text > mostText {
		return l.faultf("its includes and loops make the section longer than the limit of %s lines or 500 MB",
			words.Number(mostLines, 0))
	}
	return nil
}

func (e *expander) expand(lines []line, depth int) (err error) {
	for i := 0; i < len(lines); i++ {
		l := lines[i]
		if l.text, err = e.substitute(l); err == nil {
			err = e.count(l, len(l.text))
		}
		switch nests := l.keyword() == "*INCLUDE" || opensLoop(l); {
		case err != nil:
		case nests && depth == mostNesting:
			err = l.faultf("%s: includes and loops are nested deeper than the limit of %d; a file may include itself",
				l.first(), mostNesting)
		case l.keyword() == "*INCLUDE":
			err = e.include(l, depth)
		case nests:
			length := loopLength(lines[i:])
			if length < 0 {
				return l.fault(l.first() + " has no ENDFOR")
			}
			err, i = e.loop(l, lines[i+1:i+length], depth), i+length
		case strings.EqualFold(l.text, "ENDFOR"):
			err = l.fault("ENDFOR ends no loop")
		default:
			err = e.visit(l)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func opensLoop(l line) bool { return l.text[0]|0x20 == 'f' && loopStart.MatchString(l.text) }

// substitute writes out the constants.
func (e *expander) substitute(l line) (text string, err error) {
	if !strings.Contains(l.text, "#") {
		return l.text, nil
	}
	text = constant.ReplaceAllStringFunc(l.text, func(name string) string {
		value, known := e.constants[strings.ToLower(name[1:])]
		described := l.keyword() == "*THEME" || l.keyword() == "*OUTPUT" || l.keyword() == "*ACTION" // in free text
		if !known && err == nil && !described {
			err = l.fault("there is no constant " + quote(name))
		}
		if !known {
			return name
		}
		return value
	})
	return text, err
}

func (e *expander) include(l line, depth int) error {
	name := strings.Trim(l.rest().text, `"'[]`)
	asked := [2]string{path.Dir(l.file.Key), name}
	if e.found[asked] == "" {
		e.found[asked] = cmp.Or(e.folder.Find(asked[0], name), e.folder.Find(".", name))
	}
	key := e.found[asked]
	if key == "" {
		return l.fault("*INCLUDE: there is no file " + quote(name))
	}
	if _, read := e.included[key]; !read {
		var err error
		if e.included[key], err = e.linesOf(key); err != nil {
			return fmt.Errorf("%s: *INCLUDE: %w", l.place(), err)
		}
	}
	return e.expand(e.included[key], depth+1)
}

// loopLength returns the place of the ENDFOR that ends the loop on the first line, or -1.
func loopLength(lines []line) int {
	depth := 0
	return slices.IndexFunc(lines, func(l line) bool {
		if opensLoop(l) {
			depth++
		} else if strings.EqualFold(l.text, "ENDFOR") {
			depth--
		}
		return depth == 0
	})
}

// reserved matches the words in which a loop's variable is left alone, as the x of _MAX is.
const reserved = `^\*[a-z]+|\b(?:foreach|endfor|for|in|to|and|or)\b|` +
	`\b_(?:age|area|cp|length|invent|max|min|maxmin|even|ndy|seq|goal|penalty|lock|lockexempt|` +
	`death|override|sum|subtract|multiply|divide|shift|equation|range|replace|append|existing|all)\b|@age|@yld`

func (e *expander) loop(head line, body []line, depth int) error {
	variable, values, err := e.loopValues(head)
	if err != nil {
		return err
	}
	pattern, err := regexp.Compile(`(?i)` + reserved + `|` + regexp.QuoteMeta(variable))
	if err != nil {
		return head.fault(quote(variable) + " cannot be a loop's variable")
	}
	copied, pieces := make([]line, len(body)), make([][]string, len(body))
	for i, l := range body {
		from := 0
		for _, at := range pattern.FindAllStringIndex(l.text, -1) {
			if strings.EqualFold(l.text[at[0]:at[1]], variable) {
				pieces[i], from = append(pieces[i], l.text[from:at[0]]), at[1]
			}
		}
		pieces[i] = append(pieces[i], l.text[from:])
		e.text += len(l.text)
	}
	for _, value := range values {
		for i, l := range body {
			if err := e.count(l, len(value)*(len(pieces[i])-1)); err != nil {
				return err
			}
			copied[i] = l.with(strings.Join(pieces[i], value))
		}
		if err := e.expand(copied, depth+1); err != nil {
			return err
		}
	}
	return nil
}

var themeList = regexp.MustCompile(`(?i)^_TH(\d+)\s*(?:\((.+)\))?$`)

func (e *expander) loopValues(head line) (variable string, values []string, err error) {
	count := func(from, to string) {
		s := e.scan(head.with(from + " .. " + to))
		first := s.whole("the loop's first number", -1e9, 1e9)
		s.need("..")
		last := s.whole("the loop's last number", -1e9, 1e9)
		if e.lines += max(last-first, 0); s.end() != nil {
			err = s.err
		} else if err == nil {
			err = e.count(head, 0)
		}
		for n := first; n <= last && err == nil; n++ {
			values = append(values, strconv.Itoa(n))
		}
	}
	if parts := forTo.FindStringSubmatch(head.text); parts != nil {
		count(parts[2], parts[3])
		return parts[1], values, err
	}
	parts := forEach.FindStringSubmatch(head.text)
	if parts == nil {
		return "", nil, head.fault(head.first() + ": a loop begins FOREACH x IN (...) or FOR x := 1 TO 5")
	}
	for _, item := range strings.FieldsFunc(parts[2], func(r rune) bool { return r == ',' }) {
		item = strings.TrimSpace(item)
		if from, to, ranged := strings.Cut(item, ".."); ranged {
			count(from, to)
		} else if named := themeList.FindStringSubmatch(item); named == nil {
			values = append(values, strings.Fields(item)...)
		} else if codes, known := e.codesOf(named[1], strings.TrimSpace(named[2])); known {
			values = append(values, codes...)
		} else {
			return "", nil, head.fault("FOREACH: the landscape has no " + quote(item))
		}
	}
	return parts[1], values, err
}
