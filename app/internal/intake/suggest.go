package intake

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"greenup/geo/table"
)

// What follows is only ever offered to the user, who sees it before it counts.

// sampled is the number of features whose values are looked at.
const sampled = 2000

// Samples returns a few of the different values in a column that could hold a field.
func (f *Forest) Samples(field, column string) (texts []string) {
	const most = 3
	items := f.groupOf(field).items
	for i := 0; i < min(len(items), sampled) && len(texts) < most; i++ {
		if text := items[i].properties.Get(column).Text(); !table.Missing(text) && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// LikelyCurves returns the column that names the yield table's curves for the most
// blocks, if that is half of them; or "".
// Between equals it takes one that is called a curve, and then the first.
func (f *Forest) LikelyCurves() (likeliest string) {
	items, curves := f.blocks.items[:min(len(f.blocks.items), sampled)], newMatcher(f.Yields.Names())
	best := len(items) - 1
	for _, column := range f.blocks.columns {
		score := 0
		for i := range items {
			if curves.find(items[i].properties.Get(column).Text()) >= 0 {
				score += 2
			}
		}
		if strings.Contains(table.Fold(column), "curve") && score > 0 {
			score++
		}
		if score > best {
			best, likeliest = score, column
		}
	}
	return likeliest
}

// YieldTablesBeside returns the files in the same folder as another that can be read as yield tables.
func YieldTablesBeside(ctx context.Context, file string) (paths []string) {
	const mostTried, mostFound, largest = 30, 3, 5 << 20
	entries, _ := os.ReadDir(filepath.Dir(file)) // then there is nothing to offer
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool {
		info, err := e.Info()
		return err != nil || !info.Mode().IsRegular() || info.Size() > largest || !isTable(e.Name())
	})
	for i := 0; i < min(len(entries), mostTried) && len(paths) < mostFound && ctx.Err() == nil; i++ {
		path := filepath.Join(filepath.Dir(file), entries[i].Name())
		if _, err := table.ReadYields(path, ""); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}
