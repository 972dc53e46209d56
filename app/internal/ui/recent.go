package ui

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"greenup/app/internal/settings"
)

// The preferences hold the recent files, each entry's paths one a line, and under answersKey and
// an entry what it was opened with.
const (
	recentKey  = "recent"
	answersKey = "answers\n"
	mostRecent = 8
)

func absolute(paths []string) string {
	whole := make([]string, len(paths))
	for i, path := range paths {
		whole[i], _ = filepath.Abs(path) // it has just been read
	}
	return strings.Join(whole, "\n")
}

// remember puts files first among the recent ones, with the settings that they were opened under.
func (w *window) remember(files []string, answers settings.Settings) {
	if len(files) == 0 {
		return
	}
	entry, preferences := absolute(files), w.app.Preferences()
	recent := slices.Clone(preferences.StringList(recentKey))
	recent = slices.DeleteFunc(recent, func(e string) bool { return e == entry })
	recent = slices.Insert(recent, 0, entry)
	for ; len(recent) > mostRecent; recent = recent[:len(recent)-1] {
		preferences.RemoveValue(answersKey + recent[len(recent)-1])
	}
	answers = answers.Over(nil)
	for o := range answers {
		if paths := answers.Paths(o); paths != nil {
			answers[o] = absolute(paths)
		}
	}
	text, _ := json.Marshal(answers) // settings always can be
	preferences.SetString(answersKey+entry, string(text))
	preferences.SetStringList(recentKey, recent)
	w.setMenu()
}

// answers returns the settings that some files were last opened under, or none.
func (w *window) answers(files []string) (set settings.Settings) {
	if json.Unmarshal([]byte(w.app.Preferences().String(answersKey+absolute(files))), &set) != nil {
		return nil
	}
	return set
}

func (w *window) recentFiles() (entries [][]string) {
	for _, entry := range w.app.Preferences().StringList(recentKey) {
		entries = append(entries, strings.Split(entry, "\n"))
	}
	return entries
}

func (w *window) recentItem() *fyne.MenuItem {
	recent := fyne.NewMenuItem("Open recent", nil)
	recent.ChildMenu = fyne.NewMenu("")
	for _, files := range w.recentFiles() {
		label := filepath.Join(filepath.Base(filepath.Dir(files[0])), filepath.Base(files[0]))
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, w.anyTimeItem(label, nil, func() {
			w.afterSaving(func() { w.open(files, w.answers(files)) })
		}))
	}
	recent.Disabled = len(recent.ChildMenu.Items) == 0
	return recent
}
