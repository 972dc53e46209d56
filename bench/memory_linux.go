//go:build linux && (amd64 || arm64)

package main

import (
	"os"
	"syscall"
)

func peakMemory(state *os.ProcessState) int64 {
	return state.SysUsage().(*syscall.Rusage).Maxrss / 1024
}
