#!/bin/sh
# Prints Greenup's licence, and then those of all that is built into it for the platform in GOOS.
set -eu
cd "$(dirname "$0")/.."
export LC_ALL=C CGO_ENABLED=1

cat LICENSE
printf '\nThe program also holds the following work of others.\n\n== Coordinate reference systems\n\n'
sed -n '/^They derive/,$p' geo/crs/registry/README.md
echo
cat packaging/credits
printf '\n== The Go runtime and standard library\n\n'
# Debian keeps Go's licence apart from Go, but the Go project's modules have the same.
cat "$(go list -m -f '{{.Dir}}' golang.org/x/text)/LICENSE"

# Each line is a module, its folder, and a folder in it that holds a package or an embedded file.
places=$(go list -deps -f '{{$p := .}}{{with .Module}}{{if not .Main}}{{$m := printf "%s@%s|%s" .Path .Version .Dir}}
{{- $m}}|{{$p.Dir}}{{range $p.EmbedFiles}}{{"\n"}}{{$m}}|{{$p.Dir}}/{{.}}{{end}}{{end}}{{end}}' .)

# A licence covers what lies below it. GLFW, the Go fonts and Gonum keep some of theirs elsewhere.
licences=$(echo "$places" | while IFS='|' read -r module top place; do
	found=
	while [ "${place#"$top"}" != "$place" ]; do
		for file in "$place"/LICEN[CS]E* "$place"/COPYING* "$place"/NOTICE* \
			"$place"/glfw/LICENSE* "$place"/ttfs/README "$place"/THIRD_PARTY_LICENSES/*; do
			[ ! -f "$file" ] || { echo "$module|${file#"$top"/}|$file" && found=yes; }
		done
		place=${place%/*}
	done
	[ -n "$found" ] || { echo "notices.sh: $module has no licence" >&2; exit 1; }
done)

echo "$licences" | sort -u | while IFS='|' read -r module name file; do
	printf '\n== %s: %s\n\n' "$module" "$name"
	tr -d '\r' <"$file"
done
