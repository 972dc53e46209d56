package intake

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"

	"greenup/app/internal/settings"
	"greenup/geo/crs"
	"greenup/geo/layer"
	"greenup/geo/table"
	"greenup/internal/words"
)

// A role is what a layer is taken for.
type role string

const (
	asBlocks   role = "blocks"
	asRoads    role = "roads"
	asMills    role = "mills"
	asReserves role = "reserves"
	asContext  role = "context" // only drawn
)

// A use is a layer with its role, and its place on the Earth. A layer of blocks may hold roads and mills too.
type use struct {
	*layer.Layer
	role   role
	named  bool             // the user picked it by name
	option *settings.Option // that added it, or nil
	file   int              // among those of its option
	extent extent
	system *crs.CRS // nil where unknown
	// home is the datum that an export was shifted from, on which it is measured as its source was; or nil.
	home *crs.CRS
}

func (u *use) planned() bool {
	return u.role == asBlocks || u.role == asRoads || u.role == asMills || u.role == ""
}

// title is the name by which the user knows the layer.
func (u *use) title() string { return cmp.Or(u.Name, stem(u.File)) }

// valueFields are those that only stands have.
var valueFields = []string{"age", "curve", "volume_1", "margin_1", "established", "harvestable", "harvest_period"}

// fields returns the columns of the layer that hold any of these fields.
func (f *Forest) fields(u *use, noun string, names ...string) (columns []string) {
	g := newGroup(noun, f.Settings)
	for _, feature := range u.Features[:min(len(u.Features), 1000)] {
		g.items = append(g.items, item{properties: feature.Properties})
	}
	g.index()
	for _, name := range names {
		if found := g.field(name); found.present() {
			columns = append(columns, table.Fold(found.columns[0]))
		}
	}
	return columns
}

// sortLayers gives each layer its role, and says so.
func (f *Forest) sortLayers(ctx context.Context) error {
	added, err := f.addedLayers(ctx)
	if err != nil {
		return err
	}
	if err := f.chooseLayers(added); err != nil {
		return err
	}
	byRole := map[role][]*use{}
	var sources []string
	for _, u := range f.uses {
		u.extent, sources = extentOf(u.Layer), append(sources, u.Source())
		u.role = u.extent.role
		byRole[u.role] = append(byRole[u.role], u)
	}
	if byRole[asBlocks] == nil {
		return lack(words.List(sources, 10) + ": there are no polygons, so no blocks to plan")
	}
	if err := f.sortPolygons(byRole[asBlocks]); err != nil {
		return err
	}
	f.sortOthers(byRole[asRoads], roadName, func(u *use) bool {
		return f.fields(u, "leg", "parent", "cost", "existing") != nil
	})
	f.sortOthers(byRole[asMills], millName, func(*use) bool { return false })
	f.uses = append(f.uses, added...)
	var taken []string
	for _, u := range f.uses {
		if u.role != "" {
			taken = append(taken, u.title()+" as "+string(u.role))
		}
	}
	if len(taken) > 1 {
		f.note("Reading the layers " + words.List(taken, 20) + ".")
	}
	return nil
}

// sortPolygons takes for blocks the layers with stands' fields or, if none has any, those with real ids.
// The rest are context.
func (f *Forest) sortPolygons(uses []*use) error {
	for _, test := range []func(u *use) bool{
		func(u *use) bool { return f.fields(u, "block", valueFields...) != nil },
		func(u *use) bool {
			isOwn := func(column string) bool { return column != "id" }
			return slices.ContainsFunc(f.fields(u, "block", "id"), isOwn) || standName.MatchString(u.title())
		},
		func(u *use) bool { return !otherName.MatchString(u.title()) },
	} {
		if !slices.ContainsFunc(uses, test) {
			continue
		}
		like := uses[slices.IndexFunc(uses, test)]
		for _, u := range uses {
			if u.role == asBlocks && !test(u) && !sameColumns(u, like) {
				u.role = asContext
				f.warnf("%s has none of the fields of the stands in %s, so its polygons are only drawn; "+
					"--context or --reserves says what they are.",
					u.Source(), like.Source())
			}
		}
		break
	}
	seen := map[string]bool{}
	for _, u := range uses {
		if u.role == asBlocks && seen[u.File] && !u.named {
			return fmt.Errorf("%s holds several layers of polygons; choose with --layer among: %s",
				u.File, words.List(f.Sources.LayerNames(), 50))
		}
		if seen[u.File] = seen[u.File] || u.role == asBlocks; u.role == asBlocks && f.main == nil {
			f.main = u
		}
	}
	return nil
}

func sameColumns(a, b *use) bool {
	return slices.EqualFunc(a.Features[0].Properties, b.Features[0].Properties, func(p, q layer.Property) bool {
		return p.Name == q.Name
	})
}

// What layers are called, in English and the languages of some other forested lands.
var (
	standName = regexp.MustCompile(`(?i)stand|block|compartment|inventory|best(a|ä|å)nd|peuplement|rodal|kuvio`)
	roadName  = regexp.MustCompile(`(?i)road|spur|track|legs?\b|access|route|chemin|camino|weg|v[aä]g|\bve[ij]|\btie`)
	millName  = regexp.MustCompile(`(?i)mill|plant\b|depot|yard|port\b|destination|` +
		`usine|scierie|aserradero|s[aäå]ge?(werk|verk|bruk)|saha`)
	// A word counts alone or in the plural, as a forest may well be called Bear Creek.
	otherName = regexp.MustCompile(`(?i)^(` + otherThings + `|water|boundary)$|(` + otherThings +
		`|boundarie)s|hydro|ownership|sample|cruise`)
)

const otherThings = "stream|river|creek|waterway|watercourse|lake|wetland|contour|" +
	"fence|powerline|pipeline|parcel|plot|nest|label|culvert"

// fewMills is the most points that are taken for mills without a word.
const fewMills = 5

// sortOthers decides which layers of lines are roads, or which of points are mills.
// One that shows itself to be is used without a word.
// One that is named for something else, or that merely shares a file with such a one, is context.
// Any other is used, with a warning where there is doubt.
func (f *Forest) sortOthers(uses []*use, name *regexp.Regexp, hasFields func(*use) bool) {
	plain := func(u *use) bool { return u.named || hasFields(u) || name.MatchString(u.title()) }
	for _, u := range uses {
		switch taken := u.role; {
		case plain(u):
		case otherName.MatchString(u.title()) ||
			slices.ContainsFunc(uses, func(other *use) bool { return other.File == u.File && plain(other) }):
			u.role = asContext
			cure := "name the file for them"
			if u.Name != "" {
				cure = "pick it with --layer"
			}
			f.warnf("%s is only drawn, and not taken for %s; if it holds %s, %s.", u.Source(), taken, taken, cure)
		case len(uses) > 1 || taken == asMills && len(u.Features) > fewMills:
			f.warnf("%s is taken for %s; if it is something else, give it with --context or leave it out with --layer.",
				u.Source(), taken)
		}
	}
}
