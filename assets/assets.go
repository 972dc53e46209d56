// Package assets holds the files built into the program.
package assets

import "embed"

//go:generate go run .. generate --blocks 500 --seed 1 -o demo.geojson
//go:generate sh -c "go run .. generate --estate --blocks 400 --seed 1 -o estate.geojson && rm estate-*.csv"

// DemoName stands for the demo in messages.
const DemoName = "the demo"

// Demo is a synthetic watershed, as GeoJSON.
//
//go:embed demo.geojson
var Demo []byte

// Estate is a synthetic estate that carries its tables, as GeoJSON.
//
//go:embed estate.geojson
var Estate []byte

// Icon is the program's icon, as PNG.
//
//go:embed icon.png
var Icon []byte

// Lessons holds the built-in lessons, as lessons/*.json in their order.
//
//go:embed lessons/*.json
var Lessons embed.FS
