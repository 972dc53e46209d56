package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"greenup/internal/safefile"
	"greenup/internal/words"
	"greenup/solve"
	"greenup/solve/pit"
)

type pitOptions struct {
	periods                 int
	years, rate, miningCost float64
	prices                  []float64
	grid                    [3]int
	stockpile, asJSON       bool
	output                  string
}

func pitCommand() *cobra.Command {
	o := pitOptions{periods: 1, years: 1, rate: 0.04}
	cmd := &cobra.Command{
		Use:   "pit FILE.upit FILE.prec",
		Short: "Find the ultimate open pit, or schedule it over several periods",
		Long: `Reads block values and precedences in MineLib's formats, and finds the pit
worth most. Limits on digging and processing capacity are outside this model.

Over several periods, a block is processed when it is dug or, with --stockpile,
in any later period. Digging it costs --mining-cost, or its loss if that is
more; processing it earns the rest of its value, times the period's price. With
no capacity limit, waiting pays only when --prices rise faster than money is
discounted: otherwise the ultimate pit is dug in period 1.

Each block's period is written as CSV, and left empty if it is never dug.`,
		Example: `  greenup pit mine.upit mine.prec -o periods.csv
  greenup pit mine.upit mine.prec --periods 3 --discount-rate 0.1 --prices 1,1.2,1.3 --stockpile
  greenup pit values.dat --grid 120x120x26 --json`,
		Args: o.check,
		RunE: o.run,
	}
	flags := cmd.Flags()
	flags.Var(generalCount(&o.periods, solve.MaxPeriods), "periods", "number of periods")
	flags.Var(generalAmount(&o.years), "period-years", "years in a period")
	flags.Var(generalAmount(&o.rate), "discount-rate", "discount rate a year")
	flags.Var(generalAmounts(&o.prices), "prices", "what revenue is multiplied by in each period, such as 1,1.2,1.3")
	flags.Var(generalAmount(&o.miningCost), "mining-cost", "cost of digging a block, already counted in its value")
	flags.BoolVar(&o.stockpile, "stockpile", false, "let a block be processed later than it is dug")
	flags.Var(&generalFlag{"XxYxZ", "", o.setGrid}, "grid",
		"read one file of a value a line, x fastest and z upward; each block needs the 3×3 above it")
	flags.StringVarP(&o.output, "output", "o", "",
		"CSV file for each block's period (default: standard output, unless --json)")
	flags.BoolVar(&o.asJSON, "json", false, "print one JSON object")
	return cmd
}

func (o *pitOptions) setGrid(text string) (err error) {
	sizes := strings.Split(strings.ToLower(text), "x")
	for i := range o.grid {
		if len(sizes) == len(o.grid) {
			o.grid[i], err = strconv.Atoi(sizes[i])
		}
		if err != nil || o.grid[i] < 1 {
			return errors.New("it must be three sizes, such as 120x120x26")
		}
	}
	return nil
}

func (o *pitOptions) check(cmd *cobra.Command, args []string) error {
	if o.prices != nil && !cmd.Flags().Changed("periods") {
		o.periods = len(o.prices)
	}
	switch {
	case o.prices != nil && len(o.prices) != o.periods:
		return fmt.Errorf("--prices has %s for %s",
			words.Count(len(o.prices), "price"), words.Count(o.periods, "period"))
	case o.grid[0] == 0 && len(args) != 2, o.grid[0] > 0 && len(args) != 1:
		return errors.New("give a .upit file and a .prec file, or one file of values with --grid")
	}
	return nil
}

func (o *pitOptions) run(cmd *cobra.Command, args []string) error {
	// Nearly all that a pit allocates is needed to the end, so collecting often would only take time.
	if os.Getenv("GOGC") == "" {
		defer debug.SetGCPercent(debug.SetGCPercent(400))
	}
	mine, err := o.read(args, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	plan, err := pit.Solve(mine)
	if err != nil {
		return generalError(strings.Join(args, " and "), err)
	}
	result := pitSummary(plan, o.periods)
	write := func(w io.Writer) error { return pitCSV(w, plan, o.stockpile) }
	switch {
	case o.output != "":
		if err := safefile.Check(o.output, args...); err != nil {
			return err
		}
		if err := safefile.Write(o.output, write); err != nil {
			return err
		}
	case !o.asJSON:
		if err := write(cmd.OutOrStdout()); err != nil {
			return err
		}
		return printColumns(cmd.ErrOrStderr(), result.print)
	}
	return show(cmd, o.asJSON, result)
}

func (o *pitOptions) read(paths []string, warnings io.Writer) (*pit.Mine, error) {
	var values []float64
	mine := &pit.Mine{Periods: o.periods, Stockpile: o.stockpile}
	err := generalRead(paths[0], func(r io.Reader) (err error) {
		if len(paths) == 1 {
			mine.Grid = pit.Grid{X: o.grid[0], Y: o.grid[1], Z: o.grid[2]}
			values, err = mine.Grid.Read(r)
		} else {
			values, err = pit.ReadValues(r)
		}
		return err
	})
	if err == nil && len(paths) == 2 {
		err = generalRead(paths[1], func(r io.Reader) (err error) {
			mine.Above, err = pit.ReadPrecedence(r, len(values))
			return err
		})
		if unlisted := pitUnlisted(mine.Above); unlisted > 0 {
			fmt.Fprintf(warnings, "warning: %s has no line for %s, taken to have nothing above: "+
				"is the file cut short?\n",
				paths[1], words.Count(unlisted, "block"))
		}
	}
	discounts := make([]float64, o.periods)
	for t := range discounts {
		discounts[t] = math.Pow(1+o.rate, -o.years*float64(t))
	}
	mine.Worth = func(block, period int) (cost, revenue float64) {
		cost = max(o.miningCost, -values[block])
		if revenue = values[block] + cost; o.prices != nil {
			revenue *= o.prices[period-1]
		}
		return cost * discounts[period-1], revenue * discounts[period-1]
	}
	return mine, err
}

func pitUnlisted(above [][]int32) (count int) {
	for _, list := range above {
		if list == nil {
			count++
		}
	}
	return count
}

func pitCSV(w io.Writer, plan pit.Plan, stockpile bool) error {
	out := bufio.NewWriterSize(w, 64<<10)
	heading, columns := "block,period", [][]int{plan.Dug}
	if stockpile {
		heading, columns = heading+",processed", append(columns, plan.Processed)
	}
	fmt.Fprintln(out, heading)
	for b := range plan.Dug {
		row := strconv.AppendInt(out.AvailableBuffer(), int64(b), 10)
		for _, column := range columns {
			if row = append(row, ','); column[b] != pit.Never {
				row = strconv.AppendInt(row, int64(column[b]), 10)
			}
		}
		if _, err := out.Write(append(row, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

type pitResult struct {
	Value     float64 `json:"value"`
	Blocks    int     `json:"blocks"`
	Dug       int     `json:"dug"`
	DugBy     []int   `json:"dug_by_period"`
	Processed []int   `json:"processed_by_period"`
}

func pitSummary(plan pit.Plan, periods int) *pitResult {
	dug, processed := make([]int, periods+1), make([]int, periods+1)
	for b := range plan.Dug {
		dug[plan.Dug[b]]++
		processed[plan.Processed[b]]++
	}
	return &pitResult{plan.Value, len(plan.Dug), len(plan.Dug) - dug[pit.Never], dug[1:], processed[1:]}
}

func (r *pitResult) print(w io.Writer) {
	fmt.Fprintf(w, "Value\t%s\nDug\t%s of %s\n",
		generalNumber(r.Value), words.Number(float64(r.Dug), 0), words.Count(r.Blocks, "block"))
	if len(r.DugBy) == 1 {
		return
	}
	fmt.Fprintln(w, "\nPeriod\tDug\tProcessed")
	for t, dug := range r.DugBy {
		fmt.Fprintf(w, "%d\t%s\t%s\n", t+1, words.Number(float64(dug), 0), words.Number(float64(r.Processed[t]), 0))
	}
}
