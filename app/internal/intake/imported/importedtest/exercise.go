// Package importedtest takes a model that a fuzzer has made as far as it will go.
package importedtest

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"greenup/app/internal/intake/imported"
	"greenup/solve"
	"greenup/solve/estate"
	"greenup/solve/optimize"
)

// Fuzz varies one of a model's files at a time, and exercises what opens. The seed must open.
// Its schedule.csv, when that is varied, is replayed.
func Fuzz(
	f *testing.F, seed map[string]string, main string,
	open func(*imported.Folder, string, imported.Options) (imported.Model, error),
) {
	names := slices.Sorted(maps.Keys(seed))
	for i, name := range names {
		f.Add(uint8(i), seed[name])
	}
	f.Fuzz(func(t *testing.T, file uint8, text string) {
		files, name := maps.Clone(seed), names[int(file)%len(names)]
		files[name] = text
		var o imported.Options
		if name == "schedule.csv" {
			o.Schedule = &imported.File{Text: text}
		}
		m, err := open(imported.Stored("m", files), main, o)
		if err == nil {
			exercise(t, m)
		} else if text == seed[name] {
			t.Fatal(err)
		}
	})
}

// exercise plants a model on its own records, and solves it.
// Whatever is not refused must give finite accounts, and a schedule that replays.
func exercise(t *testing.T, m imported.Model) {
	about := m.About()
	p := &estate.Problem{Periods: about.Periods, PeriodYears: about.Years, Outputs: []string{"volume", "area"}}
	land := imported.Land{Note: func(string) {}, Warn: func(string, ...int) {}}
	for i, r := range about.Records {
		p.Blocks, land.Records = append(p.Blocks, estate.Block{Area: r.Area, Leg: solve.NoLeg}), append(land.Records, i)
	}
	if len(p.Blocks) == 0 || len(p.Blocks) > 100 {
		return
	}
	planting, err := m.Plant(p, land)
	if err != nil || planting.Aim("") != nil {
		return
	}
	planting.Grow()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	r, err := optimize.SolveDivided(ctx, p, optimize.Options{})
	if err != nil {
		return
	}
	plan := imported.Plan{Schedule: r.Division.Schedule()}
	if !about.ByID {
		plan.Division = r.Division
	}
	for i, values := range planting.Accounts(p, plan) {
		for _, v := range values {
			if math.IsNaN(v) || math.IsInf(v, 0) {
				t.Fatalf("%s is %v", about.Accounts[i], values)
			}
		}
	}
	var text strings.Builder
	if err := planting.Write(&text, plan); err != nil {
		t.Fatal(err)
	}
	if _, _, err := planting.Replay(&imported.File{Text: text.String()}); err != nil && r.Optimal {
		t.Fatalf("its own schedule is refused: %v\n%s", err, &text)
	}
}
