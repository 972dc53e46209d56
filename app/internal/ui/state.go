package ui

import (
	"slices"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

// A topic is a part of the state that panels can watch.
type topic int

const (
	onForest   topic = 1 << iota // other blocks or roads
	onSettings                   // other than by typing
	onPlan
	onView // colours, layers, the period shown, the comparison
	onSelection
	onJob
	onFile // what is saved, and what can be undone
	onAll  = 1<<iota - 1
)

// longestUndo is the number of steps that can be undone.
const longestUndo = 200

// A work is everything that is saved and can be undone. It never changes once made.
type work struct {
	plan  *project.Plan
	named []saved.Schedule
}

// state is what the panels show. It is touched only on the UI thread.
type state struct {
	now        *work // nil until the first forest is open
	saved      *work
	undo, redo []*work
	path       string // of the project file; "" if there is none yet

	// draft is the settings as typed, which the plan may not have caught up with.
	draft settings.Settings
	// live is the best plan of the solve under way.
	live    *project.Plan
	history []optimize.Progress
	runs    []run

	view      picture.View
	colourBy  string
	compareTo string
	// standIn replaces the plan on the map while the timber-value slider is in use.
	standIn *standIn

	watchers []watcher
}

// A run is the result of one solve, kept for comparing.
type run struct {
	name string
	plan *project.Plan
}

type standIn struct {
	plan  *project.Plan
	theme *picture.Theme
}

type watcher struct {
	topics topic
	update func()
}

func (s *state) watch(topics topic, update func()) {
	s.watchers = append(s.watchers, watcher{topics, update})
}

func (s *state) changed(topics topic) {
	for _, w := range s.watchers {
		if w.topics&topics != 0 && (s.now != nil || w.topics&onJob != 0) {
			w.update()
		}
	}
}

// plan returns the plan on show.
func (s *state) plan() *project.Plan {
	if s.live != nil {
		return s.live
	}
	return s.now.plan
}

func (s *state) unsaved() bool { return s.now != s.saved }

// begin starts afresh on a newly opened plan.
func (s *state) begin(plan *project.Plan, named []saved.Schedule, path string) {
	s.now = &work{plan, named}
	s.saved, s.undo, s.redo, s.path, s.draft = s.now, nil, nil, path, plan.Settings
	s.leaveForest()
	s.changed(onAll)
}

// leaveForest drops all that refers to blocks by their position.
func (s *state) leaveForest() {
	s.live, s.history, s.runs, s.standIn = nil, nil, nil, nil
	s.view.Selected, s.view.Period, s.view.Ages, s.colourBy, s.compareTo = nil, 0, false, "", ""
}

// commit makes a plan current, as one step that can be undone.
func (s *state) commit(plan *project.Plan) { s.commitWork(&work{plan, s.now.named}) }

func (s *state) commitWork(next *work) {
	s.undo, s.redo = append(s.undo[max(0, len(s.undo)-longestUndo):], s.now), nil
	s.show(next)
}

func (s *state) show(next *work) {
	topics := onPlan | onFile
	if !slices.Equal(next.plan.Keys, s.now.plan.Keys) {
		s.leaveForest()
		topics = onAll
	} else if next.plan.Forest != s.now.plan.Forest {
		topics |= onForest
	}
	if !next.plan.Settings.Same(s.draft, settings.Solving) {
		s.draft, topics = next.plan.Settings, topics|onSettings
	}
	s.now, s.live = next, nil
	s.view.Period = min(s.view.Period, next.plan.Problem.Periods)
	s.changed(topics)
}

// travel moves one step from one history to the other.
func (s *state) travel(from, to *[]*work) {
	if n := len(*from); n > 0 {
		next := (*from)[n-1]
		*from, *to = (*from)[:n-1], append(*to, s.now)
		s.show(next)
	}
}

// selectBlocks replaces the selection, or toggles these blocks in it.
func (s *state) selectBlocks(blocks []int, toggle bool) {
	selected := slices.Clone(blocks)
	if toggle {
		selected = slices.Clone(s.view.Selected)
		for _, b := range blocks {
			if i := slices.Index(selected, b); i >= 0 {
				selected = slices.Delete(selected, i, i+1)
			} else {
				selected = append(selected, b)
			}
		}
	}
	s.view.Selected = selected
	s.changed(onSelection)
}
