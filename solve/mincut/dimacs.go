package mincut

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"greenup/solve/internal/lines"
)

const (
	maxDecimals = 18
	// spareNodes is how many nodes a file may declare beyond those its arcs could
	// touch, so that its heading alone cannot ask for much memory.
	spareNodes = 1_000_000
)

// ReadDIMACS reads a maximum-flow problem in the DIMACS format. Node k of the
// file becomes node k-1, and arcs keep their order. An optional fifth field on
// an "a" line is the arc's slope.
//
// Numbers may have decimals. The network holds them all multiplied by
// 10^decimals, the least power that makes them whole.
func ReadDIMACS(r io.Reader) (n *Network, decimals int, err error) {
	d := dimacs{Network: Network{Source: none, Sink: none}}
	if err := lines.Each(r, d.line); err != nil {
		return nil, 0, err
	}
	switch {
	case d.Nodes == 0:
		err = errors.New(`there is no "p max NODES ARCS" line: this is not a DIMACS maximum-flow file`)
	case d.Source == none:
		err = errors.New(`there is no source: add a line "n NODE s"`)
	case d.Sink == none:
		err = errors.New(`there is no sink: add a line "n NODE t"`)
	case len(d.Arcs) != d.declared:
		err = fmt.Errorf(`the "p" line declares %d arcs but there are %d: is the file cut short?`,
			d.declared, len(d.Arcs))
	case d.Nodes > 2*len(d.Arcs)+spareNodes:
		err = fmt.Errorf(`the "p" line declares %d nodes, far more than %d arcs can touch: `+
			"number the nodes from 1 without gaps", d.Nodes, len(d.Arcs))
	default:
		return &d.Network, d.decimals, nil
	}
	return nil, 0, err
}

type dimacs struct {
	Network
	declared int // arcs
	decimals int
	total    line
}

func (d *dimacs) line(text string) error {
	if text[0] == 'c' {
		return nil
	}
	switch fields := strings.Fields(text); {
	case fields[0] == "p":
		return d.problem(fields)
	case fields[0] != "n" && fields[0] != "a":
		return fmt.Errorf("%.40q is not a DIMACS line, which starts with c, p, n or a", text)
	case d.Nodes == 0:
		return errors.New(`the "p max NODES ARCS" line must come first`)
	case fields[0] == "n":
		return d.end(fields)
	default:
		return d.arc(fields)
	}
}

func (d *dimacs) problem(fields []string) (err error) {
	if d.Nodes != 0 {
		return errors.New(`a second "p" line`)
	}
	if len(fields) != 4 || fields[1] != "max" {
		return errors.New(`expected "p max NODES ARCS": only maximum-flow problems are read`)
	}
	if d.Nodes, err = lines.Whole("the number of nodes", fields[2], 2, maxSize); err != nil {
		return err
	}
	d.declared, err = lines.Whole("the number of arcs", fields[3], 0, maxSize)
	return err
}

func (d *dimacs) end(fields []string) error {
	if len(fields) != 3 || fields[2] != "s" && fields[2] != "t" {
		return errors.New(`expected "n NODE s" for the source or "n NODE t" for the sink`)
	}
	node, err := lines.Whole("the node", fields[1], 1, d.Nodes)
	if err != nil {
		return err
	}
	end, name := &d.Source, "source"
	if fields[2] == "t" {
		end, name = &d.Sink, "sink"
	}
	if *end != none {
		return fmt.Errorf("a second %s: there must be exactly one", name)
	}
	if *end = node - 1; d.Source == d.Sink {
		return fmt.Errorf("node %d is both the source and the sink", node)
	}
	return nil
}

func (d *dimacs) arc(fields []string) (err error) {
	if len(fields) != 4 && len(fields) != 5 {
		return errors.New(`expected "a FROM TO CAPACITY", with an optional SLOPE`)
	}
	if len(d.Arcs) == d.declared {
		return fmt.Errorf(`more arcs than the %d that the "p" line declares`, d.declared)
	}
	var ends [2]int
	for i := range ends {
		if ends[i], err = lines.Whole("the node", fields[1+i], 1, d.Nodes); err != nil {
			return err
		}
	}
	d.Add(ends[0]-1, ends[1]-1, 0)
	a := &d.Arcs[len(d.Arcs)-1]
	if a.Capacity, err = d.number(fields[3], &d.total.fixed); err != nil {
		return fmt.Errorf("the capacity %.40q: %w", fields[3], err)
	}
	if a.Capacity < 0 {
		return fmt.Errorf("the capacity %.40s is negative", fields[3])
	}
	if len(fields) == 5 {
		if a.Slope, err = d.number(fields[4], &d.total.slope); err != nil {
			return fmt.Errorf("the slope %.40q: %w", fields[4], err)
		}
	}
	return nil
}

// number reads a number in the file's unit and adds its size to a total. One
// with more decimals than any before makes the unit finer.
func (d *dimacs) number(text string, total *int64) (int64, error) {
	v, decimals, err := parseDecimal(text)
	if err != nil {
		return 0, err
	}
	if decimals > d.decimals {
		finer := int64(math.Pow10(decimals - d.decimals))
		if max(d.total.fixed, d.total.slope) > MaxTotal/finer {
			return 0, errDecimals
		}
		for i := range d.Arcs {
			d.Arcs[i].Capacity *= finer
			d.Arcs[i].Slope *= finer
		}
		d.total, d.decimals = line{d.total.fixed * finer, d.total.slope * finer}, decimals
	}
	scale := int64(math.Pow10(d.decimals - decimals))
	if most := (MaxTotal - *total) / scale; v > most || v < -most {
		if d.decimals > 0 {
			return 0, errDecimals
		}
		return 0, ErrOverflow
	}
	*total += max(v, -v) * scale
	return v * scale, nil
}

var (
	errDecimals = errors.New("with this many decimals the numbers would overflow: round them")
	decimal     = regexp.MustCompile(`^([-+]?\d*)(?:\.(\d*?)0*)?(?:[eE]([-+]?\d{1,3}))?$`)
)

// parseDecimal reads a number exactly, as digits / 10^decimals.
func parseDecimal(text string) (digits int64, decimals int, err error) {
	if digits, err = strconv.ParseInt(text, 10, 64); err == nil {
		return digits, 0, nil
	}
	parts := decimal.FindStringSubmatch(text)
	if _, err := strconv.ParseFloat(text, 64); parts == nil || errors.Is(err, strconv.ErrSyntax) {
		return 0, 0, errors.New("it is not a number such as 12 or 0.5")
	}
	exponent, _ := strconv.Atoi(parts[3])
	decimals = len(parts[2]) - exponent
	whole := parts[1] + parts[2] + strings.Repeat("0", max(0, -decimals))
	if strings.Trim(whole, "+-0") == "" {
		return 0, 0, nil
	}
	digits, err = strconv.ParseInt(whole, 10, 64)
	switch {
	case decimals > maxDecimals || err != nil && decimals > 0:
		return 0, 0, errDecimals
	case err != nil:
		return 0, 0, ErrOverflow
	}
	return digits, max(0, decimals), nil
}

// ParseRatio reads a value of λ written as 2, 0.75, 3/4 or "infinity".
func ParseRatio(text string) (Ratio, error) {
	if text == "infinity" {
		return Ratio{1, 0}, nil
	}
	top, bottom, fraction := strings.Cut(text, "/")
	num, decimals, err := parseDecimal(top)
	r := Ratio{num, int64(math.Pow10(decimals))}
	if fraction && err == nil {
		r.Den, err = strconv.ParseInt(bottom, 10, 64)
	}
	if err != nil || fraction && decimals > 0 || r.Den == 0 || !r.valid() {
		return Ratio{}, fmt.Errorf("%q is not a number from 0 to 2^60 such as 2, 0.75 or 3/4", text)
	}
	return r, nil
}
