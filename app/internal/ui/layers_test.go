package ui

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/export"
	"greenup/app/internal/kit/kittest"
	"greenup/app/internal/layers"
	"greenup/app/internal/settings"
)

func (b *bench) layerNames() string {
	var names []string
	for _, row := range b.w.layers.rows {
		names = append(names, fmt.Sprintf("%s %s %v %g", row.Name, row.TakenFor, row.Shown, row.Opacity))
	}
	return strings.Join(names, "; ")
}

func (b *bench) layerRow(name string) (layers.Row, int) {
	b.Helper()
	list := b.w.plan().Layers()
	i := list.Find(name)
	if i < 0 {
		b.Fatalf("there is no layer %q in %s", name, b.layerNames())
	}
	return list.Rows[i], i
}

func TestLayersAreChangedUnderASolveAndSaved(t *testing.T) {
	b := solving(t)
	_, stream, _ := rawFiles(t, b.dir)
	solve, p := b.w.job, b.w.layers
	b.menu("Add a layer…")
	b.Write(stream)
	b.Press(fyne.KeyReturn)
	b.Until("it is listed", func() bool { return p.picked == "stream" })
	added, place := b.layerRow("stream")
	b.Click(p.down, fyne.NewPos(2, 2), 0)
	b.choose(p.use, "ownership")
	b.Drag(p.opacity, 0, fyne.NewPos(p.opacity.Size().Width, 5), fyne.NewPos(p.opacity.Size().Width/2, 5))
	b.Click(kittest.Within[*widget.Check](p.list)[0], fyne.NewPos(8, 8), 0)
	if row, moved := b.layerRow("stream"); added.TakenFor != layers.Streams || row.TakenFor != layers.Ownership || moved != place+1 ||
		row.Opacity != 0.5 || p.rows[0].Shown || b.w.job != solve {
		t.Fatalf("the solve has ended, or the layers are %s", b.layerNames())
	}
	want := b.layerNames()
	b.Tap("Stop")
	b.settle()
	again := b.reopened(b.saveAs("plan"))
	if got := again.layerNames(); got != want || b.layerNames() != want || again.w.plan().Bounds == nil {
		t.Errorf("%s\nis saved as\n%s", want, got)
	}
	b.RightClick(b.link("stream"), fyne.NewPos(2, 2))
	b.pick("Remove")
	if b.settle(); b.w.plan().Layers().Find("stream") >= 0 || b.w.plan().Bounds == nil {
		t.Errorf("the proof is lost, or the layers are %s", b.layerNames())
	}
	b.Shortcut(&fyne.ShortcutUndo{})
	b.layerRow("stream")
}

func TestAFileThatWasAddedToTheDataCanBeRemoved(t *testing.T) {
	b := solved(t)
	mill := filepath.Join(b.dir, "sawmill.geojson")
	at := b.w.plan().Coordinates(b.w.plan().Map.Anchor(20))
	if err := os.WriteFile(mill, []byte(`{"type":"Point","crs":"EPSG:32611","coordinates":[`+at+`]}`), 0o600); err != nil {
		t.Fatal(err)
	}
	use := func(mills int) {
		b.settle()
		if b.Tap("Use this data"); len(b.w.plan().Mills()) != mills {
			t.Fatalf("there are %d mills", len(b.w.plan().Mills()))
		}
	}
	b.key(fyne.KeyD)
	b.Tap("Add roads, mills or a map…")
	b.name(mill, "Open")
	use(2)
	b.key(fyne.KeyD)
	b.Click(kittest.Within[*widget.Button](b.w.importer.fileList)[1], fyne.NewPos(2, 2), 0)
	use(1)
}

func TestATileServerIsAskedForOnlyWithLeave(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		out.WriteHeader(http.StatusNotFound)
	}))
	defer server.Close()
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	b := solved(t)
	path := filepath.Join(b.dir, "tiled.greenup")
	plan := b.w.plan().Redrawn(b.w.plan().Settings.WithList(settings.Background, []string{server.URL + "/{z}/{x}/{y}.png"}))
	if err := (export.ProjectFile{Plan: plan}).Write(path); err != nil {
		t.Fatal(err)
	}
	b.drop(path)
	if b.sees("This project draws tiles from 127.0.0.1"); requests.Load() != 0 {
		t.Fatal("tiles were fetched before the user agreed")
	}
	b.Tap("Fetch")
	b.Until("a tile is fetched", func() bool { return requests.Load() > 0 })

	b.w.left.SelectIndex(1)
	b.Tap("Tile server…")
	b.Write(server.URL + "/other/{z}/{x}/{y}.png")
	b.Press(fyne.KeyTab)
	b.Write("Our own tiles")
	b.Press(fyne.KeyReturn)
	b.settle()
	if row, _ := b.layerRow(b.w.layers.picked); row.Credit != "Our own tiles" {
		t.Errorf("%+v", row)
	}
}

func TestMillsArePlacedDraggedAndRemoved(t *testing.T) {
	b := solved(t)
	view, own := b.w.area.view, b.w.plan().Mills()[0]
	millsAt := func(blocks ...int) {
		t.Helper()
		b.settle()
		if !slices.EqualFunc(b.w.plan().Mills(), blocks, func(mill orb.Point, block int) bool {
			return planar.Distance(mill, b.w.plan().Map.Anchor(block)) < 0.1
		}) {
			t.Fatalf("the mills are at %v, not in the blocks %v", b.w.plan().Mills(), blocks)
		}
	}
	before := b.at(0)
	b.Drag(view, 0, view.PositionOf(own), b.at(20), b.at(30))
	millsAt(30)
	b.Tap("Mill")
	b.Click(view, b.at(50), 0)
	millsAt(30, 50)
	b.RightClick(view, b.at(30))
	b.pick("Remove this mill")
	if millsAt(50); b.at(0) != before {
		t.Error("the map has moved")
	}
	b.Shortcut(&fyne.ShortcutUndo{})
	millsAt(30, 50)
}
