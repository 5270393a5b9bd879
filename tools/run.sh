#!/usr/bin/env bash
# Sets the machine up, builds Veduta and runs it with the arguments given.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/tools/setup.sh"

# Cargo reads its settings from the folder it starts in, while the arguments' paths are relative
# to the caller's folder.
settings=()
if [ -f "$root/.cargo/config.toml" ]; then settings=(--config "$root/.cargo/config.toml"); fi
exec cargo run --release --locked --manifest-path "$root/Cargo.toml" \
    ${settings[@]+"${settings[@]}"} -- "$@"
