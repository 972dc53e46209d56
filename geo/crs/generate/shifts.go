package main

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

const (
	wgs84     = "EPSG:6326"
	arcSecond = degree / 3600
)

// A shift is a Helmert transformation from one datum to another: metres, radians as a
// position vector, and a change of scale.
type shift struct {
	from, to, name, area, authority string
	accuracy                        float64 // metres; 0 if it is not given
	by                              [7]float64
}

// inverse is exact to the first order, which is a few millimetres.
func (s shift) inverse() shift {
	s.from, s.to, s.name = s.to, s.from, s.name+" reversed"
	for i := range s.by {
		s.by[i] = -s.by[i]
	}
	return s
}

func datumOf(end string) string {
	return `(SELECT datum_auth_name || ':' || datum_code FROM geodetic_crs g
		WHERE g.auth_name = o.` + end + `_crs_auth_name AND g.code = o.` + end + `_crs_code)`
}

// published returns the shifts that are in force and do not change with time, in both directions.
func (db *database) published() (all []shift) {
	for _, r := range db.rows(`SELECT o.*, ` + datumOf("source") + ` AS source, ` + datumOf("target") + ` AS target,
		` + areaOf("helmert_transformation") + `
		FROM helmert_transformation o
		WHERE NOT deprecated AND rate_tx IS NULL AND epoch IS NULL AND auth_name IN ('EPSG', 'PROJ', 'ESRI')
		AND NOT EXISTS (SELECT 1 FROM supersession WHERE superseded_auth_name = o.auth_name AND superseded_code = o.code
			AND superseded_table_name = 'helmert_transformation'
			AND replacement_table_name = 'helmert_transformation' AND same_source_target_crs)
		AND NOT EXISTS (SELECT 1 FROM usage u
			JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
			WHERE object_table_name = 'helmert_transformation' AND object_auth_name = o.auth_name
			AND object_code = o.code AND e.name LIKE '%- offshore%')
		ORDER BY auth_name, code`) {
		s := shift{
			from:      r["source"],
			to:        r["target"],
			name:      r["name"],
			area:      r["area"],
			authority: r["auth_name"],
			accuracy:  number(r["accuracy"]),
		}
		turn, scale := 1.0, db.measure(r, "scale_difference", "scale_difference_uom")
		if strings.HasPrefix(r["method_name"], "Coordinate Frame") || strings.Contains(r["method_name"], "(CF") {
			turn = -1
		}
		var pivot [3]float64
		for i, axis := range []string{"x", "y", "z"} {
			s.by[i] = db.measure(r, "t"+axis, "translation_uom")
			s.by[3+i] = turn * db.measure(r, "r"+axis, "rotation_uom")
			pivot[i] = db.measure(r, "p"+axis, "pivot_uom")
		}
		for i := range pivot { // turning about a pivot is turning about the centre, and a further move
			j, k := (i+1)%3, (i+2)%3
			s.by[i] += pivot[i] - (1+scale)*(pivot[i]+s.by[3+j]*pivot[k]-s.by[3+k]*pivot[j])
		}
		s.by[6] = scale
		all = append(all, s, s.inverse())
	}
	return all
}

// toWGS84 gives each datum its own shifts or, failing those, the ones to a datum that stands for WGS 84.
// Esri's come last.
func toWGS84(published []shift) map[string][]shift {
	alike := map[string]float64{} // the accuracy with which each such datum does
	for _, s := range published {
		if s.to == wgs84 && s.by == [7]float64{} && s.accuracy > 0 && s.accuracy < 5 {
			alike[s.from] = s.accuracy
		}
	}
	found := map[string][]shift{}
	for _, esri := range []bool{false, true} {
		for _, direct := range []bool{true, false} {
			settled := maps.Clone(found)
			for _, s := range published {
				fits := direct && s.to == wgs84 || !direct && alike[s.to] > 0
				if !fits || settled[s.from] != nil || s.from == wgs84 || esri != (s.authority == "ESRI") {
					continue
				}
				if !direct && s.accuracy > 0 {
					s.accuracy += alike[s.to]
				}
				found[s.from] = append(found[s.from], s)
			}
		}
	}
	return found
}

func (s shift) size() float64 {
	sides := strings.Fields(s.area)
	width := number(sides[2]) - number(sides[0])
	if width < 0 {
		width += 360
	}
	return width * (math.Sin(degree*number(sides[3])) - math.Sin(degree*number(sides[1])))
}

// shifts lists each datum's shifts to WGS 84, the most accurate first, and then the widest.
func (db *database) shifts() [][]string {
	found, twinned := toWGS84(db.published()), map[string]bool{}
	// A datum that counts from another meridian has the shifts of its twin that counts from Greenwich.
	for _, r := range db.rows(`SELECT ` + datumOf("source") + ` AS source, ` + datumOf("target") + ` AS target
		FROM other_transformation o WHERE method_code = 9601 AND NOT deprecated ORDER BY auth_name, code`) {
		if !twinned[r["source"]] && found[r["target"]] != nil {
			found[r["source"]], twinned[r["source"]] = found[r["target"]], true
		}
	}
	table := [][]string{{
		"# datum", "name", "accuracy in metres", "area of use",
		"metres, arc-seconds as a position vector, and parts per million",
	}}
	for _, datum := range slices.Sorted(maps.Keys(found)) {
		slices.SortStableFunc(found[datum], func(a, b shift) int {
			return cmp.Or(
				cmp.Compare(cmp.Or(a.accuracy, 1e3), cmp.Or(b.accuracy, 1e3)),
				cmp.Compare(b.size(), a.size()),
				strings.Compare(b.name, a.name),
			)
		})
		for _, s := range found[datum] {
			var numbers []string
			for i, unit := range []float64{1, 1, 1, arcSecond, arcSecond, arcSecond, 1e-6} {
				numbers = append(numbers, brief(math.Round(s.by[i]/unit*1e6)/1e6))
			}
			table = append(table, []string{datum, s.name, brief(s.accuracy), s.area, strings.Join(numbers, " ")})
		}
	}
	return table
}
