package intake

import "sync"

// The roles of the layers that only new roads heed.
const (
	asAvoided role = "ground to avoid"
	asStreams role = "streams"
)

// A roadMemo holds the roads that were last routed over some sources, so that the next survey need not route them again.
type roadMemo struct {
	sync.Mutex
}
