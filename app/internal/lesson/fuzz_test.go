package lesson

import (
	"os"
	"path/filepath"
	"testing"
)

// Whatever a file holds, it is refused or its lesson can be begun, varied and kept.
func FuzzLesson(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/*/*.json")) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		l, err := parse("own.json", data)
		if err == nil {
			l, err = l.For("student 1")
		}
		if err != nil {
			return
		}
		start := l.Start()
		standing := l.Stand(start)
		l.Remark(start, standing)
		l.About(0, standing.Evaluation)
		l.Figures(standing, nil, true)
		again, err := l.load(l.save(start))
		if err != nil || l.Kind != Neighbours && !again.Equal(start) {
			t.Errorf("the start %v comes back as %v, %v", start, again, err)
		}
	})
}
