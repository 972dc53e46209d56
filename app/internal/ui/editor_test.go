package ui

import (
	"testing"

	"greenup/app/internal/rulebook"
	"greenup/app/internal/settings"
)

func TestTypingAfterTheLastRowIsRemovedChangesNothing(t *testing.T) {
	b := newBench(t, t.TempDir())
	b.w.open(nil, settings.Settings{settings.Iterations: "1"})
	b.settle()
	b.w.editTable(rulebook.Targets, 0)
	e := b.w.editor
	b.w.frame.Canvas().Focus(e.cells["name"])
	for len(e.sheet.Rows) > 0 {
		e.rowTools[1].OnTapped()
	}
	if b.Write("1"); len(e.sheet.Rows) != 0 {
		t.Errorf("the table has the rows %v", e.sheet.Rows)
	}
	e.insert(map[string]string{"name": ""}, 0)
	if b.Type(e.cells["name"], "supply"); e.sheet.Rows[0].Cells["name"] != "supply" {
		t.Errorf("a new row becomes %v", e.sheet.Rows[0])
	}
}
