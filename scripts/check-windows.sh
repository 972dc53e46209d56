#!/bin/sh
# Uses the Windows programs under Wine, which is not Windows: see docs/install.md for what that leaves unchecked.
cd "$(dirname "$0")/.." || exit
. scripts/check.sh
unzip -q "dist/greenup-$version-windows-amd64.zip" -d "$work/a folder"
cd "$work/a folder"
export WINEPREFIX="$work/wine" WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml=
trap 'wineserver -k; finish' EXIT
start_display
wineboot --init >/dev/null 2>&1
system=$WINEPREFIX/drive_c/windows/system32

# Go's runtime takes its random numbers from a library that Windows 10 has and Debian 12's Wine lacks.
[ -f "$system/bcryptprimitives.dll" ] || x86_64-w64-mingw32-gcc -shared -o "$system/bcryptprimitives.dll" -x c - <<'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
END

made_for() { x86_64-w64-mingw32-objdump -p "$2" | grep -q "^Subsystem.*($1)"; }
only_system_libraries() {
	for library in $(x86_64-w64-mingw32-objdump -p greenup.exe | sed -n 's/.*DLL Name: //p'); do
		[ -n "$(find "$system" -iname "$library")" ] || return
	done
}
check "greenup.exe is a console program, which shells wait for" made_for 'Windows CUI' greenup.exe
check "greenup-window.exe is a desktop program, which gets no console" made_for 'Windows GUI' greenup-window.exe
check "it needs no library of the compiler's" only_system_libraries
check "it plans an estate" plans wine greenup.exe

# typed LINE PATTERN: types a line at the prompt, and waits for the screen to show the pattern.
typed() { terminal send-keys -l "$1" && terminal send-keys Enter && soon_shows "$2"; }
# ends STATUS LINE: the next line is typed at once, so a shell that did not wait would show the status of the last.
ends() { typed cls '' && typed "$2" '' && typed 'echo status=%errorlevel%' "status=$1"; }

terminal new-session -d -x 200 -y 60 wine cmd
soon_shows 'folder>'
check "a command prints to a console" typed 'greenup --version' "greenup version $version"
check "and to a pipe" typed 'greenup --help | find "undominated"' 'frontier +List'
check "the shell waits for a solve, which gives status 0" ends 0 'greenup solve plan.geojson --time 2s --json >out.txt'
check "and has printed to a file" grep -q '"feasible": *true' out.txt
check "a missing file gives status 1" ends 1 'greenup solve absent.shp'
check "and an error on the console" shows 'greenup: .*absent.shp'
check "a wrong flag gives status 2" ends 2 'greenup solve --absent 2>err.txt'
check "and an error in a file" grep -q 'unknown flag' err.txt
check "a broken rule gives status 3" ends 3 'greenup check plan.geojson --greenup 9'
terminal kill-session

untitled() { ! titled "$1"; }
a_console() { xdotool search --onlyvisible --class conhost >/dev/null; }
no_console() { ! a_console; }
# opens PROGRAM: starts it as the desktop does, with a new console if it asks for one.
opens() {
	soon no_console && wine start "$1" estate.geojson --time 3s </dev/null >/dev/null 2>&1 &&
		soon titled '^estate .* Solving$' && soon titled '^estate .* Greenup$' && no_console &&
		wine taskkill /f /im greenup.exe >/dev/null && soon untitled '^estate '
}
wine start greenup.exe solve plan.geojson --time 2s </dev/null >/dev/null 2>&1
check "a command that is started from the desktop shows its console" soon a_console
check "greenup.exe closes its own console, and solves in its window" opens greenup.exe
check "greenup-window.exe opens that window with no console" opens greenup-window.exe
wine start greenup-window.exe --absent
check "it shows an error in a box" soon titled '^Greenup$'
