//go:build !cgo

package app

import (
	"context"
	"errors"

	"greenup/app/internal/settings"
)

func window(context.Context, string, []string, settings.Settings) error {
	return errors.New("this build has no window; use a command such as greenup solve (see greenup --help)")
}
