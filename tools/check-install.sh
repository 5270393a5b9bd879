#!/usr/bin/env bash
# Installs Veduta from its packaged crate and from this repository's git URL, which gives the last
# commit, and uses each program outside the checkout. Both go into a temporary folder.
#
# Usage: tools/check-install.sh [ARGUMENT...]    (passed on to `cargo install`, such as --debug)
set -euo pipefail

most_crate_bytes=10000000

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/tools/setup.sh"

# The two builds share their dependencies here. It is made absolute, since they start elsewhere.
mkdir -p "${CARGO_TARGET_DIR:=$root/target}"
CARGO_TARGET_DIR=$(cd "$CARGO_TARGET_DIR" && pwd)
export CARGO_TARGET_DIR
# Neither build reads the checkout's .cargo/config.toml.
if [ -z "${SHADERC_LIB_DIR:-}${VULKAN_SDK:-}" ] && [ -d "$root/.deps/shaderc" ]; then
    export SHADERC_LIB_DIR="$root/.deps/shaderc"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

say() { echo "check-install: $*" >&2; }
fail() { say "$*"; exit 1; }

# Uses the program under a root as a newcomer would, in an empty folder and with an empty cache.
try_out() (
    local veduta="$1/bin/veduta"
    mkdir "$1/work"
    cd "$1/work"
    export VEDUTA_CACHE="$1/cache"
    unset VEDUTA_SHADERS
    "$veduta" render --size 320x200 -o built-in.png
    "$veduta" examples
    "$veduta" render scenes/helsinki.toml --size 320x200 -o example.png
    "$veduta" init scenes/data/helsinki.osm.pbf
    "$veduta" render scene.toml --size 320x200 -o starter.png
    "$veduta" completions bash | bash -n
    # A blank picture of this size takes a few kilobytes.
    for picture in ./*.png; do
        [ "$(wc -c <"$picture")" -gt 20000 ] || fail "$picture has no map in it"
    done
)

cd "$root"
# Installing it builds it, so there is no need to verify it first.
cargo package --locked --no-verify --allow-dirty
package_id=$(cargo pkgid)
name="veduta-${package_id##*[#@]}"
crate="$CARGO_TARGET_DIR/package/$name.crate"
crate_bytes=$(wc -c <"$crate")
[ "$crate_bytes" -lt $most_crate_bytes ] || fail "$crate has $crate_bytes bytes, which is too many"

cd "$scratch"
tar -xzf "$crate"
cargo install --locked --path "$name" --root from-crate "$@"
# So that the program cannot lean on its sources.
rm -rf "$name"
try_out "$scratch/from-crate"

cargo install --locked --git "file://${root// /%20}" --root from-git "$@" veduta
try_out "$scratch/from-git"

say "both programs work, and the crate has $crate_bytes bytes"
