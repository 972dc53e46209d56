package layer

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/crs"
)

// This file holds what places a GeoPackage's layers: their systems and their spatial indexes.

// A system is a CRS as a GeoPackage lists it. The zero value is the undefined one.
type system struct {
	name, organisation string
	code               int
	definition         string
}

// systemOf takes a CRS as a layer declares it. One that cannot be placed here is passed on, as a GIS may know it.
func systemOf(declared string) (s system) {
	c, err := crs.Parse(declared)
	if unplaced, ok := errors.AsType[*crs.UnplacedError](err); ok {
		s.name = unplaced.Name
	}
	if s.definition = declared; err == nil {
		s, declared = system{name: c.Name, definition: c.WKT()}, c.Definition
		if c.Code > 0 {
			declared = fmt.Sprint("EPSG:", c.Code)
		}
	}
	if m := authorityCode.FindStringSubmatch(declared); m != nil {
		s.organisation = strings.ToUpper(m[1])
		s.code, _ = strconv.Atoi(m[2]) // they are digits
	}
	if !strings.Contains(s.definition, "[") {
		s.definition = ""
	}
	return s
}

var authorityCode = regexp.MustCompile(`(?i)^[^[]*(EPSG|ESRI)\b[^[]*\b(\d{4,6})$`)

// declared returns the CRS of a layer that is read with this system.
func (s system) declared() string {
	if s.definition == "" && s.code > 0 {
		return fmt.Sprint(s.organisation, ":", s.code)
	}
	return s.definition
}

// system lists a CRS, and returns its id.
func (w *packageWriter) system(declared string) int {
	const undefined, firstOwn = -1, 1_000_000
	s := systemOf(declared)
	if s.declared() == "" {
		return undefined
	}
	if !slices.Contains(w.systems, s) {
		w.systems = append(w.systems, s)
	}
	id := cmp.Or(s.code, firstOwn+slices.Index(w.systems, s))
	w.run(`INSERT OR REPLACE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)`,
		cmp.Or(s.name, "unnamed"), id, cmp.Or(s.organisation, "NONE"), id, cmp.Or(s.definition, "undefined"))
	return id
}

// index gives a table its extent, its R-tree, and the triggers by which a GIS keeps that true.
func (w *packageWriter) index(table string, boxes []keyedBox) {
	tree := "rtree_" + table + "_" + shapeColumn
	w.run("CREATE VIRTUAL TABLE " + identifier(tree) + " USING rtree(id, minx, maxx, miny, maxy)")
	var all orb.Bound
	w.insert(tree, 5, len(boxes), func(i int, row []any) {
		b := boxes[i]
		if all = all.Union(b.Bound); i == 0 {
			all = b.Bound
		}
		copy(row, []any{b.key, b.Left(), b.Right(), b.Bottom(), b.Top()})
	})
	if len(boxes) > 0 {
		w.run(`UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?`,
			all.Left(), all.Bottom(), all.Right(), all.Top(), table)
	}
	w.run(`INSERT INTO gpkg_extensions VALUES
		(?, ?, 'gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')`,
		table, shapeColumn)
	const shaped, same = "(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))", "OLD.fid = NEW.fid"
	put := "INSERT OR REPLACE INTO " + identifier(tree) +
		" VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), ST_MinY(NEW.geom), ST_MaxY(NEW.geom));"
	drop := func(keys string) string { return "DELETE FROM " + identifier(tree) + " WHERE id IN (" + keys + ");" }
	for _, t := range []struct{ name, event, when, action string }{
		{"insert", "INSERT", shaped, put},
		{"update1", "UPDATE OF geom", same + " AND " + shaped, put},
		{"update2", "UPDATE OF geom", same + " AND NOT " + shaped, drop("OLD.fid")},
		{"update3", "UPDATE", "NOT " + same + " AND " + shaped, drop("OLD.fid") + put},
		{"update4", "UPDATE", "NOT " + same + " AND NOT " + shaped, drop("OLD.fid, NEW.fid")},
		{"delete", "DELETE", "OLD.geom NOT NULL", drop("OLD.fid")},
	} {
		w.run(fmt.Sprintf("CREATE TRIGGER %s AFTER %s ON %s WHEN %s BEGIN %s END",
			identifier(tree+"_"+t.name), t.event, identifier(table), t.when, t.action))
	}
}
