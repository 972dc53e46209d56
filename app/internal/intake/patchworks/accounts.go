package patchworks

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"greenup/internal/words"
)

// An entry is one row of an account: a multiple of a label, over a group.
type entry struct {
	label  int
	group  int // or one of those that are built in
	factor float64
}

// The groups that are built in. The last two select parts.
const allBlocks, managedParts, unmanagedParts = -1, -2, -3

var builtIn = map[string]int{
	"":            allBlocks,
	"_ALL_":       allBlocks,
	"_MANAGED_":   managedParts,
	"_UNMANAGED_": unmanagedParts,
}

// counts reports whether a group holds one part of a block.
func (m *model) counts(group, block, part int) bool {
	if group >= 0 {
		return m.groups[group][block]
	}
	return group == allBlocks || group == managedParts-part
}

// mostGroupCells is the limit on the groups times the blocks.
const mostGroupCells = 2_000_000_000

func (m *model) readGroup(s *sheet) {
	b, known := m.ids.places[s.id("BLOCK")]
	group := m.groupNames.place(s.id("GROUP"))
	if (group+1)*len(m.blocks) > mostGroupCells {
		s.fail("GROUP", "the groups times the blocks are over the limit of "+words.Number(mostGroupCells, 0))
		return
	}
	if group == len(m.groups) {
		m.groups = append(m.groups, make([]bool, len(m.blocks)))
	}
	if known { // one that the tracks lack adds nothing to any account
		m.groups[group][b] = true
	}
}

func (m *model) readAccounts(l layout) error {
	if err := m.eachOf(l, "groups", []string{"BLOCK", "GROUP"}, m.readGroup); err != nil {
		return err
	}
	var accounts names
	var entries [][]entry
	err := m.eachOf(l, "accounts", []string{"ACCOUNT", "ATTRIBUTE"}, func(s *sheet) {
		name := s.id("ACCOUNT")
		i := accounts.place(name)
		if i == len(entries) {
			entries = append(entries, nil)
		}
		group, known := builtIn[strings.ToUpper(s.text("GROUP"))]
		if !known {
			group, known = m.groupNames.places[s.id("GROUP")]
		}
		if !known {
			m.lost[strings.ToLower(name)] = fmt.Sprintf("%s, line %d: GROUP: no table of groups has %q",
				s.File, s.row.Line, s.text("GROUP"))
		}
		entries[i] = append(entries[i], entry{m.labels.place(s.id("ATTRIBUTE")), group, s.number("SUM", 1)})
	})
	for label := 0; label < len(m.labels.list) && l.tables["accounts"] == nil; label++ {
		accounts.place(m.labels.list[label])
		entries = append(entries, []entry{{label, allBlocks, 1}})
	}
	var lost []string
	for i, name := range accounts.list {
		if m.lost[strings.ToLower(name)] != "" {
			lost = append(lost, name)
		} else {
			m.about.Accounts, m.accounts = append(m.about.Accounts, name), append(m.accounts, entries[i])
		}
	}
	if lost != nil {
		m.about.Warnf("%s. A group that only the .pin defines is not known, so these accounts are left out: %s.",
			m.lost[strings.ToLower(lost[0])], words.List(lost, 6))
	}
	return err
}

// account returns the place of one, or why there is none.
func (m *model) account(name string) (int, error) {
	if why := m.lost[strings.ToLower(name)]; why != "" {
		return 0, fmt.Errorf("the account %s cannot be worked out: %s", name, why)
	}
	return m.about.Find(name)
}

// volumeLabels match those of the timber, the likeliest first.
// Where the first to match any label matches several, they add.
var volumeLabels = []*regexp.Regexp{
	regexp.MustCompile(`(?i)^\w+\.yield\.((un)?managed\.)?total$`),
	regexp.MustCompile(`(?i)^\w+\.\w*vol\w*\.((un)?managed\.)?total(\.\w+)?$`),
	regexp.MustCompile(`(?i)^(\w+\.)?(yield|vol|volume)(\.(un)?managed)?$`),
	regexp.MustCompile(`(?i)^\w+\.yield\.((un)?managed\.)?\w+$`),
	regexp.MustCompile(`(?i)yield`),
	regexp.MustCompile(`(?i)vol`),
}

// chooseVolume finds the products and the features that are the timber.
func (m *model) chooseVolume(chosen string) error {
	isProduct, isFeature := make([]bool, len(m.labels.list)), make([]bool, len(m.labels.list))
	for _, t := range m.tracks {
		for _, a := range t.features {
			isFeature[a.label] = true
		}
		for _, products := range t.products {
			for _, a := range products {
				isProduct[a.label] = true
			}
		}
	}
	for label, name := range m.labels.list {
		if isProduct[label] {
			m.about.Yields = append(m.about.Yields, name)
		}
	}
	take := func(kind []bool, fits func(string) bool) (found bool) {
		for label, name := range m.labels.list {
			if e := (entry{label, allBlocks, 1}); kind[label] && fits(name) {
				if found = true; !slices.Contains(m.volume, e) {
					m.volume = append(m.volume, e)
				}
			}
		}
		return found
	}
	if chosen != "" && !take(isProduct, func(name string) bool { return strings.EqualFold(name, chosen) }) {
		return fmt.Errorf("--field yield=%s names no product of the tracks", chosen)
	}
	cut, standing := chosen != "", false
	for _, like := range volumeLabels {
		cut = cut || take(isProduct, like.MatchString)
	}
	for _, like := range volumeLabels {
		standing = standing || take(isFeature, like.MatchString)
	}
	return nil
}
