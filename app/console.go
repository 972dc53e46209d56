//go:build cgo && !windows

package app

// leaveOwnConsole has nothing to do where no console is opened for a program.
func leaveOwnConsole() {}
