package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"fyne.io/fyne/v2/dialog"

	"greenup/app/internal/export"
	"greenup/app/internal/export/saved"
	"greenup/app/internal/project"
)

// recovery keeps unsaved work in a project file of its own, named after the process.
// One left by a process that has ended is from a crash.
type recovery struct {
	folder  string
	kept    *work
	writing bool
}

func (r *recovery) path() string {
	return filepath.Join(r.folder, fmt.Sprint(os.Getpid(), saved.DocumentExtension))
}

func (r *recovery) forget() {
	r.kept = nil
	os.Remove(r.path())
}

func (w *window) keepRecovery() {
	r, now := &w.recovery, w.now
	switch {
	case r.writing || w.closing:
	case !w.unsaved():
		if r.kept != nil {
			r.forget()
		}
	case r.kept != now:
		r.writing, r.kept = true, now
		w.aside(func() (func(), error) {
			err := os.MkdirAll(r.folder, 0o700)
			if err == nil {
				err = export.WriteProject(now.plan, now.named, r.path())
			}
			return func() {
				if err != nil {
					w.status.SetText("Unsaved work could not be kept for recovery: " + err.Error())
				}
				r.writing = false
				w.keepRecovery()
			}, nil
		})
	}
}

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	return err == nil && pid != os.Getpid() && (runtime.GOOS == "windows" || process.Signal(syscall.Signal(0)) == nil)
}

func (w *window) offerRecovery() {
	entries, _ := os.ReadDir(w.recovery.folder) // there is no folder until something has been kept
	for _, entry := range entries {
		pid, err := strconv.Atoi(strings.TrimSuffix(entry.Name(), saved.DocumentExtension))
		if err != nil || running(pid) {
			continue
		}
		path := filepath.Join(w.recovery.folder, entry.Name())
		d := dialog.NewConfirm("Recover unsaved work?", "Greenup was closed with changes that were not saved.", func(yes bool) {
			if !yes {
				os.Remove(path)
				return
			}
			w.load([]string{path}, nil, func(plan *project.Plan) {
				os.Remove(path)
				w.begin(plan, plan.Sources.Schedules(), "")
				w.saved = nil
				w.changed(onFile)
			})
		}, w.frame)
		d.SetConfirmText("Recover")
		d.SetDismissText("Discard")
		d.Show()
		return
	}
}
