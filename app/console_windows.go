//go:build cgo

package app

import (
	"log"
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/term"
)

// leaveOwnConsole closes the console that Windows opens for a program that was not started from one, as by a double
// click. A console that is shared with a shell is kept, and so is output to a pipe or a file.
func leaveOwnConsole() {
	kernel := windows.NewLazySystemDLL("kernel32.dll")
	var ids [2]uint32
	users, _, _ := kernel.NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&ids)), uintptr(len(ids)))
	if users != 1 {
		return
	}
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return
	}
	// The console's handles are about to be closed, and their numbers may then be given to the user's files.
	streams := map[uint32]**os.File{windows.STD_OUTPUT_HANDLE: &os.Stdout, windows.STD_ERROR_HANDLE: &os.Stderr}
	for id, stream := range streams {
		if term.IsTerminal(int((*stream).Fd())) {
			*stream = nowhere
			_ = windows.SetStdHandle(id, windows.Handle(nowhere.Fd())) // for the runtime's own messages
		}
	}
	log.SetOutput(os.Stderr)
	_, _, _ = kernel.NewProc("FreeConsole").Call() // if it fails, the console merely stays
}
