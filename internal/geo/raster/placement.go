package raster

import (
	"cmp"
	"encoding/xml"
	"errors"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"greenup/internal/textfile"
)

// A placement ties cells to coordinates. The zero value is none.
type placement struct {
	corner       orb.Point // of the first cell
	across, down orb.Point // from one column to the next, and from one row to the next
}

// FromCell returns the coordinates of a column and row. The first cell runs from 0 to 1 in both.
func (p placement) FromCell(c orb.Point) orb.Point {
	return orb.Point{p.corner[0] + c[0]*p.across[0] + c[1]*p.down[0], p.corner[1] + c[0]*p.across[1] + c[1]*p.down[1]}
}

// ToCell is the inverse of FromCell.
func (p placement) ToCell(at orb.Point) orb.Point {
	x, y, area := at[0]-p.corner[0], at[1]-p.corner[1], p.area()
	return orb.Point{(x*p.down[1] - y*p.down[0]) / area, (y*p.across[0] - x*p.across[1]) / area}
}

func (p placement) area() float64 { return p.across[0]*p.down[1] - p.across[1]*p.down[0] }

// place reads the transform and the CRS from the file's own fields.
func (r *Raster) place(d directory, keys geoKeys) {
	var unit float64
	r.CRS, unit = keys.system()
	point := func(x, y float64) orb.Point { return orb.Point{x * unit, y * unit} }
	switch m, size, tie := d[tagMatrix], d[tagCellSize], d[tagTiePoints]; {
	case size.len() >= 2 && tie.len() >= 6:
		r.placement = placement{point(tie.number(3), tie.number(4)), point(size.number(0), 0),
			point(0, -math.Abs(size.number(1)))}
		r.corner = r.FromCell(orb.Point{-tie.number(0), -tie.number(1)})
	case m.len() == 16:
		r.placement = placement{point(m.number(3), m.number(7)), point(m.number(0), m.number(4)),
			point(m.number(1), m.number(5))}
	}
	const pixelIsPoint = 2
	if keys.code(keyRasterType) == pixelIsPoint {
		r.corner = r.FromCell(orb.Point{-0.5, -0.5})
	}
}

// beside returns the text of the first of some files that is there, or "".
func beside(stem string, endings ...string) string {
	for _, ending := range endings {
		for _, path := range []string{stem + ending, stem + strings.ToUpper(ending)} {
			if isFile(path) {
				data, _ := textfile.Read(path) // one that cannot be read says nothing
				return strings.TrimPrefix(string(data), "\ufeff")
			}
		}
	}
	return ""
}

// six returns the six numbers of a text, or zeros.
func six(text string) (v [6]float64) {
	fields := strings.Fields(text)
	for i := range min(len(fields), len(v)) {
		var err error
		v[i], err = strconv.ParseFloat(strings.ReplaceAll(fields[i], ",", "."), 64)
		if err != nil || len(fields) < len(v) {
			return [6]float64{}
		}
	}
	return v
}

// readBeside lets an .aux.xml file overrule the raster, as GDAL does, and a world file
// or a .prj stand in for what it lacks.
func (r *Raster) readBeside() error {
	var aux struct {
		SRS, GeoTransform string
		Bands             []struct{ NoDataValue string } `xml:"PAMRasterBand"`
	}
	_ = xml.Unmarshal([]byte(beside(r.name, ".aux.xml")), &aux) // most rasters have none
	stem := strings.TrimSuffix(r.name, filepath.Ext(r.name))
	r.CRS = strings.TrimSpace(cmp.Or(aux.SRS, r.CRS, beside(stem, ".prj")))
	if len(aux.Bands) > 0 {
		if v, err := strconv.ParseFloat(aux.Bands[0].NoDataValue, 64); err == nil {
			r.noData = float32(v)
		}
	}
	if v := six(strings.ReplaceAll(aux.GeoTransform, ",", " ")); v != [6]float64{} {
		r.placement = placement{orb.Point{v[0], v[3]}, orb.Point{v[1], v[4]}, orb.Point{v[2], v[5]}}
	} else if r.area() == 0 {
		v = six(beside(stem, ".tfw", ".tifw", ".tiffw", ".wld"))
		r.placement = placement{orb.Point{v[4], v[5]}, orb.Point{v[0], v[1]}, orb.Point{v[2], v[3]}}
		r.corner = r.FromCell(orb.Point{-0.5, -0.5})
	}
	if cell := r.ToCell(r.FromCell(orb.Point{1, 1})); !(math.Abs(cell[0]-1)+math.Abs(cell[1]-1) < 0.01) {
		return errors.New("it does not say where it lies; " +
			"give it a world file (.tfw), or warp it in a GIS if it has only control points")
	}
	return nil
}

// readMetadata takes the first band's scale, offset and unit from GDAL's notes.
func (r *Raster) readMetadata(text string) {
	var notes struct {
		Items []struct {
			Role   string `xml:"role,attr"`
			Sample string `xml:"sample,attr"`
			Text   string `xml:",chardata"`
		} `xml:"Item"`
	}
	_ = xml.Unmarshal([]byte(text), &notes) // most rasters have none
	r.scale = 1
	for _, item := range notes.Items {
		switch v, err := strconv.ParseFloat(item.Text, 64); {
		case item.Sample != "0":
		case item.Role == "scale" && err == nil:
			r.scale = v
		case item.Role == "offset" && err == nil:
			r.offset = v
		case item.Role == "unittype":
			r.Unit = cmp.Or(unitNamed(item.Text), r.Unit)
		}
	}
}

// unitNamed returns the metres in a unit of elevation, or 0.
func unitNamed(name string) float64 {
	name = strings.ToLower(strings.TrimSpace(name))
	switch feet := strings.Contains(name, "foot") || strings.Contains(name, "feet") || strings.Contains(name, "ft"); {
	case feet && strings.Contains(name, "us"):
		return surveyFoot
	case feet:
		return foot
	case name == "m" || strings.HasPrefix(name, "met"):
		return 1
	case name == "cm" || strings.HasPrefix(name, "centimet"):
		return 0.01
	}
	return 0
}
