package testenv

import (
	"fmt"
	"testing"
)

// Prints checks a value by the way that fmt.Sprint prints it.
func Prints[T any](tb testing.TB, value T, want string) {
	tb.Helper()
	if got := fmt.Sprint(value); got != want {
		tb.Errorf("\n got %s\nwant %s", got, want)
	}
}
