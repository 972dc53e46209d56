package layer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/paulmach/orb"

	"greenup/internal/codepage"
	"greenup/internal/textfile"
)

// A kmlReader walks a document's folders, and makes a layer of the placemarks in each.
type kmlReader struct {
	*xml.Decoder
	ctx             context.Context
	numeric         map[string]bool // the fields that a schema says hold numbers
	folders         []*Layer
	count, polygons int
	links           int
}

var errOnlyLinks = errors.New("it only links to other files, which are not fetched; open those")

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([^"']+)`)

func parseKML(ctx context.Context, data []byte) ([]*Layer, error) {
	m := declaredEncoding.FindSubmatch(data[:min(len(data), 200)])
	if m != nil && !utf8.Valid(data) && codepage.ByName(string(m[1])) != nil {
		data = []byte(codepage.ByName(string(m[1]))(data))
	}
	r := kmlReader{
		Decoder: xml.NewDecoder(bytes.NewReader(textfile.Decode(data))),
		ctx:     ctx,
		numeric: map[string]bool{},
	}
	r.Entity = xml.HTMLEntity
	r.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	err := r.folder(0)
	if _, broken := errors.AsType[*xml.SyntaxError](err); broken || errors.Is(err, context.Canceled) {
		return nil, err
	}
	switch line, _ := r.InputPos(); {
	case !errors.Is(err, io.EOF):
		return nil, fmt.Errorf("line %d: %w", line, err)
	case r.count == 0 && r.links > 0:
		return nil, errOnlyLinks
	case r.count == 0:
		return nil, errors.New("it is XML with no KML placemarks; save it as GeoPackage or GeoJSON")
	}
	return joinFolders(r.folders), nil
}

// folder reads up to the end of the element that it is in.
func (r *kmlReader) folder(depth int) error {
	if depth > maxNesting {
		return fmt.Errorf("its folders are nested beyond the limit of %d", maxNesting)
	}
	l := &Layer{CRS: "EPSG:4326"}
	return r.elements(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "kml", "Document", "Folder", "Schema":
			return r.folder(depth + 1)
		case "name":
			return r.DecodeElement(&l.Name, &e)
		case "Placemark":
			if l.Features == nil {
				r.folders = append(r.folders, l)
			}
			f, err := r.placemark()
			l.Features, r.count = append(l.Features, f), r.count+1
			r.polygons += min(len(Split(f.Geometry).Polygons), 1)
			return cmp.Or(err, checkCounts(r.count, r.polygons), r.ctx.Err())
		case "SimpleField":
			r.numeric[attribute(e, "name")] = numericTypes.MatchString(attribute(e, "type"))
		case "NetworkLink":
			r.links++
		}
		return r.Skip()
	})
}

var numericTypes = regexp.MustCompile(`^(xsd:)?(u?int|u?short|float|double)$`)

func attribute(e xml.StartElement, name string) string {
	if i := slices.IndexFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
		return e.Attr[i].Value
	}
	return ""
}

// elements has visit read each element within the present one, to its end.
func (r *kmlReader) elements(visit func(xml.StartElement) error) error {
	for {
		token, err := r.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

type kmlData struct {
	Name  string `xml:"name,attr"`
	Text  string `xml:",chardata"`
	Value string `xml:"value"`
}

func (r *kmlReader) placemark() (f Feature, err error) {
	var name, description string
	var extended struct {
		Plain []kmlData `xml:"Data"`
		Typed []kmlData `xml:"SchemaData>SimpleData"`
	}
	var shapes []simple
	err = r.elements(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "name":
			return r.DecodeElement(&name, &e)
		case "description":
			return r.DecodeElement(&description, &e)
		case "ExtendedData":
			return r.DecodeElement(&extended, &e)
		}
		return r.geometry(e, &shapes, 0)
	})
	if name = strings.TrimSpace(name); name != "" {
		f.ID, f.Properties = String(name), Properties{{"Name", String(name)}}
	}
	data := slices.Concat(extended.Typed, extended.Plain)
	if data == nil {
		data = tabled(description)
	} else if description != "" {
		data = append(data, kmlData{Name: "description", Text: description})
	}
	for _, d := range data {
		f.Properties = slices.DeleteFunc(f.Properties, func(p Property) bool { return p.Name == d.Name })
		f.Properties = append(f.Properties, Property{d.Name, r.value(d)})
	}
	if err != nil || shapes == nil {
		return f, err
	}
	if err = gathered(shapes).fill(&f); !slices.ContainsFunc(f.Z, func(z float64) bool { return z > 0 || z < 0 }) {
		f.Z = nil // an altitude of 0 says only that it lies on the ground
	}
	return f, err
}

func (r *kmlReader) value(d kmlData) Value {
	switch text := strings.TrimSpace(cmp.Or(d.Value, d.Text)); {
	case text == "":
		return Null
	case r.numeric[d.Name] && json.Valid([]byte(text)) && Number(Value(text).number()) != Null:
		return Value(text)
	default:
		return String(text)
	}
}

var tableRow = regexp.MustCompile(`(?is)<tr[^>]*>\s*<t[dh][^>]*>([^<]+)</t[dh]>\s*<td[^>]*>([^<]*)</td>\s*</tr>`)

// tabled returns the fields that ArcGIS writes as an HTML table in a description, or else the description.
func tabled(description string) (data []kmlData) {
	for _, m := range tableRow.FindAllStringSubmatch(description, 1000) {
		data = append(data, kmlData{
			Name: strings.TrimSpace(html.UnescapeString(m[1])),
			Text: html.UnescapeString(m[2]),
		})
	}
	if data == nil && description != "" {
		return []kmlData{{Name: "description", Text: description}}
	}
	return data
}

// geometry adds an element's points, lines and polygons to shapes, and passes over anything else.
func (r *kmlReader) geometry(e xml.StartElement, shapes *[]simple, depth int) error {
	var written struct {
		Own   []string `xml:"coordinates"`
		Outer []string `xml:"outerBoundaryIs>LinearRing>coordinates"`
		Inner []string `xml:"innerBoundaryIs>LinearRing>coordinates"`
	}
	kinds := map[string]int{
		"Point":      simplePoint,
		"LineString": simpleLine,
		"LinearRing": simpleLine,
		"Polygon":    simplePolygon,
	}
	s := simple{kind: kinds[e.Name.Local]}
	switch {
	case depth > maxNesting:
		return errTooDeep
	case e.Name.Local == "MultiGeometry":
		return r.elements(func(e xml.StartElement) error { return r.geometry(e, shapes, depth+1) })
	case s.kind == 0:
		return r.Skip()
	}
	if err := r.DecodeElement(&written, &e); err != nil {
		return err
	}
	for _, text := range slices.Concat(written.Own, written.Outer, written.Inner) {
		t, err := parseCoordinates(text)
		if err != nil {
			return err
		}
		s.parts = append(s.parts, simple{kind: simpleLine, trace: t})
	}
	*shapes = append(*shapes, s)
	return nil
}

var spacedComma = regexp.MustCompile(`\s*,\s*`)

func parseCoordinates(text string) (t trace, err error) {
	if strings.Contains(text, ", ") || strings.Contains(text, " ,") {
		text = spacedComma.ReplaceAllString(text, ",")
	}
	for place := range strings.FieldsSeq(text) {
		var v [3]float64
		numbers := strings.Split(strings.TrimSuffix(place, ","), ",")
		for i := 0; i < min(len(numbers), len(v)) && err == nil; i++ {
			v[i], err = strconv.ParseFloat(numbers[i], 64)
		}
		if err != nil || len(numbers) < 2 || len(numbers) > len(v) {
			return t, fmt.Errorf("the coordinates %s are not longitude,latitude", Value(place).brief())
		}
		t.points, t.z = append(t.points, orb.Point{v[0], v[1]}), append(t.z, v[2])
	}
	return t, nil
}

// gathered makes one geometry of a placemark's.
func gathered(shapes []simple) simple {
	if len(shapes) == 1 {
		return shapes[0]
	}
	if slices.ContainsFunc(shapes, func(s simple) bool { return s.kind != shapes[0].kind }) {
		return simple{kind: simpleCollection, parts: shapes}
	}
	return simple{kind: shapes[0].kind + simpleMultiPoint - simplePoint, parts: shapes}
}

// joinFolders makes one layer of the folders of polygons that have the same fields, as people sort
// one map's stands into folders. A field then says which each was in.
func joinFolders(folders []*Layer) (layers []*Layer) {
	alike := map[string][]*Layer{}
	for _, l := range folders {
		var fields []string
		for _, p := range l.Features[0].Properties {
			if p.Name != "Name" && p.Name != "description" {
				fields = append(fields, p.Name)
			}
		}
		key := strings.Join(fields, "\n")
		if len(Split(l.Features[0].Geometry).Polygons) == 0 {
			layers = append(layers, l)
		} else if alike[key] = append(alike[key], l); len(alike[key]) == 1 {
			layers = append(layers, l)
		}
	}
	for _, group := range alike {
		for i := 0; i < len(group) && len(group) > 1; i++ {
			for j := range group[i].Features {
				f := &group[i].Features[j]
				f.Properties = append(f.Properties, Property{"kml_folder", String(group[i].Name)})
			}
			if i > 0 {
				group[0].Features = append(group[0].Features, group[i].Features...)
			}
		}
	}
	for i, l := range layers {
		if l.Name = cmp.Or(strings.TrimSpace(l.Name), fmt.Sprint("folder ", i+1)); len(layers) == 1 {
			l.Name = ""
		}
	}
	return layers
}
