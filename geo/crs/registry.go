package crs

import (
	"cmp"
	_ "embed"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/paulmach/orb"
)

//go:generate go run ./generate

var (
	//go:embed registry/systems.tsv
	systemTable string
	//go:embed registry/datums.tsv
	datumTable string
	//go:embed registry/shifts.tsv
	shiftTable string
)

// rowsOf yields the cells of a table's rows that begin with a text, padded with empty ones.
func rowsOf(table, start string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for at := strings.Index(table, "\n"+start); at >= 0; at = strings.Index(table, "\n"+start) {
			end := at + 1 + strings.IndexByte(table[at+1:], '\n')
			if !yield(strings.Split(table[at+1:end]+"\t\t\t", "\t")) {
				return
			}
			table = table[end:]
		}
	}
}

// rowOf returns the row with a code, or nil.
func rowOf(table, code string) []string {
	for row := range rowsOf(table, code+"\t") {
		return row
	}
	return nil
}

// figure reads one of the tables' numbers, which the tests check.
func figure(text string) float64 {
	v, _ := strconv.ParseFloat(text, 64)
	return v
}

// An area is a box of degrees, whose west is the greater if it crosses 180°. The zero value is everywhere.
type area struct{ west, south, east, north float64 }

func parseArea(text string) (a area) {
	if sides := strings.Fields(text); len(sides) == 4 {
		a = area{figure(sides[0]), figure(sides[1]), figure(sides[2]), figure(sides[3])}
	}
	return a
}

func (a area) width() float64 {
	if a.east < a.west {
		return a.east - a.west + 360
	}
	return a.east - a.west
}

func (a area) centre() orb.Point {
	return orb.Point{wrap(a.west + a.width()/2), (a.south + a.north) / 2}
}

// beyond returns the degrees by which a place lies outside.
func (a area) beyond(p orb.Point) float64 {
	if a == (area{}) {
		return 0
	}
	return max(math.Abs(wrap(p[0]-a.centre()[0]))-a.width()/2, a.south-p[1], p[1]-a.north, 0)
}

// webMercator holds the older codes of EPSG:3857, which other programs no longer know under that authority.
var webMercator = map[int]bool{900913: true, 102100: true, 102113: true, 3785: true}

// byCode returns the CRS with a code. Files often give Esri's codes as EPSG's, and the two do not overlap.
func byCode(code int) (*CRS, error) {
	if webMercator[code] {
		code = 3857
	}
	row := rowOf(systemTable, fmt.Sprint("EPSG:", code))
	if row == nil {
		row = rowOf(systemTable, fmt.Sprint("ESRI:", code))
	}
	if row == nil {
		return nil, fmt.Errorf("there is no EPSG or Esri code %d in the built-in table", code)
	}
	if flat, compound := strings.CutPrefix(row[5], "="); compound {
		return Parse(flat)
	}
	d, err := definitionIn(row)
	if err != nil {
		return nil, err
	}
	return d.build(row[0])
}

// definitionIn reads a row of the table of systems.
func definitionIn(row []string) (d definition, err error) {
	d = definition{name: row[1], unit: figure(row[3]), method: row[5], parameters: map[string]float64{}}
	if strings.Contains(d.method, "[") {
		if d, err = readWKT(d.method); err != nil {
			return d, err
		}
	}
	d.name, d.area, d.datum = strings.ReplaceAll(row[1], "_", " "), parseArea(row[4]), datumByCode(row[2])
	for parameter := range strings.FieldsSeq(row[6]) {
		name, value, _ := strings.Cut(parameter, "=")
		d.parameters[name] = figure(value)
	}
	if code, ok := strings.CutPrefix(row[0], "EPSG:"); ok {
		d.code = int(figure(code))
	}
	return d, nil
}

// datumByCode returns a datum of the registry, or one with no ellipsoid.
func datumByCode(code string) (d datum) {
	row := rowOf(datumTable, code)
	if row == nil {
		return d
	}
	d.ellipsoid, d.meridian = flattened(figure(row[1]), figure(row[2])), figure(row[3])
	for row := range rowsOf(shiftTable, code+"\t") {
		var by [7]float64
		for i, text := range strings.Fields(row[4]) {
			by[i] = figure(text)
		}
		name := strings.ReplaceAll(row[1], "_", " ")
		d.shifts = append(d.shifts, newShift(name, figure(row[2]), parseArea(row[3]), by))
	}
	return d
}

// datumName reduces a datum's name to what is alike in every program's wording.
func datumName(name string) string {
	return strings.TrimSuffix(squash(strings.TrimPrefix(strings.TrimPrefix(name, "D_"), "GCS_")), "ensemble")
}

// datumCodes gives the code for each name.
// EPSG's own names come before their other wordings, and those before Esri's datums.
var datumCodes = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	add := func(authority string, most int) {
		for row := range rowsOf(datumTable, authority) {
			names := strings.Split(row[4], "|")
			for _, name := range names[:min(most, len(names))] {
				codes[datumName(name)] = cmp.Or(codes[datumName(name)], row[0])
			}
		}
	}
	add("EPSG", 1)
	add("E", math.MaxInt)
	delete(codes, "")
	return codes
})
