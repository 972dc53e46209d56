//go:build cgo

package app

import (
	"context"

	_ "greenup/app/internal/locale" // before Fyne
	"greenup/app/internal/settings"
	"greenup/app/internal/ui"
)

func window(ctx context.Context, version string, files []string, overrides settings.Settings) error {
	leaveOwnConsole()
	return ui.Run(ctx, version, files, overrides)
}
