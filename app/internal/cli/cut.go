package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"greenup/internal/words"
	"greenup/solve/mincut"
)

func cutCommand() *cobra.Command {
	var asJSON bool
	var lambda, to mincut.Ratio
	ratio := func(r *mincut.Ratio) *generalFlag {
		return &generalFlag{"number", "", func(text string) (err error) {
			*r, err = mincut.ParseRatio(text)
			return err
		}}
	}
	cmd := &cobra.Command{
		Use:   "cut FILE.dimacs",
		Short: "Find a network's minimum cut, or all of them as its capacities vary",
		Long: `Reads a maximum-flow problem in the DIMACS format and finds its minimum cut,
exactly. Of several, it gives the one with the smallest source side.

A fifth number on an "a" line is the arc's slope d, which makes its capacity
c + λd. The cut is then followed from λ = 0 for as long as no capacity is
negative, with every breakpoint. For a small network the command also says
whether the cuts are sure to form a chain (the thesis's Theorem 2.14), and if
not, which pair of parallel arcs prevents it.`,
		Example: `  greenup cut network.dimacs
  greenup cut varying.dimacs --lambda 1/2 --to 3 --json`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var result cutResult
			if err := generalRead(args[0], func(r io.Reader) error { return result.solve(r, lambda, to) }); err != nil {
				return err
			}
			return show(cmd, asJSON, &result)
		},
	}
	cmd.Flags().Var(ratio(&lambda), "lambda",
		"the λ at which to give the value and the cut, such as 0.5 or 1/3 (default 0)")
	cmd.Flags().Var(ratio(&to), "to",
		"the λ at which to stop listing breakpoints (default: where a capacity reaches 0)")
	jsonFlag(cmd, &asJSON)
	return cmd
}

// A cutResult numbers nodes and arcs from 1, as the file does.
type cutResult struct {
	Value      json.Number `json:"value"`
	Nodes      int         `json:"nodes"`
	Arcs       int         `json:"arcs"`
	SourceSide []int32     `json:"source_side"`
	CutArcs    []cutArc    `json:"cut_arcs"`
	*cutVarying

	unit *big.Rat
}

type cutVarying struct {
	Lambda      float64    `json:"lambda"`
	Breakpoints []float64  `json:"breakpoints"`
	Pieces      []cutPiece `json:"pieces"`
	Ordered     bool       `json:"ordered"`
	Chain       []int      `json:"chain,omitempty"` // pieces, from 1, by growing source side
	Guaranteed  *bool      `json:"order_guaranteed"`
	Parallel    []cutArc   `json:"parallel_arcs,omitempty"`
}

type cutArc struct {
	Arc  int   `json:"arc"`
	From int32 `json:"from"`
	To   int32 `json:"to"`
}

func (a cutArc) String() string { return fmt.Sprintf("%d→%d", a.From, a.To) }

func cutArcOf(n *mincut.Network, i int) cutArc {
	return cutArc{i + 1, n.Arcs[i].From + 1, n.Arcs[i].To + 1}
}

type cutPiece struct {
	From     string      `json:"from"`
	To       string      `json:"to"`
	Capacity json.Number `json:"capacity"`
	Slope    json.Number `json:"slope"`
	Joins    []int32     `json:"joins"`
	Leaves   []int32     `json:"leaves"`
}

// solve takes a zero ratio as a flag that was not given.
func (r *cutResult) solve(file io.Reader, lambda, to mincut.Ratio) error {
	n, decimals, err := mincut.ReadDIMACS(file)
	if err != nil {
		return err
	}
	r.Nodes, r.Arcs = n.Nodes, len(n.Arcs)
	r.unit, _ = new(big.Rat).SetString("1e-" + strconv.Itoa(decimals))
	if lambda == (mincut.Ratio{}) {
		lambda.Den = 1
	}
	if slices.ContainsFunc(n.Arcs, func(a mincut.Arc) bool { return a.Slope != 0 }) {
		r.cutVarying = &cutVarying{Lambda: lambda.Float(), Breakpoints: []float64{}}
	} else {
		lambda = mincut.Ratio{Den: 1}
	}
	at, err := mincut.Parametric(n, lambda, lambda)
	if err != nil {
		return err
	}
	value := big.NewRat(lambda.Num, lambda.Den)
	value.Mul(value, big.NewRat(at[0].Slope, 1)).Add(value, big.NewRat(at[0].Capacity, 1))
	r.Value = r.number(value)
	r.SourceSide = cutNodes(append(at[0].Joins, int32(n.Source)))
	side := make([]bool, n.Nodes)
	for _, u := range r.SourceSide {
		side[u-1] = true
	}
	r.CutArcs = []cutArc{}
	for i, a := range n.Arcs {
		if side[a.From] && !side[a.To] {
			r.CutArcs = append(r.CutArcs, cutArcOf(n, i))
		}
	}
	if r.cutVarying == nil {
		return nil
	}
	if to == (mincut.Ratio{}) {
		to = mincut.Limit(n)
	}
	return r.follow(n, to)
}

// follow finds the breakpoints and what can be said of the cuts' order.
func (r *cutResult) follow(n *mincut.Network, to mincut.Ratio) error {
	pieces, err := mincut.Parametric(n, mincut.Ratio{Den: 1}, to)
	if err != nil {
		return err
	}
	for i, p := range pieces {
		r.Pieces = append(r.Pieces, cutPiece{
			p.From.String(), p.To.String(), r.number(big.NewRat(p.Capacity, 1)), r.number(big.NewRat(p.Slope, 1)),
			cutNodes(p.Joins), cutNodes(p.Leaves),
		})
		if i > 0 {
			r.Breakpoints = append(r.Breakpoints, p.From.Float())
		}
	}
	chain, ordered := mincut.Chain(pieces)
	if r.Ordered = ordered; ordered {
		for _, i := range chain {
			r.Chain = append(r.Chain, i+1)
		}
	}
	order, pair, err := mincut.CheckOrder(n)
	if order != mincut.Undecided {
		r.Guaranteed = new(bool)
		*r.Guaranteed = order == mincut.Guaranteed
	}
	if order == mincut.Prevented {
		r.Parallel = []cutArc{cutArcOf(n, pair[0]), cutArcOf(n, pair[1])}
	}
	return err
}

// number writes an amount of the network in the file's units, exactly if its decimals end.
func (r *cutResult) number(v *big.Rat) json.Number {
	decimals, exact := v.Mul(v, r.unit).FloatPrec()
	if !exact {
		decimals += 12
	}
	return json.Number(v.FloatString(decimals))
}

func cutNodes(nodes []int32) []int32 {
	numbers := make([]int32, len(nodes))
	for i, u := range nodes {
		numbers[i] = u + 1
	}
	slices.Sort(numbers)
	return numbers
}

func cutList[T int | int32 | cutArc](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = fmt.Sprint(item)
	}
	return generalList(texts)
}

func (r *cutResult) print(w io.Writer) {
	fmt.Fprintf(w, "Network\t%s, %s\n", words.Count(r.Nodes, "node"), words.Count(r.Arcs, "arc"))
	fmt.Fprintf(w, "Minimum cut\t%s", r.Value)
	if r.cutVarying != nil {
		fmt.Fprintf(w, " at λ = %g", r.Lambda)
	}
	fmt.Fprintf(w, "\nSource side\t%s\nArcs cut\t%s\n", cutList(r.SourceSide), cutList(r.CutArcs))
	if r.cutVarying == nil {
		return
	}
	fmt.Fprintln(w, "\nCut\tFrom λ\tTo λ\tValue\tJoining the source side\tLeaving it")
	for i, p := range r.Pieces {
		value := strings.Replace(fmt.Sprintf("%s + %sλ", p.Capacity, p.Slope), "+ -", "- ", 1)
		fmt.Fprintf(w, "%d\t%s\t%s\t%s\t%s\t%s\n", i+1, p.From, p.To, value, cutList(p.Joins), cutList(p.Leaves))
	}
	if r.Ordered {
		fmt.Fprintf(w, "\nThese cuts form a chain. By growing source side: %s.\n", cutList(r.Chain))
	} else {
		fmt.Fprintln(w, "\nThese cuts do not form a chain.")
	}
	switch {
	case r.Guaranteed == nil:
		fmt.Fprintln(w, "The network is too large to tell whether Theorem 2.14 guarantees an order.")
	case *r.Guaranteed:
		fmt.Fprintln(w, "Theorem 2.14 guarantees an order for any capacities that rise and fall on the same arcs.")
	default:
		a, b := r.Parallel[0], r.Parallel[1]
		fmt.Fprintf(w, "Theorem 2.14 guarantees no order: "+
			"the parallel arcs %v (number %d) and %v (number %d) prevent it.\n", a, a.Arc, b, b.Arc)
	}
}
