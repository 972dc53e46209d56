package export

import (
	"io"
	"math"

	"greenup/app/internal/project"
	"greenup/geo/layer"
	"greenup/internal/safefile"
)

// WriteSweep exports the features with pays_from, which is null for those that never pay.
func WriteSweep(s *project.Sweep, path string, keepCRS bool) error {
	paysFrom := func(v float64) layer.Properties {
		return layer.Properties{{Name: "pays_from", Value: layer.Number(v)}}
	}
	m := member(s.Project)
	m.Note = "pays_from is the value of timber, with today's as 1, " +
		"above which a block or leg is in the relaxed plan, which " + s.Caveat() + "."
	add := additions{
		block: func(b int) layer.Properties { return paysFrom(s.Blocks[b]) },
		line: func(legs []int) layer.Properties {
			first := math.Inf(1)
			for _, leg := range legs {
				first = min(first, s.Legs[leg])
			}
			return paysFrom(first)
		},
	}
	return safefile.Write(path, func(w io.Writer) error { return writeFeatures(s.Project.Forest, w, m, add, keepCRS) })
}
