package intake

import (
	"github.com/paulmach/orb"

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
