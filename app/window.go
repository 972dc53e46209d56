//go:build cgo

package app

import "greenup/app/internal/ui"

var window = ui.Run
