package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"greenup/app/internal/settings"
	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// A cell sets an option or, if it has no value, takes it back to its default.
type cell struct {
	column string
	option *settings.Option
	value  string
}

// readCell returns an option's checked value; "" for none.
func readCell(o *settings.Option, text, folder string) (string, error) {
	if strings.EqualFold(text, "none") {
		return map[bool]string{true: "off"}[o.CanBeOff], nil
	}
	values := []string{strings.NewReplacer("\r", "", "\n", " ").Replace(text)}
	if o.Repeats() {
		isFilter := o == settings.Where || o == settings.Reserve
		values = strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' || r == ';' && !isFilter })
	}
	for i := range values {
		var err error
		if values[i] = strings.TrimSpace(values[i]); isPath(o, values[i]) {
			if values[i], err = find(values[i], folder); err != nil {
				return "", err
			}
		}
	}
	set, err := settings.Settings{}.With(o, strings.Join(values, "\n"))
	if err != nil && !strings.HasPrefix(err.Error(), `"`) {
		err = fmt.Errorf("%q: %w", text, err)
	}
	return set[o], err
}

func isPath(o *settings.Option, text string) bool {
	if o == settings.CRS { // it may be a code instead
		return strings.EqualFold(filepath.Ext(text), ".prj")
	}
	return len(settings.Settings{o: text}.Paths(o)) > 0 && !strings.Contains(text, "://")
}

// find looks for a file beside the table, and then from the working folder. Its path may be written for Windows.
func find(path, folder string) (string, error) {
	var err error
	for _, name := range []string{path, strings.ReplaceAll(path, `\`, "/")} {
		places := []string{filepath.Join(folder, name), name}
		if filepath.IsAbs(name) {
			places = places[1:]
		}
		for _, place := range places {
			file, _ := filepart.Split(place)
			if _, err = os.Stat(file); err == nil {
				return place, nil
			}
		}
	}
	return "", fmt.Errorf("%s: %w", path, safefile.Cause(err))
}

// over returns settings overridden by cells. Several cells of one option add up.
func over(base settings.Settings, cells []cell) settings.Settings {
	own := settings.Settings{}
	base = base.Over(nil)
	for _, c := range cells {
		if c.value == "" {
			delete(base, c.option)
		} else {
			own[c.option] = strings.TrimSpace(own[c.option] + "\n" + c.value)
		}
	}
	return own.Over(base)
}
