package ui

import (
	"path/filepath"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/settings"
	"greenup/internal/words"
)

// inWindowWords names settings in a message by their labels, not their flags, and files without their folders.
func inWindowWords(text string, files []string, set settings.Settings) string {
	pairs := []string{intake.ErrNoMill.Error(), "place one with a right click on the map, or add a layer of points"}
	for _, field := range slices.Concat(growthFields, rareFields) {
		name := "“" + field.label + "”"
		if slices.Contains(rareFields, field) {
			name += " under Other columns"
		}
		pairs = append(pairs,
			"--field "+field.name+"=COLUMN", name,
			"--field "+field.name+"= ", noColumn+" for "+name+" ")
	}
	pairs = append(pairs,
		"--field chooses", "“Data…” chooses",
		"--field yield=NAME", "“Volume”",
		"--field yield=LABEL", "“Volume”")
	// The longer of two flags that begin alike must be tried first.
	longestFirst := func(a, b *settings.Option) int { return len(b.Name) - len(a.Name) }
	for _, o := range slices.SortedFunc(slices.Values(settings.All), longestFirst) {
		if files = append(slices.Clip(files), set.Paths(o)...); o.Label != "" {
			pairs = append(pairs, "--"+o.Name, "“"+set.Units().Label(o.Label)+"”")
		}
	}
	for _, file := range files {
		pairs = append(pairs, file, filepath.Base(file))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func shorten(text string, letters int) string {
	if runes := []rune(text); len(runes) > letters {
		return string(runes[:letters]) + "…"
	}
	return text
}

func signed(v float64) string {
	if text := words.Number(v, 0); v < 0 || text == "0" {
		return text
	}
	return "+" + words.Number(v, 0)
}
