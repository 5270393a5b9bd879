#!/usr/bin/env bash
# Draws the same map with Veduta and with Mapnik, MapLibre or VTK, and prints their frame times.
# It installs what is missing. See docs/measuring.md, or --help.
#
# Usage: tools/peers/run.sh [--buildings | --transparency | --first-picture] FILE.osm.pbf...
#                           [--rounds N] [--frames N] [-o DIR]
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)

# Debian's Mapnik binding is built for Debian's own Python.
python=/usr/bin/python3
vtk_version=9.7.1

say() { echo "peers: $*" >&2; }

install_packages() {
    local missing=() as_root=() package
    if ! command -v apt-get >/dev/null; then
        say "this needs Debian, or another system with apt and the same packages"
        exit 1
    fi
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing with apt: ${missing[*]}"
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2 || say "could not refresh every package list; going on"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_node_packages() {
    if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
        say "Playwright needs Node.js 20 or later, and this is $(node --version)"
        exit 1
    fi
    [ "$here/package-lock.json" -nt "$here/node_modules/.package-lock.json" ] || return 0
    say "installing with npm into $here/node_modules: maplibre-gl playwright-core"
    (cd "$here" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2)
}

install_vtk() {
    local venv=$root/.deps/vtk
    ! compgen -G "$venv/lib/*/site-packages/vtk-$vtk_version.dist-info" >/dev/null || return 0
    say "installing with pip into $venv: vtk $vtk_version"
    "$python" -m venv "$venv"
    # Its one dependency, Matplotlib, only sets formulas in labels.
    "$venv/bin/pip" install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
        "vtk==$vtk_version" >&2
}

# Wrong arguments and --help are answered before anything but Python is installed or built.
[ -x "$python" ] || install_packages python3
case " $* " in
    *" -h "* | *" --help "*) exec "$python" "$here/main.py" --help ;;
esac
workload=$("$python" "$here/main.py" --check-arguments "$@")

packages=(python3-gdal osmium-tool xvfb xauth libgl1 libgl1-mesa-dri)
if [ "$workload" = transparency ]; then
    install_packages "${packages[@]}" python3-venv python3-mapbox-earcut
    install_vtk
else
    command -v npm >/dev/null || packages+=(npm)
    install_packages "${packages[@]}" python3-mapnik mapnik-utils gdal-bin chromium
    install_node_packages
fi

# tools/run.sh builds Veduta for release, then runs it.
veduta=$root/tools/run.sh
if [ "$workload" = first-picture ] && [[ " $* " != *" --veduta"[\ =]* ]]; then
    # The whole process is timed here, so it must be Veduta's own and not Cargo's.
    "$veduta" --version >/dev/null
    veduta=$(cd "$root" && cargo metadata --no-deps --format-version 1 |
        "$python" -c 'import json, sys; print(json.load(sys.stdin)["target_directory"])')
    veduta+=/release/veduta
fi
exec "$python" "$here/main.py" --veduta "$veduta" "$@"
