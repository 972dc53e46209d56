# shellcheck shell=sh
# What the checks of a release share. They run from the project's root, on the files in dist/.
set -eu
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
work=$(mktemp -d)
chmod 755 "$work"
started=

finish() {
	terminal kill-server 2>/dev/null || true
	# shellcheck disable=SC2086 # the list is split on purpose
	[ -z "$started" ] || kill $started 2>/dev/null || true
	wait
	rm -rf --one-file-system "$work"
}
trap finish EXIT
trap 'exit 1' INT TERM

fail() { echo "FAIL: $*" >&2 && exit 1; }

# check WHAT COMMAND...
check() {
	what=$1
	shift
	"$@" || fail "$what"
	echo "ok: $what"
}

# soon COMMAND...: waits up to a minute for it to succeed.
soon() {
	for _ in $(seq 200); do
		"$@" && return
		sleep 0.3
	done
	return 1
}

# terminal COMMAND...: drives a terminal of the check's own. Its server stays, or the next might meet it as it ends.
echo 'set -s exit-empty off' >"$work/tmux.conf"
terminal() { tmux -S "$work/tmux" -f "$work/tmux.conf" "$@"; }
shows() { terminal capture-pane -p -J | grep -Eq -- "$1"; }
soon_shows() { soon shows "$1" || { terminal capture-pane -p >&2 && false; }; }

start_display() {
	Xvfb -displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset >"$work/display" 2>/dev/null &
	started="$started $!"
	soon test -s "$work/display"
	DISPLAY=:$(cat "$work/display")
	export DISPLAY
}

titled() { xdotool search --onlyvisible --name "$1" >/dev/null; }

estate="estate.geojson --treatments estate-treatments.csv --targets estate-targets.csv --periods 15 --iterations 200"

# plans RUN...: whether the program that RUN starts plans an estate, in which a block is treated more than once.
plans() {
	# shellcheck disable=SC2086 # the flags are split on purpose
	"$@" generate --estate --blocks 60 -o estate.geojson >/dev/null 2>&1 &&
		"$@" solve $estate -o plan.geojson -o plan.csv -o plan.gpkg -o plan.pdf >/dev/null 2>&1 &&
		"$@" check plan.gpkg --json 2>/dev/null | grep -q '"feasible": *true' &&
		grep -Eq '"regime": *"[0-9]+:[a-z]+;' plan.geojson
}
