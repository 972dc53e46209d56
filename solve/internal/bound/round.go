package bound

import "greenup/solve/internal/flat"

// Round returns a plan near the average solution. It builds each leg once that much of it is built on
// average, and gives each block the period from then on that it had most often. It may break any rule that is priced.
func (g Guide) Round(f *flat.Forest, threshold float32) flat.Plan {
	plan := f.Plan(nil)
	for l := range f.Parent {
		built := 0
		for by := g.average[(f.N+l)*f.Stride:]; l > 0 && built < f.T && by[built] < threshold; {
			built++
		}
		for b := int(f.First[l]); b < int(f.First[l+1]); b++ {
			var most float32
			for t := built; t <= f.T; t++ {
				if share := g.average[b*f.Stride+t]; share > most {
					plan[b], most = uint8(t), share
				}
			}
		}
	}
	return plan
}
