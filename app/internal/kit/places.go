package kit

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// A place is a folder that the chooser always offers.
type place struct {
	name, folder string
	icon         fyne.Resource
}

// places lists those of the user's own folders, the drives, and some other folders that exist.
func places(others []string) (found []place) {
	add := func(name, folder string, icon fyne.Resource) {
		if isFolder(folder) && !slices.ContainsFunc(found, func(p place) bool { return p.folder == folder }) {
			found = append(found, place{name, folder, icon})
		}
	}
	home, err := os.UserHomeDir()
	if err == nil {
		add("Home", home, theme.HomeIcon())
		for _, name := range []string{"Desktop", "Documents", "Downloads"} {
			add(name, filepath.Join(home, name), theme.FolderIcon())
		}
	}
	for _, drive := range drives(runtime.GOOS, filepath.Base(home)) {
		name := filepath.Base(drive)
		if name == separator {
			name = strings.TrimSuffix(drive, `\`)
		}
		add(name, drive, theme.StorageIcon())
	}
	for _, folder := range others {
		add(filepath.Base(folder), folder, theme.HistoryIcon())
	}
	return found
}

// drives lists where a system may have its disks.
func drives(system, user string) (roots []string) {
	if system == "windows" {
		for letter := 'C'; letter <= 'Z'; letter++ {
			roots = append(roots, string(letter)+`:\`)
		}
		return roots
	}
	roots = []string{"/"}
	for _, folder := range []string{"/Volumes", "/media/" + user, "/run/media/" + user, "/mnt"} {
		mounted, _ := os.ReadDir(folder) // each system has only some of these
		for _, disk := range mounted {
			roots = append(roots, filepath.Join(folder, disk.Name()))
		}
	}
	return roots
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
