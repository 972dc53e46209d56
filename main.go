// Greenup schedules forest harvests and road building, on a map or from the command line.
package main

import (
	_ "embed"
	"os"

	"greenup/app"
)

//go:embed FyneApp.toml
var metadata string

func main() { os.Exit(app.Main(metadata, os.Args[1:])) }
