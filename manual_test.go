package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A fence is a block of code in a page of the manual, with the text that leads up to it.
type fence struct{ before, kind, text string }

func fences(page string) (blocks []fence) {
	for _, m := range regexp.MustCompile("(?ms)(.*?)^```(\\w*)\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, fence{m[1], m[2], m[3]})
	}
	return blocks
}

// lines joins those that go on after a backslash.
func (f fence) lines() []string {
	return strings.Split(strings.ReplaceAll(strings.TrimSuffix(f.text, "\n"), "\\\n", ""), "\n")
}

func pages() []string {
	paths, _ := filepath.Glob(filepath.Join("docs", "*.md"))
	return append(paths, "README.md")
}

// anchors lists the headings of a page as links name them.
func anchors(page string) map[string]bool {
	found := map[string]bool{"": true}
	for _, m := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(m[1]), "")
		found[strings.ReplaceAll(words, " ", "-")] = true
	}
	return found
}

func TestEveryLinkLeadsSomewhereAndEveryPageIsLinked(t *testing.T) {
	linked := map[string]bool{"README.md": true}
	for _, path := range pages() {
		for _, m := range regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`).FindAllStringSubmatch(read(t, path), -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
				linked[target] = true
			}
			if data, err := os.ReadFile(target); err != nil || !anchors(string(data))[m[2]] {
				t.Errorf("%s: %s leads nowhere", path, m[0])
			}
		}
	}
	images, _ := filepath.Glob(filepath.Join("docs", "images", "*"))
	for _, path := range append(pages(), images...) {
		if !linked[path] {
			t.Errorf("nothing links to %s", path)
		}
	}
}

var flagName = regexp.MustCompile(`(?:^|[\s` + "`" + `])(--[a-z][a-z-]*)`)

func flagsIn(text string) map[string]bool {
	found := map[string]bool{}
	for _, m := range flagName.FindAllStringSubmatch(text, -1) {
		found[m[1]] = true
	}
	return found
}

func help(t *testing.T, command ...string) string {
	t.Helper()
	out, err := exec.Command(program(t), append(command, "--help")...).Output()
	if err != nil {
		t.Fatalf("%q: %v", command, err)
	}
	return string(out)
}

// helps returns each command's help, and the window's under no name.
func helps(t *testing.T) map[string]string {
	t.Helper()
	all := map[string]string{"": help(t)}
	for _, m := range regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`).FindAllStringSubmatch(all[""], -1) {
		all[m[1]] = help(t, m[1])
	}
	return all
}

func TestTheManualAndTheProgramHaveTheSameCommandsAndFlags(t *testing.T) {
	all := helps(t)
	var manual string
	for _, path := range pages() {
		page := read(t, path)
		manual += page
		examples := regexp.MustCompile(`(?m)^\s*greenup (?:([a-z]+) )?(.*)`)
		for _, m := range examples.FindAllStringSubmatch(strings.ReplaceAll(page, "\\\n", ""), -1) {
			for flag := range flagsIn(m[2]) {
				if !flagsIn(all[m[1]])[flag] {
					t.Errorf("%s: the command %q has no %s", path, m[1], flag)
				}
			}
		}
	}
	described, commands := flagsIn(manual), read(t, "docs", "commands.md")
	for command, text := range all {
		if command != "help" && !strings.Contains(commands, "`"+command) {
			t.Errorf("docs/commands.md does not list %s", command)
		}
		for flag := range flagsIn(text) {
			if !described[flag] {
				described[flag] = true
				t.Errorf("no page tells of %s %s", command, flag)
			}
		}
	}
}
