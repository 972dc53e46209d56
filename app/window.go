//go:build cgo

package app

import (
	_ "greenup/app/internal/locale" // before Fyne
	"greenup/app/internal/ui"
)

var window = ui.Run
