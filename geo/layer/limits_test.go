package layer

import (
	"bytes"
	"encoding/binary"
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
	_, fromShapes := parseShapes(t.Context(), shapes)

	for _, err := range []error{fromText, fromShapes} {
		if err == nil || !strings.Contains(err.Error(), "limit of 1,000,000") {
			t.Errorf("got %v, want the limit named", err)
		}
	}
}
