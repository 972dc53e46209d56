package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// methods are the names under which package crs knows the projections, by their EPSG codes.
var methods = map[string]string{
	"9807": "tm", "1111": "tm", "9808": "tmsouth", "9801": "lcc", "9802": "lcc", "9822": "albers", "9804": "mercator",
	"9805": "mercator", "1024": "webmercator", "9841": "webmercator", "9809": "stereographic", "9812": "hotine",
	"9815": "hotinecentre", "9819": "krovak", "1041": "krovaknorth", "9820": "laea", "1027": "laea",
}

// parameters give the short name of each parameter, by its EPSG code.
var parameters = map[string]string{
	"8801": "lat", "8811": "lat", "8821": "lat", "8802": "lon", "8812": "lon", "8822": "lon", "8833": "lon",
	"8823": "sp1", "8818": "sp1", "8824": "sp2", "8813": "azimuth", "1036": "azimuth", "8814": "skew",
	"8805": "k", "8815": "k", "8819": "k", "8806": "x", "8816": "x", "8826": "x", "8807": "y", "8817": "y", "8827": "y",
}

const unitOfAxes = `(SELECT uom_auth_name || ':' || uom_code FROM axis
	WHERE coordinate_system_auth_name = o.coordinate_system_auth_name
	AND coordinate_system_code = o.coordinate_system_code AND coordinate_system_order = 1) AS unit`

// systems has a row for every CRS on Earth: those with another projection too, as their unit is still of use.
func (db *database) systems() [][]string {
	table := [][]string{{
		"# code", "name", "datum", "degrees or metres in a unit", "area of use",
		"method, or well-known text, or = and a code", "parameters",
	}}
	for _, r := range db.rows(`SELECT o.auth_name || ':' || o.code AS id, o.name,
		o.datum_auth_name || ':' || o.datum_code AS datum, ` + unitOfAxes + `, ` +
		areaOf("geodetic_crs") + ` FROM geodetic_crs o
		JOIN (` + earthDatums + `) d ON d.id = o.datum_auth_name || ':' || o.datum_code
		WHERE o.type LIKE 'geographic%' AND o.auth_name IN ('EPSG', 'ESRI') ORDER BY o.auth_name, o.code`) {
		table = append(table, []string{
			r["id"], r["name"], r["datum"], brief(cmp.Or(number(db.units[r["unit"]])/degree, 1)), r["area"],
		})
	}
	for _, r := range db.rows(`SELECT o.auth_name || ':' || o.code AS id, o.name AS title, o.text_definition,
		d.id AS datum, c.*, ` + unitOfAxes + `, ` +
		areaOf("projected_crs") + ` FROM projected_crs o
		JOIN geodetic_crs g ON g.auth_name = o.geodetic_crs_auth_name AND g.code = o.geodetic_crs_code
		JOIN (` + earthDatums + `) d ON d.id = g.datum_auth_name || ':' || g.datum_code
		LEFT JOIN conversion c ON c.auth_name = o.conversion_auth_name AND c.code = o.conversion_code
		WHERE o.auth_name IN ('EPSG', 'ESRI') ORDER BY o.auth_name, o.code`) {
		row := []string{
			r["id"],
			r["title"],
			r["datum"],
			brief(number(db.units[r["unit"]])),
			r["area"],
			cmp.Or(r["text_definition"], r["method_name"]),
		}
		if method, known := methods[r["method_code"]]; known {
			row = append(row[:5], method, db.parametersOf(r))
		}
		table = append(table, row)
	}
	for _, r := range db.rows(`SELECT auth_name || ':' || code AS id,
		horiz_crs_auth_name || ':' || horiz_crs_code AS flat
		FROM compound_crs WHERE auth_name = 'EPSG' ORDER BY code`) {
		table = append(table, []string{r["id"], "", "", "", "", "=" + r["flat"]})
	}
	return table
}

func (db *database) parametersOf(r record) string {
	var given []string
	for i := 1; i <= 7; i++ {
		prefix := fmt.Sprint("param", i)
		name, v := parameters[r[prefix+"_code"]], db.measure(r, prefix+"_value", prefix+"_uom")
		if !slices.Contains([]string{"k", "x", "y"}, name) {
			v /= degree
		}
		if name != "" && (v != 0 || strings.HasPrefix(name, "s")) { // a parallel or skew of 0 differs from none
			given = append(given, name+"="+brief(v))
		}
	}
	return strings.Join(given, " ")
}

const earthDatums = `SELECT d.auth_name || ':' || d.code AS id, d.* FROM geodetic_datum d
	JOIN ellipsoid e ON e.auth_name = d.ellipsoid_auth_name AND e.code = d.ellipsoid_code
	WHERE e.celestial_body_code = 'EARTH' AND d.auth_name IN ('EPSG', 'ESRI')`

func (db *database) datums() [][]string {
	table := [][]string{{"# datum", "semi-major axis", "inverse flattening", "prime meridian", "names"}}
	for _, r := range db.rows(`SELECT d.id, d.name, e.semi_major_axis, e.semi_minor_axis, e.inv_flattening,
		e.uom_auth_name, e.uom_code,
		m.longitude, m.uom_auth_name AS angle_auth_name, m.uom_code AS angle_code,
		(SELECT GROUP_CONCAT(alt_name, '|') FROM alias_name a
			WHERE table_name = 'geodetic_datum' AND a.auth_name = d.auth_name AND a.code = d.code) AS others,
		(SELECT MIN(name) FROM geodetic_crs g
			WHERE datum_auth_name = d.auth_name AND datum_code = d.code AND type = 'geographic 2D') AS system
		FROM (` + earthDatums + `) d
		JOIN ellipsoid e ON e.auth_name = d.ellipsoid_auth_name AND e.code = d.ellipsoid_code
		JOIN prime_meridian m ON m.auth_name = d.prime_meridian_auth_name AND m.code = d.prime_meridian_code
		ORDER BY d.deprecated, d.auth_name, d.code`) {
		a, inverse := db.measure(r, "semi_major_axis", "uom"), number(r["inv_flattening"])
		if b := db.measure(r, "semi_minor_axis", "uom"); b != 0 && b != a {
			inverse = a / (a - b)
		}
		joined := strings.TrimSuffix(r["name"], " ensemble") + "|" + r["system"] + "|" + r["others"]
		names := strings.FieldsFunc(joined, func(c rune) bool { return c == '|' })
		table = append(table, []string{
			r["id"],
			brief(a),
			brief(inverse),
			brief(db.measure(r, "longitude", "angle") / degree),
			strings.Join(slices.Compact(names), "|"),
		})
	}
	return table
}
