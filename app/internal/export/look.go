package export

import (
	"embed"
	"encoding/xml"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"text/template"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/canvas"
	"greenup/geo/layer"
	"greenup/internal/words"
	"greenup/solve"
)

// A look is how a GIS should draw a layer. Each feature takes the one rule that fits it.
type look struct {
	Name  string
	Shape string // "fill", "line" or "marker"
	Rules []rule
}

// A rule colours the features that pass all its tests.
type rule struct {
	Label   string
	Tests   []test
	Colour  color.RGBA
	Pattern bool // a fill is hatched, and a line dashed
}

// A test holds where a column has a value, or where it is null if that is "". Not turns it round.
type test struct {
	Column, Value string
	Not           bool
}

//go:embed look.qml look.sld
var lookFiles embed.FS

var lookTemplates = template.Must(template.New("").Funcs(template.FuncMap{
	"hex": hex,
	"xml": func(text string) string {
		var escaped strings.Builder
		_ = xml.EscapeText(&escaped, []byte(text)) // a Builder never fails
		return escaped.String()
	},
}).ParseFS(lookFiles, "*"))

func (k look) styled(l *layer.Layer) layer.Styled {
	k.Name = l.Name
	document := func(name string) string {
		var text strings.Builder
		_ = lookTemplates.ExecuteTemplate(&text, name, k) // the tests see that they fit a look
		return text.String()
	}
	return layer.Styled{Layer: l, QML: document("look.qml"), SLD: document("look.sld")}
}

// Filter returns the tests as QGIS writes them.
func (r rule) Filter() string {
	var parts []string
	for _, t := range r.Tests {
		operator, value := "IS", "NULL"
		if t.Not {
			operator = "IS NOT"
		}
		if t.Value != "" {
			value = "'" + t.Value + "'"
		}
		parts = append(parts, fmt.Sprintf("%q %s %s", t.Column, operator, value))
	}
	return strings.Join(parts, " AND ")
}

// byPeriod has a rule for each period in a column, in the map's colours.
func byPeriod(p *project.Plan, column string, also ...test) (rules []rule) {
	for period := 1; period <= p.Problem.Periods; period++ {
		rules = append(rules, rule{
			Label: words.Capital(p.Calendar.When(period)), Colour: canvas.PeriodColour(period, p.Problem.Periods),
			Tests: append([]test{{Column: column, Value: fmt.Sprint(period)}}, also...),
		})
	}
	return rules
}

// blockLook follows the map by period. What is never opened falls into the first class that fits it, if there is any
// such.
func blockLook(p *project.Plan, blocks *layer.Layer) look {
	rules, rest := byPeriod(p, "harvest_period"), []test{{Column: "harvest_period"}}
	fills := p.Picture().Style(picture.View{}).Fills
	class := func(label string, own test, fits func(b int) bool) {
		b := 0
		for b < len(fills) && !fits(b) {
			b++
		}
		has := func(f layer.Feature) bool { return f.Properties.Get(own.Column) != "" }
		if b < len(fills) && slices.ContainsFunc(blocks.Features, has) {
			rules = append(rules, rule{label, append(slices.Clone(rest), own), fills[b].Colour, own.Column == "fill"})
			rest = append(rest, test{own.Column, own.Value, !own.Not})
		}
	}
	class("Not forest", test{Column: "greenup_left_out", Not: true}, func(b int) bool { return b >= len(p.IDs) })
	class("Treated, never opened", test{Column: "regime", Not: true}, func(b int) bool {
		return b < len(p.IDs) && len(p.Schedule[b]) > 0 && p.Evaluation.Fates[b].Opening() == solve.Never
	})
	class("Reserved", test{Column: "fill", Value: reservedFill}, func(b int) bool {
		return b < len(p.IDs) && len(p.Schedule[b]) == 0 && p.Problem.Blocks[b].Reserved
	})
	return look{Shape: "fill", Rules: append(rules, rule{Label: "Not cut", Tests: rest, Colour: canvas.RGB(0xe4e2da)})}
}

func roadLook(p *project.Plan) look {
	free := test{Column: "build_cost", Value: "0"}
	return look{Shape: "line", Rules: append(byPeriod(p, "build_period", test{free.Column, free.Value, true}),
		rule{Label: "Existing", Tests: []test{free}, Colour: canvas.RGB(0xffffff)},
		rule{Label: "Not used", Tests: []test{{Column: "build_period"}}, Colour: canvas.RGB(0x4d5457), Pattern: true},
	)}
}

var millLook = look{Shape: "marker", Rules: []rule{{Label: "Mill", Colour: canvas.RGB(0x1f2629)}}}
