package ui

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
	"greenup/internal/watershed"
)

func TestMain(m *testing.M) {
	typingPause = 0
	runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))) // so that a solve can have two threads
	os.Exit(m.Run())
}

// A bench is a window with a user at it.
type bench struct {
	*kittest.User
	w   *window
	dir string
}

func newBench(t *testing.T, dir string) *bench { return benchOn(t, test.NewTempApp(t), dir) }

// benchOn opens a window of an app, whose preferences outlive it.
func benchOn(t *testing.T, app fyne.App, dir string) *bench {
	b := &bench{User: kittest.NewUser(t), dir: dir}
	b.w = newWindow(t.Context(), app, b.Deliver, filepath.Join(dir, ".storage"))
	b.Window, b.FirstKey, b.FirstRune = b.w.frame, b.w.firstKey, b.w.firstRune
	app.Preferences().SetString(folderKey, dir)
	t.Cleanup(func() { b.Until("the files are written", func() bool { return b.w.writes == 0 }) })
	return b
}

func synthetic(t *testing.T, dir string, blocks int) string {
	file, err := os.Create(filepath.Join(dir, "forest.geojson"))
	if err == nil {
		err = errors.Join(watershed.Write(t.Context(), file, watershed.Options{Blocks: blocks, Seed: 2, Vertices: 12}), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Name()
}

// solved opens a small synthetic forest, which solves by itself.
func solved(t *testing.T) *bench {
	b := newBench(t, t.TempDir())
	b.w.open([]string{synthetic(t, b.dir, 60)}, settings.Settings{settings.Iterations: "400"})
	b.settle()
	return b
}

// solving opens a forest too large to be proved optimal, so that its solve does not end. On one thread
// the first plan would wait for the bound.
func solving(t *testing.T) *bench {
	b := newBench(t, t.TempDir())
	b.w.open([]string{synthetic(t, b.dir, 400)}, settings.Settings{settings.Time: "1h", settings.Threads: "2"})
	b.Until("a legal plan is on the map", func() bool { return b.w.live != nil && b.w.live.Evaluation.NetIncome > 0 })
	return b
}

// reopened opens a file in another window.
func (b *bench) reopened(path string) *bench {
	again := newBench(b.T, b.dir)
	again.drop(path)
	return again
}

func (b *bench) settle() {
	b.Helper()
	b.Until("the window is idle", func() bool { return b.w.job == nil && b.w.errands+b.w.writes == 0 })
}

// enter types a rule, and presses Enter.
func (b *bench) enter(o *settings.Option, text string) {
	b.Helper()
	b.Type(b.w.rules.form.entries[o], text)
	b.Press(fyne.KeyReturn)
	b.settle()
}

func (b *bench) pick(label string) {
	b.Helper()
	b.Pick(func(own string) bool { return strings.HasPrefix(own, label) })
}

// choose opens a list of choices, and clicks on one.
func (b *bench) choose(list *widget.Select, label string) {
	b.Helper()
	b.Click(list, fyne.NewPos(2, 2), 0)
	b.pick(label)
}

func (b *bench) at(block int) fyne.Position {
	return b.w.area.view.PositionOf(b.w.plan().Map.Anchor(block))
}

func (b *bench) sees(texts ...string) {
	b.Helper()
	for _, text := range texts {
		if !strings.Contains(b.Text(), text) {
			b.Errorf("%q is not on show among:\n%s", text, b.Text())
		}
	}
}

func (b *bench) click(block int) {
	b.Helper()
	view := b.w.area.view
	b.Until("the block is drawn", func() bool {
		b.Click(view, b.at(block), 0)
		return slices.Equal(b.w.view.Selected, []int{block})
	})
	b.settle()
}

func (b *bench) menu(label string) {
	b.Helper()
	for _, menu := range b.Window.MainMenu().Items {
		if i := slices.IndexFunc(menu.Items, func(item *fyne.MenuItem) bool { return item.Label == label }); i >= 0 {
			menu.Items[i].Action()
			return
		}
	}
	b.Fatalf("there is no menu item %q", label)
}

// name answers a file dialog.
func (b *bench) name(path, button string) {
	b.Helper()
	b.Type(kittest.All[*widget.Entry](b.User)[0], path)
	b.Tap(button)
	b.settle()
}

func listed(rows *kit.Rows) string {
	var texts []string
	for _, row := range rows.List {
		texts = append(texts, row.Label+" "+row.Value)
	}
	return strings.Join(texts, "; ")
}
