#!/usr/bin/env bash
# Sets the machine up and runs every test. Arguments go to `cargo test`.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
tools/setup.sh --tests
exec cargo test --locked "$@"
