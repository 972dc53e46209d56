package raster

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"greenup/geo/crs"
)

// The keys that say what a raster's coordinates mean.
const (
	keyModel         = 1024
	keyRasterType    = 1025
	keyCitation      = 1026
	keyGeographic    = 2048
	keyDatum         = 2050
	keyEllipsoid     = 2056
	keySemiMajor     = 2057
	keySemiMinor     = 2058
	keyFlattening    = 2059
	keyMeridian      = 2061
	keyToWGS84       = 2062
	keyProjected     = 3072
	keyProjectedName = 3073
	keyProjection    = 3074
	keyMethod        = 3075
	keyUnit          = 3076
	keyUnitSize      = 3077
	keyFirstParallel = 3078
	keyVertical      = 4096
	keyVerticalUnit  = 4099
)

const foot, surveyFoot = 0.3048, 1200.0 / 3937

var unitsByCode = map[int]float64{
	9001: 1, 9002: foot, 9003: surveyFoot, 9005: 0.3047972654, 9036: 1000, 9098: 0.201168, 1033: 0.01,
}

// methods and parameters have the names of well-known text.
var (
	methods = map[int]string{
		1: "Transverse_Mercator", 3: "Hotine_Oblique_Mercator", 7: "Mercator_1SP", 8: "Lambert_Conformal_Conic_2SP",
		9: "Lambert_Conformal_Conic_1SP", 10: "Lambert_Azimuthal_Equal_Area", 11: "Albers_Conic_Equal_Area",
		12: "Azimuthal_Equidistant", 13: "Equidistant_Conic", 14: "Stereographic", 15: "Polar_Stereographic",
		16: "Oblique_Stereographic", 17: "Equirectangular", 18: "Cassini_Soldner", 22: "Polyconic", 24: "Sinusoidal",
		26: "New_Zealand_Map_Grid", 27: "Transverse_Mercator_South_Orientated", 9815: "Oblique_Mercator",
	}
	parameters = []struct {
		name string
		keys []int // any of which may hold it
	}{
		{"standard_parallel_1", []int{keyFirstParallel}}, {"standard_parallel_2", []int{3079}},
		{"central_meridian", []int{3080, 3084, 3088}}, {"latitude_of_origin", []int{3081, 3085, 3089}},
		{"false_easting", []int{3082, 3086, 3090}}, {"false_northing", []int{3083, 3087, 3091}},
		{"scale_factor", []int{3092, 3093}}, {"azimuth", []int{3094}}, {"rectified_grid_angle", []int{3096}},
	}
	// ellipsoids has the semi-major axis and inverse flattening of those that files give by code alone.
	ellipsoids = map[int][2]float64{
		7001: {6377563.396, 299.3249646}, 7004: {6377397.155, 299.1528128}, 7008: {6378206.4, 294.9786982},
		7019: {6378137, 298.257222101}, 7022: {6378388, 297}, 7030: {6378137, 298.257223563},
	}
)

type geoKeys struct {
	numbers map[int][]float64
	texts   map[int]string
}

func readGeoKeys(d directory) geoKeys {
	keys := geoKeys{map[int][]float64{}, map[int]string{}}
	list, numbers, texts := d[tagGeoKeys], d[tagGeoNumbers], d[tagGeoTexts].data
	for i := 4; i+4 <= min(list.len(), 4*maxFields); i += 4 {
		key, count, value := int(list.at(i)), int(uint16(list.at(i+2))), int(uint16(list.at(i+3)))
		switch tag(list.at(i + 1)) {
		case 0:
			keys.numbers[key] = []float64{float64(value)}
		case tagGeoNumbers:
			for n := value; n < min(value+min(count, 7), numbers.len()); n++ {
				keys.numbers[key] = append(keys.numbers[key], numbers.number(n))
			}
		case tagGeoTexts:
			text := texts[min(value, len(texts)):min(value+count, len(texts))]
			keys.texts[key] = strings.TrimRight(string(text), "|\x00")
		}
	}
	return keys
}

func (k geoKeys) number(key int) float64 { return cmp.Or(k.numbers[key]...) }

// code returns a key's code, or 0 if it is absent or left to other keys to define.
func (k geoKeys) code(key int) int {
	const userDefined = 32767
	if code := int(k.number(key)); code != userDefined {
		return code
	}
	return 0
}

// system returns the CRS as text, and the number of its units in one of the raster's.
func (k geoKeys) system() (text string, factor float64) {
	const geographic = 2
	unit := cmp.Or(unitsByCode[k.code(keyUnit)], k.number(keyUnitSize))
	_, esri, _ := strings.Cut(k.texts[keyProjectedName], "ESRI PE String = ")
	switch flat := k.code(keyModel) != geographic; {
	case flat && k.code(keyProjected) != 0:
		text = fmt.Sprint("EPSG:", k.code(keyProjected))
		if c, err := crs.Parse(text); err == nil && unit > 0 {
			if own, _ := c.Metres(); own > 0 && (unit/own > 1.01 || own/unit > 1.01) {
				return text, unit / own
			}
		}
		return text, 1
	case esri != "":
		return esri, 1
	case flat && k.code(keyMethod)+k.code(keyProjection) != 0:
		return k.projected(cmp.Or(unit, 1)), 1
	case flat && k.code(keyModel) != 0:
		return "", 1
	case k.code(keyGeographic) != 0:
		return fmt.Sprint("EPSG:", k.code(keyGeographic)), 1
	case !flat:
		return k.geographic(), 1
	}
	return "", 1
}

func authority(code int) string {
	if code == 0 {
		return ""
	}
	return fmt.Sprintf(`,AUTHORITY["EPSG","%d"]`, code)
}

func (k geoKeys) geographic() string {
	shape, datum := ellipsoids[k.code(keyEllipsoid)], ""
	if major, minor := k.number(keySemiMajor), k.number(keySemiMinor); major > 0 {
		if shape = [2]float64{major, k.number(keyFlattening)}; minor > 0 && minor < major {
			shape[1] = major / (major - minor)
		}
	}
	if shape[0] == 0 && k.code(keyGeographic)+k.code(keyDatum) == 0 {
		shape = ellipsoids[7030]
	}
	if shape[0] > 0 {
		datum = fmt.Sprintf(`,SPHEROID["",%v,%v]`, shape[0], shape[1])
	}
	if shift := k.numbers[keyToWGS84]; shift != nil {
		datum += ",TOWGS84" + strings.ReplaceAll(fmt.Sprint(shift), " ", ",")
	}
	return fmt.Sprintf(`GEOGCS["",DATUM[""%s%s],PRIMEM["",%v],UNIT["degree",0.0174532925199433]%s]`,
		datum, authority(k.code(keyDatum)), k.number(keyMeridian), authority(k.code(keyGeographic)))
}

func (k geoKeys) projected(unit float64) string {
	method, given := k.code(keyMethod), k.numbers
	if code := k.code(keyProjection); method == 0 && code > 16000 && code <= 16160 && code%100 <= 60 { // a UTM zone
		south := float64(code / 100 % 10)
		method, given = 1, map[int][]float64{
			3080: {float64(code%100*6 - 183)}, 3082: {5e5 / unit}, 3083: {south * 1e7 / unit}, 3092: {0.9996},
		}
	}
	name, _, _ := strings.Cut(cmp.Or(k.texts[keyProjectedName], k.texts[keyCitation], "the raster's CRS"), "|")
	text := fmt.Sprintf(`PROJCS["%s",%s,PROJECTION["%s"]`,
		strings.Join(strings.Fields(strings.ReplaceAll(name, `"`, "")), " "),
		k.geographic(), cmp.Or(methods[method], fmt.Sprint("number ", cmp.Or(method, k.code(keyProjection)))))
	for _, p := range parameters {
		var values []float64
		for _, key := range p.keys {
			values = append(values, given[key]...)
		}
		if values != nil {
			text += fmt.Sprintf(`,PARAMETER["%s",%v]`, p.name, cmp.Or(values...))
		}
	}
	return text + fmt.Sprintf(`,UNIT["",%v]]`, unit)
}

// verticalUnit returns the metres in a unit of elevation, or 0.
func (k geoKeys) verticalUnit() float64 {
	switch code := k.code(keyVertical); {
	case k.code(keyVerticalUnit) != 0:
		return unitsByCode[k.code(keyVerticalUnit)]
	case slices.Contains([]int{5702, 6360, 8052}, code):
		return surveyFoot
	case slices.Contains([]int{5754, 8050, 8228}, code):
		return foot
	case slices.Contains([]int{3855, 5703, 5713, 5773, 6647}, code):
		return 1
	}
	return 0
}
