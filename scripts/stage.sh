#!/bin/sh
# Lays bin/greenup out under a prefix, with its icon, desktop entry, completions and manual.
set -eu
prefix=$1
put() { install -D -m 644 "$1" "$prefix/share/$2"; }

install -D -m 755 bin/greenup "$prefix/bin/greenup"
put assets/icon.png icons/hicolor/256x256/apps/greenup.png
put packaging/greenup.desktop applications/greenup.desktop
for file in LICENSE README.md docs/*.md docs/images/* geo/crs/registry/README.md; do
	put "$file" "doc/greenup/$file"
done
bin/greenup completion bash | put /dev/stdin bash-completion/completions/greenup
bin/greenup completion zsh | put /dev/stdin zsh/vendor-completions/_greenup
bin/greenup completion fish | put /dev/stdin fish/vendor_completions.d/greenup.fish
