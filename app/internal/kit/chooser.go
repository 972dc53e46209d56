package kit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"greenup/internal/filepart"
	"greenup/internal/safefile"
)

// A Chooser asks for a file to open or save. It never touches the file: Fyne's own
// save dialog empties it before the program has anything to write.
type Chooser struct {
	Title      string
	Folder     string
	Recent     []string // folders to offer beside the user's own
	Name       string   // suggested for saving; "" to open
	Extensions []string // those listed; the first is added to a name saved without one of them
	Chosen     func(path string)
}

type chooser struct {
	Chooser
	dialogs *Dialogs
	dialog  *Dialog
	entries []string // folders end in a separator
	list    *widget.List
	place   *widget.Label
	name    *widget.Entry
	problem *widget.Label

	picked  int // the entry that is selected, or -1
	clicked time.Time
}

const (
	separator   = string(filepath.Separator)
	doubleClick = 500 * time.Millisecond
)

// Choose opens the dialog.
func (s *Dialogs) Choose(c Chooser) {
	d := &chooser{Chooser: c, dialogs: s, place: Line(""), name: widget.NewEntry(), problem: Line("")}
	blank := func() fyne.CanvasObject { return NewLink("", nil) }
	d.list = widget.NewList(func() int { return len(d.entries) }, blank, d.fill)
	d.list.HideSeparators = true
	d.name.SetPlaceHolder("File name, or a whole path")
	d.name.SetText(c.Name)
	d.name.OnChanged = func(text string) {
		if d.picked >= 0 && text != d.entries[d.picked] {
			d.pick(-1)
		}
	}
	d.problem.Importance = widget.DangerImportance
	sidebar := container.NewVBox()
	for _, p := range places(c.Recent) {
		link := NewLink(p.name, func() { d.enter(p.folder) })
		link.SetIcon(p.icon)
		sidebar.Add(link)
	}
	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { d.enter(filepath.Dir(d.Folder)) })
	confirm := &widget.Button{Text: "Open", Importance: widget.HighImportance, OnTapped: d.submit}
	if d.saving() {
		confirm.Text = "Save"
	}
	left := container.NewHBox(Sized(container.NewVScroll(sidebar), 150, 0), widget.NewSeparator())
	top, foot := container.NewBorder(nil, nil, up, nil, d.place), container.NewVBox(d.name, d.problem)
	d.dialog = &Dialog{
		Title:   c.Title,
		Size:    fyne.NewSize(720, 500),
		Buttons: []*widget.Button{confirm},
		Focus:   d.name,
		Submit:  d.submit,
		OnKey:   d.step,
		Content: container.NewBorder(top, foot, left, nil, d.list),
	}
	s.Show(d.dialog)
	d.enter(c.Folder)
	d.name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (d *chooser) saving() bool { return d.Name != "" }

func (d *chooser) listed(name string) bool {
	return slices.Contains(d.Extensions, strings.ToLower(filepath.Ext(name)))
}

// enters is false of a file, and of a geodatabase, which is a folder that is opened whole.
func (d *chooser) enters(path string) bool { return isFolder(path) && (d.saving() || !d.listed(path)) }

func (d *chooser) fill(i widget.ListItemID, o fyne.CanvasObject) {
	name, folder := strings.CutSuffix(d.entries[i], separator)
	link, icon := o.(*Link), theme.FileIcon()
	if folder {
		icon = theme.FolderIcon()
	}
	link.SetIcon(icon)
	link.SetText(name)
	link.OnTapped = func() { // Fyne's own double click would hold every single one back
		if i == d.picked && time.Since(d.clicked) < doubleClick {
			d.submit()
			return
		}
		d.clicked = time.Now()
		d.pick(i)
		d.dialogs.Window.Canvas().Focus(d.name)
	}
}

func (d *chooser) pick(i int) {
	if d.picked = i; i < 0 {
		d.list.UnselectAll()
		return
	}
	if d.list.Select(i); !strings.HasSuffix(d.entries[i], separator) {
		d.name.SetText(d.entries[i])
	}
}

// step lets the arrow keys walk the list.
func (d *chooser) step(key fyne.KeyName) bool {
	by := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1}[key]
	if by != 0 && len(d.entries) > 0 {
		d.pick(min(max(d.picked+by, 0), len(d.entries)-1))
	}
	return by != 0
}

func (d *chooser) enter(folder string) {
	d.Folder, _ = filepath.Abs(folder) // on failure the folder cannot be read either, which is shown
	found, err := os.ReadDir(d.Folder)
	d.problem.SetText("")
	if err != nil {
		d.problem.SetText(safefile.Cause(err).Error())
	}
	var folders, files []string
	for _, e := range found {
		switch {
		case strings.HasPrefix(e.Name(), "."):
		case d.enters(filepath.Join(d.Folder, e.Name())):
			folders = append(folders, e.Name()+separator)
		case d.listed(e.Name()):
			files = append(files, e.Name())
		}
	}
	if d.pick(-1); !d.saving() {
		d.name.SetText("")
	}
	d.entries = slices.Concat(folders, files)
	d.place.SetText(d.Folder)
	d.list.ScrollToTop()
	d.list.Refresh()
}

// typed returns the path that the name stands for, or "".
func (d *chooser) typed() string {
	path := strings.Trim(d.name.Text, " \t\"") // Windows copies a path in quotes
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~"+separator)) {
		return home + path[1:]
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(d.Folder, path)
}

func (d *chooser) submit() {
	if d.picked >= 0 && strings.HasSuffix(d.entries[d.picked], separator) {
		d.enter(filepath.Join(d.Folder, d.entries[d.picked]))
		return
	}
	path := d.typed()
	if path == "" {
		return
	}
	if d.enters(path) {
		d.name.SetText(d.Name)
		d.enter(path)
		return
	}
	file, _ := filepart.Split(path)
	if d.saving() {
		if !d.listed(path) {
			path += d.Extensions[0]
		}
		file = path
	}
	choose := func() {
		d.dialog.Close()
		d.Chosen(path)
	}
	switch _, err := os.Stat(file); {
	case d.saving() && err == nil:
		replace := Answer{Label: "Replace", Do: choose, Loses: true}
		d.dialogs.Ask("Replace the file?", filepath.Base(path)+" already exists.", replace)
	case !d.saving() && err != nil:
		d.problem.SetText(filepath.Base(path) + ": " + safefile.Cause(err).Error())
	default:
		choose()
	}
}
