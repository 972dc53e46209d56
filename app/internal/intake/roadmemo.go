package intake

import (
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"greenup/app/internal/settings"
)

// A roadMemo holds the last few routings over some sources, so that the next survey need not route again.
type roadMemo struct {
	sync.Mutex
	keys     [][sha256.Size]byte
	routings []routing
}

// remember returns a routing of the graph as it now is, to some blocks, and works it out only if it is not known.
func (f *Forest) remember(
	set settings.Settings, blocks []orb.MultiPolygon, work func() (routing, error),
) (routing, error) {
	const most = 6
	memo, key := f.Sources.routed, f.routingKey(set, blocks)
	if memo == nil {
		return work()
	}
	memo.Lock()
	if i := slices.Index(memo.keys, key); i >= 0 {
		defer memo.Unlock()
		done := memo.routings[i]
		memo.keys = append(slices.Delete(memo.keys, i, i+1), key)
		memo.routings = append(slices.Delete(memo.routings, i, i+1), done)
		return done, nil
	}
	memo.Unlock()
	done, err := work()
	if err == nil {
		memo.Lock()
		defer memo.Unlock()
		oldest := max(len(memo.keys)+1-most, 0)
		memo.keys, memo.routings = append(memo.keys[oldest:], key), append(memo.routings[oldest:], done)
	}
	return done, err
}

// routingKey is a fingerprint of all that routing reads.
func (f *Forest) routingKey(set settings.Settings, blocks []orb.MultiPolygon) [sha256.Size]byte {
	hash, g := sha256.New(), f.Roads.graph
	fmt.Fprintln(hash, f.roadRules(), g.Nodes, g.Blocks, g.Mills, len(blocks))
	fmt.Fprintln(hash, set[settings.Terrain], set[settings.TerrainUnit], set[settings.CRS], f.CRSName())
	if info, err := os.Stat(set.Path(settings.Terrain)); err == nil {
		fmt.Fprintln(hash, info.Size(), info.ModTime())
	}
	avoid, streams := f.obstacles()
	shapes := orb.Collection{avoid, streams}
	for b, block := range blocks {
		if block != nil {
			shapes = append(shapes, block, orb.Point{float64(b)})
		}
	}
	for _, e := range g.Edges {
		shapes = append(shapes, e.Path)
		fmt.Fprintln(hash, e.Ends, e.Line, e.From, e.To, e.Cost, e.Rank)
	}
	for _, shape := range shapes {
		_ = wkb.NewEncoder(hash).Encode(shape) // a hash takes everything
	}
	return [sha256.Size]byte(hash.Sum(nil))
}
