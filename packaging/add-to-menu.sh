#!/bin/sh
# Run from the bundle's folder: puts phasegui in this user's applications menu.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$share/applications" "$share/icons/hicolor/scalable/apps"
cp "$here/icon.svg" "$share/icons/hicolor/scalable/apps/phasegui.svg"
# A desktop entry escapes these characters twice, and doubles a per cent sign.
program=$(printf '%s' "$here/phasegui" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
    grep -v '^Exec=' "$here/phasegui.desktop"
    printf 'Exec="%s" %%F\n' "$program"
} >"$share/applications/phasegui.desktop"
echo "Added $share/applications/phasegui.desktop"
