// Package flattest lays problems out for the tests of the searches and the bounds.
package flattest

import (
	"testing"

	"greenup/solve/estate"
	"greenup/solve/internal/flat"
)

// Forest is the problem laid out, or the end of the test.
func Forest(t *testing.T, p *estate.Problem) *flat.Forest {
	t.Helper()
	f, err := flat.New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return f
}
