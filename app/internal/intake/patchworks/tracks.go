package patchworks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"greenup/app/internal/intake/imported"
	"greenup/geo/table"
)

// A curve is linear between its points, and flat beyond both ends.
type curve table.Curve

func (c curve) at(offset float64) float64 { return table.Curve(c).At(max(offset, c[0][0])) }

// A track is one way in which stands develop.
type track struct {
	features  []attribute
	windows   []window
	products  map[int][]attribute // by treatment
	described bool                // some table has it as its subject
	classes   [][2]string
}

// An attribute is a feature or a product.
type attribute struct {
	label  int
	curve  curve
	method byte // A, P or N
	// A product may be booked in another year: so many later, or in that very one.
	future   int
	absolute bool
}

// A window is the offsets at which a track can take a treatment, and what that does.
type window struct {
	treatment        int
	begin, end       float64
	next             int
	offset           float64
	relative, manual bool
	retain           int
}

// A block has a part of either type, or both.
type block struct {
	parts [2]part // managed, then unmanaged
	area  float64
}

type part struct {
	present      bool
	track        int
	offset, area float64
}

const managed, unmanaged = 0, 1

func (m *model) track(s *sheet, column string) int {
	i := m.trackNames.place(s.id(column))
	if i == len(m.tracks) {
		m.tracks = append(m.tracks, &track{products: map[int][]attribute{}})
	}
	return i
}

// subject returns the track that a row is about.
func (m *model) subject(s *sheet) *track {
	i := m.track(s, "TRACK")
	m.tracks[i].described = true
	return m.tracks[i]
}

func (m *model) readTracks(l layout) error {
	for _, name := range []string{"curves", "features"} {
		if l.tables[name] == nil {
			return fmt.Errorf("%s: there is no %s.csv beside it", m.folder.Shown(l.tables["blocks"][0]), name)
		}
	}
	var leads []func() error // checks of the tracks that treatments lead to
	for _, name := range []string{"tracknames", "strata"} {
		if err := m.eachOf(l, name, []string{"TRACK"}, m.readClasses); err != nil {
			m.about.Note(err.Error() + ". It changes no figure, and is passed over.")
		}
	}
	err := cmp.Or(m.readCurves(l), m.refusePackages(l))
	for _, t := range []struct {
		name  string
		needs []string
		read  func(*sheet)
	}{
		{"features", []string{"TRACK", "LABEL", "CURVE"}, m.readFeature},
		{
			"treatments",
			[]string{"TRACK", "TREATMENT", "BEGIN", "END", "NEWTRACK"},
			func(s *sheet) { leads = append(leads, m.readWindow(s)) },
		},
		{"products", []string{"TRACK", "TREATMENT", "LABEL", "CURVE"}, m.readProduct},
		{"blocks", []string{"BLOCK", "TYPE", "TRACK", "OFFSET", "AREA"}, m.readPart},
	} {
		if err == nil {
			err = m.eachOf(l, t.name, t.needs, t.read)
		}
	}
	for i := 0; i < len(leads) && err == nil; i++ {
		err = leads[i]()
	}
	if err == nil && m.blocks == nil {
		return fmt.Errorf("%s: it has no blocks", m.folder.Shown(l.tables["blocks"][0]))
	}
	m.listRecords()
	return err
}

func (m *model) readCurves(l layout) error {
	return m.eachOf(l, "curves", []string{"CURVE", "X", "Y"}, func(s *sheet) {
		id, point := s.id("CURVE"), [2]float64{s.needed("X"), s.needed("Y")}
		c := m.curves[id]
		byAge := func(p [2]float64, x float64) int { return cmp.Compare(p[0], x) }
		switch i, found := slices.BinarySearchFunc(c, point[0], byAge); {
		case !found:
			m.curves[id] = slices.Insert(c, i, point)
		case c[i] != point:
			s.fail("X", fmt.Sprintf("the curve %s has two values at %g", id, point[0]))
		}
	})
}

func (m *model) refusePackages(l layout) error {
	for _, key := range l.tables["packages"] {
		file, err := m.folder.Read(key)
		if err != nil {
			return err
		}
		if _, rows, _ := strings.Cut(strings.TrimSpace(file.Text), "\n"); strings.Trim(rows, ", \r\n") != "" {
			return fmt.Errorf("%s, line 2: packages, which chain treatments at fixed delays, are not supported",
				file.Shown)
		}
	}
	return nil
}

func (m *model) attribute(s *sheet) attribute {
	a := attribute{
		label:  m.labels.place(s.id("LABEL")),
		curve:  m.curves[s.id("CURVE")],
		method: s.letter("METHOD", "APN"),
	}
	if a.curve == nil {
		s.fail("CURVE", fmt.Sprintf("there is no curve %q", s.text("CURVE")))
	}
	return a
}

func (m *model) readFeature(s *sheet) {
	t := m.subject(s)
	t.features = append(t.features, m.attribute(s))
}

func (m *model) readProduct(s *sheet) {
	t, a := m.subject(s), m.attribute(s)
	if a.future = s.whole("FUTURE"); a.future != 0 {
		a.absolute = s.letter("ADJUST", "RA") == 'A'
	}
	if treatment, known := m.treatments.places[s.id("TREATMENT")]; known { // or else it can never be made
		t.products[treatment] = append(t.products[treatment], a)
	}
}

func (m *model) readClasses(s *sheet) {
	t := m.subject(s)
	for c, name := range s.Columns {
		own := slices.Contains([]string{"", "track", "offset", "id"}, table.Fold(name))
		if !own && !slices.ContainsFunc(t.classes, func(p [2]string) bool { return p[0] == name }) {
			t.classes = append(t.classes, [2]string{name, s.row.Cells[c]})
		}
	}
}

// readWindow returns the check of the track that it leads to, which may be described further on.
func (m *model) readWindow(s *sheet) func() error {
	t, name := m.subject(s), s.id("TREATMENT")
	w := window{
		treatment: m.treatments.place(name),
		begin:     s.number("BEGIN", -largest),
		end:       s.number("END", largest),
		next:      m.track(s, "NEWTRACK"),
		offset:    s.number("OFFSET", 0),
		relative:  s.letter("ADJUST", "AR") == 'R',
		retain:    s.whole("RETAIN"),
	}
	if text := s.text("MANUAL"); text != "" {
		yes, err := table.Flag(text)
		w.manual = yes || err != nil
	}
	if strings.ContainsAny(name, ":;") {
		s.fail("TREATMENT", "a name with a colon or a semicolon is not supported")
	}
	for _, column := range []string{"CURVE", "CYCLE", "ELIGIBILITY"} {
		if text := s.text(column); text != "" && table.Key(text) != "0" {
			s.fail(column, fmt.Sprintf("%q is not understood; only a blank or 0 is", text))
		}
	}
	t.windows = append(t.windows, w)
	file, line := s.File, s.row.Line
	return func() error {
		if m.tracks[w.next].described {
			return nil
		}
		return fmt.Errorf("%s, line %d: NEWTRACK: no table describes the track %q",
			file, line, m.trackNames.list[w.next])
	}
}

func (m *model) readPart(s *sheet) {
	b := m.ids.place(s.id("BLOCK"))
	if b == len(m.blocks) {
		m.blocks = append(m.blocks, block{})
	}
	p := part{true, m.track(s, "TRACK"), s.needed("OFFSET"), s.needed("AREA")}
	switch kind := slices.Index([]string{"managed", "unmanaged", "m", "u"}, strings.ToLower(s.text("TYPE"))); {
	case kind < 0:
		s.fail("TYPE", fmt.Sprintf("%q is neither managed nor unmanaged", s.text("TYPE")))
	case m.blocks[b].parts[kind%2].present:
		s.fail("TYPE", fmt.Sprintf("block %s has a second %s part", m.ids.list[b], s.text("TYPE")))
	case p.area < 0:
		s.fail("AREA", fmt.Sprintf("%g is negative", p.area))
	case !m.tracks[p.track].described:
		s.fail("TRACK", fmt.Sprintf("no table describes the track %q", s.text("TRACK")))
	default:
		m.blocks[b].parts[kind%2], m.blocks[b].area = p, m.blocks[b].area+p.area
	}
}

// main returns the part that stands for the block: the managed one, if it has that.
func (b *block) main() int {
	if b.parts[managed].area > 0 || !b.parts[unmanaged].present {
		return managed
	}
	return unmanaged
}

func (m *model) listRecords() {
	for i, b := range m.blocks {
		p := b.parts[b.main()]
		if !p.present {
			continue // it has been refused
		}
		own := [][2]string{{"TRACK", m.trackNames.list[p.track]}, {"OFFSET", fmt.Sprint(p.offset)}}
		m.about.Records = append(m.about.Records, imported.Record{
			ID:         m.ids.list[i],
			Area:       b.area,
			Unmanaged:  b.parts[unmanaged].area,
			Properties: append(own, m.tracks[p.track].classes...),
		})
	}
}
