package settings

import (
	"encoding/json"
	"maps"
	"testing"
)

func TestSettingsSurviveJSON(t *testing.T) {
	var s Settings
	for o, text := range map[*Option]string{FlowTolerance: "OFF", OldShare: "20%", Snap: "0,5", Corners: "yes", Time: "3", Field: "age=A\ncurve="} {
		var err error
		if s, err = s.With(o, text); err != nil {
			t.Fatal(err)
		}
	}
	data, err := json.Marshal(s)
	if want := `{"corners":true,"field":["age=A","curve="],"flow-tolerance":"off","old-share":0.2,"snap":0.5,"time":"3s"}`; err != nil || string(data) != want {
		t.Fatalf("%s, %v", data, err)
	}
	var again Settings
	if err := json.Unmarshal(data, &again); err != nil || !maps.Equal(again, s) {
		t.Errorf("%v, %v", again, err)
	}
}

func TestOver(t *testing.T) {
	merged := Settings{Iterations: "5", Field: "age=B"}.Over(Settings{Time: "1s", Greenup: "3", Field: "age=A\ncurve=C"})
	if merged.Has(Time) || merged.Int(Greenup) != 3 || !maps.Equal(merged.Columns(), map[string]string{"age": "B", "curve": "C"}) {
		t.Error(merged)
	}
}

func TestADefaultThatIsTypedChangesNothing(t *testing.T) {
	for _, o := range All {
		if typed, err := (Settings{}).With(o, o.Default); err != nil || !typed.Same(nil, Drawing) {
			t.Errorf("--%s %s becomes %q (%v)", o.Name, o.Default, typed[o], err)
		}
	}
}
