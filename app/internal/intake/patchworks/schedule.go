package patchworks

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"greenup/app/internal/intake/imported"
	"greenup/geo/table"
	"greenup/internal/faults"
	"greenup/solve/estate"
)

// readSchedule returns each block's events in order. All must be eligible.
func (m *model) readSchedule(file *imported.File) (map[int][]event, error) {
	timetables := map[int][]event{}
	err := m.each(file, []string{"BLOCK", "DELTA", "TREATMENT"}, func(s *sheet) {
		b, known := m.ids.places[s.id("BLOCK")]
		treatment, offered := m.treatments.places[s.id("TREATMENT")]
		switch year := s.whole("DELTA"); {
		case !known || !m.blocks[b].parts[managed].present:
			s.fail("BLOCK", fmt.Sprintf("the tracks have no block %q with a managed part", s.text("BLOCK")))
		case !offered:
			s.fail("TREATMENT", fmt.Sprintf("the tracks have no treatment %q", s.text("TREATMENT")))
		case year < 1:
			s.fail("DELTA", fmt.Sprintf("%q is no year of the plan, which count from 1", s.text("DELTA")))
		default:
			timetables[b] = append(timetables[b], event{year, treatment, s.row.Line})
		}
	})
	if err != nil {
		return nil, err
	}
	var wrong faults.List
	for _, b := range slices.Sorted(maps.Keys(timetables)) {
		slices.SortStableFunc(timetables[b], func(e, f event) int { return e.year - f.year })
		p := place{track: m.blocks[b].parts[managed].track, offset: m.blocks[b].parts[managed].offset}
		for _, e := range timetables[b] {
			p = p.in(e.year)
			w := m.windowFor(p, e.treatment, true)
			if w == nil {
				retained := map[bool]string{true: ", as it is retained"}[p.year < p.ready]
				wrong.Addf("%s, line %d: TREATMENT: in year %d block %s is at offset %g of track %s, "+
					"where it is not eligible for %s%s",
					file.Shown, e.line, e.year, m.ids.list[b], p.offset, m.trackNames.list[p.track],
					m.treatments.list[e.treatment], retained)
				break
			}
			p = w.after(p)
		}
	}
	return timetables, wrong.Err()
}

// usual reports whether a block's timetable has each treatment in the year that it would take anyway, one in a period.
func (m *model) usual(b int) bool {
	p := place{track: m.blocks[b].parts[managed].track, offset: m.blocks[b].parts[managed].offset}
	for _, e := range m.timetables[b] {
		begins := (m.periodOf(e.year) - 1) * m.years
		w := m.windowFor(p.in(e.year), e.treatment, true)
		if begins < p.year || m.usualYear(p.in(begins), e.treatment) != e.year || w.manual {
			return false
		}
		p = w.after(p.in(e.year))
	}
	return true
}

// Replay implements imported.Planting. The years are kept for the schedule that the model was opened with.
func (t *planting) Replay(file *imported.File) (plan imported.Plan, warnings []string, err error) {
	reader := *t.model // so that the model hears none of the table's remarks again
	reader.about.Warnings = nil
	timetables, err := reader.readSchedule(file)
	plan.Schedule = make(estate.Schedule, len(t.land.Records))
	last := 0
	for i, b := range t.land.Records {
		for _, e := range timetables[b] {
			period := t.periodOf(e.year)
			if last = max(last, period); period <= t.about.Periods && plan.Schedule[i].At(period) == estate.None {
				plan.Schedule[i] = append(plan.Schedule[i], estate.Action{Period: period, Treatment: e.treatment})
			}
		}
	}
	if last > t.about.Periods {
		warnings = []string{t.about.PastHorizon(file, last)}
	}
	return plan, warnings, err
}

// Write implements imported.Planting.
func (t *planting) Write(w io.Writer, plan imported.Plan) error {
	rows := [][]string{{"BLOCK", "DELTA", "TREATMENT"}}
	for i, b := range t.land.Records {
		if len(plan.Schedule[i]) > 0 && t.blocks[b].main() == managed {
			t.live(b, managed, plan.Schedule[i], func(at place, w *window) {
				rows = append(rows, []string{
					table.Escape(t.ids.list[b]), strconv.Itoa(at.year), table.Escape(t.treatments.list[w.treatment]),
				})
			}, func(place) {})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
