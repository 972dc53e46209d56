package layers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"greenup/app/internal/intake"
	"greenup/app/internal/scenery"
	"greenup/app/internal/settings"
)

// record returns some settings with the order of some rows, and what is chosen for each.
func record(set settings.Settings, rows []Row) settings.Settings {
	chosen := make([]settings.Drawn, len(rows))
	for i, r := range rows {
		chosen[i] = r.chosen
		chosen[i].Name = r.Name
	}
	return set.WithDrawn(chosen)
}

// choose returns the settings with one layer's choices changed. An unknown name changes nothing, here and below.
func (l List) choose(name string, change func(*settings.Drawn)) settings.Settings {
	i, rows := l.Find(name), slices.Clone(l.Rows)
	if i < 0 {
		return l.set
	}
	change(&rows[i].chosen)
	return record(l.set, rows)
}

// Show returns the settings with a layer shown or hidden.
func (l List) Show(name string, shown bool) settings.Settings {
	return l.choose(name, func(d *settings.Drawn) { d.Hidden = !shown })
}

// Fade returns the settings with a layer's opacity, from 0 to 1.
func (l List) Fade(name string, opacity float64) settings.Settings {
	share := math.Round(100*min(max(opacity, 0), 1)) / 100
	return l.choose(name, func(d *settings.Drawn) { d.Opacity = fmt.Sprint(share) })
}

// Credit returns the settings with the words that credit a layer on the map; "" goes back to its own.
func (l List) Credit(name, text string) settings.Settings {
	return l.choose(name, func(d *settings.Drawn) { d.Credit = strings.TrimSpace(text) })
}

// Move returns the settings with a layer at another place among the rows.
func (l List) Move(name string, to int) settings.Settings {
	i := l.Find(name)
	if i < 0 {
		return l.set
	}
	rest := slices.Delete(slices.Clone(l.Rows), i, i+1)
	return record(l.set, slices.Insert(rest, min(max(to, 0), len(rest)), l.Rows[i]))
}

// TakeFor returns the settings with a layer taken for another of its choices. A new
// terrain takes the place of any other.
func (l List) TakeFor(name string, use Use) settings.Settings {
	i := l.Find(name)
	if i < 0 || l.Rows[i].TakenFor == use || !slices.Contains(l.Rows[i].Choices, use) {
		return l.set
	}
	o, option, look := l.Rows[i].overlay, options[use], ""
	if option == nil {
		option, look = settings.Context, string(use)
	}
	if option != cmp.Or(o.Option, settings.Context) {
		l.set = with(l.without(o), option, pathOf(o))
	}
	return l.choose(name, func(d *settings.Drawn) { d.As = look })
}

// Remove returns the settings without a layer.
func (l List) Remove(name string) settings.Settings {
	i := l.Find(name)
	if i < 0 || !l.Rows[i].Removable {
		return l.set
	}
	o := l.Rows[i].overlay
	rest := slices.DeleteFunc(slices.Clone(l.Rows), func(r Row) bool {
		return r.overlay == o || r.contours != nil && o.Terrain != nil
	})
	return record(l.without(o), renamed(rest))
}

// renamed gives rows the names that they have once others are gone.
func renamed(rows []Row) []Row {
	found := slices.SortedFunc(slices.Values(rows), func(a, b Row) int { return a.found - b.found })
	name(found)
	for i, r := range rows {
		rows[i].Name = found[slices.IndexFunc(found, func(f Row) bool {
			return f.overlay == r.overlay &&
				f.title == r.title
		})].Name
	}
	return rows
}

// pathOf returns the line that names one layer alone.
func pathOf(o *intake.Overlay) string {
	if o.Part != "" {
		return o.File + ":" + o.Part
	}
	return o.File
}

// without takes an overlay out of its option. Other layers of the same file stay.
func (l List) without(o *intake.Overlay) settings.Settings {
	if o.Option == nil {
		return l.set
	}
	lines, set := l.set.List(o.Option), l.set
	at := slices.Index(lines, o.Line)
	var others []string
	for _, r := range l.Rows {
		other := r.overlay
		if other != nil && other.Option == o.Option && other.Line == o.Line && other.Part != o.Part {
			others = append(others, pathOf(other))
		}
	}
	switch o.Option {
	case settings.Reserves:
		if buffers := l.buffers(); buffers != nil {
			set = set.WithList(settings.Buffer, slices.Delete(buffers, at, at+1))
		}
		if len(lines) == 1 {
			set = set.WithList(settings.Buffer, nil)
		}
	case settings.Terrain:
		set = set.WithList(settings.TerrainUnit, nil)
	}
	return set.WithList(o.Option, slices.Replace(lines, at, at+1, others...))
}

// buffers returns one for each file of reserves, where they were given several; otherwise nil.
func (l List) buffers() (each []string) {
	given := l.set.List(settings.Buffer)
	if len(given) < 2 {
		return nil
	}
	if len(given) == len(l.forest.Reserves) {
		return given
	}
	for _, r := range l.forest.Reserves {
		if each = append(each, given[0]); len(r.Lines) > 0 && len(given) > 1 {
			given = given[1:]
		}
	}
	return each
}

// with adds a line to an option. A new file of reserves is given the last of several buffers.
func with(set settings.Settings, o *settings.Option, line string) settings.Settings {
	lines := set.List(o)
	switch buffers := set.List(settings.Buffer); {
	case slices.Contains(lines, line):
		return set
	case o == settings.Terrain:
		set, lines = set.WithList(settings.TerrainUnit, nil), nil
	case o == settings.Reserves && len(buffers) > 1 && len(buffers) == len(lines):
		set = set.WithList(settings.Buffer, append(buffers, buffers[len(buffers)-1]))
	}
	return set.WithList(o, append(lines, line))
}

// Add opens a file, or takes a tile server's URL, and returns the settings with it drawn as what it looks to be.
// The user must have named it, as this allows the server.
func (l List) Add(ctx context.Context, source string) (settings.Settings, error) {
	if err := l.forest.NeedsMap("a layer"); err != nil {
		return l.set, err
	}
	option, host := settings.Context, ""
	switch source = strings.TrimSpace(source); {
	case source == "" || strings.Contains(source, "\n"):
		return l.set, errors.New("give one file, or one tile server's URL")
	case settings.IsAddress(source):
		server, err := settings.ParseTileServer(source)
		if option, host = settings.Background, server.Host; err != nil {
			return l.set, err
		}
	case scenery.IsTerrain(source):
		option = settings.Terrain
	case scenery.IsRaster(source):
		option = settings.Background
	}
	set := with(l.set, option, source)
	for _, o := range l.forest.Refresh(ctx, set) {
		if o.Option == option && o.Line == source && o.Err != nil {
			return l.set, o.Err
		}
	}
	if host != "" {
		Allow(host)
	}
	return set, ctx.Err()
}
