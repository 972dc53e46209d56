package settings

import (
	"maps"
	"testing"
)

func TestAScenarioHoldsTheTerrainOnlyIfItsRoadsFollowIt(t *testing.T) {
	now := Settings{Terrain: "now.tif", Context: "lakes.shp", Threads: "1", Price: "9", MinAge: "80"}
	for propose, terrain := range map[string]string{"false": "now.tif", "true": "then.tif"} {
		kept := Settings{Terrain: "then.tif", Background: "old.tif", Threads: "8", Price: "5", Propose: propose}.Planning()
		want := Settings{Terrain: terrain, Context: "lakes.shp", Threads: "1", Price: "5", Propose: propose}
		if got := now.WithPlanning(kept); !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
