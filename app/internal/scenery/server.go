package scenery

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"greenup/app/internal/settings"
)

const (
	serverZoom  = 19 // the finest that is asked for
	connections = 2  // to one server
	userAgent   = "Greenup (forest harvest planning; desktop map)"
)

// allowed holds the hosts that the user has let this run of the program contact.
var allowed sync.Map

// Allow lets a host be contacted. It must be the user who names it, never a file.
func Allow(host string) { allowed.Store(strings.ToLower(host), true) }

// Allowed reports whether a host may be contacted.
func Allowed(host string) bool {
	_, ok := allowed.Load(strings.ToLower(host))
	return ok
}

var client = &http.Client{
	Timeout: 20 * time.Second,
	Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxConnsPerHost: connections,
		IdleConnTimeout: time.Minute},
	CheckRedirect: func(next *http.Request, before []*http.Request) error {
		if next.Header.Del("Referer"); len(before) > 5 { // it would carry any key
			return errors.New("it redirects without end")
		} else if !Allowed(next.URL.Host) {
			return fmt.Errorf("it redirects to %s, which is not allowed; --allow-server allows it", next.URL.Host)
		}
		return nil
	},
}

// A server gives tiles over HTTP. Its URL may hold a key, so messages name only its host.
type server struct {
	settings.TileServer
	store store

	mu    sync.Mutex
	down  error // why it is left alone
	until time.Time
}

func openServer(template string, plane Plane) (*Imagery, error) {
	named, err := settings.ParseTileServer(template)
	if err != nil {
		return nil, err
	}
	t, err := plane.webTie(serverZoom)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", named.Host, err)
	}
	s := &server{TileServer: named, store: storeFor(template)}
	p := newPicture(t, source{
		fetch: func(a address) (*image.RGBA, error) {
			img, err := s.tile(serverZoom-a.level, a.x, a.y)
			if err != nil {
				return nil, fmt.Errorf("the tile server %s: %w", s.Host, err)
			} else if img == nil && a.level == serverZoom {
				return nil, fmt.Errorf("the tile server %s has no tile of this place at any zoom; check its URL",
					s.Host)
			}
			return img, nil
		},
		quick: func(int) bool { return true }, patched: serverZoom, workers: 2 * connections,
	})
	return &Imagery{Picture: p, Host: named.Host, Credit: named.Host}, nil
}

// tile returns the stored one while it is fresh, or when the server gives no other.
func (s *server) tile(zoom, x, y int) (*image.RGBA, error) {
	name := fmt.Sprintf("%d-%d-%d", zoom, x, y)
	data, fresh := s.store.get(name)
	stored, _ := decodeTile(data) // nil if there is none, or it is damaged
	if stored != nil && fresh {
		return stored, nil
	}
	var img *image.RGBA
	data, err := s.download(s.URL(zoom, x, y))
	if len(data) > 0 {
		if img, err = decodeTile(data); err == nil {
			s.store.put(name, data)
		}
	}
	if err != nil && stored != nil {
		return stored, nil
	}
	return img, err
}

// download returns nothing for a tile that the server does not have. After a failure
// the server is left alone for a while.
func (s *server) download(address string) ([]byte, error) {
	s.mu.Lock()
	down, until := s.down, s.until
	s.mu.Unlock()
	if !Allowed(s.Host) {
		return nil, errors.New("it is not allowed")
	} else if time.Now().Before(until) {
		return nil, down
	}
	data, err := get(address)
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.down, s.until = err, time.Now().Add(patience)
	}
	return data, err
}

func get(address string) ([]byte, error) {
	request, err := http.NewRequest(http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", userAgent)
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(io.LimitReader(response.Body, maxTileBytes+1))
	switch status := response.StatusCode; {
	case status == http.StatusNotFound || status == http.StatusNoContent || status == http.StatusBadRequest:
		return nil, nil // the last is how some refuse a zoom
	case status != http.StatusOK:
		return nil, fmt.Errorf("it answers %d %s", status, http.StatusText(status))
	case err != nil:
		return nil, err
	case len(data) > maxTileBytes:
		return nil, errors.New("a tile is over the limit of 8 MB")
	}
	if _, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil && len(data) > 0 {
		return nil, errNoImage
	}
	return data, nil
}
