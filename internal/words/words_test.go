package words

import "testing"

func TestWords(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Number(0, 0), "0"},
		{Number(999.96, 1), "1,000.0"},
		{Number(-1234567.891, 2), "-1,234,567.89"},
		{Number(-0.001, 1), "0.0"},
		{Percent(0.01234, 2), "1.23%"},
		{Count(1, "block"), "1 block"},
		{Count(1200, "leg"), "1,200 legs"},
		{List(nil, 3), ""},
		{List([]string{"a"}, 3), "a"},
		{List([]string{"a", "b", "c"}, 3), "a, b and c"},
		{List([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
