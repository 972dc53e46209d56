package patchworks

import (
	"math"
	"slices"

	"greenup/app/internal/intake/imported"
	"greenup/internal/words"
)

// readTopology leaves out the outside, and any other block that the tracks lack.
func (m *model) readTopology(l layout, given *imported.File) error {
	const outside = "-9999"
	var strangers []string
	borders, needs := []imported.Border{}, []string{"BLOCK1", "BLOCK2", "DISTANCE", "LENGTH"}
	read := func(s *sheet) {
		var ends []int
		for _, column := range needs[:2] {
			if b, known := m.ids.places[s.id(column)]; known {
				ends = append(ends, b)
			} else if id := s.id(column); id != outside && len(strangers) < 10 && !slices.Contains(strangers, id) {
				strangers = append(strangers, id)
			}
		}
		if len(ends) == 2 && ends[0] != ends[1] {
			borders = append(borders, imported.Border{
				A:        ends[0],
				B:        ends[1],
				Distance: math.Abs(s.needed("DISTANCE")),
				Length:   s.needed("LENGTH"),
			})
		}
	}
	var err error
	switch {
	case given != nil:
		err = m.each(given, needs, read)
	case l.tables["topology"] != nil:
		l.tables["topology"] = l.tables["topology"][:1] // further ones reach other distances
		err = m.eachOf(l, "topology", needs, read)
	default:
		return nil
	}
	if m.about.Borders = borders; strangers != nil {
		m.about.Warnf("The topology names blocks that the tracks lack, such as %s; their pairs are left out.",
			words.List(strangers, 10))
	}
	return err
}
