package release

import (
	"encoding/json"
	"errors"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// run returns what the program prints. A broken rule is no failure.
func run(t *testing.T, program, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if exit, ended := errors.AsType[*exec.ExitError](err); ended && exit.ExitCode() != 3 {
		t.Fatalf("%q: %v: %s", args, err, exit.Stderr)
	}
	return string(out)
}

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^  (?:(-\w),|   ) (--[\w-]+)( \S+)?  .*?( \(default [^)]*\))?$`)
)

// commands lists the commands, and their flags with their short forms and defaults, as the help shows them.
func commands(t *testing.T, program string) (lines []string) {
	t.Helper()
	names := [][]string{{}}
	for _, m := range commandLine.FindAllStringSubmatch(run(t, program, "", "--help"), -1) {
		names = append(names, m[1:])
	}
	for _, name := range names {
		command := strings.Join(append([]string{"command greenup"}, name...), " ")
		lines = append(lines, command)
		for _, m := range flagLine.FindAllStringSubmatch(run(t, program, "", append(name, "--help")...), -1) {
			flag := command + " " + m[2]
			if m[3] != "" {
				flag += " VALUE"
			}
			lines = append(lines, flag, flag+m[4], strings.TrimSpace(flag+" "+m[1]))
		}
	}
	return lines
}

// jsonKeys runs the commands in a copy of testdata/inputs, and lists the keys, with their types,
// of what each prints and of the JSON files that it writes.
func jsonKeys(t *testing.T, program, dir string) (lines []string) {
	t.Helper()
	for line := range strings.Lines(read(t, filepath.Join(dir, "commands"))) {
		args := strings.Fields(line)
		prefix, printed := "json "+args[0]+" ", run(t, program, dir, append(args, "--json")...)
		lines = append(lines, keys(t, prefix, []byte(printed))...)
		for i, arg := range args[1:] {
			extension := filepath.Ext(arg)
			if args[i] == "-o" && slices.Contains([]string{".geojson", ".greenup", ".json"}, extension) {
				lines = append(lines, keys(t, prefix+extension+" ", []byte(read(t, filepath.Join(dir, arg))))...)
			}
		}
	}
	return lines
}

// keys lists a value's paths. Members that are named by a number, such as a block's id, are data and not keys.
func keys(t *testing.T, path string, value json.RawMessage) (lines []string) {
	t.Helper()
	var members map[string]json.RawMessage
	var items []json.RawMessage
	switch {
	case string(value) == "null":
	case json.Unmarshal(value, &members) == nil:
		for name, member := range members {
			if strings.Trim(name, "0123456789-") == "" {
				name = "*"
			}
			lines = append(lines, keys(t, path+"."+name, member)...)
		}
	case json.Unmarshal(value, &items) == nil:
		lines = append(lines, path+" list")
		for _, item := range items {
			lines = append(lines, keys(t, path+"[]", item)...)
		}
	case !json.Valid(value):
		t.Fatalf("%s is not JSON: %.200s", path, value)
	case value[0] == '"':
		lines = append(lines, path+" text")
	case value[0] == 't' || value[0] == 'f':
		lines = append(lines, path+" boolean")
	default:
		lines = append(lines, path+" number")
	}
	return lines
}
