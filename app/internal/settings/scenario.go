package settings

import "maps"

// Plans reports whether an option bears on a plan under these settings, and so is part of its scenario.
// Those that only say how to draw it, or how many cores to use, do not.
func (s Settings) Plans(o *Option) bool { return s.stageOf(o) != Drawing && o != Threads }

// Planning returns the settings that are part of a scenario.
func (s Settings) Planning() Settings {
	planning := s.Over(nil)
	maps.DeleteFunc(planning, func(o *Option, _ string) bool { return !s.Plans(o) })
	return planning
}

// WithPlanning returns the settings with all that is part of a scenario taken from others.
func (s Settings) WithPlanning(from Settings) Settings {
	changed := from.Planning()
	for o, value := range s {
		if !from.Plans(o) {
			changed[o] = value
		}
	}
	return changed
}
