package ui

import (
	"cmp"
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
		number, _ := table.Number(strings.TrimLeftFunc(text, func(r rune) bool { return r > '9' || r == ' ' })) // so that B2 comes before B10
		return text, number
	}}
}

var planColumns = []column{
	textColumn("Block", func(plan *project.Plan, b int) string { return plan.IDs[b] }),
	{"Harvest", false, func(plan *project.Plan, b int) (string, float64) {
		return fate(plan, b), float64(cmp.Or(plan.MainPeriod(b), solve.MaxPeriods+1))
	}},
	numberColumn("Area ha", 1, false, func(plan *project.Plan, b int) float64 { return plan.Stands[b].Area }),
	numberColumn("Age", 0, false, func(plan *project.Plan, b int) float64 { return plan.Stands[b].Age }),
	numberColumn("Volume m³", 0, true, func(plan *project.Plan, b int) float64 { return plan.Evaluation.Fates[b].Volume }),
	numberColumn("Margin", 0, true, func(plan *project.Plan, b int) float64 { return plan.Evaluation.Fates[b].Margin }),
}

// blockTable lists the blocks. Selecting a row selects the block on the map, and the other way round.
type blockTable struct {
	w       *window
	tab     *container.TabItem
	grid    *widget.Table
	search  *widget.Entry
	count   *widget.Label
	columns []column
	plan    *project.Plan // that the rows belong to
	rows    []int

	sortBy             int
	descending, active bool
	syncing            bool
	submitted          bool // the first row is to be selected once the rows are arranged
	asked              int  // counts requests to arrange, of which only the last is shown
}

func newBlockTable(w *window) *blockTable {
	t := &blockTable{w: w, search: widget.NewEntry(), count: widget.NewLabel("")}
	t.grid = widget.NewTable(func() (int, int) { return len(t.rows), len(t.columns) },
		func() fyne.CanvasObject { return kit.Line("") }, t.fillCell)
	t.grid.ShowHeaderRow = true
	t.grid.CreateHeader = func() fyne.CanvasObject { return &widget.Button{Text: "Block", Importance: widget.LowImportance} }
	t.grid.UpdateHeader = t.fillHeading
	t.grid.OnSelected = func(id widget.TableCellID) {
		if !t.syncing && id.Row >= 0 && id.Row < len(t.rows) {
			t.syncing = true
			w.selectBlocks(t.rows[id.Row:id.Row+1], false)
			w.area.zoomTo(w.view.Selected, nil)
			t.syncing = false
		}
	}
	t.search.PlaceHolder, t.search.OnChanged = "Search", func(string) { t.arrange() }
	t.search.OnSubmitted = func(string) {
		t.submitted = true
		t.arrange()
		w.frame.Canvas().Unfocus()
	}
	t.tab = container.NewTabItem("Table", container.NewBorder(nil, nil, kit.Sized(container.NewPadded(container.NewVBox(t.search, t.count)), 130, 0), nil, t.grid))
	w.watch(onForest, func() {
		t.columns, t.rows, t.sortBy, t.descending = slices.Clone(planColumns), nil, 0, false
		if w.now.plan.Model != nil { // it has no margins
			t.columns = t.columns[:len(t.columns)-1]
		}
		for i := range t.columns {
			t.columns[i].title = w.now.plan.Units.Label(t.columns[i].title)
		}
		for _, name := range w.now.plan.ThemeColumns() {
			t.columns = append(t.columns, textColumn(name, func(plan *project.Plan, b int) string { return plan.Attributes(b).Get(name).Text() }))
		}
		for i := range t.columns {
			t.grid.SetColumnWidth(i, 98)
		}
		t.grid.SetColumnWidth(1, 210) // a regime is long
	})
	w.watch(onFile, t.arrange)
	w.watch(onSelection, t.followSelection)
	return t
}

func (t *blockTable) setActive(active bool) {
	t.active = active
	t.arrange()
}

func (t *blockTable) fillCell(id widget.TableCellID, o fyne.CanvasObject) {
	label := o.(*widget.Label)
	if id.Row >= len(t.rows) || id.Col >= len(t.columns) {
		return
	}
	b, c := t.rows[id.Row], t.columns[id.Col]
	if label.Alignment = fyne.TextAlignLeading; c.numeric {
		label.Alignment = fyne.TextAlignTrailing
	}
	label.TextStyle.Bold = slices.Contains(t.w.view.Selected, b)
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
	if t.asked++; !t.active || t.w.now == nil {
		return
	}
	asked, plan, columns := t.asked, t.w.now.plan, t.columns
	by, descending, query := columns[t.sortBy], t.descending, strings.ToLower(strings.TrimSpace(t.search.Text))
	go func() {
		rows := matching(plan, columns, query)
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
		t.w.deliver(func() {
			if asked == t.asked {
				t.plan, t.rows = plan, rows
				t.count.SetText(words.Count(len(rows), "block"))
				if t.followSelection(); t.submitted && len(rows) > 0 {
					t.grid.Select(widget.TableCellID{})
				}
				t.submitted = false
			}
		})
	}()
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
	if !t.syncing {
		t.syncing = true
		t.grid.UnselectAll()
		if selected := t.w.view.Selected; len(selected) > 0 && slices.Contains(t.rows, selected[0]) {
			t.grid.Select(widget.TableCellID{Row: slices.Index(t.rows, selected[0])})
		}
		t.syncing = false
	}
	t.grid.Refresh()
}
