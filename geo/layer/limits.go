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
