package cli

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"greenup/internal/testkit/testenv"
)

func cornerOf(t *testing.T, path string) color.Color {
	img, err := png.Decode(strings.NewReader(get(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	return img.At(1, 1)
}

func TestATileServerInAProjectIsContactedOnlyIfAllowed(t *testing.T) {
	var asked atomic.Int32
	teal := color.RGBA{G: 128, B: 128, A: 255}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		asked.Add(1)
		img := image.NewRGBA(image.Rect(0, 0, 256, 256))
		draw.Draw(img, img.Rect, image.NewUniform(teal), image.Point{}, draw.Src)
		_ = png.Encode(w, img)
	}))
	defer server.Close()
	folder, host := t.TempDir(), strings.TrimPrefix(server.URL, "http://")
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, folder)
	}
	project := put(t, "theirs.greenup", `{"greenup_project":2,"files":[],"settings":{"iterations":10,"periods":4,`+
		`"background":["`+server.URL+`/{z}/{x}/{y}.png?key=secret"]}}`)
	picture := filepath.Join(folder, "map.png")
	render := []string{"render", project, "--width", "300", "--height", "200", "-o", picture}
	if contains(t, succeed(t, render...).err, "--allow-server "+host); asked.Load() > 0 || cornerOf(t, picture) == teal {
		t.Errorf("%d requests were made", asked.Load())
	}
	if succeed(t, append(render, "--allow-server", host)...); cornerOf(t, picture) != teal {
		t.Errorf("the corner is %v", cornerOf(t, picture))
	}
	for _, name := range []string{"plan.geojson", "plan.gpkg", "plan.html", "plan.svg"} {
		path := filepath.Join(folder, name)
		if o := greenup(t, "solve", project, "--json", "-o", path); strings.Contains(get(t, path)+o.out+o.err, "secret") {
			t.Errorf("%s gives the key away", name)
		}
	}
	contains(t, get(t, filepath.Join(folder, "plan.svg")), host)
}

func TestALayerThatCannotBeDrawnStopsAFlagButNotAProject(t *testing.T) {
	blocks, folder := testenv.Data(t, "bench/terrain-219.geojson"), t.TempDir()
	terrain, project := put(t, "ground.tif", get(t, testenv.Data(t, "bench/terrain-219.tif"))), filepath.Join(folder, "plan.greenup")
	greenup(t, "solve", blocks, terrain, "--iterations", "10", "-o", project)
	contains(t, get(t, project), `"greenup_project": 2`, `"terrain": "`)
	render := []string{"render", project, "--width", "100", "--height", "100", "-o", filepath.Join(folder, "map.png")}
	contains(t, greenup(t, with(render[1:], "render", "--draw", "grond,hidden")...).err, `no layer "grond"`, "Blocks and ground")
	if err := os.Truncate(terrain, 5000); err != nil {
		t.Fatal(err)
	}
	contains(t, succeed(t, render...).err, "warning: The layer ground is not drawn", "cut short")
	if o := greenup(t, with(render[1:], "render", "--terrain", terrain)...); o.status != 1 || !strings.Contains(o.err, "greenup: --terrain: "+terrain) {
		t.Errorf("%+v", o)
	}
}
