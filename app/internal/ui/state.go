package ui

import (
	"maps"
	"slices"

	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/solve/optimize"
)

// A topic is a part of the state that panels can watch.
type topic int

const (
	onForest   topic = 1 << iota // other blocks or roads
	onSettings                   // the draft
	onTyping                     // what the fields hold, and whether it can be used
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
	plan      *project.Plan
	scenarios project.Scenarios
}

// state is what the panels show. It is touched only on the UI thread.
type state struct {
	now        *work // nil until the first forest is open
	saved      *work // nil if it has never been
	undo, redo []*work
	opening    int    // counts the times that other work has been opened
	path       string // of the project file; "" if there is none yet

	// draft is the settings as entered, which the plan may not have caught up with, and refusal why it cannot.
	draft   settings.Settings
	refusal error
	// live is the best plan of the solve under way, and reported the same as it came, before any change of layers.
	live, reported *project.Plan
	history        []optimize.Progress
	runs           []run

	view      picture.View
	colourBy  string
	compareTo string
	filter    string // the last that blocks were selected by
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

// shown returns the work on show, which a solve may have taken beyond the last step.
func (s *state) shown() *work { return &work{s.plan(), s.now.scenarios} }

func (w *work) same(other *work) bool {
	return other != nil && w.plan == other.plan && (len(w.scenarios)+len(other.scenarios) == 0 ||
		len(w.scenarios) == len(other.scenarios) && &w.scenarios[0] == &other.scenarios[0])
}

func (s *state) unsaved() bool { return s.now != nil && !s.shown().same(s.saved) }

// begin starts afresh on newly opened work, which is dirty if opening the same files would not give it again.
func (s *state) begin(opened *work, path string, dirty bool) {
	s.now, s.undo, s.redo, s.path, s.draft, s.refusal = opened, nil, nil, path, opened.plan.Settings, nil
	if s.saved = opened; dirty {
		s.saved = nil
	}
	s.opening++
	s.leaveForest()
	s.changed(onAll)
}

// leaveForest drops all that refers to blocks by their position.
func (s *state) leaveForest() {
	s.live, s.history, s.runs, s.standIn = nil, nil, nil, nil
	s.view.Selected, s.view.Period, s.view.Ages, s.colourBy, s.compareTo = nil, 0, false, "", ""
}

// commit makes a plan current, as one step that can be undone.
func (s *state) commit(plan *project.Plan) { s.commitWork(&work{plan, s.now.scenarios}) }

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
	if !maps.Equal(next.plan.Settings, s.now.plan.Settings) {
		s.draft, s.refusal, topics = next.plan.Settings, nil, topics|onSettings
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
