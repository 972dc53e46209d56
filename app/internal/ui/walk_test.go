package ui

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/settings"
)

// A walk is a user who does things at random, and checks after each that no work is lost or changed unasked.
type walk struct {
	*bench
	random *rand.Rand
	trail  []string
	counts map[string]int
}

func pickOne[T any](k *walk, all []T) T { return all[k.random.IntN(len(all))] }

func (k *walk) did(kind, what string) {
	k.counts[kind]++
	k.trail = append(k.trail, kind+" "+what)
}

func (k *walk) fail(format string, values ...any) {
	k.Helper()
	k.Fatalf("%s, after %d steps that end:\n%s", fmt.Sprintf(format, values...), len(k.trail), strings.Join(k.trail[max(0, len(k.trail)-25):], "\n"))
}

// avoided are the commands that take seconds, leave the forest, or lead the chooser out of the test's folder.
var avoided = regexp.MustCompile(`(?i)demo|learn|lesson|frontier|cost|^up$|GIF|PNG|SVG|HTML|PDF|quit|light|dark|system|server|layer|a file`)

func (k *walk) choosing() bool {
	return slices.ContainsFunc(kittest.All[*widget.Button](k.User), func(b *widget.Button) bool { return b.Text == "Up" })
}

func (k *walk) press() {
	key := pickOne(k, []fyne.KeyName{
		fyne.KeyEscape, fyne.KeyEscape, fyne.KeyReturn, fyne.KeyReturn, fyne.KeyTab, fyne.KeyF5, fyne.KeyBackspace,
		fyne.KeyLeft, fyne.KeyRight, fyne.KeyUp, fyne.KeyDown,
	})
	if button, ok := k.Window.Canvas().Focused().(*widget.Button); ok && avoided.MatchString(button.Text) {
		key = fyne.KeyEscape
	}
	k.did("key", string(key))
	k.Press(key)
}

func (k *walk) command() {
	var items []*fyne.MenuItem
	for _, menu := range k.Window.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Action != nil && !avoided.MatchString(item.Label) && (item.Shortcut != nil || k.dialogs() == 0 && k.random.IntN(3) == 0) {
				items = append(items, item)
			}
		}
	}
	item := pickOne(k, items)
	k.did("command", item.Label)
	item.Action()
}

func (k *walk) click() {
	type tappable interface {
		fyne.CanvasObject
		fyne.Tappable
	}
	choosing := k.choosing()
	targets := slices.DeleteFunc(kittest.All[tappable](k.User), func(o tappable) bool {
		_, link := o.(*kit.Link)
		texts := kittest.Within[*canvas.Text](o)
		return link && choosing || o.Size().IsZero() || len(texts) == 1 && avoided.MatchString(texts[0].Text)
	})
	target := pickOne(k, targets)
	at := fyne.NewPos(k.random.Float32()*target.Size().Width, k.random.Float32()*target.Size().Height)
	what := fmt.Sprintf("%T", target)
	if texts := kittest.Within[*canvas.Text](target); len(texts) > 0 {
		what += " " + texts[0].Text
	}
	k.did("click", what)
	k.Click(target, at, pickOne(k, []fyne.KeyModifier{0, 0, 0, fyne.KeyModifierShift}))
}

func (k *walk) onMap() {
	view, blocks := k.w.area.view, len(k.w.plan().IDs)
	at := k.at(k.random.IntN(blocks))
	k.did("map", fmt.Sprint(k.w.area.tools.current.name, at))
	switch k.random.IntN(4) {
	case 0:
		k.RightClick(view, at)
	case 1:
		k.Drag(view, 0, at, k.at(k.random.IntN(blocks)), at.AddXY(20, 5))
	default:
		k.Click(view, at, 0)
	}
}

// rules are those that the walk types, with values that are whole, half-typed and wrong.
var typedRules = []*settings.Option{settings.Periods, settings.Greenup, settings.FlowTolerance, settings.MaxViolations, settings.HaulCost, settings.Seed}

func (k *walk) write() {
	text := pickOne(k, []string{"1", "2", "3", "5", "0", "0.", "0.2", "x"})
	if o := pickOne(k, typedRules); k.dialogs() == 0 {
		k.did("type", o.Name+" "+text)
		k.Type(k.w.rules.form.entries[o], text)
	} else {
		k.did("type", text)
		k.Write(text)
	}
}

// restart kills the program or quits it, starts it again, and opens what it left.
func (k *walk) restart() {
	if k.settle(); k.w.typing() || k.w.path == "" && !k.w.unsaved() {
		return
	}
	want, path, crashed := k.w.shown(), k.w.path, k.w.unsaved()
	k.did("restart", fmt.Sprint(crashed))
	k.Window.Close()
	if k.bench = benchOn(k.T, k.w.app, k.dir); crashed {
		k.w.offerRecovery()
		k.Tap("Recover")
	} else {
		k.w.recentItem().ChildMenu.Items[0].Action()
	}
	k.settle()
	got := k.w.shown()
	if k.w.path != path || k.w.unsaved() != crashed || !got.plan.Schedule.Equal(want.plan.Schedule) || len(got.scenarios) != len(want.scenarios) ||
		!got.plan.Settings.Same(want.plan.Settings, settings.Drawing) || math.Abs(got.plan.Evaluation.Objective-want.plan.Evaluation.Objective) > 1e-3 {
		k.fail("%s has come back as %s, or as other work", path, k.w.path)
	}
}

func (k *walk) step() {
	switch n, free := k.random.IntN(100), k.dialogs() == 0; {
	case n < 25:
		k.press()
	case n < 45:
		k.command()
	case n < 55:
		k.write()
	case n < 70 && free && k.w.plan().Mapped():
		k.onMap()
	case n < 70 && n%2 == 0:
		k.did("key", "Escape")
		k.Press(fyne.KeyEscape)
	case n < 76:
		k.did("save", "")
		k.key(fyne.KeyS)
	case n < 79 && free:
		k.restart()
	default:
		k.click()
	}
}

// checkFile makes sure that the screen is in the project file if the title says so, and otherwise that its plan is kept for recovery.
func (k *walk) checkFile() {
	w, plan := k.w, k.w.plan()
	path, clean := w.path, !strings.Contains(k.Window.Title(), "(unsaved)")
	if w.unsaved() {
		path = w.recovery.path
	} else if path == "" {
		return
	}
	d, err := saved.ReadDocument(path)
	if err != nil {
		k.fail("%v", err)
	}
	for o, field := range w.rules.form.entries {
		shown, err := settings.Settings{}.With(o, field.Text)
		if clean && (err != nil || shown.Text(o) != d.Settings.Text(o) && shown.Number(o) != d.Settings.Number(o)) {
			k.fail("%s shows %q under a clean title, and the file holds %q", o.Label, field.Text, d.Settings.Text(o))
		}
	}
	for b, key := range plan.Keys {
		if d.Current.Periods[key] != plan.MainPeriod(b) || d.Locks[key] != plan.Locks[key] {
			k.fail("block %s is %s, and %s has %d and the lock %q", key, fate(plan, b), path, d.Current.Periods[key], d.Locks[key])
		}
	}
	for _, o := range settings.All {
		if d.Settings.Text(o) != plan.Settings.Text(o) {
			k.fail("%s is %q, and %s has %q", o.Name, plan.Settings.Text(o), path, d.Settings.Text(o))
		}
	}
	if len(d.Scenarios) != len(w.now.scenarios) {
		k.fail("%s has other scenarios", path)
	}
	k.counts[map[bool]string{true: "saved", false: "kept"}[path == w.path]]++
}

func TestARandomWalkLosesNoWork(t *testing.T) {
	steps := map[bool]int{true: 150, false: 2500}[testing.Short()]
	seed, _ := strconv.ParseUint(cmp.Or(os.Getenv("GREENUP_WALK_SEED"), "1"), 10, 64)
	k := &walk{bench: newBench(t, t.TempDir()), random: rand.New(rand.NewPCG(seed, 14)), counts: map[string]int{}}
	k.w.open([]string{synthetic(t, k.dir, 14)}, settings.Settings{settings.Iterations: "3", settings.Threads: "1"})
	for k.settle(); len(k.trail) < steps; {
		bottom := func() fyne.CanvasObject { return append(k.Window.Canvas().Overlays().List(), nil)[0] }
		w, cover := k.w, bottom()
		_, isDialog := cover.(*widget.PopUp)
		before, selected := w.now, w.view.Selected
		if k.step(); k.random.IntN(5) == 0 && k.w == w { // a quick hand does not wait
			k.step()
		}
		k.settle()
		if k.w == w && isDialog && bottom() == cover {
			if k.counts["behind"]++; w.now.plan != before.plan || w.sideBySide == nil && w.now != before || !slices.Equal(w.view.Selected, selected) {
				k.fail("something has changed behind a dialog")
			}
		}
		k.checkFile()
	}
	for _, kind := range []string{"restart", "behind", "saved", "kept"} {
		if k.counts[kind] < steps/500 {
			t.Errorf("the walk is too tame: %v", k.counts)
		}
	}
	t.Log(k.counts)
}
