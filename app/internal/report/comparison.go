package report

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"

	"greenup/app/internal/compare"
	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/internal/words"
)

// A Comparison is named plans to be set against the first, and what is to be said of any that are missing.
type Comparison struct {
	Plans []project.NamedPlan
	Notes []string
}

const (
	// mostColumns is the number of plans that fit across a page.
	// More go in further panels, each beside the first again.
	mostColumns = 5
	// mostShapes is the number of blocks, in all its maps, past which a comparison's maps are images and not drawings.
	mostShapes = 12_000
	// mostBreaches is the number listed for each plan.
	mostBreaches = 5
)

type comparisonPage struct {
	Title, First string
	Notes        []string
	Overview     *table // of them all, where there are several panels
	Panels       []panel
	Illegal      []illegal
	Maps         []maps
}

type panel struct {
	*compare.Comparison
	Heading string
	Heads   []head
	Charts  []template.HTML
}

type head struct{ Name, Colour string }

// A side is rows of a panel under its heads.
type side struct {
	Heads []head
	Rows  []compare.Row
}

// Side is for the template.
func (p panel) Side(rows []compare.Row) side { return side{p.Heads, rows} }

type illegal struct {
	Name     string
	Breaches []string
}

type maps struct {
	Name          string
	Plan, Changes template.HTML
}

// WriteComparison writes a page that compares one plan or more, as HTML that needs no other file.
func WriteComparison(w io.Writer, c Comparison) error {
	page, err := c.page()
	if err != nil {
		return err
	}
	return layout.ExecuteTemplate(w, "comparison page", page)
}

func (c Comparison) page() (*comparisonPage, error) {
	first := c.Plans[0]
	page := &comparisonPage{Title: first.Sources.Title(), First: first.Name, Notes: c.Notes}
	others := len(c.Plans) - 1
	panels := max((others+mostColumns-2)/(mostColumns-1), 1)
	for n := range panels { // of about one size
		some := c.Plans[1+n*others/panels : 1+(n+1)*others/panels]
		p, err := newPanel(compare.Of(slices.Concat(c.Plans[:1], some)))
		if err != nil {
			return nil, err
		}
		if panels > 1 {
			p.Heading = words.List(p.Names[1:], mostColumns)
		}
		page.Panels = append(page.Panels, p)
	}
	if panels > 1 {
		page.Overview = gridTable(compare.Of(c.Plans).Overview())
	}
	for _, p := range c.Plans {
		breaches := intake.Texts(explain.Breaches(p.Plan))
		if more := len(breaches) - mostBreaches; more > 0 {
			breaches = append(breaches[:mostBreaches], fmt.Sprintf("And %s more.", words.Number(float64(more), 0)))
		}
		if len(breaches) > 0 {
			page.Illegal = append(page.Illegal, illegal{p.Name, breaches})
		}
	}
	var err error
	page.Maps, err = drawMaps(c.Plans)
	return page, err
}

func newPanel(c *compare.Comparison) (p panel, err error) {
	p.Comparison = c
	for i, name := range c.Names {
		colour := compare.Colour(i)
		p.Heads = append(p.Heads, head{name, fmt.Sprintf("#%02x%02x%02x", colour.R, colour.G, colour.B)})
	}
	p.Charts, err = drawCharts(c.Charts())
	return p, err
}

func drawMaps(plans []project.NamedPlan) (all []maps, err error) {
	asImages := 2*len(plans)*len(plans[0].IDs) > mostShapes
	for i, p := range plans {
		if !p.Mapped() {
			return nil, nil
		}
		drawn, m := p.Picture(), maps{Name: p.Name}
		var changesErr error
		m.Plan, err = drawMap(drawn, picture.View{}, asImages)
		if first, ok := compare.Aligned(plans[0].Plan, p.Project); ok && i > 0 {
			m.Changes, changesErr = drawMap(drawn, picture.View{Compare: first}, asImages)
		}
		if all, err = append(all, m), cmp.Or(err, changesErr); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func drawMap(plan picture.Plan, v picture.View, asImage bool) (template.HTML, error) {
	const width, height = 660, 480
	var out bytes.Buffer
	if !asImage {
		err := plan.WriteSVG(&out, v, width, height)
		return template.HTML(out.String()), err
	}
	err := plan.WritePNG(&out, v, width, height)
	data := base64.StdEncoding.EncodeToString(out.Bytes())
	return template.HTML(`<img alt="" src="data:image/png;base64,` + data + `">`), err
}
