package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const product = `package sums

type metres float32

const folded = 1 + 2

func Sum(n int) (sum metres) {
	for i := 0; i < n; i++ {
		sum += 2
	}
	return sum
}

func Mean(a, b float64) float64 { return (a + b) / 2 }

func First(all []int) bool { return len(all) > 0 &&
	all[0] == 7 }

func Wait(n uint64) {
	for n != 0 {
		n--
	}
}

func Unchecked(a int) int { return a * 3 }

func Unused(a int) int { return a - folded }

func Left(n uint, s string, err error) (uint8, string, bool) { return 1<<n - 1, s + "!", err != nil }
`

// The tests are in another package, as many of the program's are.
const tests = `package user

import (
	"os"
	"testing"

	"small/sums"
)

func TestValues(t *testing.T) {
	os.WriteFile("litter", nil, 0o600)
	if sums.Unchecked(1); sums.Mean(4, 0) != 2 || sums.First(nil) || !sums.First([]int{7}) || sums.Sum(0) != 0 {
		t.Fail()
	}
}

func TestWait(t *testing.T) { sums.Wait(1) }

func TestBroken(t *testing.T) { sums.Unchecked(1); t.Fail() }
`

func TestSurvivorsAreListedAndTheCheckoutIsLeftAlone(t *testing.T) {
	root, work := t.TempDir(), t.TempDir()
	files := map[string]string{"go.mod": "module small\ngo 1.26\n", "sums/sums.go": product, "user/user_test.go": tests}
	for name, text := range files {
		if err := put(filepath.Join(root, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	var out, log strings.Builder
	start := []string{"-work", work, "-seed", "4", "-pause", "0"}
	if err := mutate(root, start, &out, &log); !errors.Is(err, errPaused) {
		t.Fatalf("it did not pause: %v", err)
	}
	if err := mutate(root, []string{"-work", work, "-resume"}, &out, &log); err != nil {
		t.Fatal(err)
	}
	const want = `unreached sums/sums.go:8:22: i«++ to --»
unreached sums/sums.go:9:7: sum «+= to -=» 2
survived  sums/sums.go:14:45: a «+ to -» b
survived  sums/sums.go:20:8: n «!= to ==» 0
survived  sums/sums.go:25:38: a «* to /» 3
unreached sums/sums.go:27:35: a «- to +» folded
./user TestBroken fails with no mutant, and was left out.
Seed 4: the short tests caught 6 of 12 mutants (50%), drawn from 12 operators.
`
	if out.String() != want || !strings.Contains(log.String(), "n«-- to ++» by ./user TestWait, which did not end") {
		t.Errorf("it reports:\n%s\nafter:\n%s", &out, &log)
	}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		text, _ := os.ReadFile(filepath.Join(root, name))
		if want, known := files[name]; err == nil && !entry.IsDir() && (!known || string(text) != want) {
			t.Errorf("%s was written", name)
		}
		return err
	})
	if left, _ := os.ReadDir(work); err != nil || len(left) > 0 {
		t.Errorf("%v is left behind: %v", left, err)
	}
}

func TestASampleFollowsItsSeedAndOutlastsOtherChanges(t *testing.T) {
	var all []*mutant
	for i := range 1000 {
		all = append(all, &mutant{File: fmt.Sprint(i / 100), Line: i, Code: "i++"})
	}
	drawn := sample(all, 1, 100)
	early := slices.IndexFunc(drawn, func(m *mutant) bool { return m.Line >= 500 })
	if len(drawn) != 100 || early < 35 || early > 65 || slices.Equal(drawn, sample(all, 2, 100)) {
		t.Errorf("it drew %d, and %d of them from the first half", len(drawn), early)
	}
	if !slices.Equal(sample(all[500:], 1, 100-early), drawn[early:]) {
		t.Error("without some files, the draw from the others is not the same")
	}
}

func TestFaultyRequestsAreRefused(t *testing.T) {
	root := t.TempDir()
	for want, args := range map[string][]string{
		"inside the checkout": {"-work", root},
		"count must be":       {"-count", "0"},
		"no trial to resume":  {"-resume", "-work", t.TempDir()},
	} {
		if err := mutate(root, args, io.Discard, io.Discard); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v", args, err)
		}
	}
}
