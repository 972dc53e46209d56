package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// A node is KEYWORD[values and nodes] in well-known text.
type node struct {
	keyword  string
	values   []string
	children []*node
}

var wktToken = regexp.MustCompile(`"(?:[^"]|"")*"|[^\s,\[\]"]+\s*\[|\]|[^\s,\[\]"]+`)

func parseNodes(text string) (*node, error) {
	stack := []*node{{}}
	for _, token := range wktToken.FindAllString(text, 10_000) {
		top := stack[len(stack)-1]
		switch {
		case token[0] != '"' && strings.HasSuffix(token, "["):
			child := &node{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))}
			top.children, stack = append(top.children, child), append(stack, child)
		case token != "]":
			top.values = append(top.values, strings.Trim(token, `"`))
		case len(stack) > 1:
			stack = stack[:len(stack)-1]
		}
	}
	if len(stack) > 1 || len(stack[0].children) == 0 {
		return nil, errors.New("the well-known text is cut short")
	}
	return stack[0], nil
}

// find returns the shallowest node with one of the keywords, or an empty node.
func (n *node) find(keywords ...string) *node {
	for queue := slices.Clone(n.children); len(queue) > 0; queue = append(queue[1:], queue[0].children...) {
		if slices.Contains(keywords, queue[0].keyword) {
			return queue[0]
		}
	}
	return &node{}
}

func (n *node) name() string {
	if len(n.values) == 0 {
		return ""
	}
	return n.values[0]
}

// number returns the value at that position; 0 if there is none, and NaN if it is no number.
func (n *node) number(i int) float64 {
	if i >= len(n.values) {
		return 0
	}
	v, err := strconv.ParseFloat(n.values[i], 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func squash(name string) string {
	return strings.NewReplacer("_", "", " ", "", "-", "").Replace(strings.ToLower(name))
}

func parseWKT(text string) (*CRS, error) {
	root, err := parseNodes(text)
	if err != nil {
		return nil, err
	}
	system := root.find("PROJCS", "PROJCRS", "GEOGCS", "GEOGCRS", "GEODCRS")
	shape := system.find("SPHEROID", "ELLIPSOID")
	if !(shape.number(1) > 6e6 && shape.number(1) < 7e6) {
		return nil, fmt.Errorf("%q is not tied to the Earth", root.children[0].name())
	}
	angle := cmp.Or(root.find("GEOGCS").find("UNIT").number(1), degree)
	if system.find("PRIMEM").number(1) != 0 || math.Abs(angle/degree-1) > 1e-6 {
		return nil, fmt.Errorf("%q does not count degrees from Greenwich", system.name())
	}
	el := flattened(shape.number(1), shape.number(2))
	c := &CRS{Name: strings.ReplaceAll(system.name(), "_", " "), Definition: text, OldDatum: math.Abs(el.a-wgs84.a) > 1}
	for _, child := range system.children {
		if (child.keyword == "AUTHORITY" || child.keyword == "ID") && strings.EqualFold(child.name(), "EPSG") && child.number(1) > 0 {
			c.Code = int(min(child.number(1), 1e9))
		}
	}
	if !strings.HasPrefix(system.keyword, "PROJ") {
		return c, nil
	}
	if err := c.project(system, el); err != nil {
		return nil, err
	}
	if probe := c.ToLonLat(orb.Point{c.origin[0]/c.unit + 1, c.origin[1]/c.unit + 1}); !(c.unit > 0) || math.IsNaN(probe[0]) {
		return nil, fmt.Errorf("the parameters of %q make no projection", c.Name)
	}
	return c, nil
}

func (c *CRS) project(system *node, el ellipsoid) error {
	c.unit = 1
	for _, child := range system.children {
		if child.keyword == "AXIS" && len(child.children) > 0 {
			child = child.find("LENGTHUNIT", "UNIT")
		}
		if child.keyword == "UNIT" || child.keyword == "LENGTHUNIT" {
			c.unit = child.number(1)
		}
	}
	parameters := slices.Concat(system.children, system.find("CONVERSION").children)
	get := func(names ...string) *node {
		for _, p := range parameters {
			if p.keyword == "PARAMETER" && slices.Contains(names, squash(p.name())) {
				return p
			}
		}
		return &node{}
	}
	metres := func(p *node) float64 { return p.number(1) * cmp.Or(p.find("LENGTHUNIT").number(1), c.unit) }
	c.origin = orb.Point{metres(get("falseeasting", "eastingatfalseorigin")), metres(get("falsenorthing", "northingatfalseorigin"))}
	c.meridian = get("centralmeridian", "longitudeofcenter", "longitudeoforigin", "longitudeofnaturalorigin", "longitudeoffalseorigin").number(1)
	origin := degree * get("latitudeoforigin", "latitudeofcenter", "latitudeofnaturalorigin", "latitudeoffalseorigin").number(1)
	scale := cmp.Or(get("scalefactor", "scalefactoratnaturalorigin").number(1), 1)
	parallel := func(fallback float64, names ...string) float64 {
		if p := get(names...); p.keyword != "" {
			return degree * p.number(1)
		}
		return fallback
	}
	first := parallel(origin, "standardparallel1", "latitudeof1ststandardparallel")
	second := parallel(first, "standardparallel2", "latitudeof2ndstandardparallel")

	method := system.find("PROJECTION", "METHOD").name()
	switch squash(method) {
	case "transversemercator", "gausskruger":
		c.projection = newTransverse(el, origin, scale)
	case "albers", "albersconicequalarea", "albersequalarea":
		c.projection = newAlbers(el, origin, first, second)
	case "lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp", "lambertconicconformal(1sp)", "lambertconicconformal(2sp)":
		c.projection = newLambert(el, origin, first, second, scale)
	case "mercatorauxiliarysphere", "popularvisualisationpseudomercator":
		c.projection = mercator{ellipsoid{el.a, 0}, el.a}
	case "mercator", "mercator1sp", "mercator2sp", "mercator(varianta)", "mercator(variantb)":
		if name := squash(c.Name); strings.Contains(name, "pseudo") || strings.Contains(name, "webmercator") || strings.Contains(name, "google") {
			el.e = 0
		}
		c.projection = mercator{el, scale * el.a * el.parallel(first)}
	default:
		return fmt.Errorf("the projection %q of %q is not built in", method, c.Name)
	}
	return nil
}
