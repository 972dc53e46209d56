#!/bin/sh
# Installs Greenup in a new, bare Debian, from the package and then from a git URL, and uses it there. Needs root.
# The URL is the first argument, or else this repository, of which only what is committed counts.
cd "$(dirname "$0")/.." || exit
. scripts/check.sh
url=${1:-file://$PWD}
deb=$PWD/dist/greenup_${version}_$(dpkg --print-architecture).deb
dist=$PWD/dist
system=$work/debian
home=/home/forester

as_root() { DEBIAN_FRONTEND=noninteractive chroot "$system" "$@" >"$work/log" 2>&1 || { cat "$work/log" && false; }; }
as_user="unshare --mount-proc=$system/proc chroot --userspec=forester:forester $system env -i -C $home HOME=$home"
as_user="$as_user LANG=C.UTF-8 TERM=screen PATH=$home/.local/bin:/usr/local/bin:/usr/bin"
greenup() { $as_user greenup "$@"; }

# completes SHELL: presses Tab in it, for a command and for a flag.
completes() {
	terminal new-session -d "$as_user $1 -i"
	soon_shows 'forester|% *$' && terminal send-keys 'greenup fronti' Tab && soon_shows 'greenup frontier' &&
		terminal send-keys -- '--period-ye' Tab && soon_shows 'greenup frontier --period-years' &&
		terminal kill-session
}

opens_and_solves() {
	$as_user DISPLAY="$DISPLAY" greenup estate.geojson --time 3s &
	window=$!
	soon titled '^estate .* Solving$' && soon titled '^estate .* Greenup$' && kill "$window" && wait "$window"
}

# use HOW: all that an installed Greenup should do.
use() {
	rm -f "$system$home"/estate* "$system$home"/plan* "$system$home/.zcompdump"
	check "$1: it is version $version" test "$(greenup --version)" = "greenup version $version"
	check "$1: it plans an estate" plans greenup
	for shell in bash zsh fish; do
		check "$1: $shell completes" completes $shell
	done
}

check "lintian finds no error" lintian --allow-root --fail-on error "$deb"
check "the desktop entry is valid" desktop-file-validate packaging/greenup.desktop
mkdir "$work/archive"
tar -C "$work/archive" --strip-components=1 -xzf "$dist/greenup-$version-linux-$(go env GOARCH).tar.gz"
(cd "$work/archive" && check "the archive's program plans an estate" plans bin/greenup)

# shellcheck disable=SC1091 # the machine's own
debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$system" >"$work/log" ||
	fail "debootstrap: $(tail -n 3 "$work/log")"
apt-config dump Acquire >"$system/etc/apt/apt.conf.d/host"
cp /etc/hosts "$system/etc/"
as_root useradd --create-home forester
echo 'autoload -U compinit && compinit' >"$system$home/.zshrc"
cd "$system$home"

install "$dist/greenup-cli-$version-linux-$(go env GOARCH)" "$system/tmp/static"
# shellcheck disable=SC2086 # the command is split on purpose
check "the static program plans an estate with no library" plans $as_user /tmp/static

cp "$deb" "$system/tmp/greenup.deb"
check "the package installs" as_root apt-get install -y --no-install-recommends /tmp/greenup.deb
start_display
check "its dependencies are enough for the window" opens_and_solves
as_root apt-get install -y --no-install-recommends bash-completion zsh fish
use "from the package"
as_root dpkg --purge greenup
check "the package leaves nothing behind" test -z "$(find "$system/usr" -iname '*greenup*')"

git clone -q "$url" "$work/clone"
make -s -C "$work/clone" install DESTDIR="$system" PREFIX=/usr/local
make -s -C "$work/clone" install DESTDIR="$work/later" PREFIX=$home/.local >"$work/advice"
rm -rf "$work/clone"
use "from git, in /usr/local"
find "$system/usr/local" "$system/etc/fish" -iname '*greenup*' -prune -exec rm -r {} +

cp -r "$work/later$home/.local" .
chown -R --reference=. .local
{ sed -n "s|$work/later||; s/.*zshrc: //p" "$work/advice" && echo 'autoload -U compinit && compinit'; } >.zshrc
use "from git, in ~/.local"
