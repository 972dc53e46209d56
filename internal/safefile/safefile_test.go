package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "plan.geojson")
	if err := os.WriteFile(path, []byte("old"), 0o640); err != nil {
		t.Fatal(err)
	}
	return path
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %.20q, want %q: %v", got, want, err)
	}
}

func TestWriteReplacesWholeOrNotAtAll(t *testing.T) {
	path := oldFile(t)
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, syscall.ENOSPC)
	})
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
	holds(t, path, "old")
	if err := Write(path, func(w io.Writer) error { _, err := io.WriteString(w, "new"); return err }); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "new")
	entries, _ := os.ReadDir(filepath.Dir(path))
	if info, _ := os.Stat(path); len(entries) != 1 || info.Mode().Perm() != 0o640 {
		t.Errorf("left %v, with mode %v", entries, info.Mode())
	}
}

func TestCheck(t *testing.T) {
	path := oldFile(t)
	if Check(path) != nil || Check(path, path) == nil || Check(filepath.Dir(path)) == nil || Check(filepath.Join(path+"s", "x")) == nil {
		t.Error("Check must pass a file, and refuse an input, a folder and a missing folder")
	}
	holds(t, path, "old")
}

// The test runs itself as a second process, which is killed in the middle of its write.
func TestKillDuringWrite(t *testing.T) {
	if path := os.Getenv("SAFEFILE_VICTIM"); path != "" {
		t.Fatal(Write(path, func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1<<20))
			fmt.Println("writing")
			time.Sleep(time.Minute)
			return err
		}))
	}
	path := oldFile(t)
	cmd := exec.Command(os.Args[0], "-test.run=TestKillDuringWrite")
	cmd.Env = append(os.Environ(), "SAFEFILE_VICTIM="+path)
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(out).ReadString('\n')
	if cmd.Process.Kill() != nil || cmd.Wait() == nil || line != "writing\n" {
		t.Fatalf("the writer was not killed in the act: %q", line)
	}
	holds(t, path, "old")
}

func TestALinkToAFileNotYetWrittenIsKept(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "latest")
	if err := errors.Join(os.Symlink("next", link), os.Symlink("plan", filepath.Join(folder, "next")), os.Symlink("ring", filepath.Join(folder, "ring"))); err != nil {
		t.Skip(err)
	}
	fill := func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	}
	err := Write(link, fill)
	target, _ := os.Readlink(link)
	if data, _ := os.ReadFile(filepath.Join(folder, "plan")); err != nil || string(data) != "new" || target != "next" {
		t.Errorf("%v: the link is to %q, and the file has %q", err, target, data)
	}
	if err := Write(filepath.Join(folder, "ring"), fill); !strings.Contains(fmt.Sprint(err), "circle") {
		t.Error(err)
	}
}

func TestAProtectedFileIsNotReplaced(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write any file; the input cases give up that right to test this")
	}
	path := filepath.Join(t.TempDir(), "approved")
	if err := os.WriteFile(path, nil, 0o400); err != nil {
		t.Fatal(err)
	}
	if err := Check(path); !strings.Contains(fmt.Sprint(err), "read-only") {
		t.Error(err)
	}
}
