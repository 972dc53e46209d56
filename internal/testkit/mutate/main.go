// Command mutate turns operators of the program, drawn at random, into their opposites, and reports those that the
// short tests do not notice. It works on a copy, into which all the mutants are compiled at once, each behind a switch.
//
//	go run ./internal/testkit/mutate -seed 7 -count 100 [PACKAGE...]
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"greenup/internal/testkit/mutate/flip"
)

func main() {
	if err := mutate(".", os.Args[1:], os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "mutate:", err)
		os.Exit(1)
	}
}

var errPaused = errors.New("paused; go on with -resume")

func mutate(root string, args []string, out, log io.Writer) (err error) {
	t, start, flags := &trial{log: log}, time.Now(), flag.NewFlagSet("mutate", flag.ExitOnError)
	flags.Uint64Var(&t.Seed, "seed", 1, "which sample to draw")
	count := flags.Int("count", 100, "the number of mutants")
	work := flags.String("work", os.TempDir(), "where to keep the folder greenup-mutate, outside the checkout")
	pause := flags.Duration("pause", 24*time.Hour, "stop after about so long")
	resume := flags.Bool("resume", false, "go on with the trial that was paused or interrupted")
	_ = flags.Parse(args) // it exits on an error
	if *count < 1 || *count > flip.Most {
		return fmt.Errorf("the count must be from 1 to %d", flip.Most)
	}
	if t.Root, err = filepath.Abs(root); err != nil {
		return err
	}
	if t.dir, err = filepath.Abs(filepath.Join(*work, "greenup-mutate")); err != nil {
		return err
	}
	if within, err := filepath.Rel(t.Root, t.dir); err == nil && filepath.IsLocal(within) {
		return fmt.Errorf("%s is inside the checkout", t.dir)
	}
	if *resume {
		err = t.load()
	} else if err = os.RemoveAll(t.dir); err == nil {
		patterns := flags.Args()
		if len(patterns) == 0 {
			patterns = []string{"./..."}
		}
		err = t.plant(patterns, *count)
	}
	for err == nil && !t.done() {
		if err = t.step(); err == nil {
			err = t.save()
		}
		if err == nil && time.Since(start) > *pause && !t.done() {
			err = errPaused
		}
	}
	if err != nil {
		return err
	}
	t.report(out)
	return os.RemoveAll(t.dir)
}

func (t *trial) save() error {
	data, err := json.Marshal(t)
	if err != nil {
		return err
	}
	return put(t.path("trial.json"), data)
}

func (t *trial) load() error {
	data, err := os.ReadFile(t.path("trial.json"))
	if err != nil {
		return fmt.Errorf("there is no trial to resume: %w", err)
	}
	return json.Unmarshal(data, t)
}

func (t *trial) report(out io.Writer) {
	caught := 0
	for _, m := range t.Mutants {
		switch {
		case m.CaughtBy != "":
			caught++
		case m.Reached:
			fmt.Fprintln(out, "survived ", m)
		default:
			fmt.Fprintln(out, "unreached", m)
		}
	}
	for _, name := range t.Broken {
		fmt.Fprintf(out, "%s fails with no mutant, and was left out.\n", name)
	}
	fmt.Fprintf(out, "Seed %d: the short tests caught %d of %d mutants (%.0f%%), drawn from %d operators.\n",
		t.Seed, caught, len(t.Mutants), 100*float64(caught)/float64(len(t.Mutants)), t.Operators)
}
