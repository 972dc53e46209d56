package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// planResult is what solve and check print.
type planResult struct {
	explain.Summary
	Method   string   `json:"method,omitempty"`
	FoundBy  string   `json:"found_by,omitempty"`
	Seconds  float64  `json:"seconds,omitempty"`
	Notes    []string `json:"notes"`
	Warnings []string `json:"warnings"`
	Outputs  []string `json:"outputs,omitempty"`

	plan *project.Plan
}

func resultOf(plan *project.Plan) planResult {
	warnings := append(intake.Texts(slices.Concat(plan.Warnings, explain.Oversized(plan))), explain.Advice(plan)...)
	return planResult{
		Summary:  explain.Summarise(plan),
		FoundBy:  string(plan.FoundBy),
		Notes:    append([]string{}, plan.Notes...),
		Warnings: warnings,
		plan:     plan,
	}
}

func (r planResult) print(w io.Writer) {
	p, e := r.plan, r.plan.Evaluation
	fmt.Fprintf(w, "%s: %s\n", p.Sources.Title(), p.Description())
	if p.Model == nil || len(p.Roads.Legs) > 0 {
		fmt.Fprintln(w, p.Roads.Account)
	}
	fmt.Fprintln(w)
	if base := explain.LandBase(p.Project); len(base) > 2 {
		printFigures(w, base)
		fmt.Fprintln(w)
	}
	printFigures(w, explain.Figures(p))
	rows := [][]string{{words.Capital(p.Calendar.PeriodWord()), p.Units.Label("Volume m³"), "Margin", "Road cost"}}
	for t, v := range e.Cut[estate.Volume] {
		rows = append(rows, []string{
			p.Calendar.PeriodLabel(t + 1),
			words.Number(v, 0),
			words.Number(e.Margins[t], 0),
			words.Number(e.RoadCosts[t], 0),
		})
	}
	if p.Problem.Upkeep != nil {
		rows[0] = append(rows[0], "Upkeep")
		for t, cost := range e.UpkeepCosts {
			rows[t+1] = append(rows[t+1], words.Number(cost, 0))
		}
	}
	if fmt.Fprintln(w); p.Model != nil {
		r.printAccounts(w, rows)
	} else {
		printTable(w, rows)
	}
	fmt.Fprintln(w)
	for _, i := range explain.Named(p.Project) {
		standing, _ := explain.Standing(p, i)
		fmt.Fprintf(w, "Target %q: %s.\n", p.Problem.Targets[i].Name, standing)
	}
	for _, wish := range explain.Wishes(p) {
		fmt.Fprintln(w, wish.Text)
	}
	if r.Feasible {
		fmt.Fprintln(w, strings.TrimSpace("The schedule keeps every rule. "+explain.Origin(p)))
	}
	for _, text := range r.BrokenRules {
		fmt.Fprintln(w, text)
	}
	if note := explain.BoundNote(p); note != "" {
		fmt.Fprintln(w, note)
	}
	for _, path := range r.Outputs {
		written{path}.print(w)
	}
}

// printFigures lines up labels to the left, and their values to the right.
func printFigures(w io.Writer, rows []explain.Figure) {
	left, right := 17, 15
	for _, row := range rows {
		left, right = max(left, utf8.RuneCountInString(row.Label)), max(right, utf8.RuneCountInString(row.Value))
	}
	for _, row := range rows {
		fmt.Fprintf(w, "%-*s %*s\n", left, row.Label, right, row.Value)
	}
}

// printAccounts puts a model's first accounts in the place of the money, in a table of periods.
func (r planResult) printAccounts(w io.Writer, rows [][]string) {
	const width = 96
	for i := range rows {
		rows[i] = rows[i][:2]
	}
	used, left := 20, 0
	for _, name := range r.plan.Model.Accounts {
		values, reported := r.Accounts[name]
		if used += max(utf8.RuneCountInString(name), 12) + 2; used > width || !reported {
			left++
			continue
		}
		rows[0] = append(rows[0], name)
		for t, v := range values {
			rows[t+1] = append(rows[t+1], words.Number(v, 2))
		}
	}
	if printTable(w, rows); left > 0 {
		fmt.Fprintf(w, "%d more are in --json, and in --by-period -o FILE.csv.\n", left)
	}
}

// verdict returns the error for a solve that found no legal schedule, or nil.
func verdict(cmd *cobra.Command, plan *project.Plan) error {
	tell(cmd, nil, explain.Oversized(plan))
	advice := explain.Advice(plan)
	if plan.Evaluation.Feasible() {
		for _, text := range advice {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", text)
		}
		return nil
	}
	lines := []string{"no legal schedule was found; the nearest breaks these rules:"}
	if plan.Bounds != nil && plan.Bounds.Infeasible {
		lines[0] = "the rules cannot all hold; the nearest schedule breaks these:"
	}
	breaches := intake.Texts(explain.Breaches(plan))
	if len(breaches) > 20 {
		breaches = append(breaches[:20], fmt.Sprintf("and %d more", len(breaches)-20))
	}
	return exit{exitIllegal, errors.New(strings.Join(slices.Concat(lines, breaches, advice), "\n  "))}
}
