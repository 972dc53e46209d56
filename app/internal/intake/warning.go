package intake

import (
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

// note records what was taken for what, where there is no doubt of it.
func (f *Forest) note(text string) { f.Notes = append(f.Notes, text) }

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

// Name names blocks in a sentence: "block 7", or "blocks 7, 8 and 9".
func (f *Forest) Name(blocks ...int) string {
	ids := make([]string, len(blocks))
	for i, b := range blocks {
		ids[i] = f.IDs[b]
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
