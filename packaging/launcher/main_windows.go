// Launcher is greenup-window.exe, which opens Greenup's window with no console.
//
// Windows marks each program as one for the console or one for the desktop. A shell waits only for the first kind, and
// only the second starts with no console. So greenup.exe is of the first kind, and this one starts it out of sight.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

func main() {
	complaint, status := launch(os.Args[1:])
	if status != 0 && complaint != "" {
		text := windows.StringToUTF16Ptr(fmt.Sprintf("%.1500s", strings.ReplaceAll(complaint, "\x00", "")))
		_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("Greenup"), windows.MB_ICONERROR) // the last resort
	}
	os.Exit(status)
}

// launch runs the greenup.exe beside this program, and returns what it complained of and its exit status.
func launch(args []string) (complaint string, status int) {
	self, err := os.Executable()
	if err != nil {
		return err.Error(), 1
	}
	var complaints strings.Builder
	cmd := exec.Command(filepath.Join(filepath.Dir(self), "greenup.exe"), args...)
	cmd.Stderr = &complaints
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS}
	if err := cmd.Start(); errors.Is(err, os.ErrNotExist) || errors.Is(err, exec.ErrNotFound) {
		return "greenup.exe is not in this program's folder. Extract the whole zip file, and keep the two together.", 1
	} else if err != nil {
		return err.Error(), 1
	}
	_ = cmd.Wait() // the status tells
	return complaints.String(), cmd.ProcessState.ExitCode()
}
