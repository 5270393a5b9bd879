#!/usr/bin/env bash
# Draws the same map with Veduta, Mapnik and MapLibre, and prints their frame times.
# It installs what is missing. See docs/measuring.md, or --help.
#
# Usage: tools/peers/run.sh [--buildings] FILE.osm.pbf... [--rounds N] [--frames N] [-o DIR]
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$here/../.." && pwd)

# Debian's Mapnik binding is built for Debian's own Python.
python=/usr/bin/python3

say() { echo "peers: $*" >&2; }

install_packages() {
    local wanted=(python3 python3-mapnik mapnik-utils gdal-bin python3-gdal osmium-tool chromium
        xvfb xauth libgl1 libgl1-mesa-dri) missing=() as_root=() package
    command -v npm >/dev/null || wanted+=(npm)
    for package in "${wanted[@]}"; do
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

# Wrong arguments and --help are answered before anything is installed or built.
if [ -x "$python" ]; then
    case " $* " in
        *" -h "* | *" --help "*) exec "$python" "$here/main.py" --help ;;
        *) "$python" "$here/main.py" --check-arguments "$@" ;;
    esac
fi
if ! command -v apt-get >/dev/null; then
    say "this needs Debian, or another system with apt and the same packages"
    exit 1
fi
install_packages
install_node_packages

# tools/run.sh builds Veduta for release, then runs it.
exec "$python" "$here/main.py" --veduta "$root/tools/run.sh" "$@"
