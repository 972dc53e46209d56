package recent

import "testing"

func TestTheLongestUnusedGoesFirst(t *testing.T) {
	c := New[rune, int](25_000)
	kept := func() (keys string) {
		for _, key := range "abcd" {
			if _, ok := c.Get(key); ok {
				keys += string(key)
			}
		}
		return keys
	}
	c.Put('a', 1, 10_000)
	c.Put('b', 2, 10_000)
	c.Put('b', 3, 10_000)
	c.Get('a')
	if c.Put('c', 4, 10_000); kept() != "ac" {
		t.Errorf("kept %q, want ac", kept())
	}
	if c.Put('d', 5, 90_000); kept() != "d" {
		t.Errorf("kept %q, want the oversized d alone", kept())
	}
}
