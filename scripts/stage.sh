#!/bin/sh
# stage.sh PREFIX [PROGRAM]: lays the program out under a prefix, with its icon, desktop entry, completions and manual.
set -eu
mkdir -p "$1"
prefix=$(cd "$1" && pwd)
program=${2:-bin/greenup}
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

put() { install -D -m 644 "$1" "$prefix/share/$2"; }

# make_as PATH COMMAND...: installs what a command prints.
make_as() {
	path=$1
	shift
	"$@" >"$work/made"
	put "$work/made" "$path"
}

# The man page is the program's own help, and so cannot fall behind it.
man_page() {
	printf '.TH GREENUP 1\n.SH NAME\ngreenup \\- schedule forest harvests and road building\n.SH DESCRIPTION\n.nf\n'
	"$program" --help | sed 's/\\/\\e/g; s/-/\\-/g; s/^/\\\&/'
	printf '.fi\n.SH SEE ALSO\nThe manual, in share/doc/greenup under the prefix that holds the program.\n'
}

# Debian's zsh looks in site-functions under /usr/local, but under /usr only in vendor-completions.
zsh=zsh/site-functions
case $prefix in */usr) [ ! -f /etc/debian_version ] || zsh=zsh/vendor-completions ;; esac

install -D -m 755 "$program" "$prefix/bin/greenup"
put assets/icon.png icons/hicolor/256x256/apps/greenup.png
put packaging/greenup.desktop applications/greenup.desktop
for file in LICENSE README.md docs/*.md docs/images/* geo/crs/registry/README.md; do
	put "$file" "doc/greenup/$file"
done
make_as doc/greenup/NOTICES.txt scripts/notices.sh
make_as man/man1/greenup.1 man_page
make_as bash-completion/completions/greenup "$program" completion bash
make_as "$zsh/_greenup" "$program" completion zsh
make_as fish/vendor_completions.d/greenup.fish "$program" completion fish

case $prefix in
*/usr) ;;
*/usr/local)
	# Debian's fish looks under /usr/local only where XDG_DATA_DIRS is set, as it seldom is outside a desktop.
	fish=${prefix%/usr/local}/etc/fish/completions
	mkdir -p "$fish" && ln -sf /usr/local/share/fish/vendor_completions.d/greenup.fish "$fish/" ||
		echo "fish will complete only where XDG_DATA_DIRS holds /usr/local/share."
	;;
*) echo "For zsh to complete, put this before compinit in ~/.zshrc: fpath+=('$prefix/share/$zsh')" ;;
esac
