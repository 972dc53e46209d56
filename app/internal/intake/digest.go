package intake

import (
	"fmt"
	"hash/fnv"

	"github.com/paulmach/orb"
)

// Digest returns a fingerprint of the features, the yield curves and any model, whatever the rules.
func (f *Forest) Digest() string { return f.dataPrint() }

func (f *Forest) digest() string {
	hash := fnv.New64a()
	var text []byte
	for _, g := range []*group{&f.blocks, &f.lines} {
		for _, it := range g.items {
			text = text[:0]
			for _, p := range it.properties {
				text = append(append(text, p.Name...), p.Value...)
			}
			var sum float64
			it.parts.Each(func(p orb.Point) { sum += p[0] + 3*p[1] })
			hash.Write(fmt.Appendf(text, "%.13g", sum))
		}
	}
	if f.Yields != nil {
		for _, name := range f.Yields.Names() {
			hash.Write(fmt.Append(nil, name, f.Yields.Volume[name]))
		}
	}
	if f.Model != nil {
		fmt.Fprint(hash, f.Model.Digest())
	}
	return fmt.Sprintf("%016x", hash.Sum64())
}
