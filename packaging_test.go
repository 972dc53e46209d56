//go:build cgo && linux

package main

import (
	"debug/buildinfo"
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These are the quick checks of what is installed. make check-release installs it and uses it.

func TestAnInstallHoldsCompletionsTheManualAndEveryLicence(t *testing.T) {
	prefix := filepath.Join(t.TempDir(), "a folder", ".local")
	advice, err := exec.Command("scripts/stage.sh", prefix, program(t)).CombinedOutput()
	if err != nil || !strings.Contains(string(advice), "fpath+=('"+prefix+"/share/zsh/site-functions')") {
		t.Fatalf("%v: %s", err, advice)
	}
	for path, want := range map[string]string{
		"bash-completion/completions/greenup":    "-F __start_greenup greenup",
		"zsh/site-functions/_greenup":            "#compdef greenup",
		"fish/vendor_completions.d/greenup.fish": "complete -c greenup",
		"man/man1/greenup.1":                     `\-\-periods`,
		"doc/greenup/docs/guide.md":              "150-year plan",
	} {
		if !strings.Contains(read(t, prefix, "share", path), want) {
			t.Errorf("%s lacks %q", path, want)
		}
	}

	info, err := buildinfo.ReadFile(program(t))
	if err != nil {
		t.Fatal(err)
	}
	wanted := []string{"The Greenup authors", "EPSG", "SIL OPEN FONT LICENSE", "Bigelow & Holmes", "Marcus Geelnard"}
	for _, module := range info.Deps {
		wanted = append(wanted, "== "+module.Path+"@"+module.Version)
	}
	notices := read(t, prefix, "share", "doc", "greenup", "NOTICES.txt")
	for _, want := range wanted {
		if !strings.Contains(notices, want) {
			t.Errorf("the notices lack %q", want)
		}
	}
}

func TestASystemInstallPutsCompletionsWhereDebiansShellsLook(t *testing.T) {
	root := t.TempDir()
	if out, err := exec.Command("scripts/stage.sh", root+"/usr/local", program(t)).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	fish, err := os.Readlink(root + "/etc/fish/completions/greenup.fish")
	if err != nil || !strings.Contains(read(t, root, fish), "complete -c greenup") {
		t.Errorf("fish's link leads to %q: %v", fish, err)
	}
	if zsh := read(t, root, "usr/local/share/zsh/site-functions/_greenup"); !strings.HasPrefix(zsh, "#compdef") {
		t.Errorf("zsh's script begins %.20q", zsh)
	}
}

func TestThePackageKnowsEveryLibraryThatTheProgramNames(t *testing.T) {
	file, err := elf.Open(program(t))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	linked, _ := file.ImportedLibraries()
	constants, _ := file.Section(".rodata").Data()
	named := regexp.MustCompile(`lib[\w-]+\.so\.\d+`).FindAllString(string(constants), -1)
	if !slices.Contains(named, "libXcursor.so.1") {
		t.Fatalf("the libraries that GLFW loads are not among %q", named)
	}
	listed := read(t, "packaging", "libraries")
	for _, library := range named {
		if !slices.Contains(linked, library) && !strings.Contains(listed, "\n"+library+" ") {
			t.Errorf("packaging/libraries does not list %s", library)
		}
	}
}
