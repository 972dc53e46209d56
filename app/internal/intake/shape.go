package intake

import "github.com/paulmach/orb"

// Shape returns a block's polygons on the map, which must not be changed. The forest must be Mapped.
func (f *Forest) Shape(b int) orb.MultiPolygon { return f.shapes[b] }
