package settings

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"greenup/geo/table"
)

// Estate reports whether any option is on that takes a plan beyond one cut and its rules.
func (s Settings) Estate() bool {
	return slices.ContainsFunc(All, func(o *Option) bool { return o.Estate && s.On(o) })
}

// Rows returns a table that is held in the settings, heading first; nil if it is a file's path, or absent.
func (s Settings) Rows(o *Option) (rows [][]string) {
	if o.Kind != Table || json.Unmarshal([]byte(s[o]), &rows) != nil {
		return nil
	}
	return rows
}

// WithRows returns the settings holding a table. One with no row under its heading is none.
func (s Settings) WithRows(o *Option, rows [][]string) Settings {
	changed := s.Over(nil)
	if delete(changed, o); len(rows) > 1 {
		text, _ := json.Marshal(rows) // strings always can be
		changed[o] = string(text)
	}
	return changed
}

// A NamedPrice is the money for each unit of an output.
type NamedPrice struct {
	Output string
	Money  float64
}

func parsePrice(line string) (NamedPrice, error) {
	name, text, found := strings.Cut(line, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
		return NamedPrice{}, errors.New("it must be NAME=MONEY, such as sawlog=22")
	}
	money, err := table.Number(text)
	if money > much || money < -much {
		err = errors.New("it is over the limit of 1,000,000,000,000")
	}
	return NamedPrice{name, money}, err
}

// OutputPrices returns the prices of outputs. Where one has several, the last counts.
func (s Settings) OutputPrices() (prices []NamedPrice) {
	for _, line := range s.List(OutputPrice) {
		price, _ := parsePrice(line) // checked when it was set
		prices = append(prices, price)
	}
	return prices
}
