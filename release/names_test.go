package release

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

// goNames lists the exported names of the packages that another module may import.
func goNames(t *testing.T, root string) (lines []string) {
	t.Helper()
	var public []string
	const importable = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`
	for line := range strings.Lines(goTool(t, root, "list", "-e", "-f", importable, "./...")) {
		if !strings.Contains(line, "/internal") {
			public = append(public, strings.TrimSpace(line))
		}
	}
	compiled := map[string]string{}
	exports := append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, public...)
	for line := range strings.Lines(goTool(t, root, exports...)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) }
	loader := importer.ForCompiler(token.NewFileSet(), "gc", open)
	for _, path := range public {
		pkg, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, fact := range facts(object) {
					lines = append(lines, "go "+path+"."+name+fact)
				}
			}
		}
	}
	return lines
}

// facts lists what a program may rely on in one name.
func facts(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf(" const %s = %s", spell(object.Type()), object.Val().ExactString())}
	case *types.Var:
		return []string{" var " + spell(object.Type())}
	case *types.TypeName:
		return typeFacts(object.Type())
	}
	return []string{" " + spell(object.Type())}
}

func typeFacts(named types.Type) (lines []string) {
	if types.Comparable(named) {
		lines = append(lines, " comparable")
	}
	if structure, ok := named.Underlying().(*types.Struct); ok {
		lines = append(lines, " struct")
		for i := range structure.NumFields() {
			if field := structure.Field(i); field.Exported() {
				line := fmt.Sprintf(".%s field %s %s", field.Name(), spell(field.Type()), structure.Tag(i))
				lines = append(lines, strings.TrimSpace(line))
			}
		}
	} else { // one line for a whole interface, as a new method would break those who implement it
		lines = append(lines, " type "+spell(named.Underlying()))
	}
	for kind, receiver := range map[string]types.Type{"value": named, "pointer": types.NewPointer(named)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, fmt.Sprintf(".%s %s method %s", method.Obj().Name(), kind, spell(method.Type())))
			}
		}
	}
	return lines
}

// spell writes a type, without the names of a function's parameters.
func spell(t types.Type) string {
	if f, ok := t.(*types.Signature); ok && f.TypeParams() == nil {
		unnamed := func(list *types.Tuple) *types.Tuple {
			vars := slices.Collect(list.Variables())
			for i, v := range vars {
				vars[i] = types.NewParam(token.NoPos, nil, "", v.Type())
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, nil)
}
