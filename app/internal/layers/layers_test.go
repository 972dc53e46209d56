package layers_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/layers"
	"greenup/app/internal/picture"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/canvas"
	"greenup/internal/testkit/testenv"
	"greenup/solve/optimize"
)

const (
	line   = `{"type":"LineString","coordinates":[[1100000,1100050],[1100400,1100050]]}`
	square = `{"type":"Polygon","coordinates":[[[1100000,1100000],[1100100,1100000],[1100100,1100100],[1100000,1100100],[1100000,1100000]]]}`
)

func put(t *testing.T, name, geometry string) string {
	path := filepath.Join(t.TempDir(), name+".geojson")
	text := `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3005"}},"features":[` +
		`{"type":"Feature","properties":{"volume_1":5,"margin_1":9},"geometry":` + geometry + `}]}`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, set settings.Settings, files ...string) *project.Plan {
	t.Helper()
	set = set.Over(settings.Settings{settings.Periods: "1"})
	sources, err := intake.Read(t.Context(), files, "")
	if err != nil {
		t.Fatal(err)
	}
	f, err := intake.Survey(t.Context(), sources, set, intake.Unreported)
	if err != nil {
		t.Fatal(err)
	}
	p, err := project.Pose(f, set, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p.Plan(nil)
}

func add(t *testing.T, p *project.Plan, sources ...string) *project.Plan {
	t.Helper()
	for _, source := range sources {
		set, err := p.Layers().Add(t.Context(), source)
		if err != nil {
			t.Fatal(err)
		}
		p = p.Redrawn(set)
	}
	return p
}

func describe(rows []layers.Row) string {
	var parts []string
	for _, r := range rows {
		parts = append(parts, fmt.Sprintf("%s:%s:%g%s", r.Name, r.TakenFor, r.Opacity, map[bool]string{false: ":hidden"}[r.Shown]))
	}
	return strings.Join(parts, " ")
}

func TestLayersAreTakenForWhatTheyLookLike(t *testing.T) {
	p := add(t, open(t, nil, put(t, "stands", square)), put(t, "Bear_Creek", line), put(t, "waterbodies", square),
		put(t, "parcels", square), put(t, "watersheds", square), put(t, "blocks", line))
	const want = "blocks 2:context:1 watersheds:context:1 parcels:ownership:1 waterbodies:lakes:1 Bear_Creek:streams:1 Blocks:blocks:1"
	if got := describe(p.Layers().Rows); got != want {
		t.Errorf("got %s", got)
	}
}

func TestATerrainComesAndGoesAndTheProofStays(t *testing.T) {
	before := open(t, nil, testenv.Data(t, "bench/terrain-219.geojson"))
	before.Bounds = &optimize.EstateBounds{}
	p := add(t, before, testenv.Data(t, "bench/terrain-219.tif"))
	if got := describe(p.Layers().Rows); got != "Mills:mills:1 Contours:contours:0.45 Blocks:blocks:0.7 terrain-219:terrain:1" {
		t.Errorf("got %s", got)
	}
	if posed, err := project.Pose(p.Forest, p.Settings, nil); err != nil || !p.Serves(p.Settings) || posed.Carry(before).Bounds != before.Bounds {
		t.Errorf("the proof is lost (%v)", err)
	}
	if asImage := p.Redrawn(p.Layers().TakeFor("terrain-219", layers.Imagery)); !strings.HasSuffix(describe(asImage.Layers().Rows), "0.7 terrain-219:imagery:1") {
		t.Errorf("got %s", describe(asImage.Layers().Rows))
	}
	proposing := settings.Settings{settings.Propose: "true"}
	if proposing.Over(p.Settings).Same(proposing.Over(before.Settings), settings.Reading) {
		t.Error("proposed roads do not follow the terrain")
	}
	p = p.Redrawn(p.Layers().Remove("terrain-219"))
	if got := describe(p.Layers().Rows); got != describe(before.Layers().Rows) || p.Bounds != before.Bounds || p.DrawnAs(p.Project) != p {
		t.Errorf("got %s", got)
	}
}

// Each change is made to a plain copy of the rows too, and the settings go through JSON as a project file's do.
func TestRandomChangesDoWhatTheySay(t *testing.T) {
	start := add(t, open(t, nil, put(t, "stands", square)),
		put(t, "a", line), put(t, "a", square), put(t, "a", line), put(t, "b, c", line), put(t, "hidden", square))
	random := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		p := start
		for range 20 {
			list := p.Layers()
			want, i := slices.Clone(list.Rows), random.IntN(len(list.Rows))
			var set settings.Settings
			switch r := &want[i]; random.IntN(11) / 2 {
			case 0:
				r.Shown = !r.Shown
				set = list.Show(r.Name, r.Shown)
			case 1:
				r.Opacity = float64(random.IntN(101)) / 100
				set = list.Fade(r.Name, r.Opacity)
			case 2:
				to := random.IntN(len(want))
				set, want = list.Move(r.Name, to), slices.Insert(slices.Delete(want, i, i+1), to, list.Rows[i])
			case 3:
				r.Credit = `© "A", B, opacity=1`
				set = list.Credit(r.Name, r.Credit)
			case 4:
				use := layers.Use(settings.Looks[random.IntN(len(settings.Looks))])
				if set = list.TakeFor(r.Name, use); r.Choices != nil {
					r.TakenFor = use
				}
			default:
				if set = list.Remove(r.Name); r.Removable {
					want = slices.Delete(want, i, i+1)
				}
			}
			var saved settings.Settings
			if data, _ := json.Marshal(set); json.Unmarshal(data, &saved) != nil {
				t.Fatalf("%s does not open", data)
			}
			p = p.Redrawn(saved)
			if got := p.Layers().Rows; !slices.EqualFunc(got, want, func(a, b layers.Row) bool {
				return a.File == b.File && a.TakenFor == b.TakenFor && a.Shown == b.Shown && a.Opacity == b.Opacity && a.Credit == b.Credit
			}) {
				t.Fatalf("got  %s\nwant %s", describe(got), describe(want))
			}
		}
	}
}

func TestReservesKeepTheirOwnBuffers(t *testing.T) {
	stands, park, creek, river := put(t, "stands", square), put(t, "park", square), put(t, "creek", line), put(t, "river", line)
	p := open(t, settings.Settings{settings.Reserves: park + "\n" + creek + "\n" + river, settings.Buffer: "10\n30"}, stands)
	set := p.Layers().TakeFor("creek", layers.Streams)
	if p.Serves(set) {
		t.Error("other reserves need no survey")
	}
	if p = open(t, set, stands); len(p.Reserves) != 2 || p.Reserves[1].Distance != 30 || p.Layers().Rows[p.Layers().Find("creek")].TakenFor != layers.Streams {
		t.Errorf("%+v in %s", p.Reserves, describe(p.Layers().Rows))
	}
}

func TestALayerWithNoPlanIsDrawnOnItsTerrain(t *testing.T) {
	sources, err := intake.Read(t.Context(), []string{testenv.Data(t, "data/oregon-stands/test_stands.shp")}, "")
	if err != nil {
		t.Fatal(err)
	}
	set := settings.Settings{settings.Terrain: testenv.Data(t, "data/oregon-stands/elevation.tif")}
	style := layers.Picture(intake.Look(sources.Layers[0], set), set).Style(picture.View{})
	if len(style.Layers) != 3 || style.Layers[0].Kind != canvas.PictureLayer || style.Legend.Entries[0].Text != "Contours, 10 m apart" {
		t.Errorf("%+v with the legend %+v", style.Layers, style.Legend)
	}
}

func TestAMissingFileWarnsUntilItIsRemoved(t *testing.T) {
	p := open(t, settings.Settings{settings.Background: filepath.Join(t.TempDir(), "gone.tif")}, put(t, "stands", square))
	if said := strings.Join(intake.Texts(p.Warnings), " "); !strings.Contains(said, "gone is not drawn") || len(p.Layers().Stack(false).Layers) != 1 {
		t.Errorf("the warnings are %q", said)
	}
	if p = p.Redrawn(p.Layers().Remove("gone")); len(p.Warnings) != 0 {
		t.Errorf("the warnings are still %v", p.Warnings)
	}
	if _, err := p.Layers().Add(t.Context(), "absent.mbtiles"); err == nil || !strings.Contains(err.Error(), "absent.mbtiles") {
		t.Errorf("adding one gives %v", err)
	}
}

func TestALayerCanBeTakenForWhatItsShapesAllow(t *testing.T) {
	const looks = "[streams lakes ownership context reserves"
	lines, areas := put(t, "x", line), put(t, "x", square)
	for _, c := range []struct {
		option     *settings.Option
		file, want string
	}{
		{settings.Context, lines, " streams to cross]"}, {settings.Context, areas, " ground to avoid]"},
		{settings.Streams, lines, " streams to cross]"}, {settings.Avoid, areas, " ground to avoid]"},
	} {
		list := open(t, settings.Settings{c.option: c.file}, put(t, "stands", square)).Layers()
		testenv.Prints(t, list.Rows[list.Find("X")].Choices, looks+c.want)
	}
}

func TestALayerIsFaintOnlyOverAPictureThatIsDrawn(t *testing.T) {
	raster := testenv.Data(t, "bench/terrain-219.tif")
	set := settings.Settings{settings.Terrain: raster, settings.Background: raster}
	p := open(t, set, testenv.Data(t, "bench/terrain-219.geojson"))
	for _, step := range []struct{ hide, want string }{
		{"", "[1 0.45 0.7 0.3 1]"}, {"terrain-219 2", "[1 0.45 0.7 1 1]"}, {"terrain-219", "[1 0.45 1 1 1]"},
	} {
		var opacities []float64
		p = p.Redrawn(p.Layers().Show(step.hide, false))
		for _, r := range p.Layers().Rows {
			opacities = append(opacities, r.Opacity)
		}
		testenv.Prints(t, opacities, step.want)
	}
}
