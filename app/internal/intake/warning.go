package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"greenup/geo/table"
	"greenup/internal/words"
)

// A Warning is something about the data that the user should know.
type Warning struct {
	Text   string
	Blocks []int        // those it concerns
	Find   func() []int // gives those, where that takes work; or nil
	At     []orb.Point  // where, if not at those blocks
}

func (f *Forest) warn(w Warning) { f.Warnings = append(f.Warnings, w) }

// warnf warns of something that is at no place on the map.
func (f *Forest) warnf(format string, values ...any) {
	f.warn(Warning{Text: fmt.Sprintf(format, values...)})
}

// note records what was taken for what, where there is no doubt of it.
func (f *Forest) note(text string) { f.Notes = append(f.Notes, text) }

func (f *Forest) notef(format string, values ...any) { f.note(fmt.Sprintf(format, values...)) }

// hear takes in what a table's reader had to say.
func (f *Forest) hear(r table.Remarks) {
	f.Warnings, f.Notes = append(f.Warnings, Plain(r.Warnings...)...), append(f.Notes, r.Notes...)
}

// Plain returns warnings that are about no place on the map.
func Plain(texts ...string) (warnings []Warning) {
	for _, text := range texts {
		warnings = append(warnings, Warning{Text: text})
	}
	return warnings
}

// A Refusal is an error with all that had been found before it, which often tells its cause.
type Refusal struct {
	Err      error
	Notes    []string
	Warnings []Warning
}

func (r *Refusal) Error() string { return r.Err.Error() }
func (r *Refusal) Unwrap() error { return r.Err }

// About returns a warning that ends by naming blocks, or none if there are none.
func (f *Forest) About(blocks []int, text string) []Warning {
	if len(blocks) == 0 {
		return nil
	}
	return []Warning{{Text: text + ": " + f.Name(blocks...) + ".", Blocks: blocks}}
}

// Label returns a block's id for people to read. Where an id is repeated, its later blocks are 5#2, 5#3 and so on.
func (f *Forest) Label(b int) string {
	if id := f.IDs[b]; !strings.Contains(f.Keys[b], "#") || f.Keys[b] == table.Key(id) {
		return id
	}
	return f.Keys[b]
}

// Labels returns the Label of every block. The list must not be changed.
func (f *Forest) Labels() []string {
	labels, shared := f.IDs, true
	for b, id := range f.IDs {
		if label := f.Label(b); label != id {
			if shared {
				labels, shared = slices.Clone(labels), false
			}
			labels[b] = label
		}
	}
	return labels
}

// listItems lists features by their ids before they are blocks, with their numbers where ids do not tell them apart.
func listItems(items []*item) string {
	uses, ids := map[string]int{}, make([]string, len(items))
	for _, it := range items {
		uses[table.Key(it.id)]++
	}
	for i, it := range items {
		if ids[i] = it.id; uses[table.Key(it.id)] > 1 {
			ids[i] = fmt.Sprintf("%s (feature %d)", it.id, it.index+1)
		}
	}
	return words.List(ids, 20)
}

// Name names blocks in a sentence: "block 7", or "blocks 7, 8 and 9".
func (f *Forest) Name(blocks ...int) string {
	ids := make([]string, len(blocks))
	for i, b := range blocks {
		ids[i] = f.Label(b)
	}
	if len(ids) == 1 {
		return "block " + ids[0]
	}
	return "blocks " + words.List(ids, 20)
}

// Texts returns the warnings' sentences; never nil.
func Texts(warnings []Warning) []string {
	texts := make([]string, len(warnings))
	for i, w := range warnings {
		texts[i] = w.Text
	}
	return texts
}
