package layer

import (
	"bytes"
	"encoding/binary"
	"os"
	"strings"
	"testing"
)

func TestTooManyPolygonsAreRefusedBeforeTheyAreRead(t *testing.T) {
	// None of these polygons could be read, so any other error means that one was tried.
	text := "[" + strings.Repeat(`{"type":"Polygon"},`, maxPolygons) + `{"geometry":{"type":"MultiPolygon"}}]`
	_, fromText := Parse(t.Context(), "many", []byte(text))

	shapes := append(make([]byte, 100), bytes.Repeat([]byte{0, 0, 0, 1, 0, 0, 0, 2, shapePolygon, 0, 0, 0}, maxPolygons+1)...)
	binary.BigEndian.PutUint32(shapes, 9994)
	binary.BigEndian.PutUint32(shapes[24:], uint32(len(shapes)/2))
	_, fromShapes := parseShapes(t.Context(), shapes, nil)

	_, fromEsri := Parse(t.Context(), "many", []byte(`{"fields":[],"features":[`+strings.Repeat(`{"geometry":{"rings":1}},`, maxPolygons)+`{"geometry":{"rings":1}}]}`))

	flat, _ := os.ReadFile(convert(t, "s.fgb", "-where", "age = 80", "-lco", "SPATIAL_INDEX=NO"))
	_, fromFlat := parseFlatGeobuf(t.Context(), append(flat, make([]byte, 4*maxPolygons)...))

	table, index := geodatabaseFiles(t)
	index = append(index[:16], bytes.Repeat([]byte{1, 0, 0, 0, 0}, 1024*1000)...)
	binary.LittleEndian.PutUint32(index[4:], 1000)
	fromDatabase := new(Layer).parseGDBTable(t.Context(), table, append(index, make([]byte, 16)...))

	for _, err := range []error{fromText, fromShapes, fromEsri, fromFlat, fromDatabase} {
		if err == nil || !strings.Contains(err.Error(), "limit of 1,000,000") {
			t.Errorf("got %v, want the limit named", err)
		}
	}
}
