package learn

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/kit/kittest"
	"greenup/internal/words"
	"greenup/solve/estate"
)

// A desk is the lessons with a learner at them.
type desk struct {
	*kittest.User
	*Mode
	app    fyne.App
	dir    string
	writes int
	errors []string
}

func newDesk(t *testing.T) *desk {
	app := test.NewTempApp(t)
	app.Settings().SetTheme(kit.Theme{})
	return deskOn(t, app, t.TempDir())
}

// deskOn starts the lessons with the preferences and the files of an earlier run.
func deskOn(t *testing.T, app fyne.App, dir string) *desk {
	d := &desk{User: kittest.NewUser(t), app: app, dir: dir}
	d.Window = test.NewTempWindow(t, widget.NewLabel(""))
	dialogs := &kit.Dialogs{Window: d.Window}
	var err error
	d.Mode, err = New(t.Context(), Host{
		Dialogs: dialogs, Preferences: app.Preferences(), Folder: filepath.Join(dir, "work"), Deliver: d.Deliver,
		Fail: func(err error) { d.errors = append(d.errors, err.Error()) }, Enter: func() {},
		Choose: func(c kit.Chooser) { c.Chosen(filepath.Join(dir, c.Name)) },
		Write: func(do func() error, done func(error)) {
			d.writes++
			d.Deliver(func() {
				d.writes--
				done(do())
			})
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	d.FirstKey = dialogs.TypedKey
	d.Window.SetContent(d.Content)
	d.Window.Resize(fyne.NewSize(1024, 700))
	t.Cleanup(func() { d.same(d.errors, "[]") })
	return d.settle()
}

func (d *desk) settle() *desk {
	d.Until("all is solved and written", func() bool {
		return d.writes == 0 && (d.board == nil || d.board.answer != nil)
	})
	return d
}

func (d *desk) turnTo(number int) *board {
	d.picker.SetSelectedIndex(number - 1)
	return d.settle().board
}

func (d *desk) same(got any, want string) {
	d.Helper()
	if fmt.Sprint(got) != want {
		d.Errorf("got %q, want %q", fmt.Sprint(got), want)
	}
}

func (d *desk) sees(texts ...string) {
	d.Helper()
	for _, text := range texts {
		if !strings.Contains(d.Text(), text) {
			d.Errorf("%q is not in:\n%s", text, d.Text())
		}
	}
}

func (d *desk) taps(labels ...string) {
	d.Helper()
	for _, label := range labels {
		d.Tap(label)
	}
}

func (d *desk) tapBlocks(ids ...string) {
	b := d.board
	for _, id := range ids {
		block, tapped, hit := slices.Index(b.IDs, id), b.view.OnTapped, false
		b.view.OnTapped = func(found int, extend bool) {
			if hit = found == block; hit {
				tapped(found, extend)
			}
		}
		d.Until("the map is drawn", func() bool {
			test.TapAt(b.view, b.view.PositionOf(b.Picture.Map.Anchor(block)))
			return hit
		})
		b.view.OnTapped = tapped
	}
}

// drawn returns the texts of the last sketch on show, by their centres.
func (d *desk) drawn() (*sketch, []*canvas.Text) {
	sketches := kittest.All[*sketch](d.User)
	s := slices.MaxFunc(sketches, func(a, b *sketch) int { return int(a.Size().Height - b.Size().Height) })
	return s, kittest.Within[*canvas.Text](s)
}

func centre(o fyne.CanvasObject) fyne.Position {
	return o.Position().AddXY(o.Size().Width/2, o.Size().Height/2)
}

// cell finds one of the table by the names of its row and its column, and returns where it is and what it says.
func (d *desk) cell(id string, period int) (at fyne.Position, says []string) {
	body, texts := d.drawn()
	for _, text := range kittest.All[*canvas.Text](d.User) {
		if text.Text == fmt.Sprint("P", period) {
			at.X = centre(text).X
		}
	}
	at.Y = centre(texts[slices.IndexFunc(texts, func(t *canvas.Text) bool {
		return t.Text == id || strings.HasPrefix(t.Text, id+":")
	})]).Y
	for _, text := range texts {
		if off := centre(text).Subtract(at); max(off.X, -off.X) < 1 && max(off.Y, -off.Y) < body.textSize() {
			says = append(says, text.Text)
		}
	}
	return at, says
}

func (d *desk) paint(id string, a estate.Action) {
	b := d.board
	if !b.Grows() {
		if b.Periods > 1 {
			d.Tap(fmt.Sprint("P", a.Period))
		}
		d.tapBlocks(id)
		return
	}
	if len(b.Problem.Treatments) > 1 {
		d.Tap(words.Capital(b.Problem.Treatments[a.Treatment]))
	}
	at, _ := d.cell(id, a.Period)
	body, _ := d.drawn()
	d.Click(body, at, 0)
}

// nudge presses the minus (0) or the plus (1) of a border's price.
func (d *desk) nudge(pair, button int) {
	worded := func(b *widget.Button) bool { return b.Text != "" }
	buttons := slices.DeleteFunc(kittest.All[*widget.Button](d.User), worded)
	d.Click(buttons[2*pair+button], fyne.NewPos(2, 2), 0)
}

// complete does by hand what the answer does.
func (d *desk) complete() {
	b := d.board
	want := b.answer.Work
	for b.attempt.Tenure < want.Tenure {
		d.Tap("Longer")
	}
	for range want.Moves {
		d.Tap("Step")
	}
	for pair, price := range want.Prices {
		for range int(price / b.PriceStep()) {
			d.nudge(pair, 1)
		}
	}
	for block, regime := range want.Plan {
		for period := 1; period <= b.Periods; period++ {
			if has, wanted := b.attempt.Plan[block].At(period), regime.At(period); has != wanted {
				d.paint(b.IDs[block], estate.Action{Period: period, Treatment: max(has, wanted)})
			}
		}
	}
}

// fits checks that no control lies outside the window.
func (d *desk) fits() {
	d.Helper()
	room := d.Window.Canvas().Size()
	for _, button := range kittest.All[*widget.Button](d.User) {
		end := d.app.Driver().AbsolutePositionForObject(button).Add(button.Size())
		if end.X > room.Width || end.Y > room.Height || button.Size().Width+0.5 < button.MinSize().Width {
			d.Errorf("%s: the button %q ends at %v, in %v", d.picker.Selected, button.Text, end, room)
		}
	}
}

func TestEveryLessonCanBeFailedAndCompletedByTapping(t *testing.T) {
	d := newDesk(t)
	for i := range d.entries {
		b := d.settle().board
		d.Tap("Check")
		d.sees("Not yet", b.Text, b.Task)
		d.Tap("Hint")
		d.sees("Hint: " + b.Hint)
		d.same(d.picker.Selected, fmt.Sprintf("%d. %s", i+1, b.Title))
		d.complete()
		d.Tap("Check")
		d.sees("Right. " + b.Explanation)
		d.same(b.message.Importance == widget.SuccessImportance, "true")
		d.same(d.picker.Selected, fmt.Sprintf("%d. %s (solved)", i+1, b.Title))
		d.fits()
		d.Tap("Next")
	}
	d.Tap("Previous")
	d.same(d.picker.SelectedIndex(), "10")
}

func (d *desk) drawnTexts() (said []string) {
	_, texts := d.drawn()
	for _, text := range texts {
		said = append(said, text.Text)
	}
	return said
}

func TestTheNetworkAgreesWithTheVerdict(t *testing.T) {
	d := newDesk(t)
	b := d.turnTo(6)
	d.tapBlocks("B")
	d.Tap("Check")
	d.sees("125 left standing + 80 for roads = 205", "175 – 205 = -30")
	d.sees("Not yet: there is a cut that is smaller by 80.")
	d.same(d.drawnTexts(),
		"[Margins cut 25 A cut 15 D 50 B cut 40 E cut 20 C cut 25 F cut 50 cut 30 60 near mid far Costs]")
	network, texts := d.drawn()
	at := func(i int) fyne.Position { return centre(texts[i]) }
	first, last, mid, cost, sink := at(2), at(12), at(17), at(14), at(19)
	d.same([]bool{ // the blocks are spread evenly, and the middle leg's cost lies on its way to the sink
		first.X > 0, int(first.X+last.X+0.5) == int(network.Size().Width+0.5), first.Y < mid.Y,
		int(cost.X+0.5) == int(sink.X+0.5), mid.Y < cost.Y && cost.Y < sink.Y,
	}, "[true true true true true]")
	const arrows = 6 + 6 + 3 + 2 // to the blocks, to their legs, to the costs, and from leg to leg
	d.same(len(kittest.Within[*canvas.Line](network)), fmt.Sprint(1+3*arrows))
	d.Tap("Reset")
	d.tapBlocks("A", "B", "D", "E")
	d.sees("175 – 125 = 50")
	hidden := len(b.style().Lines)
	d.Tap("Check")
	d.same([]bool{hidden == 0, len(b.style().Lines) > 0}, "[true true]") // the broken borders are shown only now
}

func (d *desk) captions() (texts []string) {
	for _, caption := range d.board.style().Captions {
		texts = append(texts, strings.ReplaceAll(caption.Text, "\n", "/"))
	}
	return texts
}

func TestTheMapSaysInWordsWhatItsColoursSay(t *testing.T) {
	d := newDesk(t)
	for _, c := range []struct {
		number    int
		tap, want string
	}{
		{1, "B", "[A B/neighbour C D E F G H I]"},
		{2, "F", "[A: 40/not P1, P2 B: 50/P1: 50 C: 30/not P1, P2 D: 35 E: 45/not P1, P2 F: 40/P1: 40]"},
		{4, "G", "[A: 60 B: 45 C: 50 D: 40 E: 25 F: 35 G: 30/harvest upper: 100/ spur: 40/ lower: 110/]"},
		{5, "B", "[A: 90/200 m³ B: 20/100 m³/P1: 20 C: 60/100 m³ D: 35/100 m³ E: 50/200 m³ F: 30/200 m³]"},
		{7, "E", "[A: 20/harvest B: 45/barred C: 15/harvest D: 40/barred E: 90/tabu 1 F: 35/barred H: 50/barred]"},
		{
			8, "H",
			"[A: 40/16 ha B: 35/16 ha C: 60/36 ha D: 45/16 ha E: 30/16 ha F: 20/16 ha G: 40/16 ha H: 25/12 ha/harvest]",
		},
	} {
		d.turnTo(c.number)
		d.tapBlocks(c.tap)
		d.same(d.captions(), c.want)
	}
}

func TestTheLearnerSteersTheSearch(t *testing.T) {
	d := newDesk(t)
	b := d.turnTo(7)
	d.taps("Step", "Step", "Step", "Step", "Step")
	d.sees("A cycle: the plan and the tabu blocks are as they were 4 steps ago")
	d.taps("Step back", "Step back", "Step back", "Longer")
	d.sees("Tenure 2")
	d.same(b.message.Hidden, "true")
	d.tapBlocks("A")
	d.sees("A is tabu for 2 steps yet.")
	moves := kittest.All[*kit.Rows](d.User)[1]
	var rows []string
	for _, row := range moves.List {
		rows = append(rows, fmt.Sprint(row.Label, " ", row.Value, " ", row.OnTapped != nil))
	}
	d.same(rows, "[Leave E (next) -90 true Harvest A (tabu) +20 false Harvest C (tabu) +15 false]")
	d.Click(moves, fyne.NewPos(20, 2), 0)
	d.tapBlocks("F", "B", "D", "H", "F")
	d.Tap("Check")
	d.sees("Right.")
	d.same(b.figures.List[:2], "[{Your net income 135  <nil>} {Best so far 170  <nil>}]")
	d.same(b.searchChart().Series[1].Y, "[125 125 125 125 125 125 125 170 170]")
	d.taps("Shorter", "Shorter")
	d.same(slices.ContainsFunc(kittest.All[*widget.Button](d.User), func(b *widget.Button) bool {
		return b.Text == "Shorter" && b.Disabled()
	}), "true")
}

func TestPricesAreMovedByHand(t *testing.T) {
	d := newDesk(t)
	b := d.turnTo(9)
	d.nudge(0, 0)
	slider := kittest.All[*widget.Slider](d.User)[0]
	slider.SetValue(60)
	d.nudge(0, 1)
	d.nudge(0, 0)
	d.sees("A-B: 55", "The bound is 55 in prices + 125 left to the harvested blocks = 180.")
	d.same(d.captions()[:2], "[A: 40/-15 left B: 60/harvest/5 left]")
	d.same(d.captions()[5:], "[(55)]")
	var red []string
	for _, label := range kittest.All[*widget.Label](d.User) {
		if label.Importance == widget.DangerImportance && label.Text != "" {
			red = append(red, label.Text[:3])
		}
	}
	d.same(red, "[B-C B-D C-E D-E]")
	d.Tap("Undo") // all of one border's changes at once
	d.same([]float64{b.attempt.Prices[0], slider.Value}, "[0 0]")
	d.same(b.undo.Disabled(), "true")
}

func TestTheTableShowsAgesAndWhatTheBrushWouldEarn(t *testing.T) {
	d := newDesk(t)
	d.turnTo(10)
	says := func(id string, period int) []string {
		_, texts := d.cell(id, period)
		return texts
	}
	d.paint("C", estate.Action{Period: 1})
	d.same([][]string{says("C", 1), says("C", 2), says("A", 2)}, "[[harvest 80 8,900] [10 y –] [30 y 1,805]]")
	d.same(d.captions(), "[A B C/first in P1]")
	d.paint("B", estate.Action{Period: 2, Treatment: 1})
	d.sees("No thinning fits B in period 2")
	d.same(says("A", 2), "[30 y 630]")
	d.paint("C", estate.Action{Period: 1, Treatment: 1}) // whatever the brush, a click takes an action away
	d.same(says("C", 2), "[90 y –]")
	for v, want := range map[float64]string{99.54: "99.5", 9999: "9,999", -12345: "-12.3k", 999_600: "1M"} {
		d.same(brief(v), want)
	}
}

func TestWorkOutlivesTheLessonAndTheProgram(t *testing.T) {
	d := newDesk(t)
	d.turnTo(3)
	d.tapBlocks("A", "C", "G") // faster than they are written
	d.turnTo(4)
	d.taps("Answer", "Cancel")
	d.same(d.board.attempt.Shown, "false")
	d.taps("Answer", "Show the answer", "Reset")
	d.turnTo(3)
	d.same(d.board.standing.Value, "60")
	d.taps("Reset", "Undo")

	again := deskOn(t, d.settle().app, d.dir) // nothing is closed first, as after a kill
	again.same(again.board.standing.Value, "60")
	again.same(again.picker.Options[3], "4. Roads are shared (answer shown)")
	again.turnTo(4)
	again.complete()
	again.Tap("Check")
	again.sees("does not count as solved")
	again.same(again.board.attempt.Solved, "false")
}

func TestAnAnswerCopiedFromAnotherWindowIsNotUnaided(t *testing.T) {
	d := newDesk(t)
	other := deskOn(t, d.app, d.dir)
	other.taps("Answer", "Show the answer")
	other.settle()
	d.complete()
	d.settle().Tap("Check")
	d.sees("does not count as solved")
}

func TestEachKindHasItsOwnTools(t *testing.T) {
	d := newDesk(t)
	for number, want := range map[int]string{
		1:  "[Click a block to choose it, and again to undo. Graph]",
		2:  "[Paint with P1 P2 P3 P4 Time Graph]",
		3:  "[Click a block to choose it, and again to undo. Graph]",
		9:  "[A border is red where both blocks still pay. Graph]",
		7:  "[Step Step back Tenure 1 Shorter Longer Graph]",
		10: "[Fill the table with Harvest Thinning Time Graph]",
		11: "[Click the table to harvest, or undo. Time Graph]",
	} {
		b := d.turnTo(number)
		tools := b.tools()
		b.show()
		tools.Refresh()
		var said []string
		for _, text := range kittest.Within[*canvas.Text](tools) {
			said = append(said, text.Text)
		}
		d.same(said, want)
	}
}

func TestWorkThatCannotBeKeptIsReportedOnce(t *testing.T) {
	d := newDesk(t)
	d.same(os.WriteFile(d.host.Folder, nil, 0o600), "<nil>")
	for _, id := range []string{"A", "B"} {
		d.tapBlocks(id)
		d.settle()
	}
	d.same(len(d.errors) == 1 && strings.Contains(d.errors[0], "your work will be lost"), "true")
	d.errors = nil
}

func TestTextGrowsWithTheWindow(t *testing.T) {
	for size, want := range map[fyne.Size]float32{
		{Width: 700, Height: 500}: 1, {Width: 1024, Height: 700}: 1.3, {Width: 3000, Height: 700}: 1.3,
		{Width: 1920, Height: 1050}: 2, {Width: 3840, Height: 2160}: 2.4,
	} {
		if got := scaleFor(size); got != want {
			t.Errorf("%v has the scale %g, want %g", size, got, want)
		}
	}
	d := newDesk(t)
	d.Window.Resize(fyne.NewSize(1920, 1060))
	d.same(d.board.style().CaptionSize, "26")
	d.same(d.board.figures.Theme().Size("text"), "26")
	d.fits()
}
