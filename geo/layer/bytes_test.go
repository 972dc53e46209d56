package layer

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/internal/testkit/testenv"
)

// These are made byte by byte, for the forms and the damage that GDAL does not write.

// laidOut lays out whole numbers in four bytes, other numbers in eight, and text as it is.
func laidOut(values ...any) (data []byte) {
	for _, v := range values {
		switch v := v.(type) {
		case int:
			data = binary.LittleEndian.AppendUint32(data, uint32(v))
		case float64:
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
		case string:
			data = append(data, v...)
		}
	}
	return data
}

func shown(f Feature, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(f.Geometry, f.Z)
}

func TestEachTypeOfShapeIsReadOrRefused(t *testing.T) {
	box, span := strings.Repeat("\x00", 32), strings.Repeat("\x00", 16)
	for want, records := range map[string][][]byte{
		"<nil> []":  {laidOut(0), laidOut(1, math.NaN(), 0.0)},
		"[1 2] []":  {laidOut(1, 1.0, 2.0), laidOut(21, 1.0, 2.0, 9.0)},
		"[1 2] [3]": {laidOut(11, 1.0, 2.0, 3.0)},
		"[[1 2] [3 4]] [5 6]": {
			laidOut(18, box, 2, 1.0, 2.0, 3.0, 4.0, span, 5.0, 6.0),
			laidOut(13, box, 1, 2, 0, 1.0, 2.0, 3.0, 4.0, span, 5.0, 6.0),
		},
		"[[[1 2]] [[3 4]]] []":    {laidOut(3, box, 2, 2, 0, 1, 1.0, 2.0, 3.0, 4.0)},
		"is not a point, line or": {laidOut(31, 1.0, 2.0), laidOut(38, box, 0), laidOut(33, box, 0, 0), laidOut(2)},
		"shorter than its own counts": {
			laidOut(1, 1.0), laidOut(11, 1.0, 2.0), laidOut(18, box, 2, 1.0, 2.0, 3.0, 4.0, span, 5.0),
		},
		"its parts are out of order": {
			laidOut(3, box, 1, 1, 1, 1.0, 2.0), laidOut(3, box, 2, 1, 0, 2, 1.0, 2.0),
			laidOut(3, box, 3, 1, 0, 1, 0, 1.0, 2.0),
		},
		errNotFinite.Error(): {laidOut(1, 1.0, math.Inf(1))},
	} {
		for _, record := range records {
			if got := shown(parseShape(record)); !strings.Contains(got, want) {
				t.Errorf("%x gives %s, want %s", record, got, want)
			}
		}
	}
}

func TestAShapefilesIndexIsFollowedOnlyWhereItFits(t *testing.T) {
	big := func(values ...int) (data []byte) {
		for _, v := range values {
			data = binary.BigEndian.AppendUint32(data, uint32(v))
		}
		return data
	}
	head := func(size int) []byte { return slices.Concat(big(9994, 0, 0, 0, 0, 0, size/2), make([]byte, 72)) }
	points := func(size, second int) []byte {
		return slices.Concat(head(size), big(1, 10), laidOut(1, 1.0, 1.0), big(2, second), laidOut(1, 2.0, 2.0))
	}
	for _, c := range []struct {
		data, entries []byte
		want          string
	}{
		{points(156, 10), big(64, 10, 50, 10), "[2 2][1 1]"}, {points(156, 10), big(64, 10, 50, 11), "[1 1][2 2]"},
		{points(156, 10), big(2, 0), "[1 1][2 2]"}, {points(156, 10), big(77, 10), "[1 1][2 2]"},
		{points(128, 10), nil, "[1 1]"},
		{points(156, 11), nil, "shape 2: it is shorter"}, {points(156, 1), nil, "shape 2: it is shorter"},
		{points(158, 10), nil, "it has 156 bytes and should have 158"}, {points(98, 10), nil, "should have 98"},
		{points(156, 10)[:99], nil, "not a shapefile"}, {points(156, 10)[1:], nil, "not a shapefile"},
	} {
		index := c.entries
		if index != nil {
			index = append(head(0), index...)
		}
		features, err := parseShapes(t.Context(), c.data, index)
		got := ""
		for _, f := range features {
			got += fmt.Sprint(f.Geometry)
		}
		if got != c.want && !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %s and %v, want %s", got, err, c.want)
		}
	}
}

func TestDBaseCellsAndDamage(t *testing.T) {
	for cell, want := range map[string]string{
		"C a ": `" a"`, "N 12345678901234567890": "12345678901234567890", "N 1.50": "1.5", "F1e3": "1e3", "N007": "7",
		"N***": "null", "Nx": `"x"`,
		"D20240229": `"2024-02-29"`, "D00000000": "null", "D2024": `"2024"`, "C00000000": `"00000000"`, "Ly": "true",
		"LF": "false", "L?": "null",
		"I\xfe\xff\xff\xff": "-2", "I12": `"12"`,
	} {
		testenv.Prints(t, dbfField{kind: cell[0]}.value([]byte(cell[1:]), func(b []byte) string { return string(b) }),
			want)
	}
	read := func(count int, field, rows string) string {
		types := map[string]Type{}
		data := laidOut(3, count, "\x41\x00\x03\x00", strings.Repeat("\x00", 20), "age\x00\x00\x00\x00\x00\x00\x00\x00",
			field, strings.Repeat("\x00", 14), "\r", rows)
		records, err := parseDBF(data, "", types)
		return fmt.Sprint(records, types["age"] == Real, types["age"] == Integer, err)
	}
	testenv.Prints(t, read(2, "N....\x02\x00", " 12*34"), "[{[{age 12}] false} {[{age 34}] true}] false true <nil>")
	testenv.Prints(t, read(1, "N....\x02\x01", " .5"), "[{[{age 0.5}] false}] true false <nil>")
	testenv.Prints(t, read(1, "C....\x02\x01", " .5"), `[{[{age ".5"}] false}] false false <nil>`)
	testenv.Prints(t, read(3, "N....\x02\x00", " 12*34"),
		"[] false false it is cut short: 3 rows need 74 bytes, and it has 71")
	for _, field := range []string{"N....\x03\x00", "N....\x00\x00"} {
		testenv.Prints(t, read(1, field, " 12"), `[] false false the field "age" does not fit in a row`)
	}
}

func TestFlatGeobufValuesAndItsIndex(t *testing.T) {
	for kind, want := range []string{
		"-1", "255", "true", "-1", "65535", "-1", "4294967295", "-1", "18446744073709551615",
	} {
		c := cursor{data: laidOut(-1, -1)}
		testenv.Prints(t, c.flatValue(byte(kind)), want)
	}
	for kind, want := range map[byte]string{10: "2.5", 11: `"hi"`, 14: `"aGk="`, 15: "null"} {
		c := cursor{data: map[bool][]byte{true: laidOut(2.5), false: laidOut(2, "hi")}[kind == 10]}
		testenv.Prints(t, fmt.Sprint(c.flatValue(kind), " ", c.err == nil), fmt.Sprint(want, " ", kind != 15))
	}
	for sizes, nodes := range map[[2]int]int{
		{0, 16}: 0, {5, 0}: 0, {1, 16}: 2, {16, 16}: 17, {17, 16}: 20, {9, 2}: 20,
	} {
		testenv.Prints(t, indexSize(sizes[0], sizes[1]), fmt.Sprint(40*nodes))
	}
}

func TestCurvesKeepToTheirShapeAndClimbEvenly(t *testing.T) {
	from, centre := orb.Point{13, 24}, orb.Point{10, 20}
	for _, c := range []struct {
		curve
		to      orb.Point
		degrees float64
	}{
		{about(centre, true), orb.Point{6, 23}, 90}, {about(centre, false), orb.Point{6, 23}, 270},
		{through(orb.Point{10, 25}), orb.Point{6, 23}, 90}, {through(orb.Point{10, 15}), orb.Point{6, 23}, 270},
		{through(orb.Point{15, 20}), orb.Point{13, 16}, 106.26}, {through(orb.Point{7, 16}), from, 360},
	} {
		var path trace
		source := trace{[]orb.Point{from, c.to}, []float64{100, 190}}
		path.follow(source, 0, nil)
		path.follow(source, 1, c.curve)
		for i, p := range path.points {
			if math.Abs(planar.Distance(p, centre)-5) > 1e-9 ||
				math.Abs(path.z[i]-100-90*float64(i)/float64(len(path.z)-1)) > 1e-9 {
				t.Fatalf("%g°: point %d is %v, at a height of %g", c.degrees, i, p, path.z[i])
			}
		}
		if got := planar.Length(orb.LineString(path.points)) / 5 * 180 / math.Pi; math.Abs(got/c.degrees-1) > 1e-4 {
			t.Errorf("an arc of %g° has %g°", c.degrees, got)
		}
	}
	sin, cos := math.Sincos(0.5)
	tip, flank := orb.Point{10 + 4*cos, 20 + 4*sin}, orb.Point{10 - 2*sin, 20 + 2*cos}
	quarter := ellipse(centre, 0.5, 4, 0.5, true)(tip, flank)
	if middle := quarter[len(quarter)/2-1 : len(quarter)/2+1]; len(quarter) != 44 ||
		planar.Distance(orb.MultiPoint(middle).Bound().Center(),
			orb.Point{10 + (4*cos-2*sin)/math.Sqrt2, 20 + (4*sin+2*cos)/math.Sqrt2}) > 1e-3 {
		t.Errorf("a quarter of a turned ellipse is %v", quarter)
	}
	testenv.Prints(t, bezier(orb.Point{8, 16}, orb.Point{24, 8})(orb.Point{8, 8}, orb.Point{16, 0})[31], "[15 10]")
	testenv.Prints(t, through(orb.Point{1, 1})(orb.Point{0, 0}, orb.Point{2, 2}), "[[1 1]]")
}

func TestAGeodatabasesShapesAndCurves(t *testing.T) {
	table := &gdbTable{}
	for axis := range 3 {
		table.scale[axis], table.origin[axis] = 2, float64(10*(axis+1))
	}
	read := func(data []byte) (Feature, error) {
		var f Feature
		err := table.readGeometry(&cursor{data: data}, &f)
		return f, err
	}
	for want, data := range map[string]string{
		"[11 22] [33]": "\x09\x03\x05\x07", "<nil> []": "\x01\x00\x00",
		"[[11 18] [43 18]] []": "\x03\x02\x01....\x02\x44\x80\x01\x00",
	} {
		testenv.Prints(t, shown(read([]byte(data))), want)
	}
	if _, err := read([]byte{99}); err == nil {
		t.Error("a shape of type 99 is read")
	}
	// A line from 10, 20 to 20, 20 with one curve, and the way that its middle must lie.
	const line, centred, byWayOf = "\xb2\x80\x80\x80\x02\x02\x01\x01....\x00\x00\x14\x00\x00", 0, 0x80
	for want, curve := range map[string][]any{
		"[15 25]": {"\x01", 15.0, 20.0, centred}, "[15 15]": {"\x01", 15.0, 20.0, 0x8},
		"[15 22]": {"\x01", 15.0, 22.0, byWayOf},
		"[20 20]": {"\x01", 15.0, 22.0, byWayOf | 0x20}, "[15 23]": {"\x04", 10.0, 24.0, 20.0, 24.0},
		"[15 19]": {"\x05", 15.0, 20.0, 0.0, 5.0, 0.2, 0x800}, "[15 21]": {"\x05", 15.0, 20.0, 0.0, 5.0, 0.2, 0},
	} {
		f, err := read(append([]byte(line), laidOut(curve...)...))
		if err != nil {
			t.Fatal(want, err)
		}
		points := f.Geometry.(orb.LineString)
		testenv.Prints(t, fmt.Sprintf("%.0f", points[len(points)/2]), want)
	}
}

func TestAnArcKeepsToItsCircleAndIsTheSameFromEitherEnd(t *testing.T) {
	random, centre := rand.New(rand.NewPCG(1, 2)), orb.Point{30, -20}
	on := func(angle float64) orb.Point { return orb.Point{30 + 5*math.Cos(angle), -20 + 5*math.Sin(angle)} }
	for range 100 {
		start, sweep := 7*random.Float64(), (0.5+5*random.Float64())*float64(1-2*random.IntN(2))
		from, to, arc := on(start), on(start+sweep), through(on(start+sweep/3))
		points, back := arc(from, to), arc(to, from)
		length := planar.Length(slices.Concat(orb.LineString{from}, points, orb.LineString{to}))
		off := func(p orb.Point) bool { return math.Abs(planar.Distance(p, centre)-5) > 1e-9 }
		if slices.Reverse(back); !slices.Equal(points, back) || slices.ContainsFunc(points, off) ||
			math.Abs(length/5-math.Abs(sweep)) > 1e-3 {
			t.Fatalf("from %g by %g it is %g long: %v", start, sweep, length, points)
		}
	}
}
