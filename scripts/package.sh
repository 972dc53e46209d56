#!/bin/sh
# Makes the release files in dist/ from bin/greenup.
set -eu
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
arch=$(go env GOARCH)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p dist

# The licences of the modules that are linked in must travel with the program.
go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' . | sort -u | while read -r module dir; do
	for file in "$dir"/LICEN[CS]E* "$dir"/COPYING*; do
		[ ! -f "$file" ] || { printf '\n== %s\n\n' "$module"; cat "$file"; }
	done
done >"$work/NOTICES.txt"
{ printf '\n== Coordinate reference systems\n\n'; tail -n 3 geo/crs/registry/README.md; } >>"$work/NOTICES.txt"

linux=greenup-$version-linux-$arch
scripts/stage.sh "$work/$linux"
cp "$work/NOTICES.txt" "$work/$linux/share/doc/greenup/"
tar -C "$work" --owner=0 --group=0 -czf "dist/$linux.tar.gz" "$linux"

mkdir -p "$work/deb/DEBIAN"
cp -r "$work/$linux" "$work/deb/usr"
sed "s/@VERSION@/$version/; s/@ARCH@/$(dpkg --print-architecture)/" packaging/control >"$work/deb/DEBIAN/control"
dpkg-deb --root-owner-group --build "$work/deb" "dist/greenup_${version}_$arch.deb"

CGO_ENABLED=0 go build -ldflags '-s -w' -o "dist/greenup-cli-$version-linux-$arch" .

# A console program, so that its commands print.
CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc go build -ldflags '-s -w' -o "$work/greenup.exe" .
rm -f "dist/greenup-$version-windows-amd64.zip"
zip -qj "dist/greenup-$version-windows-amd64.zip" "$work/greenup.exe" "$work/NOTICES.txt" LICENSE README.md
ls -l dist
