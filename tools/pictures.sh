#!/usr/bin/env bash
# Draws the manual's pictures, most from the scenes of the same names. That of the viewer needs
# Xvfb, xdotool and netpbm.
#
# Usage: tools/pictures.sh [NAME...]    (default all in docs/images)
# VEDUTA and VEDUTA_FOCUS name builds of the program and of examples/focus.rs, to use in place of cargo's.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
veduta=${VEDUTA:-tools/run.sh}

draw_example() {
    if [ -n "${VEDUTA_FOCUS:-}" ]; then
        "$VEDUTA_FOCUS" scenes/helsinki.toml "$1"
    else
        tools/setup.sh
        cargo run --release --locked --example focus -- scenes/helsinki.toml "$1"
    fi
}

wait_until() {
    local tries
    for ((tries = 0; tries < 600; tries++)); do
        if "$@" >/dev/null; then return; fi
        sleep 0.2
    done
    echo "pictures: gave up waiting for: $*" >&2
    return 1
}

photograph_viewer() (
    # Any build is over before the waiting starts.
    "$veduta" --version >/dev/null
    scratch=$(mktemp -d)
    started=()
    trap 'kill "${started[@]}"; wait; rm -rf "$scratch"' EXIT
    Xvfb -displayfd 1 -nocursor -nolisten tcp -screen 0 1280x800x24 -fbdir "$scratch" >"$scratch/display" &
    started+=($!)
    wait_until test -s "$scratch/display"
    DISPLAY=":$(cat "$scratch/display")"
    export DISPLAY WINIT_X11_SCALE_FACTOR=1
    unset WAYLAND_DISPLAY
    "$veduta" view scenes/helsinki.toml --vary buildings.style=textured,sketch &
    started=($! "${started[@]}")
    # The title ends in the program's name once the picture is final.
    wait_until xdotool search --name ' - Veduta$'
    # The tab of the profile.
    xdotool mousemove 1197 37 sleep 0.5 click 1 sleep 0.5 mousemove 800 10 sleep 2
    xwdtopnm -quiet "$scratch/Xvfb_screen0" | pamdepth 255 | pnmtopng >"$scratch/viewer.png"
    mv "$scratch/viewer.png" "$1"
)

[ $# -gt 0 ] || set -- docs/images/*.png
for name in "$@"; do
    name=$(basename "$name" .png)
    picture="docs/images/$name.png"
    case $name in
        focus) draw_example "$picture" ;;
        viewer) photograph_viewer "$picture" ;;
        *) "$veduta" render "scenes/$name.toml" -o "$picture" ;;
    esac
done
