#!/usr/bin/env bash
# Sets the machine up and runs every test. Arguments go to `cargo test`.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
tools/setup.sh --tests
[ $# -eq 0 ] || exec cargo test --locked "$@"

# The library's tests share a device, which compiles their shaders on one thread, so the others run
# beside them.
cargo test --locked --no-run
log=$(mktemp)
trap 'rm "$log"' EXIT
cargo test --locked --lib >"$log" 2>&1 &
status=0
cargo test --locked --test '*' --no-fail-fast || status=$?
cargo test --locked --doc || status=$?
wait $! || status=$?
cat "$log"
exit $status
