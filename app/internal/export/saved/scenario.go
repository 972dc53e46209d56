package saved

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"greenup/app/internal/settings"
)

// A Scenario is a named schedule with the settings and locks that it was made under.
type Scenario struct {
	Schedule
	Settings settings.Settings `json:"settings"`
	Locks    Locks             `json:"locks,omitempty"`
	// Impossible is the fingerprint of the problem, if it was proved to have no legal schedule.
	Impossible string `json:"impossible,omitempty"`
	// Obstacles are the keys of the blocks whose locks stand in the way of a legal schedule.
	Obstacles []string `json:"obstacles,omitempty"`
}

// adoptSchedules makes scenarios of the named schedules, under the file's own rules and locks,
// and gives every scenario a name of its own.
func (d *Document) adoptSchedules() {
	for _, s := range d.Schedules {
		d.Scenarios = append(d.Scenarios, Scenario{Schedule: s, Settings: d.Settings.Planning(), Locks: d.Locks})
	}
	d.Schedules = nil
	taken := map[string]bool{}
	for i := range d.Scenarios {
		s := &d.Scenarios[i]
		stem := cmp.Or(strings.TrimSpace(s.Name), "Unnamed")
		s.Name = stem
		for n := 2; taken[s.Name]; n++ {
			s.Name = fmt.Sprintf("%s (%d)", stem, n)
		}
		taken[s.Name] = true
	}
}

// chooseFormat settles on the oldest that holds the document. The first has only named schedules,
// which will do for scenarios whose rules and locks are the file's own.
func (d *Document) chooseFormat() {
	apart := func(s Scenario) bool {
		return s.Regimes != nil || s.Impossible != "" || s.Obstacles != nil ||
			!maps.Equal(s.Locks, d.Locks) || !s.Settings.Same(d.Settings, settings.Solving)
	}
	d.Format = formatFor(d.Format, d.Settings, d.Locks)
	if d.Demo != "" || d.StandsFor != "" || slices.ContainsFunc(d.Scenarios, apart) {
		d.Format = SecondFormat
	}
	if d.Format == firstFormat {
		for _, s := range d.Scenarios {
			d.Schedules = append(d.Schedules, s.Schedule)
		}
		d.Scenarios, d.KeepsBare = nil, false
	}
}
