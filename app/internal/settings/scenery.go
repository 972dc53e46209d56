package settings

import "maps"

// The options of the map's layers, beside Context.
var (
	Terrain = drawing(Option{Name: "terrain", Label: "Terrain", Kind: File,
		Help: "GeoTIFF `file` of elevations: shaded under the map, and followed by --propose-roads"})
	TerrainUnit = drawing(Option{Name: "terrain-unit", Label: "Elevations are in", Kind: Choice,
		Choices: []string{"m", "ft"},
		Help:    "`unit` of the elevations, m or ft, where the file does not say it or is wrong"})
	Background = drawing(Option{Name: "background", Label: "Imagery", Kind: Files,
		Help: "GeoTIFF or MBTiles `file` under the map, or a tile server's URL with {z}, {x} and {y}; repeatable"})
	Draw = drawing(Option{Name: "draw", Label: "Layers", Kind: List,
		Help: "how to draw a `layer`, as NAME[,hidden][,opacity=60%][,as=streams][,credit=TEXT]; " +
			"repeatable, top first"})
)

func drawing(o Option) *Option {
	o.Stage, o.Prepares = Drawing, true
	return define(o)
}

// stageOf returns an option's stage under these settings. Roads that are laid out here
// depend on more than given ones do.
func (s Settings) stageOf(o *Option) Stage {
	switch proposes := s.On(Propose); {
	case (o == Terrain || o == TerrainUnit) && (proposes || s.Has(RoadEdits)), o == Reserve && proposes:
		return Reading
	}
	return o.Stage
}

// DrawnAs returns the settings with the options that only change the map taken from others.
func (s Settings) DrawnAs(other Settings) Settings {
	drawn := s.Over(nil)
	maps.DeleteFunc(drawn, func(o *Option, _ string) bool { return s.stageOf(o) == Drawing })
	for o, text := range other {
		if s.stageOf(o) == Drawing {
			drawn[o] = text
		}
	}
	return drawn
}
