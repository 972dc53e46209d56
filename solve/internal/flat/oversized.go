package flat

import "math"

// banOversized bars each cut that alone would overfill its period in any legal plan. Under a
// band about the mean, that lowers the highest mean there can be, which may bar more.
func (f *Forest) banOversized() {
	const mostPasses = 50
	for pass := 0; f.Rules.FlowBand && pass < mostPasses; pass++ {
		if !f.BanOverMean(f.highestMean()) {
			return
		}
	}
}

// BanOverMean is BanAbove at the top of the band about a mean, with room for rounding.
func (f *Forest) BanOverMean(mean float64) bool {
	_, high := f.Rules.Band([]float64{mean})
	return f.BanAbove(high * (1 + 1e-6))
}

// Lumpy reports whether some cut is half as large as the mean period can be.
func (f *Forest) Lumpy() bool {
	half := f.highestMean() / 2
	for i, c := range f.Choices {
		if f.Allowed[i] && c.Volume > half {
			return true
		}
	}
	return false
}

// BanAbove bars every cut of more than a volume, unless it is locked, and reports whether there was any.
func (f *Forest) BanAbove(volume float64) (banned bool) {
	for first := 0; first < len(f.Allowed); first += f.Stride {
		for i := first; i < first+f.T && f.Allowed[first+f.T]; i++ {
			if f.Allowed[i] && f.Choices[i].Volume > volume {
				f.Allowed[i], banned = false, true
			}
		}
	}
	return banned
}

// highestMean bounds the mean volume of a legal plan: the first so many periods must each
// reach the band from what can be cut by then.
func (f *Forest) highestMean() float64 {
	ready := make([]float64, f.T)
	for b := range f.N {
		var most float64
		for t := range ready {
			if i := b*f.Stride + t; f.Allowed[i] {
				most = max(most, f.Choices[i].Volume)
			}
			ready[t] += most
		}
	}
	mean, tolerance := math.Inf(1), f.Rules.FlowTolerance
	for t, volume := range ready {
		// Those periods hold at least their floors, and at least what the others' ceilings leave.
		if means := max(float64(t+1)*(1-tolerance), float64(f.T)-float64(f.T-t-1)*(1+tolerance)); means > 0 {
			mean = min(mean, volume/means)
		}
	}
	return mean
}
