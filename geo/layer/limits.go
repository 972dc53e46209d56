package layer

import "errors"

// The limits on one layer. Each reader counts before it reads any geometry, so that a refusal takes little memory.
const maxFeatures, maxPolygons = 3_000_000, 1_000_000

func checkCounts(features, polygons int) error {
	switch {
	case polygons > maxPolygons:
		return errors.New("it is over the limit of 1,000,000 polygon features; split it")
	case features > maxFeatures:
		return errors.New("it is over the limit of 3,000,000 features; split it")
	}
	return nil
}

// maxArchives is the limit on zip archives round a file, and maxPoints that on one feature's
// points once its curves are drawn out.
const maxArchives, maxPoints = 2, 5_000_000

var errTooManyPoints = errors.New("its geometry is over the limit of 5,000,000 points")
