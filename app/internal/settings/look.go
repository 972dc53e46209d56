package settings

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
)

// Looks are what a layer that is only drawn can be taken for.
var Looks = []string{"streams", "lakes", "ownership", "context"}

// A Drawn is one line of Draw: what the user has chosen for a layer. Texts are "" where nothing is chosen.
type Drawn struct {
	Name    string
	Hidden  bool
	Opacity string // a share
	As      string // one of Looks
	Credit  string
}

var share = &Option{Max: 1}

func parseDrawn(line string) (d Drawn, err error) {
	reader := csv.NewReader(strings.NewReader(line))
	reader.LazyQuotes, reader.TrimLeadingSpace = true, true
	parts, err := reader.Read()
	if err != nil || strings.TrimSpace(parts[0]) == "" {
		return d, fmt.Errorf("%q does not begin with a layer's name", line)
	}
	d.Name = strings.TrimSpace(parts[0])
	for i := 1; i < len(parts); i++ {
		key, value, _ := strings.Cut(parts[i], "=")
		switch value = strings.TrimSpace(value); strings.ToLower(strings.TrimSpace(key)) {
		case "hidden":
			d.Hidden = true
		case "opacity":
			if d.Opacity, err = share.checkNumber(value); err != nil {
				return d, fmt.Errorf("the opacity of %s: %w", d.Name, err)
			}
		case "as":
			if d.As = strings.ToLower(value); !slices.Contains(Looks, d.As) {
				return d, fmt.Errorf("a layer can be drawn as %s, but not as %q", strings.Join(Looks, " or "), value)
			}
		case "credit": // takes the rest, as it may well hold commas
			d.Credit = strings.Join(append([]string{value}, parts[i+1:]...), ", ")
			return d, nil
		default:
			return d, fmt.Errorf("%q is none of hidden, opacity=, as= and credit=", parts[i])
		}
	}
	return d, nil
}

func (d Drawn) line() string {
	parts := []string{d.Name}
	if d.Hidden {
		parts = append(parts, "hidden")
	}
	for _, p := range [][2]string{{"opacity=", d.Opacity}, {"as=", d.As}, {"credit=", d.Credit}} {
		if p[1] != "" {
			parts = append(parts, p[0]+strings.Join(strings.Fields(p[1]), " "))
		}
	}
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{parts}) // a Builder never fails
	return strings.TrimSpace(line.String())
}

// Drawn returns the choices for layers, top first.
func (s Settings) Drawn() (all []Drawn) {
	for _, line := range s.List(Draw) {
		d, _ := parseDrawn(line) // checked when it was set
		all = append(all, d)
	}
	return all
}

// WithDrawn returns the settings with other choices for layers.
func (s Settings) WithDrawn(all []Drawn) Settings {
	lines := make([]string, len(all))
	for i, d := range all {
		lines[i] = d.line()
	}
	return s.WithList(Draw, lines)
}
