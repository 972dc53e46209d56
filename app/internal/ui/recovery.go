package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/kit"
)

// keepEvery is how often the best plan of a solve under way is kept for recovery.
const keepEvery = 10 * time.Second

// recovery keeps unsaved work in a project file of its own, named after the process.
// One left by a process that has ended is from a crash.
type recovery struct {
	path    string
	kept    *work
	keptAt  time.Time
	writing bool
}

func newRecovery(folder string) recovery {
	name := fmt.Sprintf("%d-%d%s", os.Getpid(), time.Now().UnixNano(), saved.DocumentExtension)
	return recovery{path: filepath.Join(folder, name)}
}

func (w *window) keepRecovery() {
	r, shown := &w.recovery, w.shown()
	switch {
	case r.writing || w.closing:
	case !w.unsaved():
		if r.kept != nil {
			r.kept = nil
			os.Remove(r.path)
		}
	case shown.same(r.kept), w.live != nil && time.Since(r.keptAt) < keepEvery:
	default:
		r.writing, r.kept, r.keptAt = true, shown, time.Now()
		path, file := r.path, export.ProjectFile{Plan: shown.plan, Scenarios: shown.scenarios, StandsFor: w.path}
		w.write(func() error {
			if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
				return err
			}
			return file.Write(path)
		}, func(err error) {
			if r.writing = false; err != nil {
				w.status.SetText("Unsaved work could not be kept for recovery: " + err.Error())
			}
			w.keepRecovery()
		})
	}
}

// orphaned reports whether a file's name is that of one kept by a process that has ended.
func orphaned(name string) bool {
	owner, _, _ := strings.Cut(strings.TrimSuffix(name, saved.DocumentExtension), "-")
	pid, err := strconv.Atoi(owner)
	if err != nil || !saved.IsDocument(name) {
		return false
	}
	process, err := os.FindProcess(pid)
	return err != nil || pid == os.Getpid() || runtime.GOOS != "windows" && process.Signal(syscall.Signal(0)) != nil
}

func (w *window) offerRecovery() {
	folder := filepath.Dir(w.recovery.path)
	entries, _ := os.ReadDir(folder) // there is no folder until something has been kept
	for _, entry := range entries {
		if orphaned(entry.Name()) {
			w.offerFile(filepath.Join(folder, entry.Name()))
			return
		}
	}
}

func (w *window) offerFile(path string) {
	name, when := "Your plan", ""
	if d, err := saved.ReadDocument(path); err == nil && d.StandsFor != "" {
		name = filepath.Base(d.StandsFor)
	} else if err == nil && len(d.Files) > 0 {
		name = "Your plan of " + filepath.Base(d.Files[0])
	}
	if info, err := os.Stat(path); err == nil {
		when = info.ModTime().Format(", the last on 2 January at 15:04")
	}
	d := kit.Message("Recover unsaved work?", name+" had changes that were not saved when Greenup closed"+when+".")
	d.Dismiss = "Not now"
	w.dialogs.Offer(d, kit.Answer{Label: "Discard", Loses: true, Do: func() { os.Remove(path) }},
		kit.Answer{Label: "Recover", Do: func() { w.afterSaving(func() { w.open([]string{path}, nil) }) }})
}

// adopt takes over a file if it was kept for recovery, and reports whether it was.
func (r *recovery) adopt(file string) bool {
	if filepath.Dir(file) != filepath.Dir(r.path) || !orphaned(filepath.Base(file)) {
		return false
	}
	_ = os.Rename(file, r.path) // at worst it is offered again
	return true
}
