package crs

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
)

// squash keeps a name's letters and digits, in lower case.
func squash(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// byWording turns lists of wordings, under their short names, into the short name of each wording.
func byWording(lists map[string]string) map[string]string {
	names := map[string]string{}
	for name, list := range lists {
		for wording := range strings.FieldsSeq(list) {
			names[wording] = name
		}
	}
	return names
}

var methodNames = byWording(map[string]string{
	"tm":      "transversemercator gausskruger transversemercatorcomplex transversemercator3d",
	"tmsouth": "transversemercatorsouthorientated",
	"albers":  "albers albersconicequalarea albersequalarea",
	"lcc": "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp " +
		"lambertconicconformal1sp lambertconicconformal2sp",
	"mercator":      "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb",
	"webmercator":   "mercatorauxiliarysphere popularvisualisationpseudomercator mercator1spspherical",
	"stereographic": "obliquestereographic doublestereographic",
	"hotine": "hotineobliquemercator hotineobliquemercatorvarianta hotineobliquemercatorazimuthnaturalorigin " +
		"rectifiedskeworthomorphicnaturalorigin",
	"hotinecentre": "obliquemercator hotineobliquemercatorvariantb hotineobliquemercatorazimuthcenter " +
		"rectifiedskeworthomorphiccenter",
	"swiss":       "swissobliquecylindrical swissobliquemercator",
	"krovak":      "krovak",
	"krovaknorth": "krovaknorthorientated",
	"laea":        "lambertazimuthalequalarea lambertazimuthalequalareaspherical",
})

var parameterNames = byWording(map[string]string{
	"lat": "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre",
	"lon": "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin longitudeoffalseorigin " +
		"longitudeofprojectioncentre",
	"sp1": "standardparallel1 latitudeof1ststandardparallel pseudostandardparallel1 " +
		"latitudeofpseudostandardparallel",
	"sp2":     "standardparallel2 latitudeof2ndstandardparallel",
	"azimuth": "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis",
	"skew":    "rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation",
	"k": "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre " +
		"scalefactoronpseudostandardparallel",
	"x": "falseeasting eastingatfalseorigin eastingatprojectioncentre",
	"y": "falsenorthing northingatfalseorigin northingatprojectioncentre",
})

var (
	geographicKeywords = []string{
		"GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS",
	}
	projectedKeywords = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	unitKeywords      = []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
)

// unit returns the metres or radians in the unit of a node, or of its first axis; 0 if it has none.
func (n *node) unit() float64 {
	return cmp.Or(n.child(unitKeywords...).number(1), n.child("AXIS").child(unitKeywords...).number(1))
}

// degreesIn gives exactly 1 for a degree, to however few digits its radians were written.
func degreesIn(radians float64) float64 {
	if radians == 0 || math.Abs(radians/degree-1) < 1e-5 {
		return 1
	}
	return radians / degree
}

// readWKT reads well-known text in the wording of Esri, of OGC or of its second version.
func readWKT(text string) (d definition, err error) {
	root, err := parseNodes(text)
	if err != nil {
		return d, err
	}
	source := root
	if bound := root.find("SOURCECRS"); bound.keyword != "" {
		source = bound
	}
	system := source.find(slices.Concat(projectedKeywords, geographicKeywords)...)
	base := source.find(geographicKeywords...)
	if d.datum = readDatum(root, base); !(d.datum.a > 6e6 && d.datum.a < 7e6) {
		local := source.children[0]
		return d, &UnplacedError{Name: local.name(), Metres: cmp.Or(local.unit(), 1)}
	}
	d.name, d.unit = strings.ReplaceAll(system.name(), "_", " "), degreesIn(base.unit())
	if row := rowOf(systemTable, system.code()); row != nil {
		d.area = parseArea(row[4])
	}
	if code, ok := strings.CutPrefix(system.code(), "EPSG:"); ok {
		d.code, _ = strconv.Atoi(code) // anything else is no code
	}
	if system != base {
		d.readProjection(system)
	}
	return d, nil
}

// readDatum takes the meridian as written, and the ellipsoid and the shift too if they are. Otherwise
// they are those of the datum's code or name.
func readDatum(root, base *node) datum {
	written := base.child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF")
	var ofBase string
	if row := rowOf(systemTable, base.code()); row != nil {
		ofBase = row[2]
	}
	codes := datumCodes()
	d := datumByCode(cmp.Or(ofBase, codes[datumName(written.name())], codes[datumName(base.name())], written.code()))
	shape, meridian := written.child("SPHEROID", "ELLIPSOID"), base.child("PRIMEM")
	if shape.keyword != "" {
		d.ellipsoid = flattened(shape.number(1)*cmp.Or(shape.unit(), 1), shape.number(2))
	}
	// The first version has it in degrees or grads, as each program saw fit.
	if stated := meridian.number(1) * degreesIn(meridian.unit()); math.Abs(stated*0.9-d.meridian) > 1e-6 {
		d.meridian = stated
	}
	if by := ownShift(root); by != [7]float64{} {
		own := newShift("the shift in its definition", 0, area{}, by)
		alike := func(s shift) bool { return floats.EqualApprox(s.move[:], own.move[:], 1e-4) }
		if i := slices.IndexFunc(d.shifts, alike); i >= 0 {
			own.name, own.accuracy = d.shifts[i].name, d.shifts[i].accuracy
		}
		d.shifts = []shift{own}
	}
	return d
}

// ownShift returns the numbers of a TOWGS84, or of the second version's equal of it.
func ownShift(root *node) (by [7]float64) {
	for i := range by {
		by[i] = root.find("TOWGS84").number(i)
	}
	abridged := root.find("ABRIDGEDTRANSFORMATION")
	for _, p := range abridged.children {
		switch i := slices.Index(shiftParameters, squash(p.name())); {
		case i == 6:
			by[i] = (p.number(1) - 1) * 1e6
		case i >= 3 && strings.HasPrefix(squash(abridged.child("METHOD").name()), "coordinateframe"):
			by[i] = -p.number(1)
		case i >= 0:
			by[i] = p.number(1)
		}
	}
	return by
}

var shiftParameters = strings.Fields("xaxistranslation yaxistranslation zaxistranslation " +
	"xaxisrotation yaxisrotation zaxisrotation scaledifference")

// readProjection needs the unit of angles in d.unit, and leaves that of lengths there.
func (d *definition) readProjection(system *node) {
	angle := d.unit
	d.unit, d.parameters = cmp.Or(system.unit(), 1), map[string]float64{}
	for _, p := range slices.Concat(system.children, system.child("CONVERSION").children) {
		switch name := parameterNames[squash(p.name())]; {
		case p.keyword != "PARAMETER" || name == "":
		case name == "k":
			d.parameters[name] = p.number(1) * cmp.Or(p.unit(), 1)
		case name == "x" || name == "y":
			d.parameters[name] = p.number(1) * cmp.Or(p.unit(), d.unit)
		case p.unit() != 0:
			d.parameters[name] = p.number(1) * degreesIn(p.unit())
		default:
			d.parameters[name] = p.number(1) * angle
		}
	}
	method, name := system.find("PROJECTION", "METHOD").name(), squash(d.name)
	switch d.method = cmp.Or(methodNames[squash(method)], method, "none"); {
	case d.method == "mercator" && webName.MatchString(name):
		d.method = "webmercator"
	case d.method == "krovak" && (d.parameters["skew"] != 0 || system.keyword == "PROJCS" && facesEast(system)):
		d.method = "krovaknorth"
	}
}

// webName is that of a Mercator which is the web's, whatever its method is called.
var webName = regexp.MustCompile(`pseudo|webmercator|google`)

// facesEast reports whether the first axis is said to run east.
func facesEast(system *node) bool {
	axis := system.child("AXIS")
	eastFirst := len(axis.values) > 1 && strings.EqualFold(axis.values[1], "east")
	return eastFirst || strings.Contains(squash(system.name()), "eastnorth")
}
