#!/bin/sh
# package.sh [archive] [deb] [static] [windows]: makes those release files in dist/, or all, from bin/greenup.
set -eu
cd "$(dirname "$0")/.."
umask 022
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
arch=$(go env GOARCH)
maintainer="${DEBFULLNAME:-The Greenup authors} <${DEBEMAIL:-maintainers@greenup.invalid}>"
work=$(mktemp -d)
icon=packaging/launcher/icon_windows.syso
trap 'rm -rf "$work" "$icon"' EXIT
mkdir -p dist

# lay_out PREFIX
lay_out() {
	scripts/stage.sh "$1" >/dev/null
	strip --remove-section=.comment "$1/bin/greenup"
}

archive() {
	name=greenup-$version-linux-$arch
	lay_out "$work/$name"
	tar -C "$work" --owner=0 --group=0 -czf "dist/$name.tar.gz" "$name"
}

# linked PROGRAM: the packages of the libraries that it is linked with, each at the least version that will do.
linked() {
	touch "$work/debian/control"
	(cd "$work" && dpkg-shlibdeps -O "$1") >"$work/linked"
	sed -n 's/^shlibs:Depends=//p' "$work/linked"
}

# loaded: the packages of those that it opens by name.
loaded() {
	awk '!/^#/ && $2 != "-" { printf "%s%s", comma, $2; comma = ", " }' packaging/libraries
}

# Debian keeps one copy of the Apache licence, which a package must point to and not repeat.
copyright() {
	awk '/^ *Apache License$/ { held = $0; next }
		held && /Version 2.0, January 2004/ {
			print "Apache License 2.0: see /usr/share/common-licenses/Apache-2.0."
			held = ""; skipping = 1
		}
		held { print held; held = "" }
		!skipping { print }
		/accepting any such warranty or additional liability/ { skipping = 0 }
		END { exit skipping }' "$1"
}

changelog() {
	printf 'greenup (%s) unstable; urgency=medium\n\n  * Release %s.\n\n' "$version" "$version"
	printf ' -- %s  %s\n' "$maintainer" "$(date -R)"
}

deb() {
	root=$work/debian/greenup # where dpkg-shlibdeps expects it
	doc=$root/usr/share/doc/greenup
	lay_out "$root/usr"
	copyright "$doc/NOTICES.txt" >"$doc/copyright"
	rm "$doc/NOTICES.txt"
	changelog | gzip -9n >"$doc/changelog.gz"
	gzip -9n "$root/usr/share/man/man1/greenup.1"

	mkdir "$root/DEBIAN"
	linked=$(linked "$root/usr/bin/greenup")
	size=$(du -sk --apparent-size "$root" | cut -f1)
	debian_arch=$(dpkg --print-architecture)
	sed -e "s/@VERSION@/$version/; s/@ARCH@/$debian_arch/; s/@SIZE@/$size/; s/@MAINTAINER@/$maintainer/" \
		-e "s/@LINKED@/$linked/; s/@LOADED@/$(loaded)/" packaging/control >"$root/DEBIAN/control"
	(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
	dpkg-deb --root-owner-group --build "$root" "dist/greenup_${version}_$debian_arch.deb"
}

static() {
	CGO_ENABLED=0 go build -ldflags '-s -w' -o "dist/greenup-cli-$version-linux-$arch" .
	scripts/notices.sh >dist/NOTICES.txt
}

# An .ico file may be a PNG of 256 pixels a side, after a heading that gives its size and place.
ico() {
	perl -e 'print pack "v3 C4 v2 V2", 0, 1, 1, 0, 0, 0, 0, 1, 32, -s $ARGV[0], 22' "$1"
	cat "$1"
}

windows() (
	name=greenup-$version-windows-amd64
	mkdir "$work/$name"
	ico assets/icon.png >"$work/greenup.ico"
	echo "1 ICON \"$work/greenup.ico\"" | x86_64-w64-mingw32-windres -O coff -o "$icon"
	export GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc
	CGO_ENABLED=1 go build -ldflags '-s -w' -o "$work/$name/greenup.exe" .
	CGO_ENABLED=0 go build -ldflags '-s -w -H windowsgui' -o "$work/$name/greenup-window.exe" ./packaging/launcher
	{
		scripts/notices.sh
		printf '\n== The mingw-w64 runtime\n\n'
		cat /usr/share/doc/mingw-w64-common/copyright
	} >"$work/$name/NOTICES.txt"
	cp -r --parents LICENSE README.md docs geo/crs/registry/README.md "$work/$name"
	(cd "$work/$name" && zip -qr "../$name.zip" .)
	mv "$work/$name.zip" dist/
)

[ $# -gt 0 ] || set -- archive deb static windows
for kind; do
	case $kind in
	archive | deb | static | windows) "$kind" ;;
	*) echo "package.sh: unknown kind $kind" >&2; exit 2 ;;
	esac
done
ls -l dist
