package settings

import (
	"fmt"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func TestAValueIsTidiedOrRefusedWithTheReason(t *testing.T) {
	const braces, host = "must hold {z}", "must begin with"
	for o, cases := range map[*Option]map[string]string{
		Periods:       {"2.5": "whole number", "0": "at least 1", "9999": "over the limit", "07": "7 <nil>"},
		FlowTolerance: {"25%": "0.25 <nil>", "OFF": "off <nil>", "25": "share from 0 to 1"},
		Time:          {"5": "5s <nil>", "0": "a time such as", "soon": "a time such as"},
		Mill:          {"1, 2": "1, 2 <nil>", "1": "two numbers", "1,Inf": "two numbers"},
		Background: {
			"https://a.test/{z}/{x}/{-y}": "<nil>", "http://a.test/{z}/{x}/{y}": "<nil>",
			"http://a.test/{x}/{y}": braces,
			"http://a.test/{z}/{y}": braces, "http://a.test/{z}/{x}": braces, "ftp://a.test/{z}/{x}/{y}": host,
			"http:///{z}/{x}/{y}": host, "http://a{z}.test/{x}/{y}": host, "http://a b/{z}/{x}/{y}": host,
		},
	} {
		for text, want := range cases {
			if s, err := (Settings{}).With(o, text); !strings.Contains(fmt.Sprint(s[o], " ", err), want) {
				t.Errorf("--%s %s gives %q and %v", o.Name, text, s[o], err)
			}
		}
	}
	server, _ := ParseTileServer("https://{s}.A.test/{z}/{x}/{y}/{-y}{r}")
	testenv.Prints(t, server.Host+" "+server.URL(3, 1, 2), "a.a.test https://a.A.test/3/1/2/5")
}

func TestOptionsThatGoTogetherAreOverriddenTogether(t *testing.T) {
	base := Settings{Time: "1s", Rotations: "true", Field: "age=a"}
	for want, over := range map[string]Settings{
		`"1s" "true" "age=a"`: {}, `"" "true" "age=a"`: {Iterations: "5"},
		`"1s" "" "age=a\nid=b"`: {Treatments: "t.csv", Field: "id=b"},
	} {
		s := over.Over(base)
		testenv.Prints(t, fmt.Sprintf("%q %q %q", s[Time], s[Rotations], s[Field]), want)
	}
}

func TestTheRulesDefaultsArePinnedAndThoseOfTheSearchAreNot(t *testing.T) {
	s := Settings{Rotations: "false", Reroute: "true"}.Pinned()
	if s[Greenup] != Greenup.Default || s.Has(Time) || s.Has(Seed) || s.Has(Rotations) || !s.On(Reroute) ||
		s.Has(MaxGrade) {
		t.Errorf("%v", s)
	}
}
