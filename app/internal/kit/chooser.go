package kit

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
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
	Name       string   // suggested for saving; "" to open
	Extensions []string // those listed; the first is added to a name saved without one of them
	Chosen     func(path string)
}

type chooser struct {
	Chooser
	window  fyne.Window
	dialog  *dialog.CustomDialog
	entries []string // folders end in a separator
	list    *widget.List
	place   *widget.Label
	name    *widget.Entry
	problem *widget.Label
}

const separator = string(filepath.Separator)

// Show opens the dialog.
func (c Chooser) Show(window fyne.Window) {
	d := &chooser{Chooser: c, window: window, place: Line(""), name: widget.NewEntry(), problem: Line("")}
	d.list = widget.NewList(func() int { return len(d.entries) },
		func() fyne.CanvasObject { return container.NewBorder(nil, nil, widget.NewIcon(nil), nil, Line("")) },
		func(i widget.ListItemID, o fyne.CanvasObject) {
			row, icon := o.(*fyne.Container).Objects, theme.FileIcon()
			if strings.HasSuffix(d.entries[i], separator) {
				icon = theme.FolderIcon()
			}
			row[0].(*widget.Label).SetText(strings.TrimSuffix(d.entries[i], separator))
			row[1].(*widget.Icon).SetResource(icon)
		})
	d.list.OnSelected = func(i widget.ListItemID) {
		if strings.HasSuffix(d.entries[i], separator) {
			d.enter(filepath.Join(d.Folder, d.entries[i]))
		} else {
			d.name.SetText(d.entries[i])
		}
	}
	d.name.SetPlaceHolder("File name, or a whole path")
	d.name.SetText(c.Name)
	d.name.OnSubmitted = func(string) { d.submit() }
	d.problem.Importance = widget.DangerImportance
	up := widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { d.enter(filepath.Dir(d.Folder)) })
	confirm := &widget.Button{Text: "Open", Importance: widget.HighImportance, OnTapped: d.submit}
	if c.Name != "" {
		confirm.Text = "Save"
	}
	d.dialog = dialog.NewCustomWithoutButtons(c.Title,
		container.NewBorder(container.NewBorder(nil, nil, up, nil, d.place), container.NewVBox(d.name, d.problem), nil, nil, d.list), window)
	d.dialog.SetButtons([]fyne.CanvasObject{widget.NewButton("Cancel", d.dialog.Hide), confirm})
	d.enter(c.Folder)
	d.dialog.Resize(fyne.NewSize(620, 480))
	d.dialog.Show()
	window.Canvas().Focus(d.name)
	d.name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (d *chooser) listed(name string) bool {
	return slices.Contains(d.Extensions, strings.ToLower(filepath.Ext(name)))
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
		switch info, err := os.Stat(filepath.Join(d.Folder, e.Name())); {
		case err != nil || strings.HasPrefix(e.Name(), "."):
		case info.IsDir() && (d.Name != "" || !d.listed(e.Name())): // a geodatabase is a folder that is opened whole
			folders = append(folders, e.Name()+separator)
		case d.listed(e.Name()):
			files = append(files, e.Name())
		}
	}
	d.entries = slices.Concat(folders, files)
	d.place.SetText(d.Folder)
	d.list.UnselectAll()
	d.list.ScrollToTop()
	d.list.Refresh()
}

func (d *chooser) submit() {
	path := strings.TrimSpace(d.name.Text)
	if path == "" {
		return
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(d.Folder, path)
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() && (d.Name != "" || !d.listed(path)) {
		d.name.SetText(d.Name)
		d.enter(path)
		return
	}
	saving := d.Name != ""
	if saving && !d.listed(path) {
		path += d.Extensions[0]
	}
	choose := func(yes bool) {
		if yes {
			d.dialog.Hide()
			d.Chosen(path)
		}
	}
	file := path
	if !saving {
		file, _ = filepart.Split(path)
	}
	switch _, err := os.Stat(file); {
	case saving && err == nil:
		dialog.ShowConfirm("Replace the file?", filepath.Base(path)+" already exists.", choose, d.window)
	case !saving && err != nil:
		d.problem.SetText(filepath.Base(path) + ": " + safefile.Cause(err).Error())
	default:
		choose(true)
	}
}
