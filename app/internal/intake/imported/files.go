package imported

import (
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"greenup/internal/textfile"
)

// A File is one of a model's, as text.
type File struct {
	Key   string // its path from the model's folder, with forward slashes
	Shown string // its name in messages
	Text  string
}

// A Folder gives a model's files as Windows would: in any letter case, and with either slash.
// It keeps those that are read.
type Folder struct {
	root   string            // on the disk; or, for files that an export holds, its name
	stored map[string]string // those files; nil on the disk
	read   map[string]*File
}

// OnDisk returns the folder at a path.
func OnDisk(root string) *Folder { return &Folder{root: root, read: map[string]*File{}} }

// Stored returns a folder of files that came from Texts.
func Stored(name string, texts map[string]string) *Folder {
	return &Folder{root: name, stored: texts, read: map[string]*File{}}
}

// Shown returns the name of a file or folder in messages; on the disk, that is its path.
func (f *Folder) Shown(key string) string {
	if f.stored != nil {
		return f.root + ", its " + key
	}
	return filepath.Join(f.root, filepath.FromSlash(key))
}

// List returns the names in a folder, whose key Find has given, in order. There are none in "".
func (f *Folder) List(folder string) (names []string) {
	if f.stored == nil && folder != "" {
		entries, _ := os.ReadDir(f.Shown(folder)) // one that cannot be read has nothing to offer
		for _, e := range entries {
			names = append(names, e.Name())
		}
		return names
	}
	for key := range f.stored {
		if rest, within := strings.CutPrefix(key, strings.TrimPrefix(folder+"/", "./")); within {
			name, _, _ := strings.Cut(rest, "/")
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Find returns the key of a file or folder that is named from within a folder, or "" if there is none.
// A path from another machine's drive is tried by as much of its end as leads to a file.
func (f *Folder) Find(folder, name string) string {
	name = strings.ReplaceAll(strings.TrimSpace(name), `\`, "/")
	if name == "" {
		return ""
	}
	if !strings.HasPrefix(name, "/") && !strings.Contains(name, ":/") {
		return f.match(path.Join(folder, name))
	}
	for _, rest, more := strings.Cut(name, "/"); more; _, rest, more = strings.Cut(rest, "/") {
		for _, from := range []string{folder, ".", path.Join(folder, "..")} {
			if key := f.match(path.Join(from, rest)); key != "" && rest != "" {
				return key
			}
		}
	}
	return ""
}

func (f *Folder) match(key string) string {
	found := "."
	for part := range strings.SplitSeq(key, "/") {
		if part != ".." && part != "." {
			names := f.List(found)
			i := slices.Index(names, part)
			if i < 0 {
				i = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, part) })
			}
			if i < 0 {
				return ""
			}
			part = names[i]
		}
		found = path.Join(found, part)
	}
	return found
}

// Holds reports whether a key is that of a file which an export holds.
func (f *Folder) Holds(key string) bool {
	_, held := f.stored[key]
	return held
}

// Read returns the file with a key that Find has given.
func (f *Folder) Read(key string) (*File, error) {
	if file := f.read[key]; file != nil {
		return file, nil
	}
	text, held := f.stored[key]
	switch {
	case f.stored == nil:
		return f.load(key, f.Shown(key))
	case !held:
		return nil, fmt.Errorf("%s: there is no such file", f.Shown(key))
	}
	f.read[key] = &File{key, f.Shown(key), text}
	return f.read[key], nil
}

// Take reads a file that the user names, from wherever it is, and keeps it with the model's own.
func (f *Folder) Take(file string) (*File, error) { return f.load("given/"+filepath.Base(file), file) }

func (f *Folder) load(key, file string) (*File, error) {
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: it is not a file", file)
	}
	data, err := textfile.Read(file)
	if err != nil && !errors.Is(err, textfile.ErrEmpty) {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	text := strings.TrimRight(string(textfile.Decode(data)), "\x1a")
	if strings.ContainsRune(text, 0) {
		return nil, fmt.Errorf("%s: it is not a text file", file)
	}
	f.read[key] = &File{key, file, text}
	return f.read[key], nil
}

// Texts returns the files that have been read, by key.
func (f *Folder) Texts() map[string]string {
	texts := map[string]string{}
	for key, file := range f.read {
		texts[key] = file.Text
	}
	return texts
}

// Paths returns the names of the files that have been read.
func (f *Folder) Paths() (paths []string) {
	for _, file := range f.read {
		paths = append(paths, file.Shown)
	}
	return paths
}

// Digest returns a fingerprint of the files that have been read.
func (f *Folder) Digest() uint64 {
	hash := fnv.New64a()
	for _, key := range slices.Sorted(maps.Keys(f.read)) {
		hash.Write([]byte(f.read[key].Text))
	}
	return hash.Sum64()
}
