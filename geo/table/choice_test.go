package table

import (
	"fmt"
	"strings"
	"testing"

	"greenup/internal/testkit/testenv"
)

func TestTheSheetThatIsReadIsTheLikeliest(t *testing.T) {
	of := func(name string, lines ...string) *sheet {
		s := &sheet{name: name, hidden: name == "hidden"}
		for i, line := range lines {
			s.rows = append(s.rows, Row{i + 1, strings.Fields(line)})
		}
		return s
	}
	b := &book{sheets: []*sheet{
		of("empty"), of("hidden", "id age", "1 2"), of("note", "words"), of("table", "a b", "1 2"),
		of("headed", "id age", "1 2"),
	}}
	for _, want := range []string{"headed", "table", "note", "empty"} {
		testenv.Prints(t, b.choose([]string{"age"}).name, want)
		b.sheets = b.sheets[:len(b.sheets)-1]
	}
}

func TestTheRestOfATableSettlesWhatAMarkMeans(t *testing.T) {
	for cells, want := range map[string]string{
		"; 1,250 2,5": "[1.250 2,5] false", "; 1.250 2,5": "[1250 2,5] false", ", 1,250 2.5": "[1250 2.5] false",
		"; 1,250 2.5": "[1,250 2.5] false", "; 1.250 2,5 2.5": "[1.250 2,5 2.5] false",
		", 1.250 900": "[1.250 900] false",
		"; 1.250 900": "[1250 900] true", "; 1.250 90": "[1.250 90] true", "; 9.250 900": "[9.250 900] true",
		"| 1.250 90": "[1.250 90] false", "; 1.250 2.5 900": "[1.250 2.5 900] false",
		"; 1.250 1.300 1.400 900": "[1.250 1.300 1.400 900] true",
	} {
		var rows []Row
		for _, cell := range strings.Fields(cells)[1:] {
			rows = append(rows, Row{1, []string{"a", cell}})
		}
		doubt := settleMarks(rows, rune(cells[0]))
		var got []string
		for _, row := range rows {
			got = append(got, row.Cells[1])
		}
		testenv.Prints(t, fmt.Sprint(got, doubt != ""), want)
	}
}

func TestACurvesNameIsCarriedDownOnlyWhileItsAgesRise(t *testing.T) {
	for data, want := range map[string]string{
		"curve,age,volume\na,10,1\n,20,2\nb,10,3\n": "map[a:[[10 1] [20 2]] b:[[10 3]]] <nil>",
		"age,volume,sawlog\n10,1,0\n":               "map[sawlog:[[10 0]] volume:[[10 1]]] <nil>",
		"curve,age,stuff\na,10,1\n":                 "map[a:[[10 1]]] <nil>",
		"age,a (m3/ha),b (2)\n10,1,2\n":             "map[a:[[10 1]] b (2):[[10 2]]] <nil>",
	} {
		got, err := curves(data)
		testenv.Prints(t, strings.NewReplacer("{", "[", "}", "]").Replace(fmt.Sprint(got, err)), want)
	}
}

func TestSpaceBeforeACellIsSkippedButNoTab(t *testing.T) {
	for delimiter, text := range map[rune]string{',': `a, , "b,c"`, '\t': "a\t\tb,c"} {
		rows, err := split([]byte(text), delimiter)
		testenv.Prints(t, fmt.Sprint(rows, err), "[{1 [a  b,c]}] <nil>")
	}
}
