package crs

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// A wording is how OGC's well-known text names a method, and the parameters that it takes by their short names.
type wording struct {
	method, parameters, axes string
}

const (
	atOrigin  = "lat:latitude_of_origin lon:central_meridian "
	atCentre  = "lat:latitude_of_center lon:longitude_of_center "
	parallels = "sp1:standard_parallel_1 sp2:standard_parallel_2"
	scaled    = "k:scale_factor"
	skewed    = atCentre + "azimuth:azimuth skew:rectified_grid_angle " + scaled
	krovakOwn = atCentre + "azimuth:azimuth sp1:pseudo_standard_parallel_1 " + scaled
)

// wordings are by a method's short name, with a 2 after it for the variant that has a standard parallel.
var wordings = map[string]wording{
	"tm": {"Transverse_Mercator", atOrigin + scaled, ""},
	"tmsouth": {
		"Transverse_Mercator_South_Orientated", atOrigin + scaled, `,AXIS["Westing",WEST],AXIS["Southing",SOUTH]`,
	},
	"albers2":       {"Albers_Conic_Equal_Area", atCentre + parallels, ""},
	"lcc":           {"Lambert_Conformal_Conic_1SP", atOrigin + scaled, ""},
	"lcc2":          {"Lambert_Conformal_Conic_2SP", atOrigin + parallels, ""},
	"mercator":      {"Mercator_1SP", "lon:central_meridian " + scaled, ""},
	"mercator2":     {"Mercator_2SP", "sp1:standard_parallel_1 lon:central_meridian", ""},
	"webmercator":   {"Popular_Visualisation_Pseudo_Mercator", atOrigin, ""},
	"stereographic": {"Oblique_Stereographic", atOrigin + scaled, ""},
	"hotine":        {"Hotine_Oblique_Mercator", skewed, ""},
	"hotinecentre":  {"Hotine_Oblique_Mercator_Azimuth_Center", skewed, ""},
	"krovak2":       {"Krovak", krovakOwn, `,AXIS["Southing",SOUTH],AXIS["Westing",WEST]`},
	"krovaknorth2":  {"Krovak", krovakOwn, `,AXIS["Easting",EAST],AXIS["Northing",NORTH]`},
	"laea":          {"Lambert_Azimuthal_Equal_Area", atCentre, ""},
}

// WKT returns the CRS as well-known text: the text that it was read from, or else that of its code. It is "" if it
// has neither.
func (c *CRS) WKT() string {
	row := rowOf(systemTable, c.Definition)
	switch {
	case row == nil:
		return c.Definition
	case strings.Contains(row[5], "["):
		return row[5]
	}
	d, _ := definitionIn(row) // only well-known text can fail
	authority, code, _ := strings.Cut(row[0], ":")
	id := fmt.Sprintf(`,AUTHORITY["%s","%s"]`, authority, code)
	datum := rowOf(datumTable, row[2])
	names := strings.Split(datum[4], "|")
	geographic := func(name string, degrees float64, id string) string {
		authority, code, _ := strings.Cut(row[2], ":")
		return fmt.Sprintf(`GEOGCS[%s,DATUM[%s,SPHEROID["unnamed",%s,%s],AUTHORITY["%s","%s"]],`+
			`PRIMEM["%s",%s],UNIT["%s",%s]%s]`,
			quoted(name), quoted(strings.ReplaceAll(names[0], " ", "_")), datum[1], datum[2], authority, code,
			known(figure(datum[3]) == 0, "Greenwich"), datum[3],
			known(degrees == 1, "degree"), plain(degrees*degree), id)
	}
	if d.method == "" {
		return geographic(d.name, d.unit, id)
	}
	return fmt.Sprintf("PROJCS[%s,%s,%s%s]",
		quoted(d.name), geographic(names[min(1, len(names)-1)], 1, ""), d.projectionText(), id)
}

// projectionText words the method, its parameters, the unit and the axes.
func (d definition) projectionText() string {
	if d.method == "tm" && d.parameters["k"] < 0 { // Esri's way to face south
		d.method, d.parameters["k"] = "tmsouth", -d.parameters["k"]
	}
	w := wordings[d.method]
	if _, given := d.parameters["sp1"]; given {
		w = cmp.Or(wordings[d.method+"2"], w)
	}
	text := fmt.Sprintf(`PROJECTION["%s"]`, w.method)
	for parameter := range strings.FieldsSeq(w.parameters + " x:false_easting y:false_northing") {
		short, name, _ := strings.Cut(parameter, ":")
		value := d.parameters[short]
		switch short {
		case "k":
			value = cmp.Or(value, 1)
		case "x", "y":
			value /= d.unit
		}
		text += fmt.Sprintf(`,PARAMETER["%s",%s]`, name, plain(value))
	}
	return text + fmt.Sprintf(`,UNIT["%s",%s]%s`, known(d.unit == 1, "metre"), plain(d.unit), w.axes)
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func plain(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// known returns a name if it applies. The registry keeps no others, and readers go by the numbers.
func known(applies bool, name string) string {
	if applies {
		return name
	}
	return "unnamed"
}
