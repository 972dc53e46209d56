package cli

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"greenup/app/internal/explain"
)

// row is a forest of squares with the usual values, and these properties besides.
func row(t *testing.T, properties ...string) string {
	var features []string
	for n, own := range properties {
		features = append(features, square(n, strings.TrimSuffix(fmt.Sprintf(`%s,"id":"%c",%s`, values, 'A'+n, own), ",")))
	}
	return forest(t, features...)
}

func TestTheLocksThatForbidALegalPlanAreNamed(t *testing.T) {
	for _, c := range []struct {
		name, flags string
		blocks      []string
		want        []string
	}{
		{"band", "--greenup 0", []string{`"lock":1`, `"lock":2`, `"lock":2`},
			[]string{"no plan can be legal while block C is locked to period 2 in the data. Without that lock",
				"Locks alone bring it to 200 m³: blocks B and C are locked to period 2 in the data."}},
		{"green-up", "--greenup 2 --flow-tolerance off", []string{`"lock":1`, `"lock":2`, "", `"lock":1`},
			[]string{"while block B is locked to period 2 in the data.", "both are locked"}},
		{"opening", "--greenup 1 --max-opening 1.5 --flow-tolerance off", []string{`"lock":1`, `"lock":1`, `"lock":2`},
			[]string{"while block B is locked to period 1 in the data.", "Locks alone open 2.0 ha: blocks A and B are locked"}},
		{"allowed periods", "--flow-tolerance off", []string{`"lock":1,"first_period":2`, "", `"lock":1`},
			[]string{"while block A is locked to period 1 in the data.", "not allowed before period 2"}},
		{"reserve", "--flow-tolerance off", []string{`"lock":1,"harvestable":0`, ""},
			[]string{"while block A is locked to period 1 in the data.", "is reserved"}},
		{"never", "--greenup 0 --flow-target 100", []string{`"lock":1`, `"lock":"never"`},
			[]string{"while block B is locked to never in the data."}},
		{"through a neighbour", "--greenup 2 --flow-target 100", []string{`"last_period":1`, `"lock":1`, `"first_period":2`},
			[]string{"while block B is locked to period 1 in the data."}},
		{"old forest", "--flow-tolerance off --greenup 0 --old-share 0.5 --old-age 100", []string{`"age":200,"lock":1`, `"age":200`, `"age":5,"lock":2`},
			[]string{"while block A is locked to period 1 in the data.", "Locks alone bring it to 1"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			page := filepath.Join(t.TempDir(), "plan.html")
			o := greenup(t, with(strings.Fields(c.flags), "solve", row(t, c.blocks...), "--periods", "2", "--iterations", "50", "-o", page)...)
			if o.status != exitIllegal || strings.Contains(o.out, "Relaxed bound") {
				t.Fatalf("%+v", o)
			}
			contains(t, o.err, c.want...)
			contains(t, get(t, page), append(c.want, explain.NoLegalPlan)...)
		})
	}
}

func TestLocksAreNotBlamedForWhatFailsWithoutThem(t *testing.T) {
	o := greenup(t, "solve", row(t, `"lock":1`, `"lock":2`), "--periods", "2", "--greenup", "0", "--flow-target", "900", "--iterations", "50")
	if o.status != exitIllegal || strings.Contains(o.err, "Locks") || strings.Contains(o.err, "is locked") {
		t.Errorf("%+v", o)
	}
}

func TestAnIllegalPlanIsNotSetUnderABound(t *testing.T) {
	blocks, page := row(t, `"harvest_period":1`, `"harvest_period":1,"lock":1`), filepath.Join(t.TempDir(), "plan.html")
	succeed(t, with(small, "report", blocks, "--iterations", "50", "-o", page)...)
	text := get(t, page) // it earns 10,000
	if contains(t, text, explain.LabelLegalBound+"</th><td>8,000", "This one is not legal"); strings.Contains(text, ">Bound<") || strings.Contains(text, "Locks") {
		t.Error("the bound stands bare, or a lock is blamed")
	}
}

func TestALockThatOverfillsAPeriodOfRealStandsIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "locked.greenup")
	succeed(t, tsa24(t, "bound", "stands.geojson", "--periods", "25", "--relaxed", "-o", path)...)
	locked := put(t, "locked.greenup", "")
	text := strings.Replace(get(t, path), `"current"`, `"locks": {"66": 6, "12": 0}, "current"`, 1)
	rewrite(t, locked, text)
	o := greenup(t, "solve", locked, "--iterations", "100", "--json")
	s := decoded[explain.Summary](t, o.out)
	if o.status != exitIllegal || s.BoundNote == "" || s.Bound == nil {
		t.Fatalf("%+v", o)
	}
	contains(t, s.BrokenRules[0], "while block 66 is locked to period 6. Without that lock")
}

func TestBlocksWithOneIDAreToldApart(t *testing.T) {
	same := `"id":5,"harvest_period":1,` + values
	o := greenup(t, with(small, "check", forest(t, square(0, same), square(1, same), square(2, same)))...)
	contains(t, o.out+o.err, ": blocks 5#2 and 5#3.", "blocks 5 and 5#2 are cut", "blocks 5#2 and 5#3 are cut")
}
