#!/usr/bin/env bash
# Draws the manual's pictures from the scenes of the same names.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/.."
for picture in docs/images/*.png; do
    tools/run.sh render "scenes/$(basename "$picture" .png).toml" -o "$picture"
done
