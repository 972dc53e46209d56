// Package filepart reads a name such as forest.gpkg:streams, which picks one layer, table or sheet of a file.
package filepart

import (
	"os"
	"strings"
)

// Split returns the file and the part of it that a name picks.
// The part is "" unless the name is no file and what comes before a colon is.
func Split(name string) (file, part string) {
	if _, err := os.Stat(name); err == nil {
		return name, ""
	}
	// A colon in the second place is a drive's.
	for colon := strings.LastIndexByte(name, ':'); colon > 1; colon = strings.LastIndexByte(name[:colon], ':') {
		if _, err := os.Stat(name[:colon]); err == nil {
			return name[:colon], name[colon+1:]
		}
	}
	return name, ""
}
