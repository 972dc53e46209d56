package model

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"greenup/solve"
	"greenup/solve/estate"
)

const legend = "x_B_P, or x_B_P_T and x_B_P_T_N: block B takes treatment T in period P. " +
	"y_L_P: leg L is built by period P. All count from 1, in input order."

// WriteLP writes the problem in CPLEX LP format. Its maximum is the best objective.
func WriteLP(w io.Writer, p *solve.Problem) error { return translated(w, p, WriteEstateLP) }

// WriteMPS writes the problem in free MPS format. That format has no portable way
// to say "maximise", so the file minimises minus the objective.
func WriteMPS(w io.Writer, p *solve.Problem) error { return translated(w, p, WriteEstateMPS) }

func translated(w io.Writer, p *solve.Problem, write func(io.Writer, *estate.Problem) error) error {
	if err := p.Validate(); err != nil {
		return err
	}
	return write(w, estate.From(p))
}

// WriteEstateLP is WriteLP for an estate.
func WriteEstateLP(w io.Writer, p *estate.Problem) error {
	m, err := build(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	sum := func(terms []term) {
		for i, t := range terms {
			if i > 0 && i%6 == 0 {
				fmt.Fprint(out, "\n  ")
			}
			sign := '+'
			if t.weight < 0 {
				sign = '-'
			}
			fmt.Fprintf(out, " %c %s %s", sign, number(max(t.weight, -t.weight)), m.variables[t.variable].name)
		}
	}
	var objective []term
	for i, v := range m.variables {
		objective = append(objective, term{i, v.gain})
	}
	fmt.Fprintf(out, "\\ %s\nMaximize\n objective:", legend)
	sum(objective)
	fmt.Fprint(out, "\nSubject To\n")
	for _, r := range m.rows {
		fmt.Fprintf(out, " %s:", r.name)
		sum(r.terms)
		relation := map[sense]string{atMost: "<=", atLeast: ">=", equal: "="}[r.sense]
		fmt.Fprintf(out, " %s %s\n", relation, number(r.limit))
	}
	fmt.Fprint(out, "Bounds\n")
	for _, v := range m.variables {
		if v.free {
			fmt.Fprintf(out, " %s free\n", v.name)
		}
	}
	fmt.Fprint(out, "Binaries\n")
	for _, v := range m.variables {
		if v.binary {
			fmt.Fprintf(out, " %s\n", v.name)
		}
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

// WriteEstateMPS is WriteMPS for an estate.
func WriteEstateMPS(w io.Writer, p *estate.Problem) error {
	m, err := build(p)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "* %s\n* The minimum of this model is minus the best objective.\n", legend)
	fmt.Fprint(out, "NAME greenup FREE\nROWS\n N loss\n")
	type entry struct {
		row    string
		weight float64
	}
	columns := make([][]entry, len(m.variables))
	for _, r := range m.rows {
		fmt.Fprintf(out, " %c %s\n", r.sense, r.name)
		for _, t := range r.terms {
			columns[t.variable] = append(columns[t.variable], entry{r.name, t.weight})
		}
	}
	fmt.Fprint(out, "COLUMNS\n")
	for i, v := range m.variables {
		for _, e := range append([]entry{{"loss", -v.gain}}, columns[i]...) {
			fmt.Fprintf(out, " %s %s %s\n", v.name, e.row, number(e.weight))
		}
	}
	fmt.Fprint(out, "RHS\n")
	for _, r := range m.rows {
		if r.limit != 0 {
			fmt.Fprintf(out, " limits %s %s\n", r.name, number(r.limit))
		}
	}
	fmt.Fprint(out, "BOUNDS\n")
	for _, v := range m.variables {
		if v.binary {
			fmt.Fprintf(out, " BV bounds %s\n", v.name)
		} else if v.free {
			fmt.Fprintf(out, " FR bounds %s\n", v.name)
		}
	}
	fmt.Fprint(out, "ENDATA\n")
	return out.Flush()
}

func number(v float64) string {
	if v == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
