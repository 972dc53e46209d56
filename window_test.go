//go:build cgo && linux

package main

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"greenup/internal/testkit/testenv"
)

// A desktop is a virtual display with the real program on it.
type desktop struct {
	*testing.T
	dir, program string
	env          []string
}

func newDesktop(t *testing.T) *desktop {
	d := &desktop{T: t, dir: t.TempDir(), program: program(t)}
	testenv.Tool(t, "xdotool")
	// Without -noreset the server restarts whenever its last client leaves, and drops any that is just connecting.
	flags := strings.Fields("-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset")
	server := exec.Command(testenv.Tool(t, "Xvfb"), flags...)
	out, _ := server.StdoutPipe()
	d.launch(server)
	number, _ := bufio.NewReader(out).ReadString('\n')
	d.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number), "FYNE_SCALE=1",
		"HOME="+d.dir, "XDG_CONFIG_HOME="+d.dir, "PATH="+filepath.Dir(d.program)+":"+os.Getenv("PATH"))
	return d
}

// launch starts a program for the length of the test, and shows what it complained of if that fails.
func (d *desktop) launch(cmd *exec.Cmd) {
	var complaints strings.Builder
	cmd.Stderr = &complaints
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt) // it may have ended already
		_ = cmd.Wait()
		if d.Failed() {
			d.Logf("%q ended with %v: %s", cmd.Args, cmd.ProcessState, &complaints)
		}
	})
}

func (d *desktop) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env = d.dir, d.env
	return cmd
}

func (d *desktop) run(name string, args ...string) string {
	d.Helper()
	out, err := d.command(name, args...).Output()
	if err != nil {
		d.Fatalf("%s %q: %v: %s", name, args, err, out)
	}
	return string(out)
}

func (d *desktop) until(what string, holds func() bool) {
	d.Helper()
	for limit := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(limit) {
			d.Fatalf("gave up waiting until %s", what)
		}
	}
}

// titled waits for the window's title, which tells what it is doing, and gives it the keyboard.
func (d *desktop) titled(pattern string) {
	d.Helper()
	d.until("the title matches "+pattern, func() bool {
		return d.command("xdotool", "search", "--onlyvisible", "--name", pattern, "windowfocus").Run() == nil
	})
}

func (d *desktop) press(key, text string) {
	d.Helper()
	d.run("xdotool", "sleep", "0.5", "key", key, "sleep", "1")
	if text != "" {
		d.run("xdotool", "type", text)
		d.run("xdotool", "key", "Return")
	}
}

// The window takes some keys before Fyne does, which only the real driver can show.
func TestRealKeysNeitherLoseWorkNorActBehindADialog(t *testing.T) {
	d := newDesktop(t)
	d.run(d.program, "generate", "--blocks", "400", "-o", "forest.geojson")
	d.launch(d.command(d.program, "forest.geojson", "--time", "2s"))
	d.titled("^forest .* Solving$")
	d.titled("^forest .* Greenup$")
	d.press("ctrl+s", "plan")
	d.titled(`^plan.greenup [^(]* Greenup$`)

	d.press("ctrl+a", "")
	d.press("ctrl+shift+s", "")
	for _, key := range []string{"ctrl+k", "ctrl+s", "ctrl+z", "Escape"} {
		d.press(key, "")
	}
	d.run("xdotool", "mousemove", "200", "242", "sleep", "0.3", "click", "1") // green-up
	d.press("ctrl+a", "")
	d.run("xdotool", "type", "3")
	d.titled("unsaved")
	d.press("ctrl+s", "")
	d.titled(`^plan.greenup [^(]* Greenup$`)
	var project struct {
		Settings struct{ Greenup int }
		Locks    map[string]int
		Current  struct{ Periods map[string]int }
	}
	err := json.Unmarshal([]byte(read(t, d.dir, "plan.greenup")), &project)
	if err != nil || project.Settings.Greenup != 3 || project.Locks != nil || len(project.Current.Periods) == 0 {
		t.Errorf("%v: the file holds %+v", err, project)
	}
	d.run("xdotool", "key", "F5") // the field still has the keyboard
	d.titled("Solving$|unsaved")
}

func TestRealWindowKeepsALockAcrossARestart(t *testing.T) {
	d := newDesktop(t)
	d.run(d.program, "generate", "--blocks", "400", "-o", "forest.geojson")
	first := d.command(d.program, "forest.geojson", "--time", "3s")
	d.launch(first)
	d.titled("^forest .* Solving$")
	d.titled("^forest .* Greenup$")
	d.press("ctrl+f", "B7")
	d.press("ctrl+l", "")
	d.titled("unsaved")
	d.run("xdotool", "key", "ctrl+r")
	d.titled("Solving$")
	d.titled("unsaved.* Greenup$")
	d.press("ctrl+s", "plan")
	d.titled(`^plan.greenup [^(]* Greenup$`)
	d.press("ctrl+q", "")
	if err := first.Wait(); err != nil {
		t.Fatal(err)
	}

	d.launch(d.command(d.program, "plan.greenup"))
	d.titled("^plan.greenup .* Greenup$")
	d.press("ctrl+e", "out")
	var data []byte
	d.until("the export is written", func() bool {
		data, _ = os.ReadFile(filepath.Join(d.dir, "out.geojson"))
		return data != nil
	})

	type figures struct {
		Objective, Bound float64
		Feasible         bool
	}
	var saved figures
	var export struct {
		Greenup struct {
			Summary figures
			Locks   map[string]int
		}
		Features []struct {
			Properties struct {
				Period int `json:"harvest_period"`
			}
		}
	}
	checked := d.run(d.program, "check", "plan.greenup", "--json")
	if json.Unmarshal([]byte(checked), &saved) != nil || json.Unmarshal(data, &export) != nil {
		t.Fatal("the results are not JSON")
	}
	lock, locked := export.Greenup.Locks["B7"]
	kept := locked && export.Features[6].Properties.Period == lock
	if !kept || export.Greenup.Summary != saved || !saved.Feasible || saved.Objective < 0.9*saved.Bound {
		t.Errorf("saved %+v, exported %+v", saved, export.Greenup)
	}
}
