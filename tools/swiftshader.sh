#!/usr/bin/env bash
# Prints the path of SwiftShader's manifest, for VK_ICD_FILENAMES or VEDUTA_SECOND_DRIVER.
# Unless Chromium is installed, it unpacks the driver from Debian's package of it.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
manifest=usr/lib/chromium/vk_swiftshader_icd.json
folder=$root/.deps/swiftshader

if [ -f "/$manifest" ]; then
    echo "/$manifest"
    exit
fi
if [ ! -f "$folder/$manifest" ]; then
    echo "swiftshader: unpacking it from chromium-common into $folder" >&2
    mkdir -p "$root/.deps"
    scratch=$(mktemp -d "$folder.XXXXXX")
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"
    download() { apt-get download -qq -o APT::Sandbox::User="$(id -un)" chromium-common >&2; }
    download || { apt-get update -qq >&2 || true; download; }
    mkdir files
    dpkg-deb --fsys-tarfile ./*.deb | tar -x -C files --wildcards '*swiftshader*'
    mv -T files "$folder"
fi
echo "$folder/$manifest"
