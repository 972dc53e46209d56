package learn

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/lesson"
)

// doorstep stands in for a lesson until the student's name is known.
func (m *Mode) doorstep() fyne.CanvasObject {
	return container.NewCenter(container.NewVBox(
		widget.NewLabel("Each student has a variant of this lesson, which follows from their name."),
		container.NewCenter(&widget.Button{
			Text:       "Give your name…",
			Importance: widget.HighImportance,
			OnTapped:   m.rename,
		})))
}

// ask opens a dialog of one entry. It stays open, and says why, for as long as use refuses the text.
func (m *Mode) ask(title, help, text, confirm string, use func(text string) (then func(), err error)) {
	entry, problem := kit.Entry(text, ""), kit.Paragraph("")
	d := &kit.Dialog{
		Title: title, Size: fyne.NewSize(480, 260), Focus: entry,
		Content: container.NewVBox(kit.Paragraph(help), entry, problem),
	}
	d.Submit = func() {
		then, err := use(entry.Text)
		if err != nil {
			kit.Say(problem, sentence(err), widget.DangerImportance)
			return
		}
		d.Close()
		then()
	}
	d.Buttons = []*widget.Button{{Text: confirm, Importance: widget.HighImportance, OnTapped: d.Submit}}
	m.host.Dialogs.Show(d)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (m *Mode) askName(help string, then func()) {
	m.ask("Your name", help, m.student(), "Go on", func(text string) (func(), error) {
		name, err := lesson.Name(text)
		return func() {
			m.host.Preferences.SetString(studentKey, name)
			then()
		}, err
	})
}

func (m *Mode) rename() {
	m.askName("Write it as your teacher knows it. Another name gives another variant, and the work on each is kept.",
		func() { m.open(m.picker.SelectedIndex()) })
}

func (b *board) handIn() {
	if b.Student != "" {
		b.handInAs(b.Student)
	} else {
		b.mode.askName("Write it as your teacher knows it.", func() { b.handInAs(b.mode.student()) })
	}
}

func (b *board) handInAs(student string) {
	b.Heed(b.mode.host.Folder, &b.attempt)
	m, attempt, answer := b.mode, b.attempt, b.answer
	chosen := func(path string) {
		m.write(func() error { return b.HandIn(path, student, attempt, answer) }, func() {
			summary := b.Judge(attempt, answer).Summary()
			m.host.Dialogs.Ask("Ready to hand in", "Give your teacher this file:\n"+path+"\n\n"+summary)
		})
	}
	m.host.Choose(kit.Chooser{
		Title: "Save the hand-in", Name: fileName(student+" "+b.Title) + lesson.HandInExtension,
		Extensions: []string{lesson.HandInExtension}, Chosen: chosen,
	})
}

// fileName returns one that any system allows, made of some words.
func fileName(text string) string {
	parts := strings.FieldsFunc(oneLine(text, 70), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	if len(parts) == 0 {
		return "lesson"
	}
	return strings.ToLower(strings.Join(parts, "-"))
}

func newSeed() string { return strconv.Itoa(1000 + rand.N(9000)) }

// assigned returns a lesson with a variant for each student, from a seed as it is typed.
func assigned(l *lesson.Lesson, text string) (*lesson.Lesson, error) {
	seed, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return nil, errors.New("the seed must be a whole number, and not negative")
	}
	return l.Assigned(seed, lesson.Variation)
}

func (m *Mode) assign() {
	const help = "Each student gets other figures, drawn from their name and this seed. " +
		"Words about the present figures, such as the explanation, are left out."
	l := m.entries[m.picker.SelectedIndex()].Lesson
	m.ask("Set this lesson for a class", help, newSeed(), "Save…", func(text string) (func(), error) {
		set, err := assigned(l, text)
		return func() { m.save(set, nil, func() {}) }, err
	})
}

// save asks where to write a teacher's lesson. Once it is written, it says what comes next.
func (m *Mode) save(l *lesson.Lesson, notes []string, written func()) {
	name := fileName(l.Title)
	if l.Varies() {
		name += fmt.Sprint("-", l.Seed)
	}
	chosen := func(path string) {
		m.write(func() error { return l.Write(path) }, func() {
			written()
			text := "Give your students this file, and keep a copy:\n" + path +
				"\n\nTo mark what they hand in, open it under Learn and choose “More… > Mark hand-ins…”."
			d := kit.Message("The lesson is saved", strings.TrimSpace(text+"\n\n"+strings.Join(notes, " ")))
			d.Dismiss = "Close"
			m.host.Dialogs.Offer(d, kit.Answer{Label: "Try it", Do: func() { m.Open(path) }})
		})
	}
	m.host.Choose(kit.Chooser{
		Title: "Save the lesson", Name: name + lesson.Extension, Extensions: []string{lesson.Extension}, Chosen: chosen,
	})
}
