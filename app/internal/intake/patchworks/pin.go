package patchworks

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/solve"
)

// The limits on a .pin with the scripts that it calls in.
const (
	mostNesting = 10
	mostScripts = 200
	mostValue   = 4096 // bytes
)

// A pin is a BeanShell program being read. It is never run: only plain assignments of texts, numbers and their sums
// are followed, and those only outside any block or condition.
type pin struct {
	layout
	folder  *imported.Folder
	home    string
	values  map[string]value
	files   []value // that are assigned or passed on, in order
	scripts int
	adds    []string // the calls that define what Greenup does not follow
}

// A value is a text or a number, unless the program would have to be run to know it.
type value struct {
	text          string
	number, known bool
	name, at      string // the variable or call that it is given to, and where
}

var (
	pinToken = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|` +
		`[\w.$]+|[=!<>+\-*/]=|\S`)
	numeral  = regexp.MustCompile(`^\d+(\.\d*)?[dDfFlL]?$`)
	addition = regexp.MustCompile(`(?i)^(add\w*(Target|Account)s?|calculate\w*Groups?)$`)
)

// neededTables are those that must be found as a .pin names them. Any other is then looked for beside the blocks.
var neededTables = []string{"blocks", "curves", "features", "treatments", "products", "accounts"}

func readPin(folder *imported.Folder, main string) (layout, error) {
	p := &pin{
		layout: layout{tables: map[string][]string{}},
		folder: folder,
		home:   path.Dir(main),
		values: map[string]value{},
	}
	if err := p.read(main, 0); err != nil {
		return p.layout, err
	}
	for _, name := range tableNames {
		if v, assigned := p.values[name]; assigned && !v.known && slices.Contains(neededTables, name) {
			return p.layout, fmt.Errorf("%s: %s is not a plain assignment; "+
				"give the tracks folder in the place of the .pin", v.at, name)
		} else if v.known && !v.number {
			replaced := func(f value) bool { return tableOf(f.text) == name && name != "groups" && name != "accounts" }
			p.files = append(slices.DeleteFunc(p.files, replaced), v)
		}
	}
	for _, f := range p.files {
		if err := p.take(f); err != nil {
			return p.layout, err
		}
	}
	if p.tables["blocks"] == nil {
		return p.layout, fmt.Errorf("%s: no plain assignment names the table of blocks; "+
			"give the tracks folder in the place of the .pin", folder.Shown(main))
	}
	shape := p.values["block_shape"].text
	if p.shape, p.key = folder.Find(p.home, shape), p.values["block_key"].text; p.shape == "" && shape != "" {
		p.notes = append(p.notes, "The map that the .pin names, "+shape+", is not there; give it as a further file.")
	}
	if p.adds != nil {
		p.notes = append(p.notes,
			"The .pin is read and not run, so what it defines by "+strings.Join(p.adds, ", ")+" is not in the model.")
	}
	return p.layout, nil
}

// tableOf returns the table that a file's name stands for, or "".
func tableOf(file string) string {
	name, isTable := strings.CutSuffix(strings.ToLower(path.Base(strings.ReplaceAll(file, `\`, "/"))), ".csv")
	switch {
	case isTable && strings.Contains(name, "topo"):
		return "topology"
	case isTable && slices.Contains(tableNames, name):
		return name
	}
	return ""
}

// take files a table under the variable or call that it is given to, or else under its own name.
func (p *pin) take(f value) error {
	name := tableOf(f.text)
	for _, table := range tableNames {
		if called := strings.ToLower(f.name); called == table || called == "input"+table {
			name = table
		}
	}
	key := p.folder.Find(p.home, f.text)
	switch {
	case name == "" || slices.Contains(p.tables[name], key):
	case key != "":
		p.tables[name] = append(p.tables[name], key)
	case slices.Contains(neededTables, name):
		return fmt.Errorf("%s: %s: there is no file %q", f.at, f.name, f.text)
	}
	return nil
}

func (p *pin) read(key string, depth int) error {
	file, err := p.folder.Read(key)
	if err != nil {
		return err
	}
	var statement []string
	var blocks []bool // those that are open, and whether each is a function's body
	line, seen, brackets := 1, 0, 0
	for _, at := range pinToken.FindAllStringIndex(file.Text, -1) {
		token := file.Text[at[0]:at[1]]
		line, seen = line+strings.Count(file.Text[seen:at[0]], "\n"), at[0]
		switch {
		case strings.HasPrefix(token, "//") || strings.HasPrefix(token, "/*"):
		case token == "{" || token == "}" || token == ";" && brackets <= 0:
			steering := []string{"if", "else", "for", "while", "do", "switch", "catch"}
			steered := len(statement) > 0 && slices.Contains(steering, statement[0])
			// A function's variables are its own.
			if equals := slices.Index(statement, "="); slices.Contains(blocks, true) {
				statement = statement[equals+1:]
			}
			place := fmt.Sprintf("%s, line %d", file.Shown, line)
			if err := p.follow(statement, len(blocks) == 0 && !steered, file, place, depth); err != nil {
				return err
			}
			if token == "{" && len(blocks) < mostValue {
				blocks = append(blocks, !steered && len(statement) > 0 && statement[len(statement)-1] == ")")
			} else if token == "}" {
				blocks = blocks[:max(len(blocks)-1, 0)]
			}
			statement = nil
		default:
			statement, brackets = append(statement, token), brackets+map[string]int{"(": 1, ")": -1}[token]
		}
	}
	return nil
}

// follow takes in one statement. One that is not plain may or may not be run, so what it assigns is no longer known.
func (p *pin) follow(tokens []string, plain bool, file *imported.File, at string, depth int) error {
	if equals := slices.Index(tokens, "="); equals > 0 {
		name, v := tokens[equals-1], p.sum(tokens[equals+1:])
		if !plain && equals == 2 { // it declares a variable of its own block
			return nil
		}
		if !plain {
			v = value{}
		}
		v.name, v.at = name, at
		p.values[name] = v
		if tableOf(v.text) != "" {
			p.files = append(slices.DeleteFunc(p.files, func(f value) bool { return f.name == name }), v)
		}
	}
	open := slices.Index(tokens, "(")
	if open < 1 || tokens[len(tokens)-1] != ")" {
		return nil
	}
	call := tokens[open-1][strings.LastIndexByte(tokens[open-1], '.')+1:]
	if addition.MatchString(call) && !slices.Contains(p.adds, call) {
		p.adds = append(p.adds, call)
	}
	var args []value
	for rest := tokens[open+1:]; len(rest) > 0; {
		end := slices.Index(rest, ",")
		if end < 0 {
			end = len(rest) - 1
		}
		args, rest = append(args, p.sum(rest[:end])), rest[end+1:]
	}
	return p.call(call, args, plain, file, at, depth)
}

func (p *pin) call(name string, args []value, plain bool, file *imported.File, at string, depth int) error {
	switch first := args[0]; {
	case name == "setHorizon":
		periods, _ := strconv.Atoi(first.text)
		years, _ := strconv.ParseFloat(args[len(args)-1].text, 64)
		inRange := periods >= 1 && periods <= solve.MaxPeriods && years >= 1 && years <= 1000
		if p.periods, p.years = 0, 0; plain && len(args) == 2 && inRange {
			p.periods, p.years = periods, years
		} else {
			p.notes = append(p.notes, fmt.Sprintf("%s: setHorizon is not two plain numbers, of up to %d periods, "+
				"so it is not followed.", at, solve.MaxPeriods))
		}
	case !first.known || !plain && !strings.HasPrefix(name, "input"):
	case name == "source" || name == "sourceRelative":
		key := p.folder.Find(path.Dir(file.Key), first.text)
		if p.scripts++; depth == mostNesting || p.scripts > mostScripts {
			return fmt.Errorf("%s: %s: scripts are called in beyond the limit of %d deep or %d in all",
				at, name, mostNesting, mostScripts)
		}
		if key != "" {
			return p.read(key, depth+1)
		}
	case strings.HasSuffix(strings.ToLower(first.text), ".csv"):
		first.name, first.at = name, at
		p.files = append(p.files, first)
	}
	return nil
}

// sum returns the value of texts, numbers and variables that are joined by plus signs.
func (p *pin) sum(tokens []string) (total value) {
	for i, token := range tokens {
		v := p.values[token]
		switch {
		case i%2 == 1 && token == "+" && i+1 < len(tokens):
			continue
		case i%2 == 1:
			return value{}
		case len(token) > 1 && token[0] == '"':
			v = value{text: strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(token[1 : len(token)-1]), known: true}
		case numeral.MatchString(token):
			v = value{text: strings.TrimRight(token, "dDfFlL"), number: true, known: true}
		}
		if !v.known || len(total.text) > mostValue {
			return value{}
		}
		if total.number && v.number {
			a, _ := strconv.ParseFloat(total.text, 64)
			b, _ := strconv.ParseFloat(v.text, 64)
			total.text = strconv.FormatFloat(a+b, 'f', -1, 64)
		} else {
			total = value{text: total.text + v.text, number: v.number && i == 0, known: true}
		}
	}
	return total
}
