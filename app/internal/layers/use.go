package layers

import (
	"regexp"
	"slices"

	"greenup/app/internal/intake"
	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
)

// A Use is what a layer is taken for.
type Use string

// The uses. The four from Streams on are only looks.
const (
	Blocks    Use = "blocks"
	Roads     Use = "roads"
	Mills     Use = "mills"
	Reserves  Use = "reserves"
	Avoided   Use = "ground to avoid"
	Crossings Use = "streams to cross"
	Terrain   Use = "terrain"
	Contours  Use = "contours" // of the terrain
	Imagery   Use = "imagery"
	Streams   Use = "streams"
	Lakes     Use = "lakes"
	Ownership Use = "ownership"
	Context   Use = "context"
)

// stacking is the usual order, from the top.
var stacking = []Use{
	Mills, Roads, Context, Ownership, Lakes, Streams, Crossings, Avoided, Reserves, Contours, Blocks, Terrain, Imagery,
}

// options has the option that gives a layer each use, other than a look.
var options = map[Use]*settings.Option{
	Reserves: settings.Reserves, Avoided: settings.Avoid, Crossings: settings.Streams,
	Terrain: settings.Terrain, Imagery: settings.Background,
}

func (r Row) depth() int {
	if r.Server != "" { // it covers the whole world, so it would hide any other
		return len(stacking)
	}
	return slices.Index(stacking, r.TakenFor)
}

// onlyShapes reports whether the layer is of shapes that are drawn and no more.
func (r Row) onlyShapes() bool { return r.overlay != nil && options[useOf(r.overlay)] == nil }

// What such layers are called, in English and the languages of some other forested lands.
var (
	waterName = regexp.MustCompile(`(?i)stream|river|creek|brook|water|hydro|lake|pond|wetland|reservoir|flowline|` +
		`drain|nhd|rivi[eè]re|ruisseau|gew[aä]sser|vatten|vesi|` +
		`(^|[^a-z])(lacs?|eau|r[ií]os?|lagos?|seen?|bach|fluss)($|[^a-z])`)
	ownerName = regexp.MustCompile(`(?i)owner|parcel|propert|boundar|tenure|cadast|licen[cs]e|taxlot|` +
		`propri[eé]t|eigentum|fastighet`)
)

func useOf(o *intake.Overlay) Use {
	for use, option := range options {
		if option == o.Option {
			return use
		}
	}
	switch water := waterName.MatchString(o.Name); {
	case ownerName.MatchString(o.Name) && (o.Areas || o.Lines):
		return Ownership
	case water && o.Lines:
		return Streams
	case water && o.Areas && !landName.MatchString(o.Name):
		return Lakes
	}
	return Context
}

// landName tells areas that are named for water, but are not of it.
var landName = regexp.MustCompile(`(?i)watershed|basin|catchment|drainage|buffer|zone|stand|block|unit|forest`)

func choicesFor(o *intake.Overlay) []Use {
	switch {
	case o.Terrain != nil, o.Imagery != nil && scenery.IsGeoTIFF(o.Line) && !o.Imagery.Coloured:
		return []Use{Terrain, Imagery}
	case o.Shapes == nil:
		return nil
	}
	choices := []Use{Streams, Lakes, Ownership, Context, Reserves}
	if o.Areas || o.Option == settings.Avoid {
		choices = append(choices, Avoided)
	}
	if o.Lines || o.Option == settings.Streams {
		choices = append(choices, Crossings)
	}
	return choices
}
