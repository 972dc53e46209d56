package scenery

import (
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"greenup/internal/safefile"
)

const (
	freshFor      = 30 * 24 * time.Hour
	maxStoreBytes = 512 << 20
)

// A store is the folder that keeps one server's tiles, or "" if there can be none. It is
// only a cache, so its errors are dropped.
type store string

// storeFor names the folder so that it does not give the URL away.
func storeFor(template string) store {
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return store(filepath.Join(cache, "greenup", "tiles", fmt.Sprintf("%.12x", sha256.Sum256([]byte(template)))))
}

func (s store) get(name string) (data []byte, fresh bool) {
	path := filepath.Join(string(s), name)
	info, err := os.Stat(path)
	if s == "" || err != nil {
		return nil, false
	}
	data, _ = os.ReadFile(path)
	return data, time.Since(info.ModTime()) < freshFor
}

// puts counts the tiles stored in this run.
var puts atomic.Int64

func (s store) put(name string, data []byte) {
	if s == "" || os.MkdirAll(string(s), 0o700) != nil {
		return
	}
	_ = safefile.Write(filepath.Join(string(s), name), func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if puts.Add(1)%1000 == 1 {
		prune(filepath.Dir(string(s)), maxStoreBytes)
	}
}

// prune removes the oldest tiles of all servers, beyond so many bytes.
func prune(folder string, limit int64) {
	type file struct {
		path string
		fs.FileInfo
	}
	var files []file
	_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil {
				files = append(files, file{path, info})
			}
		}
		return nil
	})
	slices.SortFunc(files, func(a, b file) int { return b.ModTime().Compare(a.ModTime()) })
	for _, f := range files {
		if limit -= f.Size(); limit < 0 {
			_ = os.Remove(f.path)
		}
	}
}
