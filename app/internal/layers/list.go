// Package layers is the map's list of layers: their order, names and looks, and the changes
// that a user can make to those. All that is chosen lies in the settings.
package layers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
)

// A Row is one layer.
type Row struct {
	Name      string // unique in its list
	TakenFor  Use
	Choices   []Use // all that it can be taken for; nil if there is no choice
	Shown     bool
	Opacity   float64
	Fixed     bool // it is always on top, and solid
	Removable bool
	File      string
	Server    string // the host of a tile server
	Credit    string
	Problem   string // why it is not drawn, or not all of it

	overlay  *intake.Overlay // nil for the blocks, roads, mills and contours
	contours *scenery.Contours
	chosen   settings.Drawn
	title    string // its name before that is made unique
	found    int    // its place before it is sorted
}

// A List is the layers of a forest under some settings.
type List struct {
	Rows []Row // top first

	forest *intake.Forest
	set    settings.Settings
}

// The default opacities, other than 1.
const blocksOverPicture, terrainOverImagery, contoursOverAll = 0.7, 0.3, 0.45

// Of returns the list.
func Of(f *intake.Forest, set settings.Settings) List {
	l := List{forest: f, set: set}
	if !f.Mapped() {
		return l
	}
	l.Rows = []Row{{title: "Blocks", TakenFor: Blocks}}
	if len(f.Roads.Legs) > 0 || len(f.Roads.LeftOut) > 0 {
		l.Rows = append(l.Rows, Row{title: "Roads", TakenFor: Roads})
	}
	if len(f.Mills()) > 0 {
		l.Rows = append(l.Rows, Row{title: "Mills", TakenFor: Mills, Fixed: true})
	}
	for _, o := range f.Overlays(set) {
		if l.Rows = append(l.Rows, rowOf(o)); o.Terrain != nil && o.Terrain.Contours(f.Units.US) != nil {
			l.Rows = append(l.Rows, Row{
				title:    "Contours",
				TakenFor: Contours,
				contours: o.Terrain.Contours(f.Units.US),
			})
		}
	}
	name(l.Rows)
	l.arrange(set.Drawn())
	var pictures, imagery bool // below
	for i := len(l.Rows) - 1; i >= 0; i-- {
		r := &l.Rows[i]
		switch r.Shown, r.Opacity, r.Credit = !r.chosen.Hidden, 1, cmp.Or(r.chosen.Credit, r.Credit); {
		case r.Fixed:
		case r.chosen.Opacity != "":
			r.Opacity, _ = strconv.ParseFloat(r.chosen.Opacity, 64) // checked when it was set
		case r.TakenFor == Blocks && pictures:
			r.Opacity = blocksOverPicture
		case r.TakenFor == Contours:
			r.Opacity = contoursOverAll
		case r.TakenFor == Terrain && imagery:
			r.Opacity = terrainOverImagery
		}
		imagery = imagery || r.drawn() && r.TakenFor == Imagery
		pictures = pictures || r.drawn() && (r.TakenFor == Imagery || r.TakenFor == Terrain)
	}
	return l
}

func rowOf(o *intake.Overlay) Row {
	r := Row{overlay: o, title: o.Name, File: o.File, Removable: !o.Within, TakenFor: useOf(o), Choices: choicesFor(o)}
	if o.Imagery != nil {
		r.Server, r.Credit = o.Imagery.Host, o.Imagery.Credit
	}
	if err := cmp.Or(o.Err, o.Trouble()); err != nil {
		r.Problem = err.Error()
	}
	if r.unasked() {
		r.Problem = "the tile server " + r.Server + " is not contacted until you allow it"
	}
	return r
}

func (r Row) unasked() bool { return r.Server != "" && !scenery.Allowed(r.Server) }

func (r Row) drawn() bool {
	return r.Shown && !r.unasked() && (r.overlay == nil || r.overlay.Err == nil)
}

// name gives rows their titles, with a number after any that is repeated.
func name(rows []Row) {
	taken := map[string]bool{}
	for i := range rows {
		r := &rows[i]
		title := cmp.Or(strings.Join(strings.Fields(r.title), " "), "layer")
		r.Name, r.found = title, i
		for n := 2; taken[strings.ToLower(r.Name)]; n++ {
			r.Name = fmt.Sprint(title, " ", n)
		}
		taken[strings.ToLower(r.Name)] = true
	}
}

// arrange stacks the rows by their uses, the latest of each on top. Those that the user has
// listed then share their places in that order.
func (l *List) arrange(chosen []settings.Drawn) {
	placeOf := func(r Row) int {
		return slices.IndexFunc(chosen, func(d settings.Drawn) bool { return strings.EqualFold(d.Name, r.Name) })
	}
	for i := range l.Rows {
		if r := &l.Rows[i]; placeOf(*r) >= 0 {
			if r.chosen = chosen[placeOf(*r)]; r.chosen.As != "" && r.onlyShapes() {
				r.TakenFor = Use(r.chosen.As)
			}
		}
	}
	slices.SortFunc(l.Rows, func(a, b Row) int { return cmp.Or(a.depth()-b.depth(), b.found-a.found) })
	moves := func(r Row) bool { return placeOf(r) >= 0 && !r.Fixed }
	listed := slices.DeleteFunc(slices.Clone(l.Rows), func(r Row) bool { return !moves(r) })
	slices.SortFunc(listed, func(a, b Row) int { return placeOf(a) - placeOf(b) })
	for i, r := range l.Rows {
		if moves(r) {
			l.Rows[i], listed = listed[0], listed[1:]
		}
	}
}

// Find returns the place of a layer, whatever the letter case of its name, or -1.
func (l List) Find(name string) int {
	return slices.IndexFunc(l.Rows, func(r Row) bool { return strings.EqualFold(r.Name, name) })
}

// Unasked returns the hosts of tile servers that are to be shown, but that the user has not allowed.
func (l List) Unasked() (hosts []string) {
	for _, r := range l.Rows {
		if r.Shown && r.unasked() && !slices.Contains(hosts, r.Server) {
			hosts = append(hosts, r.Server)
		}
	}
	return hosts
}

// Allow lets a tile server's host be contacted for the rest of this run.
func Allow(host string) { scenery.Allow(host) }

// IsRaster reports whether a file's name is that of a terrain or of imagery.
func IsRaster(path string) bool { return scenery.IsRaster(path) }
