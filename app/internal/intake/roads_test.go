package intake_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/app/internal/export"
	"greenup/app/internal/intake"
	"greenup/app/internal/project"
	"greenup/app/internal/settings"
	"greenup/internal/testkit/testenv"
)

// at is a place on the maps of these tests, which are in BC Albers.
func at(x, y float64) orb.Point { return orb.Point{1_100_000 + x, 1_100_000 + y} }

func shape(kind, properties string, xy ...float64) string {
	var points []string
	for i := 0; i < len(xy); i += 2 {
		points = append(points, fmt.Sprintf("[%f,%f]", at(xy[i], 0)[0], at(0, xy[i+1])[1]))
	}
	depth := map[string]int{"LineString": 1, "Polygon": 2}[kind]
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s%s%s}}`,
		properties, kind, strings.Repeat("[", depth), strings.Join(points, ","), strings.Repeat("]", depth))
}

// block is a hectare with its south-west corner at a place.
func block(x, y float64, more string) string {
	return shape("Polygon", `"volume_1":100,"margin_1":50000`+more, x, y, x+100, y, x+100, y+100, x, y+100, x, y)
}

func line(properties string, xy ...float64) string { return shape("LineString", properties, xy...) }

var mill = shape("Point", "", 0, 0)

func layerOf(t *testing.T, features ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "layer.geojson")
	text := `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:3005"}},"features":[`
	if err := os.WriteFile(path, []byte(text+strings.Join(features, ",")+"]}"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// opened surveys files for one period, with roads at 10 a metre.
func opened(t *testing.T, set settings.Settings, files ...string) *intake.Forest {
	t.Helper()
	sources := must(intake.Read(t.Context(), files, ""))
	base := sources.Settings.Over(settings.Settings{settings.Periods: "1", settings.RoadCost: "10000"})
	return again(t, &intake.Forest{Sources: sources}, set.Over(base))
}

func again(t *testing.T, f *intake.Forest, set settings.Settings) *intake.Forest {
	t.Helper()
	next, err := intake.Survey(t.Context(), f.Sources, set, intake.Unreported)
	if err != nil {
		t.Fatal(err)
	}
	return next
}

// tolls writes what the road to each block costs, or "none".
func tolls(f *intake.Forest) string {
	var costs []string
	for b := range f.IDs {
		cost := 0.0
		for _, leg := range f.RoadTo(b) {
			cost += f.Roads.Legs[leg].Cost
		}
		if costs = append(costs, fmt.Sprintf("%.0f", cost)); f.CutOff(b) {
			costs[b] = "none"
		}
	}
	return strings.Join(costs, " ")
}

func treeOf(f *intake.Forest) (text string) {
	for leg, l := range f.Roads.Legs {
		text += fmt.Sprintf("%s<%d %.2f %.1fm, ", f.Roads.Names[leg], l.Parent, l.Cost+0.00123, f.Roads.Metres[leg]+0.0123)
	}
	for b := range f.IDs {
		text += fmt.Sprint(f.RoadTo(b), f.CutOff(b))
	}
	return text + fmt.Sprint(len(f.Roads.LeftOut), f.Roads.Rerouted)
}

// exported returns the forest that an export opens as, having checked that its tree and its proof are the same.
func exported(t *testing.T, f *intake.Forest) *intake.Forest {
	t.Helper()
	p := must(project.Pose(f, settings.Settings{settings.Iterations: "50"}.Over(f.Settings), nil))
	plan, path := must(p.Solve(t.Context(), p.SolverOptions())), filepath.Join(t.TempDir(), "plan.geojson")
	if err := export.Write(plan, path, export.Options{}); err != nil {
		t.Fatal(err)
	}
	back := opened(t, nil, path)
	if got, want := treeOf(back), treeOf(f); got != want {
		t.Errorf("the export has the tree\n%s, not\n%s", got, want)
	} else if must(must(project.Pose(back, back.Settings, nil)).SavedPlan()).Bounds == nil {
		t.Error("the export has lost its proof")
	}
	return back
}

func warned(t *testing.T, f *intake.Forest, want string) {
	t.Helper()
	if all := strings.Join(intake.Texts(f.Warnings), "\n"); !strings.Contains(all, want) {
		t.Errorf("%q is not in %q", want, all)
	}
}

func roadAt(t *testing.T, f *intake.Forest, x, y float64) intake.Road {
	t.Helper()
	road, ok := f.RoadNear(at(x, y), 5)
	if !ok {
		t.Fatalf("no road is at %g, %g", x, y)
	}
	return road
}

func TestEditsOfEveryKindOfTree(t *testing.T) {
	// In each, a road runs east from the mill through two blocks' centres, at 500 m and 1,000 m.
	blocks := []string{mill, block(450, -50, ""), block(950, -50, "")}
	for name, f := range map[string]*intake.Forest{
		"geometry": opened(t, nil, layerOf(t, append(blocks, line("", 1000, 0, 0, 0))...)),
		"parents": opened(t, nil, layerOf(t, append(blocks,
			line(`"id":"a","parent":null`, 500, 0, 0, 0), line(`"id":"b","parent":"a"`, 1000, 0, 500, 0))...)),
		"straight": opened(t, settings.Settings{settings.Propose: "true"}, layerOf(t, blocks...)),
	} {
		t.Run(name, func(t *testing.T) {
			step := func(set settings.Settings, want string) {
				t.Helper()
				if f = again(t, f, set); tolls(f) != want {
					t.Fatalf("the blocks pay %s, not %s, after %q", tolls(f), want, set[settings.RoadEdits])
				}
				exported(t, f)
			}
			step(f.Settings, "5000 10000")
			step(f.MarkExisting(f.Settings, roadAt(t, f, 100, 2), true), "0 5000")
			step(f.DeleteRoad(f.Settings, roadAt(t, f, 800, 0)), "0 none")
			if warned(t, f, "Never cut, as no road reaches them: block 2."); !f.Roads.CutOff {
				t.Error("no block is said to be cut off")
			}
			// From near the road at 200 m, north, east, and south to the block's centre.
			step(must(f.DrawLeg(f.Settings, []orb.Point{at(200, 15), at(200, 300), at(1000, 300), at(1000, 0)}, 20)), "0 14000")
			step(f.MarkExisting(f.Settings, roadAt(t, f, 100, 0), false), "2000 16000")
			f = exported(t, f) // and the edits go on from there
			step(f.DeleteRoad(f.Settings, roadAt(t, f, 100, 0)), "none none")
			step(must(f.JoinNear(t.Context(), f.Settings, at(600, 310), 20)), "2000 16000")
			if road := roadAt(t, f, 100, 0); !strings.HasPrefix(road.Name, "proposed-") || math.Abs(road.Metres-200) > 0.01 || f.Pieces() != 0 {
				t.Errorf("the link is %+v", road)
			}
		})
	}
}

func TestLegsDrawnWhereThereWereNoRoads(t *testing.T) {
	f := opened(t, nil, layerOf(t, mill, block(450, -50, ""), block(950, 100, ""), block(-50, -50, "")))
	f = again(t, f, must(f.DrawLeg(f.Settings, []orb.Point{at(300, 0), at(1000, 0)}, 20)))
	if f = again(t, f, must(f.DrawLeg(f.Settings, []orb.Point{at(5, 5), at(310, 0)}, 20))); tolls(f) != "5000 10000 0" {
		t.Error(tolls(f))
	}
}

func TestRandomEditsSurviveExport(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		some := func() float64 { return 50 * float64(random.IntN(16)) } // so that lines often meet, coincide or have no length
		features, set := []string{mill}, settings.Settings{settings.Propose: fmt.Sprint(seed%3 == 0)}
		for i := range 4 {
			parent := []string{"", fmt.Sprintf(`,"parent":%d`, random.IntN(i+1))}[seed%2]
			features = append(features, block(200*float64(i), some(), ""),
				line(fmt.Sprintf(`"id":%d%s`, i+1, strings.Replace(parent, ":0", ":null", 1)), some(), some(), 400, 400, some(), some()))
		}
		f := opened(t, set, layerOf(t, features...))
		f = again(t, f, must(f.DrawLeg(f.Settings, []orb.Point{at(0, 0), at(400, 400)}, 0)))
		for range 8 {
			road, found := f.RoadNear(at(some(), some()), 1000)
			set, routes := f.Settings, must(f.Routes(t.Context()))
			switch kind := random.IntN(6); {
			case kind == 0 && found:
				set = f.DeleteRoad(set, road)
			case kind == 1 && found:
				set = f.MarkExisting(set, road, !road.Existing)
			case kind == 2:
				set = f.Accept(set, must(f.Links(t.Context(), set))...)
			case kind == 3 && routes != nil:
				set = must(f.WithTree(t.Context(), routes, randomTree(routes, random))).Settings
			default:
				set, _ = f.DrawLeg(set, []orb.Point{at(some(), some()), at(some(), some())}, 40)
			}
			f = again(t, f, set)
			if all := fmt.Sprint(intake.Texts(f.Warnings)); strings.Contains(all, "left undone") || strings.Contains(all, "have changed") {
				t.Fatalf("seed %d: %s", seed, all)
			}
			if back := exported(t, f); random.IntN(4) == 0 {
				f = back
			}
			if t.Failed() {
				t.Fatalf("seed %d, after %q", seed, set[settings.RoadEdits])
			}
		}
	}
}

func TestEditsThatCannotBeMade(t *testing.T) {
	f := opened(t, nil, layerOf(t, mill, block(450, -50, ""), line("", 0, 0, 500, 0)))
	warned(t, again(t, f, f.Settings.WithList(settings.RoadEdits, []string{"delete 1100100,1100090"})),
		"Edits of the roads are left undone, as there is no road at: (1100100, 1100090).")
	for edit, want := range map[string]string{
		"pave 1,2": "must begin with", "draw 1,2": "two places", "delete": "one place", "delete 1;2": "is no place",
		"new 1,2 #0": "a number from 1", "draw 0,0 1e300,0": "is not a place",
	} {
		_, err := intake.Survey(t.Context(), f.Sources, f.Settings.WithList(settings.RoadEdits, []string{edit}), intake.Unreported)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), edit) {
			t.Errorf("%s: %v", edit, err)
		}
	}
	if _, err := f.DrawLeg(f.Settings, []orb.Point{at(3, 3), at(-3, 3)}, 20); err == nil {
		t.Error("a leg was drawn from the mill to the mill")
	}
}

func TestOneOfTwoRoadsThatCoincideIsEdited(t *testing.T) {
	f := opened(t, nil, layerOf(t, block(450, -50, `,"road":"a"`), block(450, 60, `,"road":"b"`),
		line(`"id":"a","parent":null`, 0, 0, 500, 0), line(`"id":"b","parent":null`, 0, 0, 500, 0)))
	if got := tolls(again(t, f, f.MarkExisting(f.Settings, f.Road(1), true))); got != "5000 0" {
		t.Error(got)
	}
}

func TestMillsArePlacedMovedAndRemoved(t *testing.T) {
	f := opened(t, nil, layerOf(t, mill, block(450, -50, ""), line("", 0, 0, 1000, 0)))
	for _, c := range []struct {
		change func() settings.Settings
		want   string
	}{
		{func() settings.Settings { return f.MoveMill(f.Settings, 0, at(100, 0)) }, "1 4000"},
		{func() settings.Settings { return f.PlaceMill(f.Settings, at(800, 0)) }, "2 3000"},
		{func() settings.Settings { return f.MoveMill(f.Settings, 0, at(300, 0)) }, "2 2000"},
		{func() settings.Settings { return f.MoveMill(f.Settings, 1, at(900, 0)) }, "2 2000"},
		{func() settings.Settings { return f.RemoveMill(f.Settings, 0) }, "1 4000"},
	} {
		f = again(t, f, c.change())
		if got := fmt.Sprint(len(exported(t, f).Mills()), " ", tolls(f)); got != c.want {
			t.Errorf("%s, not %s", got, c.want)
		}
	}
}

// randomTree spans the routes' nodes by taking their stretches in a random order.
func randomTree(r *intake.Routes, random *rand.Rand) (tree []int) {
	reached := map[int]bool{0: true}
	for grew := true; grew; {
		grew = false
		for _, i := range random.Perm(len(r.Stretches)) {
			if s := r.Stretches[i]; reached[s.A] != reached[s.B] {
				reached[s.A], reached[s.B], tree, grew = true, true, append(tree, i), true
			}
		}
	}
	return tree
}

func TestAnotherTreeIsKeptByItsSettingsAndItsExport(t *testing.T) {
	ring := []string{mill}
	for _, p := range [][2]float64{{300, 0}, {600, 0}, {620, 300}, {600, 600}, {300, 630}, {0, 600}, {-40, 350}} {
		ring = append(ring, block(p[0]-50, p[1]-50, ""))
	}
	propose, lake := settings.Settings{settings.Propose: "true"}, layerOf(t, block(250, 250, ""))
	loops := append(slices.Clone(ring), line(`"upkeep":240`, 0, 0, 600, 0, 600, 600, 0, 600, 0, 0), line("", 300, 0, 300, 600))
	for name, f := range map[string]*intake.Forest{
		"loops": opened(t, nil, layerOf(t, loops...)), "straight": opened(t, propose, layerOf(t, ring...)),
		"routed": opened(t, settings.Settings{settings.Avoid: lake}.Over(propose), layerOf(t, ring...)),
	} {
		routes, random, trees := must(f.Routes(t.Context())), rand.New(rand.NewPCG(1, 2)), map[string]bool{}
		if same := must(f.WithTree(t.Context(), routes, routes.Tree)); treeOf(same) != treeOf(f) {
			t.Errorf("%s: its own tree is not the same", name)
		}
		for range 6 {
			tree := randomTree(routes, random)
			f = must(f.WithTree(t.Context(), routes, tree))
			for leg, stretch := range must(f.Routes(t.Context())).Tree {
				s := routes.Stretches[stretch]
				if !slices.Contains(tree, stretch) || s.Cost != f.Roads.Legs[leg].Cost || math.Abs(s.Upkeep-s.Metres/10) > 1e-6 {
					t.Errorf("%s: leg %d is %+v", name, leg, s)
				}
			}
			if trees[treeOf(f)] = true; treeOf(again(t, f, f.Settings)) != treeOf(f) || strings.Contains(tolls(f), "none") {
				t.Errorf("%s: its settings do not give %s", name, treeOf(f))
			}
			exported(t, f)
		}
		if edited := again(t, f, f.MarkExisting(f.Settings, f.Road(0), true)); len(trees) < 2 ||
			!slices.Equal(edited.Roads.Metres, f.Roads.Metres) || edited.Roads.Legs[0].Cost != 0 {
			t.Errorf("%s: %d trees, and after an edit %s", name, len(trees), treeOf(edited))
		}
		if _, err := f.WithTree(t.Context(), routes, routes.Tree[:1]); err == nil {
			t.Errorf("%s: one stretch was taken for a tree", name)
		}
		warned(t, again(t, f, f.Settings.WithList(settings.RoadTree, []string{"drop 1,1"})), "so the cheapest is taken")
	}
}

func TestProposalsStartFromRoadsAndSkipWhatStands(t *testing.T) {
	file := layerOf(t, mill, line(`"existing":1`, 0, 0, 1000, 0), line(`"existing":1`, 1300, 0, 2000, 0),
		block(450, -50, ""), block(700, 200, ""), block(1900, -50, ""), block(0, 900, `,"harvestable":0`), block(0, -900, `,"zone":"park"`))
	f := opened(t, settings.Settings{settings.Propose: "true", settings.Reserve: "zone = 'park'"}, file)
	var got [3]float64
	if _, err := fmt.Sscanf(tolls(f), "%g %g %g none none", &got[0], &got[1], &got[2]); err != nil ||
		got[0] != 0 || got[1] < 2000 || got[1] > 2020 || got[2] != 3000 {
		t.Errorf("the blocks pay %s", tolls(f))
	}
	if texts := intake.Texts(f.Warnings); len(texts) != 1 || !strings.HasPrefix(texts[0], "Proposed links join 1 piece of road") {
		t.Errorf("%q", texts)
	}
	back := exported(t, f)
	if afresh := again(t, back, settings.Settings{settings.Propose: "true"}.Over(back.Settings)); !strings.HasSuffix(tolls(afresh), " 3000 none none") {
		t.Errorf("proposed again, the blocks pay %s", tolls(afresh))
	}
	warned(t, again(t, back, back.PlaceMill(back.Settings, at(2000, 0))), "the road tree is made afresh")
}

func TestRoutingIsDoneOnceAndCanBeCancelled(t *testing.T) {
	f := opened(t, nil, layerOf(t, mill, block(450, -50, ""), block(450, 400, "")))
	set := settings.Settings{settings.Propose: "true", settings.Avoid: layerOf(t, block(200, -50, ""))}.Over(f.Settings)
	routes := func(set settings.Settings, cancelled bool) (routed bool) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err := intake.Survey(ctx, f.Sources, set, func(step string, _ float64) {
			if routed = routed || step == "Routing roads"; routed && cancelled {
				cancel()
			}
		})
		if errors.Is(err, context.Canceled) != cancelled {
			t.Error(err)
		}
		return routed
	}
	got := fmt.Sprint(routes(set, true), routes(set, false), routes(settings.Settings{settings.Within: "5"}.Over(set), false),
		routes(settings.Settings{settings.RoadCost: "5"}.Over(set), false), routes(set, false))
	if got != "true true false true false" {
		t.Error(got)
	}
}

func TestLinksJoinRealRoadsOneByOne(t *testing.T) {
	roads := testenv.Data(t, "data/barkerville-roads/Barkerville_obs_lines.shp")
	f := opened(t, nil, layerOf(t, mill, block(0, 0, "")), roads)
	pieces, links := f.Pieces(), must(f.Links(t.Context(), f.Settings))
	if pieces < 100 || len(links) != pieces {
		t.Fatalf("%d links for %d pieces", len(links), pieces)
	}
	if one, all := again(t, f, f.Accept(f.Settings, links[0])), again(t, f, f.Accept(f.Settings, links...)); one.Pieces() != pieces-1 || all.Pieces() != 0 {
		t.Errorf("%d pieces are left after one link, and %d after all", one.Pieces(), all.Pieces())
	}
}
