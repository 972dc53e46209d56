// Package app is the Greenup program.
package app

import (
	"context"
	"os"
	"os/signal"
	"regexp"
	"runtime/debug"
	"syscall"

	"greenup/app/internal/cli"
)

// Main runs the program, given the text of FyneApp.toml, and returns its exit status.
func Main(metadata string, args []string) int {
	version := "unknown"
	if m := regexp.MustCompile(`(?m)^\s*Version\s*=\s*"(.*)"`).FindStringSubmatch(metadata); m != nil {
		version = m[1]
	}
	// A large forest is mostly data that stays, so the collector's default of doubling the heap wastes a gigabyte.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
	// The first interrupt ends a solve in good order, and a second ends the program.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return cli.Program{Version: version, Window: window, Out: os.Stdout, Err: os.Stderr}.Run(ctx, args)
}
