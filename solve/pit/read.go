package pit

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"greenup/solve/internal/lines"
	"greenup/solve/internal/money"
)

const maxBlocks = 50_000_000

// each calls use with every line that holds more than a comment, without it.
func each(r io.Reader, use func(line string) error) error {
	return lines.Each(r, func(line string) error {
		switch comment := strings.IndexByte(line, '%'); {
		case comment == 0:
			return nil
		case comment > 0:
			line = strings.TrimSpace(line[:comment])
		}
		return use(line)
	})
}

// ReadValues reads the blocks' net values from a MineLib .upit file.
func ReadValues(r io.Reader) ([]float64, error) {
	u := upit{declared: -1}
	if err := each(r, u.line); err != nil {
		return nil, err
	}
	switch {
	case !u.started:
		return nil, errors.New(`there is no "OBJECTIVE_FUNCTION:" line: this is not a MineLib .upit file`)
	case u.declared >= 0 && u.declared != len(u.blocks):
		return nil, fmt.Errorf("NBLOCKS is %d but %d blocks have values: is the file cut short?",
			u.declared, len(u.blocks))
	case u.declared < 0 && !u.ended:
		return nil, errors.New("there is neither NBLOCKS nor a last line EOF: is the file cut short?")
	}
	values, given := make([]float64, len(u.blocks)), make([]bool, len(u.blocks))
	for i, b := range u.blocks {
		if b >= len(values) {
			return nil, fmt.Errorf("there is a block %d, but the %d blocks must be numbered from 0", b, len(values))
		}
		if given[b] {
			return nil, fmt.Errorf("block %d has two values", b)
		}
		values[b], given[b] = u.values[i], true
	}
	return values, nil
}

// A upit holds values as they come, so that memory follows the file and not its heading.
type upit struct {
	declared       int
	started, ended bool
	blocks         []int
	values         []float64
	fields         []string // of the line in hand
}

func (u *upit) line(line string) error {
	switch {
	case u.ended:
		return errors.New("there is more after EOF")
	case strings.EqualFold(line, "EOF"):
		u.ended = true
		return nil
	case !u.started:
		return u.heading(line)
	}
	if u.fields = lines.Fields(u.fields, line); len(u.fields) != 2 {
		return fmt.Errorf(`expected "BLOCK VALUE", not %.40q`, line)
	}
	count := u.declared
	if count < 0 {
		count = maxBlocks
	}
	b, err := lines.Whole("the block", u.fields[0], 0, count-1)
	if err != nil {
		return err
	}
	value, err := parseValue(u.fields[1])
	u.blocks, u.values = append(u.blocks, b), append(u.values, value)
	return err
}

func (u *upit) heading(line string) (err error) {
	key, value, ok := strings.Cut(line, ":")
	key, value = strings.ToUpper(strings.Join(strings.Fields(key), "_")), strings.TrimSpace(value)
	switch {
	case !ok:
		return fmt.Errorf(`expected a heading "KEY: value" or "OBJECTIVE_FUNCTION:", not %.40q`, line)
	case key == "TYPE" && !strings.EqualFold(value, "UPIT"):
		return fmt.Errorf("the TYPE is %.40q: only UPIT is read, since capacity limits are outside this model", value)
	case key == "NBLOCKS":
		u.declared, err = lines.Whole("NBLOCKS", value, 1, maxBlocks)
	case key == "OBJECTIVE_FUNCTION":
		if u.started = true; value != "" {
			return u.line(value)
		}
	}
	return err
}

func parseValue(field string) (float64, error) {
	if v, ok := shortDecimal(field); ok {
		return v, nil
	}
	v, err := strconv.ParseFloat(field, 64)
	if errors.Is(err, strconv.ErrSyntax) || math.IsNaN(v) {
		return 0, fmt.Errorf("the value %.40q is not a number such as -1500 or 12.5", field)
	}
	if math.Abs(v) > money.Largest {
		return 0, fmt.Errorf("the value %.40s would overflow: the limit is ±%.0e", field, money.Largest)
	}
	return v, nil
}

// shortDecimal quickly reads such a number as -12.5, if it has at most 15
// characters. Its digits and its power of ten are then exact, so their quotient
// is what ParseFloat would give.
func shortDecimal(field string) (v float64, ok bool) {
	field, negative := strings.CutPrefix(field, "-")
	if field == "" || field == "." || len(field) > 15 {
		return 0, false
	}
	digits, point := int64(0), -1
	for i := range len(field) {
		switch c := field[i]; {
		case '0' <= c && c <= '9':
			digits = 10*digits + int64(c-'0')
		case c == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	if v = float64(digits); point >= 0 {
		v /= math.Pow10(len(field) - 1 - point)
	}
	if negative {
		v = -v
	}
	return v, true
}

// ReadPrecedence reads, from a MineLib .prec file, the blocks above each of a
// number of blocks. The list is nil only for a block that has no line.
func ReadPrecedence(r io.Reader, blocks int) ([][]int32, error) {
	above := make([][]int32, blocks)
	var fields []string
	err := each(r, func(line string) error {
		if strings.EqualFold(line, "EOF") {
			return nil
		}
		fields = lines.Fields(fields, line)
		b, err := lines.Whole("the block", fields[0], 0, blocks-1)
		switch {
		case err != nil:
			return err
		case above[b] != nil:
			return fmt.Errorf("block %d has a second line", b)
		case len(fields) < 2:
			return errors.New(`expected "BLOCK COUNT PREDECESSOR..."`)
		}
		if count, err := strconv.Atoi(fields[1]); err != nil || count != len(fields)-2 {
			return fmt.Errorf("block %d has the count %.40q, but %d predecessors follow", b, fields[1], len(fields)-2)
		}
		above[b] = make([]int32, len(fields)-2)
		for i, field := range fields[2:] {
			a, err := lines.Whole("a predecessor", field, 0, blocks-1)
			if err != nil {
				return err
			}
			above[b][i] = int32(a)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(above, func(list []int32) bool { return list != nil }) {
		return nil, errors.New(`no block has a line: a block with nothing above it is written "BLOCK 0"`)
	}
	return above, nil
}
