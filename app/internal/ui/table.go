package ui

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"greenup/app/internal/kit"
	"greenup/app/internal/project"
	"greenup/geo/table"
	"greenup/internal/words"
	"greenup/solve"
)

// A column gives each block a text to show and search, and a number to sort by first.
type column struct {
	title   string
	numeric bool
	cell    func(plan *project.Plan, b int) (text string, number float64)
}

// numberColumn shows a figure of every block, or only of those that are treated.
func numberColumn(title string, decimals int, treated bool, value func(plan *project.Plan, b int) float64) column {
	return column{title, true, func(plan *project.Plan, b int) (string, float64) {
		if treated && len(plan.Schedule[b]) == 0 {
			return "", -1e300
		}
		return words.Number(value(plan, b), decimals), value(plan, b)
	}}
}

func textColumn(title string, value func(plan *project.Plan, b int) string) column {
	return column{title, false, func(plan *project.Plan, b int) (string, float64) {
		text := oneLine(value(plan, b))
		// So that B2 comes before B10.
		number, _ := table.Number(strings.TrimLeftFunc(text, func(r rune) bool { return r > '9' || r == ' ' }))
		return text, number
	}}
}

var planColumns = []column{
	textColumn("Block", func(plan *project.Plan, b int) string { return plan.Label(b) }),
	{"Harvest", false, func(plan *project.Plan, b int) (string, float64) {
		return fate(plan, b), float64(cmp.Or(plan.MainPeriod(b), solve.MaxPeriods+1))
	}},
	numberColumn("Area ha", 1, false, func(plan *project.Plan, b int) float64 { return plan.Stands[b].Area }),
	numberColumn("Age", 0, false, func(plan *project.Plan, b int) float64 { return plan.Stands[b].Age }),
	numberColumn("Volume m³", 0, true, func(plan *project.Plan, b int) float64 {
		return plan.Evaluation.Fates[b].Volume
	}),
	numberColumn("Margin", 0, true, func(plan *project.Plan, b int) float64 { return plan.Evaluation.Fates[b].Margin }),
}

// blockTable lists the blocks. Selecting a row selects the block on the map, and the other way round.
type blockTable struct {
	w       *window
	tab     *container.TabItem
	grid    *widget.Table
	search  *widget.Entry
	take    *widget.Button
	only    *widget.Check
	columns []column
	plan    *project.Plan // that the rows belong to
	rows    []int

	sortBy             int
	descending, active bool
	selected           []bool // by block
	anchor             int    // the row that a Shift-click reaches from
	picking            bool   // the table itself is changing the selection
	submitted          bool   // the first row is to be selected once the rows are arranged
	arranging          errand
}

func newBlockTable(w *window) *blockTable {
	t := &blockTable{w: w, search: widget.NewEntry()}
	t.grid = widget.NewTable(func() (int, int) { return len(t.rows), len(t.columns) },
		func() fyne.CanvasObject { return kit.NewLink("", nil) }, t.fillCell)
	t.grid.ShowHeaderRow = true
	t.grid.CreateHeader = func() fyne.CanvasObject {
		return &widget.Button{Text: "Block", Importance: widget.LowImportance}
	}
	t.grid.UpdateHeader = t.fillHeading
	t.grid.OnSelected = func(id widget.TableCellID) {
		t.grid.UnselectAll()
		t.pick(id.Row, 0)
	}
	t.search.PlaceHolder, t.search.OnChanged = "Search", func(string) { t.arrange() }
	t.search.OnSubmitted = func(string) {
		t.submitted = true
		t.arrange()
		w.frame.Canvas().Unfocus()
	}
	t.take = widget.NewButton("Select", func() {
		if len(t.rows) > 0 {
			w.selectBlocks(t.rows, instead)
		}
	})
	t.only = widget.NewCheck("Only the selected", func(bool) { t.arrange() })
	side := kit.Sized(container.NewPadded(container.NewVBox(t.search, t.take, t.only)), 150, 0)
	t.tab = container.NewTabItem("Table", container.NewBorder(nil, nil, side, nil, t.grid))
	w.watch(onForest, func() {
		t.columns, t.rows, t.sortBy, t.descending = slices.Clone(planColumns), nil, 0, false
		if w.now.plan.Model != nil { // it has no margins
			t.columns = t.columns[:len(t.columns)-1]
		}
		for i := range t.columns {
			t.columns[i].title = w.now.plan.Units.Label(t.columns[i].title)
		}
		for _, name := range w.now.plan.ThemeColumns() {
			t.columns = append(t.columns, textColumn(name, func(plan *project.Plan, b int) string {
				return plan.Attributes(b).Get(name).Text()
			}))
		}
		for i := range t.columns {
			t.grid.SetColumnWidth(i, 98)
		}
		t.grid.SetColumnWidth(1, 210) // a regime is long
	})
	w.watch(onFile, t.arrange)
	w.watch(onSelection, func() {
		if t.followSelection(); t.only.Checked && !t.picking {
			t.arrange()
		}
	})
	return t
}

func (t *blockTable) setActive(active bool) {
	t.active = active
	t.arrange()
}

func (t *blockTable) fillCell(id widget.TableCellID, o fyne.CanvasObject) {
	cell := o.(*kit.Link)
	label := cell.Label
	if id.Row >= len(t.rows) || id.Col >= len(t.columns) {
		return
	}
	b, c := t.rows[id.Row], t.columns[id.Col]
	if label.Alignment = fyne.TextAlignLeading; c.numeric {
		label.Alignment = fyne.TextAlignTrailing
	}
	cell.Mark(b < len(t.selected) && t.selected[b])
	cell.OnTapped = func() { t.pick(id.Row, cell.Held) }
	cell.OnMenu = func(where fyne.Position) {
		t.w.selectForMenu(b)
		t.w.popUp(where, append(t.w.selectionItems(), fyne.NewMenuItem("Select every row", t.take.OnTapped))...)
	}
	text, _ := c.cell(t.plan, b)
	label.SetText(text)
}

func (t *blockTable) fillHeading(id widget.TableCellID, o fyne.CanvasObject) {
	if id.Col < 0 || id.Col >= len(t.columns) {
		return
	}
	button, title := o.(*widget.Button), shorten(oneLine(t.columns[id.Col].title), 11)
	if id.Col == t.sortBy {
		title += map[bool]string{false: " ↑", true: " ↓"}[t.descending]
	}
	button.OnTapped = func() {
		t.sortBy, t.descending = id.Col, id.Col == t.sortBy && !t.descending
		t.arrange()
	}
	button.SetText(title)
}

// arrange filters and sorts off the UI thread.
func (t *blockTable) arrange() {
	if t.arranging.drop(); !t.active || t.w.now == nil {
		return
	}
	plan, columns, selected, only := t.w.now.plan, t.columns, t.w.marks(t.w.view.Selected), t.only.Checked
	by, descending, query := columns[t.sortBy], t.descending, strings.ToLower(strings.TrimSpace(t.search.Text))
	t.w.run(&t.arranging, func(context.Context) func() {
		rows := slices.DeleteFunc(matching(plan, columns, query), func(b int) bool { return only && !selected[b] })
		texts, numbers := make([]string, len(plan.IDs)), make([]float64, len(plan.IDs))
		for _, b := range rows {
			texts[b], numbers[b] = by.cell(plan, b)
		}
		slices.SortStableFunc(rows, func(a, b int) int {
			return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(texts[a], texts[b]))
		})
		if descending {
			slices.Reverse(rows)
		}
		return func() {
			t.plan, t.rows, t.anchor = plan, rows, 0
			t.take.SetText("Select " + words.Count(len(rows), "row"))
			if t.followSelection(); t.submitted {
				t.pick(0, 0)
			}
			t.submitted = false
		}
	})
}

// pick selects a row and shows its block.
// With Shift it selects all from the last picked, and with Ctrl it toggles the row.
func (t *blockTable) pick(row int, held fyne.KeyModifier) {
	if row < 0 || row >= len(t.rows) {
		return
	}
	t.picking = true
	defer func() { t.picking = false }()
	switch {
	case held&fyne.KeyModifierShift != 0:
		t.w.selectBlocks(t.rows[min(row, t.anchor):max(row, t.anchor)+1], instead)
		return
	case held&fyne.KeyModifierShortcutDefault != 0:
		t.w.selectBlocks(t.rows[row:row+1], toggling)
	default:
		t.w.selectBlocks(t.rows[row:row+1], instead)
		t.w.area.zoomToSelection()
	}
	t.anchor = row
}

// matching returns the blocks with the query in some cell. If it is a block's whole id, that block alone.
func matching(plan *project.Plan, columns []column, query string) (rows []int) {
	if b := slices.IndexFunc(plan.IDs, func(id string) bool { return strings.EqualFold(id, query) }); b >= 0 {
		return []int{b}
	}
	for b := range plan.IDs {
		if query == "" || slices.ContainsFunc(columns, func(c column) bool {
			text, _ := c.cell(plan, b)
			return strings.Contains(strings.ToLower(text), query)
		}) {
			rows = append(rows, b)
		}
	}
	return rows
}

func (t *blockTable) followSelection() {
	if !t.active {
		return
	}
	t.selected = t.w.marks(t.w.view.Selected)
	if row := slices.IndexFunc(t.rows, func(b int) bool { return t.selected[b] }); row >= 0 && !t.picking {
		t.grid.ScrollTo(widget.TableCellID{Row: row})
	}
	t.grid.Refresh()
}
