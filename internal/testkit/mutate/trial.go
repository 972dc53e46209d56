package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A trial is a sample of mutants, and the work that is left to do on it. It is saved after each step.
type trial struct {
	Root      string
	Seed      uint64
	Operators int // that the sample was drawn from
	Mutants   []*mutant

	Unbuilt        []string // packages
	Untraced, Left []test   // those not yet run at all, and those not yet run under the mutants
	Broken         []string // tests that fail under no mutant

	dir string
	log io.Writer
}

type test struct {
	Package, Name string
	Took          time.Duration
	Reaches       []int
}

func (c test) String() string { return c.Package + " " + c.Name }

func (t *trial) path(parts ...string) string { return filepath.Join(t.dir, filepath.Join(parts...)) }

func (t *trial) program(pkg string) string { return t.path("programs", pkg, "short.test") }

func (t *trial) done() bool { return len(t.Unbuilt)+len(t.Untraced)+len(t.Left) == 0 }

// step builds one package's tests; or learns which mutants one test reaches; or tries them under the quickest test
// left.
func (t *trial) step() error {
	switch {
	case len(t.Unbuilt) > 0:
		return t.build(take(&t.Unbuilt))
	case len(t.Untraced) > 0:
		return t.trace(take(&t.Untraced))
	}
	c := take(&t.Left)
	return t.sift(c, slices.DeleteFunc(c.Reaches, func(id int) bool { return t.Mutants[id].CaughtBy != "" }))
}

func take[T any](queue *[]T) (first T) {
	first, *queue = (*queue)[0], (*queue)[1:]
	return first
}

func (t *trial) build(pkg string) error {
	fmt.Fprintln(t.log, "building", pkg)
	if _, err := t.goCommand("test", "-c", "-vet=off", "-ldflags=-s -w", "-o", t.program(pkg), pkg); err != nil {
		return err
	}
	if info, err := t.goCommand("list", "-test", "-deps", pkg); err != nil ||
		!strings.Contains(string(info), "/flip\n") {
		return err // it holds no mutant
	}
	list := exec.Command(t.program(pkg), "-test.list", "^(Test|Example|Fuzz)")
	list.Dir = t.path("copy", pkg)
	names, err := list.Output()
	for name := range strings.FieldsSeq(string(names)) {
		t.Untraced = append(t.Untraced, test{Package: pkg, Name: name})
	}
	return err
}

func (t *trial) trace(c test) error {
	r, err := t.run(c, nil, 10*time.Minute)
	if err != nil {
		return err
	}
	if fmt.Fprintf(t.log, "%v takes %.2f s\n", c, r.took.Seconds()); !r.passed {
		t.Broken = append(t.Broken, c.String())
		return nil
	}
	c.Took, c.Reaches = r.took, r.reached
	for _, id := range c.Reaches {
		t.Mutants[id].Reached = true
	}
	t.Left = append(t.Left, c)
	slices.SortStableFunc(t.Left, func(a, b test) int { return cmp.Compare(a.Took, b.Took) })
	return nil
}

// sift runs a test under many mutants at once, and halves them while it fails. So a mutant counts as caught only when
// it fails the test alone. Two may undo each other, which can only lower the catch.
func (t *trial) sift(c test, ids []int) error {
	if len(ids) == 0 {
		return nil
	}
	r, err := t.run(c, ids, time.Second+3*c.Took)
	if err != nil {
		return err
	}
	suspects := slices.DeleteFunc(r.reached, func(id int) bool { return !slices.Contains(ids, id) })
	if r.passed { // but some may have kept it from reaching the others
		if len(suspects) == 0 {
			return nil
		}
		return t.sift(c, without(ids, suspects))
	}
	if len(ids) == 1 {
		m := t.Mutants[ids[0]]
		if m.CaughtBy = c.String(); r.hung {
			m.CaughtBy += ", which did not end"
		}
		fmt.Fprintf(t.log, "caught %v by %s\n", m, m.CaughtBy)
		return nil
	}
	// Those that the failing run did not reach are not to blame for it, and so may well pass together.
	if len(suspects) == 0 || len(suspects) == len(ids) {
		suspects = ids[len(ids)/2:]
	}
	return errors.Join(t.sift(c, suspects), t.sift(c, without(ids, suspects)))
}

func without(ids, some []int) []int {
	return slices.DeleteFunc(slices.Clone(ids), func(id int) bool { return slices.Contains(some, id) })
}

type result struct {
	passed, hung bool
	took         time.Duration
	reached      []int
}

// run runs one short test under some mutants, in the copy and with temporary files of its own.
func (t *trial) run(c test, ids []int, limit time.Duration) (r result, err error) {
	scratch := t.path("scratch")
	trace := filepath.Join(scratch, "trace")
	if err := errors.Join(os.RemoveAll(scratch), put(trace, nil)); err != nil {
		return r, err
	}
	data := cmp.Or(os.Getenv("GREENUP_TESTDATA"), filepath.Join("..", "shared"))
	if !filepath.IsAbs(data) {
		data = filepath.Join(t.Root, data)
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, t.program(c.Package), "-test.short", "-test.failfast", "-test.run", "^"+c.Name+"$")
	cmd.Dir = t.path("copy", c.Package)
	cmd.Env = append(os.Environ(), "FLIP_ON="+strings.Trim(fmt.Sprint(ids), "[]"), "FLIP_TRACE="+trace,
		"GREENUP_TESTDATA="+data, "TMPDIR="+scratch, "HOME="+scratch)
	start := time.Now()
	if err := cmd.Start(); err != nil {
		return r, err
	}
	r.passed = cmd.Wait() == nil
	r.hung, r.took = ctx.Err() != nil, time.Since(start)
	numbers, err := os.ReadFile(trace)
	for word := range strings.FieldsSeq(string(numbers)) {
		if id, err := strconv.Atoi(word); err == nil && !slices.Contains(r.reached, id) {
			r.reached = append(r.reached, id)
		}
	}
	return r, err
}
