// Package picture turns a schedule into maps and charts. The window, the
// command line and the report all draw through it.
package picture

import (
	"cmp"
	"image/color"
	"slices"

	"github.com/paulmach/orb"

	"greenup/app/internal/units"
	"greenup/canvas"
	"greenup/solve"
	"greenup/solve/estate"
)

// A Plan is a forest and a schedule for it.
type Plan struct {
	Title      string
	Problem    *estate.Problem
	Regrows    bool // a block can be treated more than once, or in several ways
	Imported   bool // it is of a Woodstock or Patchworks model, which has no margins
	Map        *canvas.Map
	IDs        []string              // by block
	Borders    []orb.MultiLineString // by Problem.Pairs
	LeftOut    orb.MultiLineString   // roads that are not part of the tree
	CutOff     bool                  // some block has no road to a mill
	Schedule   estate.Schedule       // nil treats nothing
	Evaluation *estate.Evaluation    // worked out when nil
	Prices     [][][]float64         // by target, group and period; nil if none are known
	Units      units.System
	Calendar
	Backdrop
}

// A View chooses what a map shows. Theme comes before Compare, and Compare
// before Ages and Period.
type View struct {
	Dark           bool
	HideRoads      bool
	Labels         bool // block ids
	Graph          bool // a link between each pair of neighbours
	HideViolations bool
	Traffic        bool // draw legs by the wood that they carry, in Period or in the whole plan
	Period         int  // the forest in that period; 0 colours by the first opening
	Ages           bool // colour by age class in that period, or in the first
	Selected       []int
	Compare        estate.Schedule // colour by how the plan differs from this
	Theme          *Theme
	Captions       []string // by block, written large in place of Labels
	Bare           bool     // no legend, scale bar or north arrow
}

// tones are the colours that do not come from the period ramp.
type tones struct {
	uncut, tended, reserved, notForest, unbuilt, existing, broken, ink, selected color.RGBA
}

func tonesFor(dark bool) tones {
	if dark {
		return tones{
			uncut:     canvas.RGB(0x3c4347),
			tended:    canvas.RGB(0x9a7a8c),
			reserved:  canvas.RGB(0x55504a),
			notForest: canvas.RGB(0x232c36),
			unbuilt:   canvas.RGB(0xc3c9cb),
			existing:  canvas.RGB(0xd9d4c8),
			broken:    canvas.RGB(0xff4a3d),
			ink:       canvas.RGB(0xf2f4f3),
			selected:  canvas.RGB(0xff8df0),
		}
	}
	return tones{
		uncut:     canvas.RGB(0xe4e2da),
		tended:    canvas.RGB(0xe3c3d4),
		reserved:  canvas.RGB(0xbdb6a8),
		notForest: canvas.RGB(0xdbe6f0),
		unbuilt:   canvas.RGB(0x4d5457),
		existing:  canvas.RGB(0xffffff),
		broken:    canvas.RGB(0xe01b1b),
		ink:       canvas.RGB(0x1f2629),
		selected:  canvas.RGB(0xc800b4),
	}
}

// Evaluated returns the plan with a nil Schedule or Evaluation filled in.
func (p Plan) Evaluated() Plan {
	if p.Schedule == nil {
		p.Schedule = make(estate.Schedule, len(p.Problem.Blocks))
	}
	if p.Evaluation == nil {
		p.Evaluation = estate.Evaluate(p.Problem, p.Schedule)
	}
	return p
}

// Treated returns the number of blocks treated in each period.
func Treated(p *estate.Problem, s estate.Schedule) []float64 {
	counts := make([]float64, p.Periods)
	for _, regime := range s {
		for _, a := range regime {
			counts[a.Period-1]++
		}
	}
	return counts
}

// A styler builds up the style of one view of a plan.
type styler struct {
	Plan
	tones
	view  View
	style canvas.Style
}

// Style returns the colours, marks and legend of a view of the plan.
func (p Plan) Style(v View) canvas.Style {
	v.Period = min(max(v.Period, 0), p.Problem.Periods)
	s := styler{Plan: p.Evaluated(), tones: tonesFor(v.Dark), view: v}
	s.style = canvas.Style{Dark: v.Dark, Feet: p.Units.US, Fills: make([]canvas.Fill, len(p.Problem.Blocks))}
	switch {
	case v.Theme != nil:
		s.fillByTheme(v.Theme)
	case v.Compare != nil:
		s.fillByChange(v.Compare)
	case v.Ages:
		s.fillByAge(max(v.Period, 1))
	case v.Period > 0:
		s.fillByStage(v.Period)
	default:
		s.fillByPeriod()
	}
	s.locks()
	s.backdrop()
	if !s.view.HideRoads {
		s.roads()
		s.leftOut()
	}
	if v.Graph {
		s.graph()
	}
	if !v.HideViolations {
		s.violations()
	}
	if p.Problem.Adjacency.LimitsOpenings() {
		s.openings()
	}
	if len(v.Selected) > 0 {
		s.style.Outlines = append(s.style.Outlines, canvas.Outline{
			Blocks: slices.Clone(v.Selected),
			Colour: s.selected,
		})
	}
	if v.Captions != nil {
		s.style.Captions = p.atAnchors(v.Captions)
	} else if v.Labels {
		s.style.Labels = append(s.style.Labels, p.atAnchors(p.IDs)...)
	}
	if v.Bare {
		s.style.Bare, s.style.Legend = true, canvas.Legend{}
	}
	return s.style
}

func (p Plan) atAnchors(texts []string) []canvas.Label {
	labels := make([]canvas.Label, min(len(texts), len(p.Problem.Blocks)))
	for b := range labels {
		labels[b] = canvas.Label{At: p.Map.Anchor(b), Text: texts[b]}
	}
	return labels
}

// explain adds a row to the legend, unless it is there already.
func (s *styler) explain(text string, c color.RGBA, symbol canvas.Symbol) {
	if e := (canvas.Entry{Text: text, Colour: c, Symbol: symbol}); !slices.Contains(s.style.Legend.Entries, e) {
		s.style.Legend.Entries = append(s.style.Legend.Entries, e)
	}
}

func (s *styler) link(pair solve.Pair) orb.LineString {
	return orb.LineString{s.Map.Anchor(pair.A), s.Map.Anchor(pair.B)}
}

func (s *styler) graph() {
	links := make(orb.MultiLineString, len(s.Problem.Pairs))
	for i, pair := range s.Problem.Pairs {
		links[i] = s.link(pair)
	}
	nodes := make(orb.MultiLineString, len(s.Schedule))
	for b := range nodes {
		nodes[b] = s.link(solve.Pair{A: b, B: b})
	}
	s.style.Lines = append(s.style.Lines,
		canvas.Line{Path: links, Colour: s.ink, Width: 1}, canvas.Line{Path: nodes, Colour: s.ink, Width: 4})
	s.explain("Neighbours", s.ink, canvas.SymbolLine)
}

// locks hatches locked blocks, which keep their own colour.
func (s *styler) locks() {
	for b := range s.Problem.Blocks {
		if s.Problem.Blocks[b].Locked() {
			s.style.Fills[b].Hatched = true
			s.explain("Locked", canvas.PeriodColour(2, 4), canvas.SymbolHatched)
		}
	}
}

// violations marks the borders of pairs cut too close together: in playback,
// only while both blocks are open.
func (s *styler) violations() {
	if len(s.Evaluation.Violations) == 0 {
		return
	}
	var borders, corners orb.MultiLineString
	for _, v := range s.Evaluation.Violations {
		switch i, pair := v.Pair, s.Problem.Pairs[v.Pair]; {
		case s.view.Period > 0 && (!s.open(v.PeriodA, s.view.Period) || !s.open(v.PeriodB, s.view.Period)):
		case i >= len(s.Borders) || len(s.Borders[i]) == 0:
			borders = append(borders, s.link(pair))
		case s.Borders[i].Bound().Min == s.Borders[i].Bound().Max:
			corners = append(corners, s.Borders[i]...)
		default:
			borders = append(borders, s.Borders[i]...)
		}
	}
	s.style.Lines = append(s.style.Lines,
		canvas.Line{Path: borders, Colour: canvas.RGB(0xffffff), Width: 5, OnTop: true},
		canvas.Line{Path: borders, Colour: s.broken, Width: 3.2, OnTop: true},
		canvas.Line{Path: corners, Colour: s.broken, Width: 8, OnTop: true})
	s.explain("Green-up broken", s.broken, canvas.SymbolLine)
}

// open reports whether a block opened in one period is being cut or greening up in another.
func (s *styler) open(cut, period int) bool {
	return cut == period || cut < period && s.Problem.Adjacency.TooClose(cut, period)
}

// openings outlines a period's openings or, with none of several periods chosen,
// the oversized ones of them all.
func (s *styler) openings() {
	if s.view.Period > 0 || s.Problem.Periods == 1 {
		s.explain("Opening", s.ink, canvas.SymbolOutline)
		openings := s.Evaluation.Openings(s.Problem, max(s.view.Period, 1))
		slices.SortStableFunc(openings, func(a, b solve.Opening) int { return cmp.Compare(b.Area, a.Area) })
		for _, o := range openings {
			s.opening(o.Blocks, o.Area, o.Oversized && !s.view.HideViolations)
		}
		return
	}
	for _, breach := range s.Evaluation.Breaches {
		if breach.Rule == solve.RuleOpening && !s.view.HideViolations {
			s.opening(breach.Blocks, breach.Actual, true)
		}
	}
}

func (s *styler) opening(blocks []int, area float64, oversized bool) {
	colour := s.ink
	if oversized {
		colour = s.broken
		s.explain("Opening over "+s.Units.Area(s.Problem.Adjacency.MaxOpening, -1), colour, canvas.SymbolOutline)
	}
	largest := slices.MaxFunc(blocks, func(a, b int) int {
		return cmp.Compare(s.Problem.Blocks[a].Area, s.Problem.Blocks[b].Area)
	})
	s.style.Outlines = append(s.style.Outlines, canvas.Outline{Blocks: blocks, Colour: colour, OnTop: oversized})
	label := canvas.Label{At: s.Map.Anchor(largest), Text: s.Units.Area(area, 1)}
	if len(blocks) == 1 {
		// A lone block is never too large, so its area can wait until there is room.
		bound := s.Map.BlockBound(largest)
		label.Room = 1.2 * (bound.Right() - bound.Left())
	}
	s.style.Labels = append(s.style.Labels, label)
}
