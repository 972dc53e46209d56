// Package recent keeps the values that were used last, up to a limit on their size.
package recent

import (
	"container/list"
	"sync"
)

// A Cache may be used by several goroutines at once. It keeps the newest value however large that is.
type Cache[K comparable, V any] struct {
	mu          sync.Mutex
	limit, size int
	order       list.List // of entries, newest first
	places      map[K]*list.Element
}

type entry[K comparable, V any] struct {
	key   K
	value V
	size  int
}

// New returns a cache of at most so many bytes.
func New[K comparable, V any](limit int) *Cache[K, V] {
	return &Cache[K, V]{limit: limit, places: map[K]*list.Element{}}
}

// Get returns the value of a key, if it is still kept.
func (c *Cache[K, V]) Get(key K) (value V, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	place, ok := c.places[key]
	if ok {
		c.order.MoveToFront(place)
		value = place.Value.(entry[K, V]).value
	}
	return value, ok
}

// Put keeps a value of so many bytes, and drops the oldest to make room.
func (c *Cache[K, V]) Put(key K, value V, size int) {
	const overhead = 200
	c.mu.Lock()
	defer c.mu.Unlock()
	if old, ok := c.places[key]; ok {
		c.drop(old)
	}
	c.places[key] = c.order.PushFront(entry[K, V]{key, value, size + overhead})
	for c.size += size + overhead; c.size > c.limit && c.order.Len() > 1; {
		c.drop(c.order.Back())
	}
}

func (c *Cache[K, V]) drop(place *list.Element) {
	e := c.order.Remove(place).(entry[K, V])
	c.size -= e.size
	delete(c.places, e.key)
}
