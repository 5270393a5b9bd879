#!/usr/bin/env bash
# Makes this checkout buildable and runnable: system packages, a Vulkan driver and shaderc.
# It does only what is missing, so it is cheap to run again.
#
# Usage: tools/setup.sh [--tests]    (--tests adds the validation layer and a virtual display)
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
for_tests=false
case "${1:-}" in
    --tests) for_tests=true ;;
    "") ;;
    *) echo "usage: $0 [--tests]" >&2; exit 2 ;;
esac

say() { echo "setup: $*" >&2; }

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        say "this needs root, and there is no sudo: $*"
        exit 1
    fi
}

lists_are_fresh=false
refresh_package_lists() {
    if ! $lists_are_fresh; then
        as_root apt-get update -qq >&2 || say "could not refresh every package list; going on"
        lists_are_fresh=true
    fi
}

is_installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }

has_vulkan_driver() {
    [ -n "${VK_ICD_FILENAMES:-}${VK_DRIVER_FILES:-}" ] ||
        compgen -G '/usr/share/vulkan/icd.d/*.json' >/dev/null ||
        compgen -G '/etc/vulkan/icd.d/*.json' >/dev/null
}

# The viewer loads these when it opens a window on X11. Any desktop has them.
window_libraries=(libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0)

install_packages() {
    local wanted=(g++ binutils libvulkan1) missing=() package
    has_vulkan_driver || wanted+=(mesa-vulkan-drivers)
    if $for_tests; then wanted+=(vulkan-validationlayers xvfb xdotool "${window_libraries[@]}"); fi
    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing with apt: ${missing[*]}"
    refresh_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Building shaderc from source takes over ten minutes, and Debian 12's shared library is
# underlinked. So the static archives are merged into the one that the shaderc crate looks for.
# The packages are unpacked, not installed, to keep that library away from other builds.
merge_shaderc() {
    local folder=$1 scratch package archive
    say "unpacking libshaderc-dev, glslang-dev and spirv-tools into $folder"
    refresh_package_lists
    mkdir -p "$folder"
    scratch=$(mktemp -d "$folder/unpack.XXXXXX")
    (
        cd "$scratch"
        apt-get download -qq -o APT::Sandbox::User="$(id -un)" \
            libshaderc-dev glslang-dev spirv-tools >&2
        for package in ./*.deb; do dpkg-deb -x "$package" files; done
        {
            echo "create merged.a"
            for archive in shaderc_combined glslang MachineIndependent GenericCodeGen OSDependent \
                OGLCompiler HLSL SPIRV SPIRV-Tools-opt SPIRV-Tools; do
                # Later releases of glslang have fewer archives.
                find files -name "lib$archive.a" -printf 'addlib %p\n'
            done
            printf 'save\nend\n'
        } | ar -M
        mv merged.a "$folder/libshaderc_combined.a"
    )
    rm -rf "$scratch"
}

provide_shaderc() {
    [ -z "${SHADERC_LIB_DIR:-}${VULKAN_SDK:-}" ] || return 0
    local folder="$root/.deps/shaderc" config="$root/.cargo/config.toml"
    local setting='SHADERC_LIB_DIR = { value = ".deps/shaderc", relative = true }'
    [ -f "$folder/libshaderc_combined.a" ] || merge_shaderc "$folder"
    if grep -qs SHADERC_LIB_DIR "$config"; then return 0; fi
    say "pointing cargo at it in $config"
    mkdir -p "$root/.cargo"
    if grep -qs '^\[env\]' "$config"; then
        sed -i "/^\[env\]/a $setting" "$config"
    else
        printf '\n[env]\n%s\n' "$setting" >>"$config"
    fi
}

if ! command -v cargo >/dev/null; then
    say "cargo is missing: install Rust 1.95 or later with rustup, then run this again"
    exit 1
fi

if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    install_packages
    provide_shaderc
else
    cat >&2 <<'TEXT'
setup: this system has no apt, so nothing is installed for you. Veduta needs a C++ compiler,
a Vulkan 1.3 driver and shaderc; its tests also need the Vulkan validation layer, Xvfb and xdotool.
  Fedora   dnf install gcc-c++ vulkan-loader mesa-vulkan-drivers libshaderc-devel vulkan-validation-layers
  Arch     pacman -S gcc vulkan-icd-loader vulkan-swrast shaderc vulkan-validation-layers
  macOS    the Vulkan SDK, which has MoltenVK, shaderc and the layer
  Windows  the Vulkan SDK and your GPU's driver
TEXT
fi
