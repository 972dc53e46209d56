package layer

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"greenup/internal/codepage"
)

// The types of a geodatabase's fields.
const (
	gdbShort = iota
	gdbInteger
	gdbSingle
	gdbDouble
	gdbText
	gdbMoment
	gdbObjectID
	gdbGeometry
	gdbBinary
	gdbRaster
	gdbGUID
	gdbGlobalID
	gdbXML
	gdbLong
	gdbDate
	gdbTime
	gdbZonedMoment
)

var errRaster = errors.New("it is a raster")

type gdbField struct {
	name     string
	kind     int
	nullable bool
}

// A gdbTable is what a .gdbtable file says of its rows.
type gdbTable struct {
	fields          []gdbField
	nullable        int
	wide, polygonal bool // its text is UTF-16; it holds polygons
	crs             string
	origin, scale   [3]float64 // coordinates are stored as whole steps
}

func wideText(data []byte) string {
	return string(utf16.Decode(each(len(data)/2, func(i int) uint16 {
		return uint16(data[2*i]) | uint16(data[2*i+1])<<8
	})))
}

func parseGDBHeader(data []byte) (*gdbTable, error) {
	const polygons, narrowFlag, zFlag, mFlag, nullableFlag, defaultFlag = 4, 1 << 8, 1 << 31, 1 << 30, 1, 4
	c := cursor{data: data}
	if version := c.whole(4); version != 3 && version != 4 {
		return nil, errors.New("it is no geodatabase table of a known version")
	}
	c.take(28)
	c.take(c.whole(8) - 40)
	c.take(8)
	flags := c.bits(4)
	t := &gdbTable{wide: flags&narrowFlag == 0, polygonal: flags&0xff == polygons}
	for count := c.whole(2); count > 0 && c.err == nil; count-- {
		f := gdbField{name: wideText(c.take(2 * c.whole(1)))}
		c.take(2 * c.whole(1)) // its alias
		if f.kind = c.whole(1); f.kind == gdbText {
			c.take(3) // its width has four bytes
		}
		c.take(1)
		own, standard := c.whole(1), 0
		switch f.kind {
		case gdbObjectID, gdbBinary, gdbGUID, gdbGlobalID, gdbXML:
		case gdbRaster:
			return nil, errRaster
		case gdbGeometry:
			t.readGrid(&c, flags&zFlag != 0, flags&mFlag != 0)
		case gdbText:
			standard = c.fits(c.uvarint(), 1)
		default:
			if standard = c.whole(1); f.kind > gdbZonedMoment {
				c.fail(fmt.Errorf("the field %q is of an unknown type", f.name))
			}
		}
		if own&defaultFlag != 0 {
			c.take(standard)
		}
		if f.nullable = own&nullableFlag != 0 && f.kind != gdbObjectID; f.nullable {
			t.nullable++
		}
		t.fields = append(t.fields, f)
	}
	return t, c.err
}

// readGrid reads the description of the geometry field.
func (t *gdbTable) readGrid(c *cursor, layerZ, layerM bool) {
	if text := wideText(c.take(c.whole(2))); strings.Contains(text, "[") { // an unknown CRS is a GUID
		t.crs = text
	}
	flags := c.whole(1)
	t.origin[0], t.origin[1], t.scale[0] = c.float(), c.float(), c.float()
	t.scale[1] = t.scale[0]
	unused := 5 // the tolerance and the extent
	if flags&2 != 0 {
		unused++
		c.take(16)
	}
	if flags&4 != 0 {
		unused++
		t.origin[2], t.scale[2] = c.float(), c.float()
	}
	for _, has := range []bool{layerZ, layerM} {
		if has {
			unused += 2
		}
	}
	c.take(8*unused + 1)
	c.take(8 * c.whole(4)) // the sizes of its spatial index
}

func (t *gdbTable) feature(c *cursor, id int) (f Feature, err error) {
	f.ID, f.Properties = Value(strconv.Itoa(id)), make(Properties, 0, len(t.fields))
	nulls, nullable := c.take((t.nullable+7)/8), 0
	for i := 0; i < len(t.fields) && c.err == nil; i++ {
		field, null := t.fields[i], false
		if field.nullable {
			null, nullable = nulls[nullable/8]>>(nullable%8)&1 != 0, nullable+1
		}
		switch {
		case field.kind == gdbObjectID:
			f.Properties = append(f.Properties, Property{field.name, f.ID})
		case field.kind != gdbGeometry && null:
			f.Properties = append(f.Properties, Property{field.name, Null})
		case field.kind != gdbGeometry:
			f.Properties = append(f.Properties, Property{field.name, t.value(c, field.kind)})
		case !null:
			err = t.readGeometry(&cursor{data: c.sized()}, &f)
		}
	}
	return f, cmp.Or(c.err, err)
}

// sized takes bytes that follow their count.
func (c *cursor) sized() []byte { return c.take(c.fits(c.uvarint(), 1)) }

func (t *gdbTable) value(c *cursor, kind int) Value {
	switch kind {
	case gdbShort, gdbInteger, gdbLong:
		return Value(strconv.FormatInt(c.signed([...]int{gdbShort: 2, gdbInteger: 4, gdbLong: 8}[kind]), 10))
	case gdbSingle:
		return c.single()
	case gdbDouble:
		return Number(c.float())
	case gdbText, gdbXML:
		if t.wide && kind == gdbText {
			return String(wideText(c.sized()))
		}
		return String(codepage.Guess(c.sized()))
	case gdbBinary:
		return String(base64.StdEncoding.EncodeToString(c.sized()))
	case gdbGUID, gdbGlobalID:
		return String(fmt.Sprintf("{%08X-%04X-%04X-%X-%X}", c.bits(4), c.bits(2), c.bits(2), c.take(2), c.take(6)))
	}
	const daysBefore1970 = 25569
	days := c.float()
	when := time.Unix(int64(math.Round((days-daysBefore1970)*86400)), 0)
	if kind == gdbZonedMoment {
		c.take(2)
	}
	switch {
	case !(math.Abs(days) < 1e7):
		return Null
	case kind == gdbTime:
		return String(when.UTC().Format(time.TimeOnly))
	}
	return moment(when)
}
