package intake_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"greenup/app/internal/intake"
	"greenup/app/internal/project/projecttest"
	"greenup/internal/testkit/testenv"
)

func TestEveryFormOfATableOfNeighboursGivesItsPairs(t *testing.T) {
	four := row{Blocks: projecttest.Plain(4)}
	for _, table := range []string{
		"A,B|C,B|C,D|D,D|B,A", "from,to,kind|A,B,D|B,C,A|C,D,A", "id,from,to|1,A,B|2,B,C|3,C,D", "B,A,C|D,C",
		"id,count,neighbour_1,neighbour_2|A,1,B,0|C,2,B,D|D,1,C,NA", `id,neighbours|B,"A, C"|C,"[B D]"|D,C`,
		",A,B,C,D|A,0,1,,-|B,1,0,12.5,0|C,0,0,0,yes|D,no,0,0,0",
	} {
		p, said := four.Told(t, "neighbours "+table)
		if said != "" {
			t.Fatalf("%s: %s", table, said)
		}
		testenv.Prints(t, fmt.Sprint(table, p.Problem.Pairs), table+"[{0 1} {1 2} {2 3}]")
	}
	for table, says := range map[string]string{
		"A,B,D|B,C,A|C,D,A": "…has no heading, so only its first two columns are read…",
		"a,b|A,B X":         `refused: …line 2: …"B X"…`,
		"a,b|A B,C":         `refused: …line 2: …"A B"…`,
		"a,b|A,0":           "refused: …not positions counted from 0",
		"A|B":               "refused: …no table of two or more columns",
		"from,to":           "The table of neighbours is empty…their borders give 3 pairs.",
		"A,C|A,D|B,D|A,B":   "…3 of its 4 pairs share no border, and it lacks 2 of the 3 that do.…",
		"A,C|A,D|B,C|A,B":   "",
		"A,B":               "",
	} {
		_, said := four.Told(t, "neighbours "+table)
		testenv.Says(t, said, says)
	}
}

func TestATableJoinsByTheLikeliestKey(t *testing.T) {
	blocks := []string{
		`"fid":1,"stand_no":"07","zone":"p","class_code":1,"height":null`,
		`"fid":2,"stand_no":"3","zone":"q","class_code":1,"height":20.004`,
		`"fid":3,"stand_no":"5","zone":"r","class_code":2,"height":30`,
	}
	for _, c := range []struct{ table, values, says, notes string }{
		{"id,v|C,3|A,1|B,2", "1 2 3", "", "…3 of its 3 rows joined, by its id and the blocks' id.…"},
		{"key,v|5,3|7,1|3,2", "1 2 3", "", "…by its key and the blocks' stand_no…"},
		{"fid,stand_no,v|1,5,3|2,07,1|3,3,2", "1 2 3", "", "…by its stand_no and the blocks' stand_no.…"},
		{
			"id,v|a,1|B,2|Z,9", "1 2 ", "…no block has the id Z.\n…has no row for block C.",
			"…2 of its 3…taking a for A.…",
		},
		{"id,v,height|A,1,10|B,2,20|C,3,NA", "1 2 3", "", "…"},
		{"id,v,height|A,1,10|B,2,20.01", "", "refused: …line 3: height is 20.01, and block B has…20.004…", ""},
		{"id,v|A,1|A,2", "", `refused: …line 3: the id "A" is on line 2 too`, ""},
		{"zone,v|p,1|q,2|r,3", "", "refused: …there is no id column to join by…", ""},
		{"id,v|p,1|q,2|r,3", "", "refused: …its id has p, q and r, and the blocks have A, B and C. Name…", ""},
		{"id,v", "", "…has no rows, so nothing is joined.", ""},
	} {
		p, said := row{Blocks: blocks}.Told(t, "attributes "+c.table)
		if testenv.Says(t, said, c.says); c.values == "" || p == nil {
			continue
		}
		var values []string
		for b := range blocks {
			text, _ := must(p.Find("V")).Text(b)
			values = append(values, text)
		}
		testenv.Prints(t, strings.Join(values, " "), c.values)
		testenv.Says(t, p.Notes, c.notes)
		if height, _ := must(p.Find("height")).Text(0); (height == "10") != strings.Contains(c.table, "height") {
			t.Errorf("%s gives the first block the height %q", c.table, height)
		}
	}
}

func TestAColumnIsFoundByItsOwnNameOrItsFields(t *testing.T) {
	for _, c := range []struct{ properties, flags, name, want string }{
		{`"age":5,"years":6`, "field=age=years", "Age", "5"},
		{`"age":5,"age_in_base_year":7`, "", "age", "7"},
		{`"type":"fir"`, "field=curve=type", "curve", "fir"},
		{`"My Zone":"north"`, "", "my_zone", "north"},
	} {
		p, _ := row{Blocks: []string{c.properties}, Flags: c.flags, Grows: true}.Told(t)
		text, _ := must(p.Find(c.name)).Text(0)
		testenv.Prints(t, text, c.want)
	}
}

func TestColumnsAndTablesAreSuggested(t *testing.T) {
	likely := func(blocks ...string) *intake.Forest {
		file, set := row{Blocks: blocks, Grows: true}.Write(t)
		return must(intake.Survey(t.Context(), must(intake.Read(t.Context(), []string{file}, "")), set,
			intake.Unreported))
	}
	testenv.Prints(t, likely(valued("x", `"fir" "oak" "ash"`)...).LikelyCurves(), "")
	testenv.Prints(t, likely(valued("x", `"fir" "oak"`)...).LikelyCurves(), "x")
	testenv.Prints(t, likely(`"x":"fir","y":"fir"`).LikelyCurves(), "x")
	testenv.Prints(t, likely(`"x":"fir","my_curve":"fir"`).LikelyCurves(), "my_curve")
	testenv.Prints(t, likely(valued("x", "4 null 4 5 6 7")...).Samples("age", "x"), "[4 5 6]")

	dir := t.TempDir()
	for _, name := range []string{"a.csv", "b.shp", "c.csv", "d.csv", "e.csv", "f.csv"} {
		text := map[bool]string{true: "words", false: "curve,age,volume\nfir,10,10\n"}[name == "c.csv"]
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	found := fmt.Sprint(intake.YieldTablesBeside(t.Context(), filepath.Join(dir, "b.shp")))
	testenv.Prints(t, strings.ReplaceAll(found, dir+string(filepath.Separator), ""), "[a.csv d.csv e.csv]")
}
