package main

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed flip/flip.go
var switches []byte

// A listing is what go list says of a package.
type listing struct {
	ImportPath, Name, Dir, Export      string
	GoFiles, TestGoFiles, XTestGoFiles []string
	DepOnly                            bool
	Module                             struct{ Path string }
}

// product reports whether a package is part of the program, and so neither a tool nor a help to tests.
func (p listing) product() bool {
	return !p.DepOnly && p.Name != "main" && !strings.HasSuffix(p.Name, "test") &&
		!strings.Contains(p.ImportPath, "/testkit/")
}

func (t *trial) goCommand(args ...string) ([]byte, error) {
	var complaints bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = t.path("copy"), &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w\n%s", strings.Join(args, " "), err, &complaints)
	}
	return out, nil
}

func (t *trial) list(args ...string) (all []listing, err error) {
	out, err := t.goCommand(append([]string{"list", "-json"}, args...)...)
	for d := json.NewDecoder(bytes.NewReader(out)); err == nil && d.More(); {
		all = append(all, listing{})
		err = d.Decode(&all[len(all)-1])
	}
	return all, err
}

// plant copies the module, draws the sample from some of its packages, and writes it into the copy.
func (t *trial) plant(patterns []string, count int) error {
	if err := copyModule(t.Root, t.path("copy")); err != nil {
		return err
	}
	packages, err := t.list(append([]string{"-deps", "-export"}, patterns...)...)
	if err != nil {
		return err
	}
	exports, set := map[string]string{}, token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(set, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})}
	var all []*mutant
	var module string
	for _, p := range packages { // each comes after those that it imports
		if exports[p.ImportPath] = p.Export; p.product() {
			more, err := t.survey(p, set, config)
			if err != nil {
				return err
			}
			all, module = append(all, more...), p.Module.Path
		}
	}
	if len(all) == 0 {
		return fmt.Errorf("%s has no operator to flip", strings.Join(patterns, " "))
	}
	t.Operators, t.Mutants = len(all), sample(all, t.Seed, count)
	if packages, err = t.list("./..."); err != nil {
		return err
	}
	for _, p := range packages {
		if p.product() && len(p.TestGoFiles)+len(p.XTestGoFiles) > 0 {
			t.Unbuilt = append(t.Unbuilt, "."+strings.TrimPrefix(p.ImportPath, module))
		}
	}
	return t.rewrite(module)
}

// survey returns all the mutants of a package.
func (t *trial) survey(p listing, set *token.FileSet, config types.Config) (all []*mutant, err error) {
	files, texts := make([]*ast.File, len(p.GoFiles)), make([][]byte, len(p.GoFiles))
	for i, name := range p.GoFiles {
		if texts[i], err = os.ReadFile(filepath.Join(p.Dir, name)); err != nil {
			return nil, err
		}
		if files[i], err = parser.ParseFile(set, name, texts[i], 0); err != nil {
			return nil, err
		}
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	if _, err := config.Check(p.ImportPath, set, files, info); err != nil {
		return nil, err
	}
	for i, name := range p.GoFiles {
		name = strings.TrimPrefix(p.ImportPath+"/"+name, p.Module.Path+"/")
		all = append(all, mutantsOf(name, texts[i], files[i], set, info)...)
	}
	return all, nil
}

func (t *trial) rewrite(module string) error {
	for _, m := range slices.CompactFunc(slices.Clone(t.Mutants), func(a, b *mutant) bool { return a.File == b.File }) {
		path := t.path("copy", m.File)
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		head, err := parser.ParseFile(token.NewFileSet(), path, text, parser.PackageClauseOnly)
		if err != nil {
			return err
		}
		r, clause := rewriter{m.File, string(text), t.Mutants}, int(head.Name.End()-head.FileStart)
		text = fmt.Appendf(nil, "%s; import _flip %q%s", text[:clause], module+"/flip", r.span(clause, len(text)))
		if err := put(path, text); err != nil {
			return err
		}
	}
	return put(t.path("copy", "flip", "flip.go"), switches)
}

func put(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o600)
}

// copyModule copies all but the history and what make leaves.
func copyModule(from, to string) error {
	return fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "dist", "out"}, name) {
			return fs.SkipDir
		}
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(from, name))
		if err != nil {
			return err
		}
		return put(filepath.Join(to, name), data)
	})
}
