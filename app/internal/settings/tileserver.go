package settings

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
)

// IsAddress tells a server's URL from a file's path.
func IsAddress(text string) bool { return strings.Contains(text, "://") }

// A TileServer is a value of Background that is a URL. That may hold a key, so only its host is ever shown.
type TileServer struct {
	Host     string // with any port
	template string
}

// ParseTileServer checks a URL with a tile's zoom, column and row in braces.
func ParseTileServer(template string) (TileServer, error) {
	s := TileServer{template: template}
	has := func(part string) bool { return strings.Contains(template, part) }
	one, err := url.Parse(s.URL(1, 0, 0))
	other, _ := url.Parse(s.URL(2, 1, 1))
	switch {
	case !has("{z}") || !has("{x}") || !has("{y}") && !has("{-y}"):
		return s, errors.New("a tile server's URL must hold {z}, {x} and {y}")
	case err != nil || other == nil || one.Scheme != "http" && one.Scheme != "https" || one.Host == "" ||
		one.Host != other.Host:
		return s, errors.New("a tile server's URL must begin with https:// or http://, and the name of one host")
	}
	s.Host = strings.ToLower(one.Host)
	return s, nil
}

// URL returns that of a tile, whose row counts from the north.
func (s TileServer) URL(zoom, x, y int) string {
	return strings.NewReplacer("{z}", strconv.Itoa(zoom), "{x}", strconv.Itoa(x), "{y}", strconv.Itoa(y),
		"{-y}", strconv.Itoa(1<<zoom-1-y), "{s}", "a", "{r}", "").Replace(s.template)
}
