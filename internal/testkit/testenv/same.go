package testenv

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// Prints checks a value by the way that fmt.Sprint prints it.
func Prints[T any](tb testing.TB, value T, want string) {
	tb.Helper()
	if got := fmt.Sprint(value); got != want {
		tb.Errorf("\n got %s\nwant %s", got, want)
	}
}

// Says fails the test unless a value prints as the text wanted, in which … stands for anything.
func Says[T any](tb testing.TB, value T, want string) {
	tb.Helper()
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + "$"
	if got := fmt.Sprint(value); !regexp.MustCompile(pattern).MatchString(got) {
		tb.Errorf("\n got %s\nwant %s", got, want)
	}
}
