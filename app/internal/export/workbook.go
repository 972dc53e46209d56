package export

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/explain"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/geo/layer"
	"greenup/internal/words"
)

// writeWorkbook writes a summary, and then each table that has rows.
func writeWorkbook(p *project.Plan, w io.Writer, _ Options) error {
	b := newBook(p.Sources.Title())
	summarise(b.page("Summary", 34, 18, 14), p)
	b.table("Periods", moneyOf(p, periodGrid(p, nil)))
	b.table("Blocks", moneyOf(p, everyBlock(p)))
	b.table("Treatments", moneyOf(p, treatmentGrid(p, false)))
	b.table("Roads", legGrid(p))
	b.table("Targets", targetGrid(p))
	b.table("Accounts", accountGrid(p))
	b.table("Treatment rules", typed(p.Treatments.Grid()))
	b.table("Target rules", typed(p.Targets.Grid()))
	return b.close(w)
}

func summarise(s *page, p *project.Plan) {
	s.line(titleCell, p.Sources.Title())
	s.line(plainCell, p.Description())
	figures := func(heading string, rows []explain.Figure) {
		s.heading(heading)
		for _, row := range rows {
			value, decimals, unit := amountIn(row.Value)
			if heading == "Rules" && unit != "" && unit != "%" { // it is the name of a file, or the like
				value, unit = layer.String(row.Value), ""
			}
			s.figure(row.Label, value, decimals, unit)
		}
	}
	lines := func(heading string, texts []string) {
		if len(texts) > 0 {
			s.heading(heading)
		}
		for _, text := range texts {
			s.line(plainCell, text)
		}
	}
	s.line(plainCell, verdict(p))
	figures("Figures", explain.Figures(p))
	figures("Land base", explain.LandBase(p.Project))
	figures("Rules", explain.Rules(p.Project))
	lines("Broken rules", intake.Texts(explain.Breaches(p)))
	lines("Missed wishes", intake.Texts(explain.Wishes(p)))
	ground := []string{"CRS: " + p.CRSName() + ".", p.Roads.Account}
	lines("Notes", slices.Concat(ground, p.Notes, intake.Texts(p.Warnings)))
}

// verdict says whether the plan keeps its rules, and what is proved of it.
func verdict(p *project.Plan) string {
	text := "The schedule keeps every rule."
	switch gap, proved := p.Gap(); {
	case !p.Evaluation.Feasible():
		text = "The schedule breaks its rules."
	case proved && gap == 0:
		text += " It is proved to be the best possible."
	case proved:
		text += " It is proved to be within " + words.Percent(max(gap, 1e-4), 2) + " of the best possible."
	}
	return strings.TrimSpace(text + " " + explain.BoundNote(p))
}

var amount = regexp.MustCompile(`^([-−]?(?:0|[1-9][\d,]{0,18})(?:\.(\d+))?)(%| [^,]+)?$`)

// amountIn splits a figure as people read it into a number and its unit. Any other text stays whole.
func amountIn(text string) (value layer.Value, decimals int, unit string) {
	m := amount.FindStringSubmatch(text)
	if m == nil {
		return layer.String(text), -1, ""
	}
	if decimals = len(m[2]); decimals == 0 && !strings.Contains(m[1], ",") { // it may be a year
		decimals = -1
	}
	return layer.Value(strings.NewReplacer("−", "-", ",", "").Replace(m[1])), decimals, strings.TrimSpace(m[3])
}

// everyBlock has a row for each block, with what the plan adds to its feature, and then its own attributes.
func everyBlock(p *project.Plan) grid {
	blocks, added := make([]int, len(p.IDs)), make([]layer.Properties, len(p.IDs))
	for b := range blocks {
		blocks[b], added[b] = b, blockProperties(p, b, p.IsEstate())
	}
	g, first := blockGrid(p, blocks), map[bool]string{true: "First opening: "}[p.Regrows()]
	for _, c := range []column{
		{name: "harvest_period", title: first + "period"},
		{name: "calendar_year", title: first + "calendar year", decimals: -1},
		{name: "harvest_volume", title: first + "volume (m³)", decimals: 2},
		{name: "harvest_margin", title: first + "margin", decimals: 2},
		{name: "regime", title: "regime", kind: layer.Text},
		{name: "total_volume", title: "total volume (m³)", decimals: 2},
		{name: "total_margin", title: "total margin", decimals: 2},
	} {
		c.title = words.Capital(p.Units.Label(c.title))
		c.value = func(b int) layer.Value { return added[b].Get(c.name) }
		if c.value(0) != "" && p.Division == nil { // an area that is divided has no one regime
			g.columns = append(g.columns, c)
		}
	}
	for _, name := range p.ColumnsFor("age") {
		if stale := p.Sources.Member != nil && added[0].Get(name) != ""; !stale && name != p.Column("id") {
			g.columns = append(g.columns, column{title: name, decimals: -1, value: func(b int) layer.Value {
				return p.Attributes(b).Get(name)
			}})
		}
	}
	return g
}

// typed returns a table of text, heading first, with numbers for the cells that are written just as numbers are.
func typed(cells [][]string) grid {
	g := grid{rows: len(cells) - 1}
	for c, name := range cells[0] {
		g.columns = append(g.columns, column{title: name, decimals: -1, value: func(row int) layer.Value {
			text := cells[1+row][c]
			if v, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(v) && string(layer.Number(v)) == text {
				return layer.Value(text)
			}
			return layer.String(text)
		}})
	}
	return g
}
