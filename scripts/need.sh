#!/bin/sh
# Installs what each named job lacks, on Debian and its relatives, and says so.
# Jobs: go window lint judges boost windows release.
set -eu
cd "$(dirname "$0")/.."
lint_version=2.15.0
tools=$PWD/bin/tools
PATH=$tools:$PATH
export GOTOOLCHAIN=auto

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

packages() {
	command -v dpkg-query >/dev/null || return 0 # elsewhere, see docs/install.md
	missing=
	for name; do
		dpkg-query -W -f '${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing="$missing $name"
	done
	[ -n "$missing" ] || return 0
	echo "Installing with apt:$missing"
	as_root apt-get update -qq
	# shellcheck disable=SC2086 # the list is split on purpose
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
}

link() {
	mkdir -p "$tools"
	ln -sf "$1" "$tools/"
	hash -r
}

# From 1.21 on, Go fetches the version in go.mod by itself.
go_will_do() {
	command -v go >/dev/null && (cd / && go version) | grep -Eq 'go1\.(2[1-9]|[3-9][0-9])'
}

need_go() {
	go_will_do && return
	[ -x /usr/local/go/bin/go ] && link /usr/local/go/bin/go && go_will_do && return
	command -v dpkg-query >/dev/null || { echo "Please install Go 1.21 or later." >&2; exit 1; }
	rm -f "$tools/go"
	hash -r
	packages golang-go ca-certificates unzip
	go_will_do && return
	# Debian 12's Go is too old to switch, but it can download the toolchain as a module.
	version=$(sed -n 's/^go //p' go.mod)
	echo "Downloading Go $version"
	module=golang.org/toolchain@v0.0.1-go$version.linux-$(go env GOARCH)
	archive=$(cd / && go mod download -json "$module" | sed -n 's/.*"Zip": "\(.*\)".*/\1/p')
	mkdir -p "$tools"
	unzip -qo "$archive" -d "$tools/unpacked"
	root=$tools/unpacked/$module
	chmod -R +x "$root/bin" "$root/pkg/tool"
	find "$root" -name _go.mod -execdir cp _go.mod go.mod \;
	link "$root/bin/go"
}

need_lint() {
	for candidate in golangci-lint "$(go env GOPATH)/bin/golangci-lint"; do
		if "$candidate" version 2>/dev/null | grep -q "version $lint_version "; then
			[ "$candidate" = golangci-lint ] || link "$candidate"
			return
		fi
	done
	echo "Installing golangci-lint $lint_version"
	rm -f "$tools/golangci-lint"
	linter=github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	GOTOOLCHAIN=$(go env GOVERSION)+auto GOBIN=$tools go install "$linter@v$lint_version"
}

for job; do
	case $job in
	go) need_go ;;
	window) packages gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev ;;
	lint) need_lint ;;
	judges) packages xvfb xdotool gdal-bin python3-gdal coinor-cbc poppler-utils librsvg2-bin fonts-droid-fallback ;;
	boost) packages g++ libboost-graph-dev ;;
	windows) packages gcc-mingw-w64-x86-64 zip dpkg-dev ;;
	release) packages lintian desktop-file-utils debootstrap git tmux unzip xvfb xdotool wine wine64 ;;
	*) echo "need.sh: unknown job $job" >&2; exit 2 ;;
	esac
done
